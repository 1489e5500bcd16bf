const ROLES = [["source", "Source"], ["target", "Target"], ["weight", "Weight"]]

function firstRows(preview) {
  const role = (column) => ROLES.find(([name]) => preview[name] === column)?.[0]
  const used = (index) => role(preview.columns[index]) ? "used" : null
  return preview.rows.length > 0 && h("div.rows", {tabindex: 0}, h("table", {"aria-label": "The first rows"},
    h("thead", {}, h("tr", {}, preview.columns.map((column) =>
      h("th", {title: column}, h("div.row", {}, h("span.clip", {}, column), role(column) && h("span.badge", {}, role(column))))))),
    h("tbody", {}, preview.rows.map((row) => h("tr", {}, row.map((cell, index) =>
      h("td.clip", {class: used(index), title: cell}, cell)))))))
}

function columnChoices({preview, options: chosen}, choose) {
  const shown = (name) => chosen[name] ?? preview[name]
  function pick(name, column) {
    if (name === "weight") return choose({weight: column || null, ignore_weights: column || !preview.weight ? null : true})
    // Both ends are sent, so that the one that was only guessed stays. Taking the other's column swaps them.
    const other = name === "source" ? "target" : "source"
    choose({[name]: column, [other]: shown(other) === column ? shown(name) : shown(other)})
  }
  return h("div.columns", {}, ROLES.map(([name, label]) => h("label", {}, h("span.muted.small", {}, label),
    h("select", {"aria-label": `${label} column`, value: shown(name) ?? "", onchange: (event) => pick(name, event.target.value)},
      h("option", {value: "", disabled: name !== "weight"}, name === "weight" ? "None" : "Choose…"),
      options(preview.columns.map((column) => [column, column]))))))
}

function moreOptions({fields, switches, options: chosen, preview, problem}, choose) {
  const all = preview?.isTable ? fields : {...fields, weight: {label: "Weight attribute"}}
  const field = ([name, {label, choices}]) => h("label", {}, h("span.muted", {}, label), choices
    ? h("select", {"aria-label": label, value: JSON.stringify(chosen[name] ?? null), onchange: (event) => choose({[name]: JSON.parse(event.target.value)})},
        options(Object.entries({Automatic: null, ...choices}).map(([text, value]) => [JSON.stringify(value), text])))
    : h("input", {placeholder: "Automatic", value: chosen[name] ?? "", onchange: (event) => choose({[name]: event.target.value || null})}))
  const tick = ([name, [label, ticked]]) => h("label.tick", {},
    h("button", {
      role: "checkbox", "aria-checked": chosen[name] === ticked,
      onclick: () => choose({[name]: chosen[name] === ticked ? null : ticked, ...(name === "ignore_weights" && {weight: null})}),
    }), label)
  const isSettledHere = /\b(header|separator|decimal|format|encoding|part|node id|node name) option/.test(problem)
  return h("details", {open: isSettledHere, "data-key": "options"},
    h("summary", {}, icon("right"), "More options"),
    h("div.fields.small", {}, Object.entries(all).map(field)),
    h("div.ticks.small", {}, Object.entries(switches).map(tick)))
}

function report({size, report, preview, problem}) {
  const lines = report ?? preview?.notes ?? []
  return (size || lines.length > 0) && !problem && h("section.report", {"aria-label": "How it is read", "data-key": "report"},
    size && h("strong", {}, size), h("ul.small.muted", {}, lines.map((line) => h("li", {}, line))))
}

function body(content, send, pickNodes) {
  const {preview, problem, nodes, saved} = content
  const choose = (changes) => send("choose", changes)
  const example = preview?.example ?? content.example
  const adjustable = preview || (problem && !content.name.endsWith(".dircomm"))
  return [
    problem && h("p.problem", {role: "alert", "data-key": "problem"}, problem),
    preview && firstRows(preview),
    preview?.isTable && columnChoices(content, choose),
    example && !saved && h("div.row.example", {}, h("p.grow", {}, h("span.muted", {}, "For example, "), h("strong", {}, example)),
      h("button", {"aria-pressed": Boolean(content.options.reverse), onclick: () => choose({reverse: !content.options.reverse || null})},
        content.options.reverse ? "Reversed" : "Reverse")),
    report(content),
    adjustable && h("div.row.nodes", {"data-key": "nodes"}, nodes
      ? [h("span.muted", {}, "Node table"), h("strong.clip", {}, nodes), h("button.link", {onclick: () => send("drop_nodes")}, "Remove")]
      : [h("button.link", {onclick: pickNodes}, "Add a node table…"), h("span.muted.small", {}, "for display names and attributes")]),
    adjustable && moreOptions(content, choose),
  ]
}

