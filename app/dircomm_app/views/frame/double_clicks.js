// A double click does one thing, even if its first click puts another control under the pointer.

/**
 * Drop the later clicks of a double one, unless they meet a control with the same name, such as "Next".
 * A control with `data-once` never repeats: after "Delete", the next row's has its place and its name.
 * @param {HTMLElement} explorer
 */
export function guardDoubleClicks(explorer) {
  let firstName
  explorer.addEventListener("click", (event) => {
    const control = /** @type {HTMLElement[]} */ (event.composedPath()).find((each) => each.matches?.("button, .choice"))
    const name = control?.ariaLabel ?? control?.textContent
    if (event.detail < 2) firstName = name
    else if (control && (name !== firstName || control.hasAttribute("data-once"))) {
      event.preventDefault()
      event.stopPropagation()
    }
  }, {capture: true})
}
