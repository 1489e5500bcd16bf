// Small elements that many views use.

import {h} from "dircomm/views/common/dom.js"

/** @param {number} number */
export const count = (number) => number.toLocaleString("en")

const UNSPACED = /[\p{sc=Han}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u

/**
 * Text that wraps at its spaces, never at the hyphens and dots of an id or a date. Scripts without spaces wrap anywhere.
 * @param {string} text
 */
export const words = (text) => text.split(/( )/).map((word) => word.trim() && !UNSPACED.test(word) ? h("span.word", {}, word) : word)

const ICONS = {
  left: "M15 5l-7 7 7 7",
  right: "M9 5l7 7-7 7",
  first: "M18 5l-7 7 7 7M6 5v14",
  last: "M6 5l7 7-7 7M18 5v14",
  play: "M8 5l11 7-11 7z",
  pause: "M8.5 5v14M15.5 5v14",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  close: "M6 6l12 12M18 6L6 18",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  pencil: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  both: "M4 8h16l-4-4M20 16H4l4 4",
  cross: "M12 3v18M3 12h18",
  warning: "M12 4l9 16H3zM12 10v4M12 17v.1",
  search: "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13M15.5 15.5L20 20",
  sun: "M12 8a4 4 0 100 8 4 4 0 000-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M17.6 17.6L19 19M5 19l1.4-1.4M17.6 6.4L19 5",
  moon: "M20 14.5A8.5 8.5 0 019.5 4 8.5 8.5 0 1020 14.5z",
  screen: "M3 4h18v12H3zM12 16v4M8 20h8",
  scenes: "M3 8h14v12H3zM7 4h14v12",
  up: "M5 15l7-7 7 7",
  down: "M5 9l7 7 7-7",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 000 10h3",
  saved: "M5 4h11l3 3v13H5zM8.5 13.5l2.5 2.5 4.5-5",
  again: "M4 4v5h5M4.6 9A8 8 0 114 13",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 100 6 3 3 0 000-6",
  link: "M10 14a4.5 4.5 0 006.4 0l3.2-3.2a4.5 4.5 0 00-6.4-6.4L12 5.6M14 10a4.5 4.5 0 00-6.4 0l-3.2 3.2a4.5 4.5 0 006.4 6.4l1.2-1.2",
}

/** @param {keyof typeof ICONS} name */
export const icon = (name) => h("svg.icon", {viewBox: "0 0 24 24", "aria-hidden": true}, h("path", {d: ICONS[name]}))

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {Attributes["onclick"]} onclick
 * @param {Attributes} more
 */
export const iconButton = (name, label, onclick, more = {}) =>
  h("button.square", {title: label, "aria-label": label, onclick, ...more}, icon(name))

/** @param {(string | number)[][]} choices */
export const options = (choices) => choices.map(([value, text]) => h("option", {value}, text))

/**
 * "1–50 of 320" with its arrows; nothing when all fits on one page.
 * @type {(page: {start: number, size: number, total: number}, go: (start: number) => void) => Child}
 */
export function pager({start, size, total}, go) {
  return total > size && h("div.pager", {},
    h("span", {}, `${count(start + 1)}–${count(Math.min(start + size, total))} of ${count(total)}`),
    iconButton("left", "Previous page", () => go(start - size), {disabled: start === 0}),
    iconButton("right", "Next page", () => go(start + size), {disabled: start + size >= total}))
}

/** @type {(title: string, text: string, ...more: Child[]) => HTMLElement} */
export const placeholder = (title, text, ...more) =>
  h("div.placeholder", {}, h("strong", {}, title), h("p", {}, text), more)

/**
 * A row of labelled figures: [label, value, explanation].
 * @param {[string, string, string?][]} items
 */
export const figures = (items) => h("dl.figures", {}, items.map(([label, value, title]) =>
  h("div", {title}, h("dd", {}, value), h("dt", {}, label))))

/**
 * Where the cards follow each other, as on a phone, scroll to the one that an action changes.
 * @type {(from: Element, card: "matrix" | "tabs") => unknown}
 */
export const reveal = (from, card) =>
  from.dispatchEvent(new CustomEvent("dircomm-reveal", {composed: true, bubbles: true, detail: card}))
