import {droppedFiles, fileSender} from "dircomm/shell/views/sending.js"
import {h, patch} from "dircomm/views/common/dom.js"
import {icon, options} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {leave} from "dircomm/views/common/unsaved_work.js"

const ROLES = [["source", "Source"], ["target", "Target"], ["weight", "Weight"], ["time", "Date"]]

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
    if (name === "time") return choose({time: column || null})
    // Both ends are sent, so that the one that was only guessed stays. Taking the other's column swaps them.
    const other = name === "source" ? "target" : "source"
    choose({[name]: column, [other]: shown(other) === column ? shown(name) : shown(other)})
  }
  const isOptional = (name) => name === "weight" || name === "time"
  return h("div.columns", {}, ROLES.map(([name, label]) => h("label", {}, h("span.muted.small", {}, label),
    h("select", {"aria-label": `${label} column`, value: shown(name) ?? "", onchange: (event) => pick(name, event.target.value)},
      h("option", {value: "", disabled: !isOptional(name)}, isOptional(name) ? "None" : "Choose…"),
      options(preview.columns.map((column) => [column, column]))))))
}

function offeredChoices({choices}, send) {
  return choices.length > 0 && h("div.choices", {role: "group", "aria-label": "Ways to read it", "data-key": "choices"},
    choices.map(([title, example], place) => h("button", {onclick: () => send("pick", {place})},
      h("strong", {}, title), example && h("span.muted.small", {}, example))))
}

function citedWorks({options: chosen}, choose) {
  const levels = [["1", "All of them"], ...[2, 3, 5, 10].map((k) => [`${k}`, `Those cited at least ${k} times`]), ["0", "None"]]
  return h("label.row.cited", {"data-key": "cited"}, h("span.muted", {}, "Cited works outside the files"),
    h("select", {
      "aria-label": "Cited works outside the files", value: chosen.only_records ? "0" : `${chosen.min_cited ?? 1}`,
      onchange: ({target: {value}}) => choose({only_records: value === "0" || null, min_cited: Number(value) > 1 ? Number(value) : null}),
    }, options(levels)))
}

function mergedTexts({merges, problem}) {
  return merges.length > 0 && !problem && h("details.merges", {"data-key": "merges"},
    h("summary", {}, icon("right"), "Examples of references taken for one work"),
    h("div.small", {tabindex: 0}, merges.map((texts) => h("ul", {}, texts.map((text) => h("li", {}, text))))))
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
  const isSettledHere = !preview?.choices.length && /\b(header|separator|decimal|format|encoding|part|signs|node id|node name) option/.test(problem)
  return h("details", {open: isSettledHere, "data-key": "options"},
    h("summary", {}, icon("right"), "More options"),
    h("div.fields.small", {}, Object.entries(all).map(field)),
    h("div.ticks.small", {}, Object.entries(switches).map(tick)))
}

function report({size, report, preview, problem}) {
  const lines = report ?? preview?.notes ?? []
  const isWarning = (line) => line.startsWith("Warning")
  return (size || lines.length > 0) && !problem && h("section.report", {"aria-label": "How it is read", "data-key": "report"},
    size && h("strong", {}, size), 
    lines.filter(isWarning).map((line) => h("p.warning.small", {}, line)),
    h("ul.small.muted", {}, lines.filter((line) => !isWarning(line)).map((line) => h("li", {}, line))))
}

