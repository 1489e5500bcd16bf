// Runs a view of the app with a driver in place of its Python side.

import {h} from "dircomm/views/common/dom.js"

const isMadeHere = (value) => value && !Object.isFrozen(value) && (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)

/** A view that reads what its driver does not give is reported, since it would only look wrong. */
function watched(value, where) {
  if (!isMadeHere(value)) return value
  if (Array.isArray(value)) return value.map((each) => watched(each, where))
  const fields = Object.fromEntries(Object.entries(value).map(([key, each]) => [key, watched(each, `${where}.${key}`)]))
  return new Proxy(fields, {
    get(_, key) {
      if (typeof key === "string" && key !== "toJSON" && !(key in fields)) console.error(`This file does not give ${where}.${key}.`)
      return Reflect.get(fields, key)
    },
  })
}

/** What Panel gives a view as `model`. */
class Model {
  listeners = new Map()
  content = {version: 0, described: /** @type {Described} */ (null)}
  frame = "null"
  published = ""

  constructor(name, driver, page) {
    this.name = name
    this.driver = driver
    this.page = page
  }

  on(event, listener) { this.listeners.set(event, [...this.listeners.get(event) ?? [], listener]) }

  emit(event) { this.listeners.get(event)?.forEach((listener) => listener()) }

  get_child(name) { return this.driver.children[name] }

  send_msg({action, values}) {
    if (action === "ready") return
    const {page} = this
    const shared = {change: (choices) => Object.assign(page, choices), select: ({index}) => page.select(index), choose: ({node}) => page.choose(node)}
    const act = this.driver.actions?.[action] ?? shared[action]  // as `View` has them in Python
    if (!act) throw new Error(`This file cannot do ${this.name}.${action}.`)
    act(JSON.parse(values))
    page.invalidate()
  }

  refresh() {
    const described = this.driver.describe(), text = JSON.stringify(described)
    if (text !== this.published) {
      this.published = text
      this.content = {version: this.content.version + 1, described: watched(described && {...described}, this.name)}
      this.emit("content")
    }
    const frame = this.driver.frame?.() ?? "null"
    if (frame !== this.frame) {
      this.frame = frame
      this.emit("frame")
    }
    this.driver.redraw?.()
  }
}

/**
 * The element of a part, as page.py lists it. Its driver is a function of its data and the page:
 * - `describe()` and `actions` stand for a view's `describe` and `do_` methods;
 * - `frame()` and `children`, if the view has them, for its parameters;
 * - `redraw()` brings the children up to date.
 */
export function mount({name, render, drive, styles}, data, page) {
  const el = h("div"), host = h("div.view", {"data-part": name})
  host.attachShadow({mode: "open"}).append(h("style", {}, styles), el)
  const model = new Model(name, drive(data, page), page)
  page.whenPlaced(() => {
    model.refresh()
    render({model, el, view: {invalidate_layout: () => model.driver.redraw?.()}})
    page.listen(() => model.refresh())
  })
  return host
}
