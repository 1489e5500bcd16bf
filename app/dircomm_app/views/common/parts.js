// Pieces that the views of a community, a node and the categories share.

import {h} from "dircomm/views/common/dom.js"
import {count, options} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"

/** @param {number} share */
export const percent = (share) => share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`

/** @type {(number: number, word: string) => string} */
export const counted = (number, word) => `${count(number)} ${word}${number === 1 ? "" : "s"}`

/**
 * A column with a heading, a list that scrolls, and what follows it.
 * @type {(label: string, heading: string, note: Child, ...body: Child[]) => HTMLElement}
 */
export const column = (label, heading, note, ...body) => h("section", {"aria-label": label},
  h("div.heading.row", {}, h("h3.grow.clip", {}, heading), note), body)

/** @type {(text: string, title?: string) => HTMLElement} */
export const note = (text, title) => h("span.muted.small", {title}, text)

/** @param {string} text */
export const nothing = (text) => h("p.nothing.muted.small", {}, text)

/**
 * A list of `choice` lines, which is one stop for Tab.
 * @type {(attributes: Attributes, ...lines: Child[]) => HTMLElement}
 */
export const choices = (attributes, ...lines) => oneStop(h("ol", attributes, lines))

/**
 * A line of a list that can be clicked, or reached by keyboard.
 * @type {(attributes: Attributes, ...children: Child[]) => HTMLElement}
 */
export const choice = (attributes, ...children) => h("li.choice", {tabindex: 0, ...attributes}, children)

/**
 * A bar for a share, with a tick where `usual` would reach.
 * @type {(share: number, usual?: number) => HTMLElement}
 */
export const meter = (share, usual) => h("div.meter", {},
  h("i", {style: `width: ${100 * share}%`}),
  usual != null && h("b", {style: `left: ${100 * usual}%`}))

/**
 * A community in a list, which a click selects.
 * @type {(community: {index: number, name: string, share: number}, amount: string, title: string, send: Send) => HTMLElement}
 */
export const communityLine = ({index, name, share}, amount, title, send) =>
  choice({class: "metered", title: `${name}\n${title}`, onclick: () => send("select", {index})},
    h("div.row", {}, h("span.muted.small", {}, index + 1), h("span.clip.wrapped.grow", {dir: "auto"}, name), h("span.muted.small", {}, amount)),
    meter(share))

/**
 * One of a few choices: [value, text, explanation].
 * @type {<Value>(choices: [Value, Child, string?][], chosen: Value, choose: (value: Value) => void) => HTMLElement}
 */
export const switcher = (offered, chosen, choose) => oneStop(h("div.switch", {}, offered.map(([value, text, title]) =>
  h("button", {title, "aria-pressed": value === chosen, onclick: () => choose(value)}, text))))

/** @type {(content: {attributes: string[], attribute: string}, send: Send) => HTMLElement} */
export const attributePicker = ({attributes, attribute}, send) => h("select.picker", {
  "aria-label": "Attribute", value: attribute, onchange: (event) => send("change", {attribute: event.target.value}),
}, options(attributes.map((name) => [name, name])))
