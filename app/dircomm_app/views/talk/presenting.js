import {explorerOf, h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {interrupting} from "dircomm/views/common/playing.js"
import {listenToClicker} from "dircomm/views/talk/clicker.js"

const FAR = 1e6  // clicks: past either end of any talk

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = interrupting(sender(model))
  let content, blank = false
  let asked = null  // to start or to end, until the server has done so: the next keys count already

  function present(on, resume = false) {
    asked = on
    takeKeys()
    send("present", {on, resume})
  }
  const flipTheme = () => sender(model)("change", {theme: content.theme === "dark" ? "light" : "dark"})
  const flipBlank = () => { blank = !blank; draw() }
  const room = () => content.ownsPage ? document.documentElement : explorerOf(el)?.parentNode
  const isFull = () => room()?.matches(":fullscreen")
  const flipFullScreen = () => isFull() ? document.exitFullscreen() : room().requestFullscreen()

  function actions(event) {
    // In someone else's page, only the keys that are pressed in this explorer are its own.
    if (!content.ownsPage && !isOwn(event)) return {}
    if (!(asked ?? content.presenting)) return {start: content.hasTalk && (() => present(true, event.shiftKey))}
    const moves = {
      next: () => send("advance", {by: 1}),
      previous: () => send("advance", {by: -1}),
      down: () => send("community", {by: 1}),
      up: () => send("community", {by: -1}),
      first: () => send("advance", {by: -FAR}),
      last: () => send("advance", {by: FAR}),
      enter: () => send("path"),
      start: () => {},  // or the browser would reload in front of the audience
      end: () => present(false),
    }
    if (blank) for (const name in moves) moves[name] = flipBlank
    return {...moves, blank: flipBlank, theme: flipTheme}
  }
  const isOwn = (event) => event.composedPath().includes(explorerOf(el))
  const obeyList = (event) => isOwn(event) && present(true, event.detail)
  window.addEventListener("dircomm-present", obeyList)
  const stopListening = listenToClicker(window, actions)
  model.on("remove", () => {
    window.removeEventListener("dircomm-present", obeyList)
    stopListening()
  })

  const tool = (label, name, onclick) => iconButton(name, label, onclick, {class: "tool", "data-key": label})
  const hint = (key, text) => h("span", {}, h("kbd", {}, key), text)

  function hints({playing, onPath}) {
    if (playing) return [hint("← →", "back and on"), hint("B", "blank")]
    return onPath ? [hint("← →", "steps"), hint("↑ ↓", "communities"), hint("Enter", "back to the community")]
      : [hint("← →", "communities"), hint("Enter", "see it grow")]
  }

  function draw() {
    const {presenting, theme, touring, ownsPage, begun} = content
    patch(el, h("div.row.tools", {},
      presenting && h("span.steps", {}, tool("Back one", "left", () => send("advance", {by: -1})), tool("On one", "right", () => send("advance", {by: 1}))),
      ownsPage && (theme === "dark" ? tool("Light theme", "sun", flipTheme) : tool("Dark theme", "moon", flipTheme)),
      presenting && document.fullscreenEnabled && tool("Full screen", "fit", () => { flipFullScreen(); takeKeys() }),
      presenting ? tool("End the presentation", "close", () => present(false))
        : !touring && tool("Present", "screen", () => present(true)),
      presenting && !begun && h("div.hints.muted", {}, hints(content), hint("D", "light or dark"), hint("Esc", "end")),
      blank && h("div.blank", {role: "img", "aria-label": "Blank screen", onclick: flipBlank})))
  }

  /** The button that had the focus is gone, or hidden. */
  function takeKeys() {
    explorerOf(el)?.focus({preventScroll: true})
  }

  follow(model, (latest) => {
    const flipped = content && latest.presenting !== content.presenting
    content = latest
    if (content.ownsPage) document.documentElement.dataset.theme = content.theme
    if (content.presenting === asked) asked = null
    if (flipped) {
      blank = false
      if (!content.presenting && isFull()) document.exitFullscreen()
      explorerOf(el)?.toggleAttribute("data-lm-suppress-shortcuts", content.presenting)  // JupyterLab's
      takeKeys()
    }
    draw()
  })
}
