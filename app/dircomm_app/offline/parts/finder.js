// Stands for views/nodes/finder.py, and for the search of analysis/describe/finding.py.

import {folded, spaced, wordsOf} from "dircomm/views/nodes/matching.js"

const MOST_NODES = 8, MOST_COMMUNITIES = 4

/** The first items that pass the first test, then those that pass the next, and so on. */
function ranked(items, tests, most) {
  const found = new Set()
  for (const test of tests) for (const item of items) if (found.size < most && test(item)) found.add(item)
  return [...found]
}

const hasAll = (text, words, before) => words.length > 0 && words.every((word) => text.includes(before + word))

export function drive({ids, authors, subjects}, page) {
  const {names, sent, received} = page.nodes
  const summary = (node) => ({
    node, name: names[node], title: page.title(node), id: ids?.[node] ?? null, authors: authors?.[node] ?? [],
    sent: sent[node], received: received[node],
  })
  let index = null, query = null, matches = []

  function nodesWith(text) {
    index ??= [...names.keys()].sort((a, b) => sent[b] + received[b] - sent[a] - received[a]).map((node) => {
      const {name, title, id, authors} = summary(node)
      return {node, id: id ?? name, own: [id ?? name, name].map(folded), all: spaced([id, name, title, ...authors].join(" "))}
    })
    const whole = folded(text), words = wordsOf(text)
    const inside = [({all}) => hasAll(all, words, " "), ({own}) => own.some((each) => each.includes(whole))]
    const found = ranked(index, [
      ({id}) => id === text, ({own}) => own[0] === whole, ({own}) => own[1] === whole,
      ({own}) => own.some((each) => each.startsWith(whole)),
      ...words[0] === whole ? inside : inside.reverse(),
    ], MOST_NODES)
    return (found.length ? found : ranked(index, [({all}) => hasAll(all, words, "")], MOST_NODES)).map(({node}) => summary(node))
  }

  function communitiesWith(text) {
    const words = wordsOf(text), all = ({name, terms}) => spaced([name, ...terms].join(" "))
    return ranked(subjects[page.display].filter(({index}) => page.shows(index)), [
      ({name}) => hasAll(spaced(name), words, " "), (each) => hasAll(all(each), words, " "), (each) => hasAll(all(each), words, ""),
    ], MOST_COMMUNITIES)
  }

  return {
    describe: () => ({
      ready: true, grows: false, hint: null, seeds: [], query, matches, communities: query ? communitiesWith(query) : [],
      node: page.node == null ? null : summary(page.node),
    }),
    actions: {
      search(given) { [query, matches] = [given.query, given.query == null ? [] : nodesWith(given.query.trim())] },
    },
    withheld: ["grow", "list", "grow_list", "seed"],
  }
}
