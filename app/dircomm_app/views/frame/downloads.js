import {bytesOf} from "dircomm/views/common/bytes.js"
import {h, patch} from "dircomm/views/common/dom.js"
import {icon} from "dircomm/views/common/elements.js"
import {returnFocus} from "dircomm/views/common/focus.js"
import {follow, sender} from "dircomm/views/common/model.js"

function save(name, parts) {
  const href = URL.createObjectURL(new Blob(parts))
  h("a", {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model), arriving = new Map()
  let content

  const row = ({title, text, group, files}, index, rows) =>
    h("div.row.file", {class: index > 0 && group !== rows[index - 1].group ? "apart" : null},
      h("div.grow", {}, h("strong", {}, title), h("p.muted.small", {}, text)),
      files.map(([name, label, hint]) => h("button.small", {
        "aria-label": name, title: hint || name, popovertarget: "menu", disabled: content.writing.includes(name),
        onclick: () => send("download", {name}),
      }, label)))

  const dialog = h("dialog.popover.notice", {
    "aria-label": "Before you share it", onclose: () => send("answer", {agreed: dialog.returnValue === "agreed"}),
  })
  el.getRootNode().appendChild(dialog)  // beside `el`, whose children a refresh replaces

  function ask(notice) {
    patch(dialog, h("div.stack", {},
      h("h3", {}, "Before you share it"),
      notice.map((sentence) => h("p", {}, sentence)),
      h("div.row", {},
        h("button", {onclick: () => dialog.close()}, "Cancel"),
        h("button.primary", {onclick: () => dialog.close("agreed")}, "Write the page"))))
    dialog.returnValue = ""
    dialog.showModal()
  }

  function draw() {
    const [first] = arriving.values()
    patch(el,
      h("button", {popovertarget: "menu", disabled: !content.ready, "aria-label": "Download"}, icon("download"),
        first ? `${Math.floor(100 * first.share)}%` : h("span.label", {}, "Download")),
      h("div.popover", {id: "menu", popover: "auto", onbeforetoggle: returnFocus}, content.rows.map(row)))
  }

  model.on("msg:custom", ({number, name, data, end, size}) => {
    if (end < size) send("fetch", {number, offset: end})
    const parts = [...arriving.get(number)?.parts ?? [], new Blob([bytesOf(data)])]
    arriving.set(number, {parts, share: end / size})
    if (end >= size) {
      arriving.delete(number)
      save(name, parts)
    }
    draw()
  })
  follow(model, (latest) => {
    if (latest.notice && !content?.notice) ask(latest.notice)
    content = latest
    draw()
  })
}
