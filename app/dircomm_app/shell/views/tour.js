import {h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {interrupting} from "dircomm/views/common/playing.js"

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = interrupting(sender(model))
  let content
  const go = (by) => content.position + by < content.total ? send("move", {by}) : send("end")

  function press(event) {
    if (!content.stop || event.composedPath()[0].matches?.("input, select, textarea")) return
    if (event.key === "Escape") send("end")
    else if (event.key === "ArrowLeft") go(-1)
    else if (event.key === "ArrowRight" && content.position < content.total - 1) go(1)
  }
  window.addEventListener("keydown", press)
  model.on("remove", () => window.removeEventListener("keydown", press))

  follow(model, (latest) => {
    const {stop, position, total, ready, offered} = content = latest
    if (!stop) return patch(el, offered && h("button.link.small.start", {"aria-label": "Take the tour", onclick: () => send("start")}, h("span", {}, h("span.long", {}, "Take the "), "tour")))
    const isNew = !el.querySelector(".guide"), isLast = position === total - 1
    patch(el, h("section.guide.stack", {"aria-label": "Tour", "aria-live": "polite", tabindex: -1},
      h("div.row.muted.small", {}, h("span.grow", {role: "heading", "aria-level": 2}, `Tour · ${position + 1} of ${total}`), iconButton("close", "End the tour", () => send("end"))),
      h("div.row.dots", {}, Array.from({length: total}, (_, index) => h("i", {class: index <= position ? "done" : null}))),
      h("h3", {}, stop.title),
      h("p", {}, stop.text),
      h("div.row", {},
        h("button", {disabled: position === 0, onclick: () => go(-1)}, "Back"),
        h("button.primary.grow", {disabled: !ready, onclick: () => go(1)}, isLast ? "Back to my work" : "Next"))))
    if (isNew) requestAnimationFrame(() => el.querySelector("section")?.focus({preventScroll: true}))  // its button is gone
  })
}
