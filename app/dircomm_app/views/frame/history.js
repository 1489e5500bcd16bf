import {explorerOf, h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"

const SAID_MILLISECONDS = 2500

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model), buttons = h("div.row"), said = h("div.said.small", {"aria-live": "polite"})
  let timer
  el.append(buttons, said)

  function press(event) {
    const [target] = event.composedPath(), explorer = explorerOf(el)
    const action = {z: event.shiftKey ? "redo" : "undo", y: "redo"}[event.key?.toLowerCase()]
    // A field with text has an undo of its own. In someone else's page, keys outside the explorer are theirs.
    const isTyping = target.matches?.("textarea, input:not([type=range])") && target.value !== ""
    const isOwn = event.composedPath().includes(explorer) || (target === document.body && document.querySelector("body > #explorer"))
    if (!action || !(event.ctrlKey || event.metaKey) || event.altKey || isTyping || !isOwn || explorer.dataset.presenting === "true") return
    event.preventDefault()
    event.stopPropagation()
    send(action)
  }
  window.addEventListener("keydown", press, {capture: true})
  model.on("remove", () => window.removeEventListener("keydown", press, {capture: true}))

  // What is undone can be out of sight, such as a scene.
  model.on("msg:custom", ({words}) => {
    patch(said, h("p.popover", {}, words))
    clearTimeout(timer)
    timer = setTimeout(() => patch(said), SAID_MILLISECONDS)
  })
  const button = (action, label, words, keys) =>
    iconButton(action, label, () => send(action), {class: "tool", disabled: !words, title: words ? `${label}: ${words} (${keys})` : label})
  follow(model, ({undo, redo}) => patch(buttons, button("undo", "Undo", undo, "Ctrl+Z"), button("redo", "Redo", redo, "Ctrl+Shift+Z")))
}