function footer({progress, problem, sent, confirmed, saved, loss}, send, el) {
  return [
    h("div.grow.progress.small.muted", {}, progress && [
      h("span", {role: "status"}, `${progress[0]}…`),
      h("div.track", {}, h("div", {style: `width: ${100 * progress[1]}%`}))]),
    h("button", {onclick: () => send("cancel")}, "Cancel"),
    h("button.primary", {disabled: !sent || Boolean(problem) || confirmed, onclick: () => leave(el, loss, () => send("confirm"))},
      saved ? "Open" : "Open and harvest"),
  ]
}

export function render({model, el}) {
  const send = sender(model), sendFile = fileSender(model)
  const [head, middle, foot] = ["header", "div.middle", "footer.row"].map((tag) => h(tag))
  const dialog = h("dialog.popover", {"aria-label": "Open a file", oncancel: (event) => { event.preventDefault(); send("cancel") }}, head, middle, foot)
  const unreadable = (file) => () => send("unreadable", {name: file.name})

  async function open(files) {
    const nodes = files.length > 1 && files.find((file) => /node|vert|^ent\./i.test(file.name))
    if (files.length > (nodes ? 2 : 1)) return send("too_many")
    const edges = files.find((file) => file !== nodes)
    if (edges && await sendFile("edges", edges).catch(unreadable(edges)) && nodes) addNodes([nodes])
  }
  const addNodes = ([file]) => file && sendFile("nodes", file).catch(unreadable(file))
  const picker = (label, take, more) => h("input", {
    type: "file", "aria-label": label, ...more,
    onchange: (event) => { take([...event.target.files]); event.target.value = "" },
  })
  const nodePicker = picker("Node table", addNodes, {hidden: true})
  const zone = h("label.zone", {}, picker("Open a file", open, {multiple: true}), "Open a file, or drop it here")
  const target = h("div.target", {popover: "manual"}, h("strong", {}, "Drop to open"),
    h("p.muted", {}, "A network file, with its node table if it has one, or saved work"))
  el.append(zone, target, dialog)

  const listening = new AbortController(), {signal} = listening
  for (const kind of ["dragover", "dragleave", "drop"]) window.addEventListener(kind, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return
    event.preventDefault()
    if (el.checkVisibility?.() === false) return
    // A drag that only crosses from one element to the next is still over the page.
    target.togglePopover(kind === "dragover" || (kind === "dragleave" && event.relatedTarget != null))
    if (kind === "drop") open([...event.dataTransfer.files])
  }, {signal})
  model.on("remove", () => listening.abort())

  let offered = false
  follow(model, "content", (content) => {
    if (!content) {
      offered = false
      dialog.close()
      nodePicker.remove()
      return [head, middle, foot].forEach((part) => patch(part))
    }
    patch(head, h("h3.clip", {title: content.name}, content.name),
      h("p.muted.small", {}, content.saved ? "A saved harvest" : content.problem ? "It cannot be opened like this. What is on screen stays." : content.preview ? "Check that it is read as you mean it." : "A preview comes before the harvest."))
    const wasOpen = middle.querySelector("details")?.open
    patch(middle, content.sent || content.preview ? body(content, send, () => nodePicker.click()) : null)
    if (wasOpen) middle.querySelector("details")?.setAttribute("open", "")
    patch(foot, footer(content, send, el))
    if (!dialog.open) {
      dialog.append(nodePicker)
      dialog.showModal()
    }
    // Enter confirms, until the visitor turns to something else.
    const confirm = foot.querySelector(".primary")
    if (!confirm.disabled && !offered && !middle.matches(":focus-within")) confirm.focus()
    offered = !confirm.disabled
    dialog.ariaBusy = Boolean(content.progress)
  })
}
