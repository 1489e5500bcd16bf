// A view's link to its Python side.

import {patch} from "dircomm/views/common/dom.js"

/**
 * Gives `send(action, values)`, which calls `do_ACTION` in Python.
 * @type {(model: Model) => Send}
 */
export const sender = (model) => (action, values = {}) => model.send_msg({action, values: JSON.stringify(values)})

/**
 * Call `listener` with what the view describes, now and whenever that changes.
 * @type {(model: Model, listener: (content: Described) => void) => void}
 */
export function follow(model, listener) {
  const call = () => listener(model.content.described)
  model.on("content", call)
  call()
  sender(model)("ready", {version: model.content.version})
}

/**
 * Call `listener` whenever a view of the page announces this, for as long as this view lives.
 * @type {(model: Model, name: "looks" | "arrows", listener: () => void) => void}
 */
export function hear(model, name, listener) {
  addEventListener(`dircomm-${name}`, listener)
  model.on("remove", () => removeEventListener(`dircomm-${name}`, listener))
}

/** @param {"looks" | "arrows"} name */
export const announce = (name) => dispatchEvent(new Event(`dircomm-${name}`))

/**
 * The `render` of a view that is a function of its content.
 * @type {(draw: (content: Described, send: Send, el: HTMLElement) => Child) => (given: RenderArguments) => void}
 */
export const view = (draw) => ({model, el}) =>
  follow(model, (content) => patch(el, draw(content, sender(model), el)))

/**
 * Lay a view's charts out again when their room changes. Panel does so only if the view's own does.
 * @type {(ownView: BokehView, room: HTMLElement) => HTMLElement}
 */
export function fitCharts(ownView, room) {
  new ResizeObserver(() => ownView.invalidate_layout()).observe(room)
  return room
}
