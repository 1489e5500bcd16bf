import {h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content
  const flipTheme = () => send("theme", {theme: content.theme === "dark" ? "light" : "dark"})
  const keys = {
    ArrowRight: () => send("advance", {by: 1}),
    ArrowLeft: () => send("advance", {by: -1}),
    PageDown: () => send("advance", {by: 1}),  // a presenter's remote sends these two
    PageUp: () => send("advance", {by: -1}),
    ArrowDown: () => send("community", {by: 1}),
    ArrowUp: () => send("community", {by: -1}),
    Enter: () => send("path"),
    Escape: () => send("present", {on: false}),
    d: flipTheme,
  }

  function press(event) {
    const typing = event.composedPath()[0].matches?.("textarea, input:not([type=range])")
    if (!content.presenting || typing || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return
    event.preventDefault()
    event.stopPropagation()
    keys[event.key]()
  }
  window.addEventListener("keydown", press, {capture: true})
  model.on("remove", () => window.removeEventListener("keydown", press, {capture: true}))

  const tool = (label, name, onclick) => iconButton(name, label, onclick, {class: "tool", "data-key": label})
  const hint = (key, text) => h("span", {}, h("kbd", {}, key), text)

  follow(model, (latest) => {
    content = latest
    const {presenting, onPath, theme, touring} = content
    document.documentElement.dataset.theme = theme
    patch(el, h("div.row.tools", {},
      theme === "dark" ? tool("Light theme", "sun", flipTheme) : tool("Dark theme", "moon", flipTheme),
      presenting ? tool("End the presentation", "close", keys.Escape)
        : !touring && tool("Present", "screen", () => send("present", {on: true})),
      presenting && h("div.hints.muted", {},
        onPath ? [hint("← →", "steps"), hint("↑ ↓", "communities"), hint("Enter", "back to the community")]
          : [hint("← →", "communities"), hint("Enter", "see it grow")],
        hint("D", "light or dark"), hint("Esc", "end"))))
  })
}
