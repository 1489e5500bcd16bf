import {h} from "dircomm/views/common/dom.js"

/**
 * Call `go`, after asking if that would drop work made by hand, which `loss` puts in words.
 * @type {(el: HTMLElement, loss: string | null, go: () => void) => void}
 */
export function leave(el, loss, go) {
  if (!loss) return go()
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog.popover.leaving", {"aria-label": "Leave this work?", onclose: () => dialog.remove()},
    h("h3", {}, "Leave this work?"),
    h("p", {}, `You would lose ${loss}. To save first, stay and choose Download.`),
    h("div.row", {},
      h("button", {onclick: () => dialog.close()}, "Stay"),
      h("button.primary", {onclick: () => { dialog.close(); go() }}, "Leave")))
  el.getRootNode().appendChild(dialog)  // beside `el`, whose children a refresh replaces
  dialog.showModal()
}
