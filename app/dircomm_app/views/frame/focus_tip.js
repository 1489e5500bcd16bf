// What hovering would say, for the keyboard: a name that is cut, or what an icon does.

import {h} from "dircomm/views/common/dom.js"
import {focusedIn} from "dircomm/views/common/focus.js"

const GAP = 6  // pixels
const CUT = ".clip, .lines, .word"

/** @param {Element} element */
const isCut = (element) => element.scrollWidth > element.clientWidth + 1 || element.scrollHeight > element.clientHeight + 2

function wordsFor(focused) {
  if (focused.matches("button.square")) return focused.title
  const cut = focused.tabIndex >= 0 && [focused, ...focused.querySelectorAll(CUT)].find((each) => each.matches(CUT) && isCut(each))
  return cut ? cut.closest("[title]")?.title ?? cut.textContent : focused.dataset.whole
}

/**
 * It follows keys, since a move of the focus inside a view cannot be heard outside it.
 * @param {HTMLElement} explorer
 */
export function focusTip(explorer) {
  const tip = h("div.focus-tip.popover.small", {popover: "manual", "aria-hidden": true})
  const hide = () => { if (tip.isConnected) tip.togglePopover(false) }
  explorer.addEventListener("keyup", ({key}) => {
    const focused = focusedIn(explorer), words = focused && key !== "Escape" && wordsFor(focused)
    if (!focused || !words) return hide()
    tip.textContent = words
    tip.togglePopover(true)
    const {left, top, bottom} = focused.getBoundingClientRect(), above = top - GAP - tip.offsetHeight
    tip.style.left = `${Math.max(GAP, Math.min(left, innerWidth - GAP - tip.offsetWidth))}px`
    tip.style.top = `${above > 0 ? above : bottom + GAP}px`
    focused.addEventListener("blur", hide, {once: true})
  }, {capture: true})
  for (const name of ["pointerdown", "wheel"]) explorer.addEventListener(name, hide, {capture: true, passive: true})
  return tip
}
