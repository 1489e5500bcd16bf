// Stands for views/nodes/node.py.

import {below} from "dircomm/offline/runtime/layout.js"

const ROLES = ["source", "terminal"], MOST_LISTED = 50
const AROUND = 15  // rows and columns on each side, so few that the axes show names

export function drive(_, page) {
  const {names, sent, received} = page.nodes, {offsets, targets} = page.shared.edges
  let cardOf = null, card = null

  function farEnds(node, axis) {
    if (!axis) return [...targets.subarray(offsets[node], offsets[node + 1])]
    const sources = []
    for (let slot = targets.indexOf(node); slot >= 0; slot = targets.indexOf(node, slot + 1)) sources.push(below(offsets, slot + 1) - 1)
    return sources
  }

  function inRole(role, axis) {
    const {node, harvest} = page, along = page.layout.axes[axis], degrees = axis ? sent : received
    const holders = along.entriesOf(node).map((entry) => along.blocks[entry]).filter((index) => index in harvest.members).map((index) => {
      const {nodes, strengths, shares} = harvest.members[index][role], place = nodes.indexOf(node)
      return {index, name: harvest.names[index], strength: strengths[place], share: shares[place] / 10_000}
    })
    const others = farEnds(node, axis).filter((other) => other < names.length).sort((a, b) => degrees[b] - degrees[a])
    return {
      role, edges: (axis ? received : sent)[node],
      holders: holders.sort((a, b) => b.strength - a.strength).slice(0, MOST_LISTED),
      others: others.slice(0, MOST_LISTED).map((other) => [other, page.title(other)]),
    }
  }

  return {
    describe() {
      const {node} = page, wanted = `${node} ${page.display} ${page.replay?.blocks}`
      if (wanted !== cardOf) {
        cardOf = wanted
        card = node == null ? null : {
          node, name: page.title(node), facts: page.facts(node).map(([name, value]) => [name, [value]]), roles: ROLES.map(inRole),
        }
      }
      return card
    },
    actions: {
      close: () => page.choose(null),
      zoom({role}) {
        const axis = ROLES.indexOf(role), {axes} = page.layout, own = axes[axis]
        const entry = own.first[page.node], block = own.blocks[entry]
        const first = Math.max(Math.min(Math.max(own.places[entry] - AROUND, own.startOf(block)), own.used - 2 * AROUND), 0)
        const starts = axes.map((each) => each === own ? first : block < 0 ? 0 : each.startOf(block))
        page.showPanel("matrix")
        page.zooms.harvest = starts.flatMap((start, at) => [start, Math.min(start + 2 * AROUND, axes[at].used)])
      },
    },
    withheld: ["grow"],
  }
}
