// Building elements, and updating them in place.

/** An element. `tag` may carry classes ("button.primary"); strings become text nodes. */
export function h(tag, attributes, ...children) {
  const [name, ...classes] = tag.split(".")
  const element = ["svg", "path"].includes(name)
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name)
  element.live = {}  // handlers and form state, which are properties rather than attributes
  for (const [key, value] of Object.entries(attributes ?? {})) {
    if (key.startsWith("on") || key === "value") element.live[key] = value
    else if (key.startsWith("aria-") && value != null) element.setAttribute(key, value)
    else if (value != null && value !== false) element.setAttribute(key, value === true ? "" : value)
  }
  if (classes.length) element.classList.add(...classes)
  element.append(...present(children))
  return Object.assign(element, element.live)
}

const present = (nodes) => nodes.flat(Infinity).filter((node) => node != null && node !== false && node !== "")

/** Make `parent`'s children like `nodes`. Elements are reused, so focus, scroll and clicks survive. */
export function patch(parent, ...nodes) {
  const wanted = present(nodes).map((node) => node instanceof Node ? node : new Text(node))
  wanted.forEach((fresh, index) => {
    const old = parent.childNodes[index]
    if (!old) parent.append(fresh)
    else if (old.nodeName !== fresh.nodeName || old.dataset?.key !== fresh.dataset?.key) old.replaceWith(fresh)
    else if (old instanceof Text) old.data = fresh.data
    else patchElement(old, fresh)
  })
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove()
}

function patchElement(old, fresh) {
  for (const {name} of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name)
  }
  for (const {name, value} of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value)
  }
  patch(old, [...fresh.childNodes])
  for (const key in old.live) if (key.startsWith("on")) old[key] = null
  const typing = old.matches("textarea:focus, input:focus:not([type=range])")
  for (const [key, value] of Object.entries(fresh.live)) if (key !== "value" || !typing) old[key] = value
  old.live = fresh.live
}
