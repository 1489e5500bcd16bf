// Stands for views/nodes/finder.py, and for the search of dircomm_core/insight/finding.py.

const MOST_MATCHES = 8
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase()

export function drive(_, page) {
  const {names, titles, sent, received} = page.nodes
  const summary = (node) => ({node, name: names[node], sent: sent[node], received: received[node]})
  let index = null, query = null, matches = []

  /** Those that are the text, then start with it, then hold it; in each, the best connected first. */
  function search(text) {
    index ??= [...names.keys()].sort((a, b) => sent[b] + received[b] - sent[a] - received[a])
      .map((node) => ({node, name: folded(names[node]), title: titles ? folded(titles[node]) : ""}))
    const word = folded(text), holding = index.filter(({name, title}) => name.includes(word) || title.includes(word))
    const tests = [({node}) => names[node] === text, ({name}) => name === word, ({name}) => name.startsWith(word), () => true]
    const found = new Set(tests.flatMap((test) => holding.filter(test).slice(0, MOST_MATCHES)))
    return [...found].slice(0, MOST_MATCHES).map(({node}) => summary(node))
  }

  return {
    describe: () => ({ready: true, grows: false, hint: "a name", seeds: [], query, matches, node: page.node == null ? null : summary(page.node)}),
    actions: {
      search(given) { [query, matches] = [given.query, search(given.query.trim())] },
      choose: ({node}) => page.choose(node),
    },
    withheld: ["grow", "list", "grow_list", "seed"],
  }
}
