const SUN = "M12 8a4 4 0 100 8 4 4 0 000-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M17.6 17.6L19 19M5 19l1.4-1.4M17.6 6.4L19 5"
const MOON = "M20 14.5A8.5 8.5 0 019.5 4 8.5 8.5 0 1020 14.5z"
const SCREEN = "M3 4h18v12H3zM12 16v4M8 20h8"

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

  const tool = (label, d, onclick) => h("button.square.tool", {title: label, "aria-label": label, onclick, "data-key": label}, drawing(d))
  const hint = (key, text) => h("span", {}, h("kbd", {}, key), text)

  follow(model, "content", (latest) => {
    content = latest
    const {presenting, onPath, theme, touring} = content
    Object.assign(document.documentElement.dataset, {presenting, onPath})
    patch(el, h("div.row.tools", {},
      theme === "dark" ? tool("Light theme", SUN, flipTheme) : tool("Dark theme", MOON, flipTheme),
      presenting ? tool("End the presentation", ICONS.close, keys.Escape)
        : !touring && tool("Present", SCREEN, () => send("present", {on: true})),
      presenting && h("div.hints.muted", {},
        onPath ? [hint("← →", "steps"), hint("↑ ↓", "communities"), hint("Enter", "back to the community")]
          : [hint("← →", "communities"), hint("Enter", "see it grow")],
        hint("D", "light or dark"), hint("Esc", "end"))))
  })
}