function body(content, send, pickNodes, pickMore) {
  const {preview, problem, nodes, saved} = content
  const choose = (changes) => send("options", changes)
  const example = preview?.example ?? content.example
  const adjustable = preview || (problem && !content.name.endsWith(".dircomm"))
  return [
    problem && h("p.problem", {role: "alert", class: preview?.choices.length ? "question" : null, "data-key": "problem"}, problem),
    preview && offeredChoices(preview, send),
    preview && firstRows(preview),
    preview?.isTable && columnChoices(content, choose),
    example && !saved && h("div.row.example", {}, h("p.grow", {}, h("span.muted", {}, "For example, "), h("strong", {}, example)),
      h("button", {"aria-pressed": Boolean(content.options.reverse), onclick: () => choose({reverse: !content.options.reverse || null})},
        content.options.reverse ? "Reversed" : "Reverse")),
    preview?.isExport && citedWorks(content, choose),
    report(content),
    mergedTexts(content),
    adjustable && h("div.row.nodes", {"data-key": "nodes"}, h("button.link", {onclick: pickMore}, "Add more files…"), h("span.grow"), nodes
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

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model), sendFile = fileSender(model)
  const head = h("header"), middle = h("div.middle"), foot = h("footer.row")
  const dialog = h("dialog.popover", {"aria-label": "Open a file", oncancel: (event) => { event.preventDefault(); send("cancel") }}, head, middle, foot)
  const unreadable = (file) => () => send("unreadable", {name: file.name})

  let added = 0
  /** Each file but the last says that more follow, so that nothing is read half. */
  async function sendAll(pairs) {
    for (const [place, [slot, file]] of pairs.entries())
      if (!await sendFile(slot, file, place < pairs.length - 1).catch(unreadable(file))) return
  }
  const further = (files) => files.map((file) => [`more-${++added}`, file])
  function open(files) {
    const tables = files.filter((file) => /(^|[^a-z])(node(s|list|table)?|vert(ex|ices))(?![a-z])|^ent\./i.test(file.name))
    const nodes = files.length > 1 && tables.length === 1 ? tables : []
    const [first, ...others] = files.filter((file) => !nodes.includes(file))
    if (first) sendAll([["edges", first], ...further(others), ...nodes.map((file) => ["nodes", file])])
  }
  const addNodes = (files) => sendAll(files.map((file) => ["nodes", file]))
  const picker = (label, take, more) => h("input", {
    type: "file", "aria-label": label, ...more,
    onchange: (event) => { take([...event.target.files ?? []]); event.target.value = "" },
  })
  const nodePicker = picker("Node table", addNodes, {hidden: true})
  const morePicker = picker("More files", (files) => sendAll(further(files)), {hidden: true, multiple: true})
  const zone = h("label.zone", {}, picker("Open a file", open, {multiple: true}), "Open a file, or drop it here")
  const target = h("div.target", {popover: "manual"}, h("strong", {}, "Drop to open"),
    h("p.muted", {}, "Database exports, a network with its node table, a folder, or saved work"))
  el.append(zone, target, dialog)

  const listening = new AbortController(), {signal} = listening
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) window.addEventListener(kind, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return
    event.preventDefault()
    if (el.checkVisibility?.() === false) return
    // A drag that only crosses from one element to the next is still over the page.
    target.togglePopover(kind === "dragover" || (kind === "dragleave" && event.relatedTarget != null))
    if (kind === "drop") droppedFiles(event.dataTransfer).then(open, unreadable({name: "the folder"}))
  }, {signal})
  model.on("remove", () => listening.abort())

  let offered = false
  follow(model, (content) => {
    if (!content) {
      offered = false
      dialog.close()
      nodePicker.remove()
      morePicker.remove()
      return [head, middle, foot].forEach((part) => patch(part))
    }
    patch(head, h("h3.clip", {title: content.files.join("\n")}, content.name),
      h("p.muted.small", {}, content.saved ? "A saved harvest" : content.preview?.choices.length ? "It can be read in more than one way. Choose one." : content.problem ? "It cannot be opened like this. What is on screen stays." : content.preview ? "Check that it is read as you mean it." : "A preview comes before the harvest."))
    const opened = [...middle.querySelectorAll("details")].filter((each) => each.open).map((each) => each.dataset.key)
    patch(middle, content.sent || content.preview ? body(content, send, () => nodePicker.click(), () => morePicker.click()) : null)
    for (const key of opened) middle.querySelector(`details[data-key=${key}]`)?.setAttribute("open", "")
    patch(foot, footer(content, send, el))
    if (!dialog.open) {
      dialog.append(nodePicker, morePicker)
      dialog.showModal()
    }
    // Enter confirms, until the visitor turns to something else.
    const confirm = /** @type {HTMLButtonElement} */ (foot.querySelector(".primary"))
    if (!confirm.disabled && !offered && !middle.matches(":focus-within")) confirm.focus()
    offered = !confirm.disabled
    dialog.ariaBusy = String(Boolean(content.progress))
  })
}
