// Building elements, and updating them in place.

import {keepingFocus} from "dircomm/views/common/focus.js"

/**
 * An element. `tag` may carry classes ("button.primary"); strings become text nodes.
 * @template {Tag} T
 * @param {T} tag
 * @param {Attributes<ElementOf<T>>} [attributes]
 * @param {...Child} children
 * @returns {ElementOf<T>}
 */
export function h(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".")
  const element = /** @type {LiveElement} */ (["svg", "path"].includes(name)
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name))
  element.live = {}  // handlers and form state, which are properties rather than attributes
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith("on") || key === "value") element.live[key] = value
    else if (key.startsWith("aria-") && value != null) element.setAttribute(key, String(value))
    else if (value != null && value !== false) element.setAttribute(key, value === true ? "" : String(value))
  }
  if (classes.length) element.classList.add(...classes)
  element.append(...present(children))
  return /** @type {any} */ (Object.assign(element, element.live))
}

/** @type {(nodes: any[]) => (Node | string)[]} */
const present = (nodes) => nodes.flat(Infinity).filter((node) => node != null && node !== false && node !== "")

/** @type {(node: Node & {dataset?: DOMStringMap}) => string | undefined} */
const keyOf = (node) => node.dataset?.key

/**
 * Make `parent`'s children like `nodes`. Elements are reused, so focus, scroll and clicks survive.
 * @param {Element} parent
 * @param {...Child} nodes
 */
export function patch(parent, ...nodes) {
  keepingFocus(parent, () => patchChildren(parent, nodes))
}

/** @type {(parent: Element, nodes: Child[]) => void} */
function patchChildren(parent, nodes) {
  const wanted = present(nodes).map((node) => node instanceof Node ? node : new Text(node))
  wanted.forEach((fresh, index) => {
    const old = parent.childNodes[index]
    if (!old) parent.append(fresh)
    else if (old.nodeName !== fresh.nodeName || keyOf(old) !== keyOf(fresh)) old.replaceWith(fresh)
    else if (old instanceof Text) old.nodeValue = fresh.nodeValue
    else patchElement(/** @type {LiveElement} */ (old), /** @type {LiveElement} */ (fresh))
  })
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove()
}

/** @type {(old: LiveElement, fresh: LiveElement) => void} */
function patchElement(old, fresh) {
  for (const {name} of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name)
  }
  for (const {name, value} of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value)
  }
  patchChildren(old, [...fresh.childNodes])
  for (const key in old.live) if (key.startsWith("on")) old[key] = null
  const typing = old.matches("textarea:focus, input:focus:not([type=range])")
  for (const [key, value] of Object.entries(fresh.live)) if (key !== "value" || !typing) old[key] = value
  old.live = fresh.live
}

/**
 * The explorer that a view is in, through the shadow roots between them.
 * @param {any} node
 */
export function explorerOf(node) {
  while (node && !node.classList?.contains("explorer")) node = node.parentNode ?? node.host
  return node
}
