// Lists, tables and bars that are one stop for Tab, with the arrow keys inside.

const ITEMS = "button, [tabindex]"
const CURRENT = "[aria-selected=true], [aria-pressed=true], [aria-current=true]"
const PAGE = 10  // lines

/** @type {(group: Element) => HTMLElement[]} */
const itemsOf = (group) => /** @type {HTMLElement[]} */ ([...group.querySelectorAll(ITEMS)])

/** @type {(item: Element) => boolean} */
const usable = (item) => !item.matches(":disabled") && !item.closest("[hidden]")

/** @type {(group: Element, stop?: Element) => void} */
const stopAt = (group, stop) => itemsOf(group).forEach((item) => { item.tabIndex = item === stop ? 0 : -1 })

/**
 * Where a key leads. Up and down keep the place in a line that has several items.
 * @type {(items: HTMLElement[], from: HTMLElement, key: string) => HTMLElement | undefined}
 */
function destination(items, from, key) {
  const along = {ArrowLeft: -1, ArrowRight: 1}[key]
  if (along) return items[items.indexOf(from) + along] ?? from
  const down = {ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE, PageDown: PAGE, Home: -Infinity, End: Infinity}[key]
  if (!down) return undefined
  const lineOf = (/** @type {Element} */ item) => item.closest("li, tr") ?? item
  const inLine = (/** @type {Element} */ line) => items.filter((item) => lineOf(item) === line)
  const lines = [...new Set(items.map(lineOf))]
  const next = inLine(lines[Math.max(0, Math.min(lines.indexOf(lineOf(from)) + down, lines.length - 1))])
  return next[Math.min(inLine(lineOf(from)).indexOf(from), next.length - 1)]
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const group = /** @type {HTMLElement} */ (event.currentTarget), from = /** @type {HTMLElement} */ (event.target)
  if (!from.matches(ITEMS) || event.altKey || event.ctrlKey || event.metaKey) return
  if (event.key === "Tab") return stopAt(group, from)  // a redraw may have moved the stop
  const to = destination(itemsOf(group).filter((item) => usable(item) && item.checkVisibility()), from, event.key)
  if (to) {
    stopAt(group, to)
    to.focus()
  } else if (["Enter", " "].includes(event.key)) from.dispatchEvent(new MouseEvent("click", {bubbles: true}))
  else return
  event.preventDefault()
  event.stopPropagation()
}

/**
 * Make an element from `h` one stop for Tab. Its items are its buttons and whatever has a `tabindex`.
 * Tab lands on the selected one; arrows, Home, End and the page keys move; Enter and Space click.
 * @template {HTMLElement | SVGElement} Group
 * @param {Group} group
 * @returns {Group}
 */
export function oneStop(group) {
  const items = itemsOf(group).filter(usable)
  stopAt(group, items.find((item) => item.matches(CURRENT)) ?? items[0])
  group.onkeydown = /** @type {LiveElement} */ (/** @type {unknown} */ (group)).live.onkeydown = steer
  return group
}
