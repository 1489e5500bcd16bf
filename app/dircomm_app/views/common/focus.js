// The keyboard's focus, which must not get lost when a view is drawn again.

const STOPS = ":is(button, input, select, textarea, summary, [tabindex]):not([tabindex='-1'], :disabled)"

/** Holders that have the focus for a control, until that is enabled or shown again. */
const waiting = /** @type {WeakMap<Element, Element>} */ (new WeakMap())

/**
 * The element in `within` that has a visible focus, also inside shadow roots.
 * @type {(within: Element) => Element | null}
 */
export function focusedIn(within) {
  let focused = within.ownerDocument.activeElement
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement
  let holder = /** @type {any} */ (focused)
  while (holder && holder !== within) holder = holder.parentNode ?? holder.host
  return holder && focused?.matches(":focus-visible") ? focused : null
}

/** @type {(element: any) => boolean} */
function takesFocus(element) {
  if (!element?.checkVisibility() || element.disabled) return false
  element.focus({preventScroll: true})
  return element.getRootNode().activeElement === element
}

/**
 * Call `redraw`. If that takes the focused element away, the focus goes to what is in its place.
 * @type {(parent: Element, redraw: () => void) => void}
 */
export function keepingFocus(parent, redraw) {
  const root = /** @type {Document | ShadowRoot} */ (parent.getRootNode()), focused = root.activeElement
  if (!focused || focused === parent || !parent.contains(focused) || !focused.matches(":focus-visible")) return redraw()
  const wanted = waiting.get(focused) ?? focused, trail = /** @type {number[]} */ ([])
  for (let at = focused; at !== parent && at.parentElement; at = at.parentElement) trail.unshift([...at.parentElement.children].indexOf(at))
  redraw()
  waiting.delete(focused)
  if (takesFocus(wanted)) return
  const isGone = !wanted.isConnected
  let place = trail.reduce((at, index) => at.children[index] ?? at.lastElementChild ?? at, parent)
  if (isGone && takesFocus(place)) return
  for (; parent.contains(place); place = /** @type {Element} */ (place.parentElement)) {
    if (isGone && [...place.querySelectorAll(STOPS)].some(takesFocus)) return
    // Never the next button: one more Enter on a "Next" that was just disabled would press "Back".
    if (isGone ? place !== parent : place === wanted) continue
    if (!place.hasAttribute("tabindex")) place.setAttribute("tabindex", "-1")
    if (takesFocus(place)) return void waiting.set(place, wanted)
  }
}

/**
 * A popover's `onbeforetoggle`. Inside a shadow root, browsers do not give the focus back themselves.
 * @param {ToggleEvent & {target: HTMLElement}} event
 */
export function returnFocus({newState, target}) {
  const root = /** @type {ShadowRoot} */ (target.getRootNode())
  if (newState === "closed" && target.contains(root.activeElement)) takesFocus(root.querySelector(`[popovertarget=${target.id}]`))
}

/**
 * For the `onkeydown` of a dialog that is not modal: Tab goes round in it.
 * @param {KeyboardEvent} event
 */
export function trapTab(event) {
  const stops = [.../** @type {Element} */ (event.currentTarget).querySelectorAll(STOPS)]
  if (event.shiftKey) stops.reverse()
  if (event.key === "Tab" && event.target === stops.at(-1) && takesFocus(stops[0])) event.preventDefault()
}
