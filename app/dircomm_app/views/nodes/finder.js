import {h, patch} from "dircomm/views/common/dom.js"
import {count, icon, iconButton, reveal} from "dircomm/views/common/elements.js"
import {trapTab} from "dircomm/views/common/focus.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {inOrder, results} from "dircomm/views/nodes/results.js"

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content, typed = null, active = 0, entered = false  // `typed` is null while the list is shut

  let list = null, edits = 0  // the pasted text, while its box is open

  function type(text) {
    [typed, active, entered] = [text, 0, false]
    send("search", {query: text})
    draw()
  }

  const field = () => /** @type {HTMLInputElement} */ (el.querySelector("input"))
  const isOpen = () => typed != null && content.query != null

  function shut() {
    [typed, entered] = [null, false]
    send("search", {query: null})
    queueMicrotask(draw)
  }

  function choose(match) {
    entered = false
    if (!match) return
    if ("node" in match) send("choose", {node: match.node})
    else send("select", {index: match.index})
    field().value = match.name
    field().select()
    shut()
  }

  function onkeydown(event) {
    const move = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (event.isComposing) return
    if (typed == null) return move && type(field().value)
    if (move) active = Math.max(0, Math.min(active + move, isOpen() ? inOrder(content).length - 1 : 0))
    else if (event.key === "Enter") entered = true
    else if (event.key === "Escape") shut()
    else return
    event.preventDefault()
    draw()
    el.querySelector("[aria-selected=true]")?.scrollIntoView({block: "nearest"})
  }

  const grow = (role, edges, title) =>
    h("button.grow", {disabled: !edges, title, onclick: () => send("grow", {role})}, `as ${role}`)

  function setList(text) {
    list = text
    if (text != null) send("list", {text, edit: ++edits})
    draw()
    const next = /** @type {HTMLElement} */ (el.querySelector(text == null ? ".hint button" : "textarea"))
    next.focus()
  }

  function onpaste(event) {
    const text = event.clipboardData.getData("text")
    if (!content.grows || !/[\n\t]/.test(text.trim())) return
    event.preventDefault()
    setList(text)
  }

  function listBox() {
    const report = list.trim() ? content.list : null, current = report?.edit === edits
    const growAll = (role) => h("button.primary.grow", {
      disabled: !current || !report[role], title: `Start from those that have an edge as a ${role}`,
      onclick: () => { send("grow_list", {role}); setList(null) },
    }, report?.[role] ? `Grow from ${count(report[role])} ${role}${report[role] > 1 ? "s" : ""}` : `Grow from ${role}s`)
    return h("div.popover.stack", {role: "dialog", "aria-label": "Grow from a list", onkeydown: (event) => { if (event.key === "Escape") setList(null); else trapTab(event) }},
      h("div.row", {}, h("h3.grow", {}, "Grow from a list of nodes"), iconButton("close", "Close the list", () => setList(null))),
      h("textarea", {
        rows: 6, spellcheck: "false", "aria-label": "Names or ids", value: list, oninput: (event) => setList(event.target.value),
        placeholder: "Paste names or ids: one a line, or with commas between them",
      }),
      report && h("p.misses.small", {}, `${count(report.found)} found. `, report.missed > 0 && [
        h("b", {}, `${count(report.missed)} not found: `), report.misses.join(", "), report.missed > report.misses.length && ", …"]),
      h("div.row", {}, growAll("source"), growAll("terminal")))
  }

  function draw() {
    if (entered && content.query === typed) choose(inOrder(content)[active])
    const {node, hint, seeds} = content, found = isOpen() ? inOrder(content).length : 0
    patch(el, h("div.stack", {},
      h("div.search", {}, icon("search"),
        h("input", {
          "aria-label": "Find a node or a community", placeholder: hint ? `Try ${hint}` : "Name, topic or id", spellcheck: "false",
          role: "combobox", "aria-autocomplete": "list", "aria-expanded": found > 0,
          "aria-controls": found ? "results" : null, "aria-activedescendant": active < found ? `result-${active}` : null,
          disabled: !content.ready, value: node?.name ?? "", onkeydown, onpaste,
          onfocus: (event) => { event.target.select(); list = null; type("") },
          oninput: (event) => type(event.target.value),
          onclick: () => typed ?? type(""), onblur: shut,
        }),
        h("span.unseen", {role: "status"}, isOpen() && typed && `${found || "No"} result${found === 1 ? "" : "s"}`),
        isOpen() && results(content, active, (match) => { choose(match); field().blur(); reveal(el, "tabs") }),
        list != null && listBox()),
      h("div.hint.row.small.served", {},
        h("span.muted.clip", {}, node ? "Grow from it" : "Then grow from it"),
        h("button.link", {disabled: !content.ready, title: "Grow from several nodes at once", onclick: () => setList("")}, "Paste a list")),
      h("div.roles.row.served", {},
        grow("source", node?.sent, "Start from the node and what it points at"),
        grow("terminal", node?.received, "Start from the node and what points at it")),
      oneStop(h("div.seeds.small.served", {role: "group", "aria-label": "Good seeds"}, seeds.length > 0 && h("span.muted", {}, "Or try"),
        seeds.map((seed) => h("button.link", {title: `Grow from ${seed.name}`, onclick: () => send("seed", {node: seed.node})},
          h("span.clip", {}, seed.name)))))))
  }

  follow(model, (latest) => { content = latest; draw() })
}
