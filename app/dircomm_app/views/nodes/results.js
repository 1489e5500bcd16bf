// The list under the search field: what each result is, and why it matches.

import {h} from "dircomm/views/common/dom.js"
import {count} from "dircomm/views/common/elements.js"
import {folded, marked, reasons, wordsOf} from "dircomm/views/nodes/matching.js"

/** In the order of the list. A subject leads, but never over the very node that was typed. */
export function inOrder({query, matches, communities}) {
  const [first] = matches, isTyped = (text) => text != null && folded(text) === folded(query.trim())
  const subjectsLead = communities.some(({terms}) => terms.length) && !(first && [first.id, first.name].some(isTyped))
  return subjectsLead ? [...communities, ...matches] : [...matches, ...communities]
}

function nodeLines({title, id, authors, sent, received}, words) {
  const by = reasons(title, authors, words), byId = id != null && reasons([title, ...by].join(" "), [id], words).length > 0
  return [title, `${count(received)} in · ${count(sent)} out`,
    [by.length > 0 && `by ${by.join("; ")}`, byId && `id ${id}`].filter(Boolean).join(" · ")]
}

function communityLines({index, name, terms, size}, words) {
  const about = reasons(name, terms, words)
  return [`${index + 1} · ${name}`, `${count(size)} members`, about.length > 0 && `about ${about.join(", ")}`]
}

export function results(content, active, choose) {
  const all = inOrder(content), words = wordsOf(content.query), kindOf = (match) => "node" in match ? "Nodes" : "Communities"
  function option(match) {
    const [text, size, why] = ("node" in match ? nodeLines : communityLines)(match, words), place = all.indexOf(match)
    const [, lead, rest] = why ? why.match(/^(\S+ )(.*)/s) : []
    return h("div", {role: "option", id: `result-${place}`, title: text, "aria-selected": place === active, onclick: () => choose(match)},
      h("span.found", {dir: "auto"}, marked(text, words)), h("span.muted.small", {}, size),
      why && h("span.why.muted.small", {}, lead, marked(rest, words)))
  }
  const group = (kind) => h("div", {role: "group", "aria-label": kind},
    h("div.kind.muted.small", {"aria-hidden": true}, words.length ? kind : "Best connected"),
    all.filter((match) => kindOf(match) === kind).map(option))
  return h("div.results.popover", {
    id: "results", role: all.length ? "listbox" : null, "aria-label": all.length ? "Results" : null, tabindex: -1,
    onmousedown: (event) => event.preventDefault(),
  }, [...new Set(all.map(kindOf))].map(group), !all.length && h("div.kind.muted", {}, "No node or community has all these words."))
}
