export function render({model, el}) {
  const send = sender(model)
  let content, typed = null, active = 0, entered = false  // `typed` is null while the list is shut

  function type(text) {
    [typed, active, entered] = [text, 0, false]
    send("search", {query: text})
    draw()
  }

  function choose(match) {
    entered = false
    if (!match) return
    send("choose", {node: match.node})
    el.querySelector("input").blur()
  }

  function onkeydown(event) {
    const move = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (move) active = Math.max(0, Math.min(active + move, content.matches.length - 1))
    else if (event.key === "Enter") entered = true
    else if (event.key === "Escape") event.target.blur()
    else return
    event.preventDefault()
    draw()
  }

  const degrees = (node) => `${count(node.received)} in · ${count(node.sent)} out`

  const matches = () => h("div.popover", {role: "listbox", onmousedown: (event) => event.preventDefault()},
    content.matches.map((match, index) =>
      h("div", {role: "option", "aria-selected": index === active, onclick: () => choose(match)},
        h("span.clip", {}, match.name), h("span.muted.small", {}, degrees(match)))),
    !content.matches.length && h("div.muted", {}, "No node has this name."))

  const grow = (role, edges, title) =>
    h("button.grow", {disabled: !edges, title, onclick: () => send("grow", {role})}, `as ${role}`)

  function draw() {
    if (entered && content.query === typed) choose(content.matches[active])
    const {node, hint} = content
    patch(el, h("div.stack", {},
      h("div.search", {}, icon("search"),
        h("input", {
          "aria-label": "Find a node", placeholder: hint ? `Try ${hint}` : "Name or id", spellcheck: "false",
          disabled: !content.ready, value: node?.name ?? "", onkeydown,
          onfocus: (event) => { event.target.select(); type("") },
          oninput: (event) => type(event.target.value),
          onblur: () => { typed = null; queueMicrotask(draw) },
        }),
        typed != null && content.query != null && matches()),
      h("p.muted.small.clip", {}, node ? `${degrees(node)}. Grow it` : "Then grow a community from it"),
      h("div.row", {},
        grow("source", node?.sent, "Start from the node and what it points at"),
        grow("terminal", node?.received, "Start from the node and what points at it"))))
  }

  follow(model, "content", (latest) => { content = latest; draw() })
}
