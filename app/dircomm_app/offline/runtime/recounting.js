// The map's arrows in a window of time: the twin of flows.py and arrows.py in dircomm_core/analysis/flows.
// It has to remain, since 400 periods make 80,000 windows, whose arrows cannot all be stored in the file.

const FITTING_ROUNDS = 200

/** The edges from each row's sources to each row's terminals. `parts` has those two lists of nodes. */
function tally(parts, {offsets, targets}) {
  const holders = new Array(offsets.length), own = parts.map(() => 0), flows = []
  parts.forEach(([, terminals], row) => { for (const node of terminals) (holders[node] ??= []).push(row) })
  const degreesOut = parts.map(() => 0), degreesIn = parts.map(() => 0)
  for (const target of targets) for (const row of holders[target] ?? []) degreesIn[row]++
  parts.forEach(([sources], from) => {
    const counts = new Map()
    for (const source of sources) {
      degreesOut[from] += offsets[source + 1] - offsets[source]
      for (let slot = offsets[source]; slot < offsets[source + 1]; slot++) {
        for (const to of holders[targets[slot]] ?? []) counts.set(to, (counts.get(to) ?? 0) + 1)
      }
    }
    for (const [to, edges] of counts) {
      if (to === from) own[from] = edges
      else flows.push({from, to, edges, ratio: edges * targets.length / (degreesOut[from] * degreesIn[to])})
    }
  })
  return {own, flows}
}

/** The chance that a Poisson count is at least `count`, which lies above its mean. */
function tail(count, mean) {
  let logarithm = count * Math.log(mean) - mean
  for (let each = 2; each <= count; each++) logarithm -= Math.log(each)
  let sum = 0
  for (let term = 1, each = count + 1; term > 1e-9; term *= mean / each++) sum += term
  return sum * Math.exp(logarithm)
}

function arrowsOf(flows, count, rule) {
  const [sent, received] = ["from", "to"].map((end) => flows.reduce((sums, flow) => { sums[flow[end]] += flow.edges; return sums }, new Array(count).fill(0)))
  const fitted = (sums, others) => { const all = others.reduce((a, b) => a + b, 0); return sums.map((sum, row) => sum / Math.max(all - others[row], 1e-12)) }
  let push = sent, pull = received
  for (let round = 0; round < FITTING_ROUNDS; round++) pull = fitted(received, push = fitted(sent, pull))
  const ranks = [new Array(count).fill(0), new Array(count).fill(0)]
  const arrows = flows.sort((a, b) => b.edges - a.edges).flatMap(({from, to, edges, ratio}) => {
    const expected = push[from] * pull[to], share = edges / sent[from]
    const strong = edges >= Math.max(rule.ratio * expected, rule.edges) && tail(edges, expected) < rule.luck / count ** 2
    const matters = strong || share >= rule.share, isLarge = Math.min(ranks[0][from]++, ranks[1][to]++) < rule.largest
    return matters || isLarge ? [{from, to, edges, weight: edges, ratio, share, strong: +strong, matters: +matters}] : []
  }).sort((a, b) => b.edges * b.share - a.edges * a.share)
  return Object.fromEntries(["from", "to", "edges", "weight", "ratio", "share", "strong", "matters"].map((name) => [name, arrows.map((each) => each[name])]))
}

/** The same places, with these of the file's edges. `partsOf(depth)` is as `tally` takes it. */
export function recounted(chart, partsOf, edges, allEdges) {
  const tiers = chart.tiers.map((tier, depth) => {
    const parts = partsOf(depth), {own, flows} = tally(parts, edges), whole = tally(parts, allEdges).own
    return {...tier, arrows: arrowsOf(flows, tier.count, chart.rule), shares: own.map((count, row) => count / Math.max(whole[row], 1))}
  })
  return {...chart, tiers, weighted: false}
}
