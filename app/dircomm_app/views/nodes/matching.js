// How typed words meet a text, as in analysis/describe/finding.py, and the marks that show it.

import {h} from "dircomm/views/common/dom.js"

/** @type {Record<string, string>} */
const PLAIN = {ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", ς: "σ", "’": "'"}
const UNPLAIN = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g")

/** @param {string} text */
export const folded = (text) =>
  text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase().replace(UNPLAIN, (letter) => PLAIN[letter])

/**
 * Folded, with a space before each word.
 * @param {string} text
 */
export const spaced = (text) => ` ${folded(text).replace(/[^a-z0-9\u0080-\uffff]/g, " ")}`

/** @param {string} query */
export const wordsOf = (query) => spaced(query).split(" ").filter(Boolean)

/**
 * The text with each of the words marked: where it starts a word, or else where it first is.
 * @type {(text: string, words: string[]) => Child}
 */
export function marked(text, words) {
  const letters = text.match(/\P{M}\p{M}*/gu) ?? [], plain = letters.map((letter) => spaced(letter).slice(1))
  const whole = plain.join(""), owners = plain.flatMap((each, at) => Array(each.length).fill(at))
  const hits = new Set(words.flatMap((word) => {
    const starting = ` ${whole}`.indexOf(` ${word}`), place = starting < 0 ? whole.indexOf(word) : starting
    return place < 0 ? [] : owners.slice(place, place + word.length)
  }))
  const cuts = [...letters.keys()].filter((at) => !at || hits.has(at) !== hits.has(at - 1))
  return cuts.map((start, at) => {
    const run = letters.slice(start, cuts[at + 1]).join("")
    return hits.has(start) ? h("mark", {}, run) : run
  })
}

/**
 * Those of the texts that account for words which `shown` does not start a word with.
 * @type {(shown: string, texts: string[], words: string[]) => string[]}
 */
export function reasons(shown, texts, words) {
  const lacking = words.filter((word) => !spaced(shown).includes(` ${word}`))
  const holds = (/** @type {string} */ text, /** @type {string} */ word) =>
    spaced(text).includes(spaced(shown).includes(word) ? ` ${word}` : word)
  const score = (/** @type {string} */ text) => words.filter((word) => spaced(text).includes(` ${word}`)).length
  const best = texts.toSorted((a, b) => score(b) - score(a))
  return [...new Set(lacking.flatMap((word) => best.find((text) => holds(text, word)) ?? []))]
}
