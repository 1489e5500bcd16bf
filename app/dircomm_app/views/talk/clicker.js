// The keys that a presenter's remote sends. It needs no Python, so an exported file obeys the same.

const MEANINGS = {
  PageDown: "next", ArrowRight: "next", " ": "next",
  PageUp: "previous", ArrowLeft: "previous",
  ArrowDown: "down", ArrowUp: "up",  // some remotes send these for next and previous
  Home: "first", End: "last", Enter: "enter",
  ".": "blank", b: "blank", d: "theme",
  F5: "start", Escape: "end",
}

/**
 * Obey the keys that reach `target`. `actions(event)` gives a function for each meaning that applies
 * now; any other key is left to the page. Call the result to end this.
 * @type {(target: EventTarget, actions: (event: KeyboardEvent) => Record<string, (() => unknown) | false | undefined>) => () => void}
 */
export function listenToClicker(target, actions) {
  /** @param {any} event */
  function press(event) {
    const path = event.composedPath()
    const typing = path[0].isContentEditable || path[0].matches?.("textarea, select, input:not([type=range])")
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return
    if (path.some((each) => each.matches?.("dialog, :popover-open"))) return
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key
    const action = actions(event)[key === " " && event.shiftKey ? "previous" : MEANINGS[key]]
    if (!action) return
    event.preventDefault()
    event.stopPropagation()
    action()
  }
  target.addEventListener("keydown", press, {capture: true})
  return () => target.removeEventListener("keydown", press, {capture: true})
}
