// Stands for views/map/flows.py and lists.py.

import {counted} from "dircomm/views/common/parts.js"

const PAGE = 50

export function drive(data, page) {
  let paged = "", starts = {}, described = null, behindOf = /** @type {Described} */ ([]), behind = null

  function pageOf(name, rows, draw) {
    const start = Math.floor(Math.max(Math.min(starts[name] ?? 0, rows.length - 1), 0) / PAGE) * PAGE
    return {page: {start, size: PAGE, total: rows.length}, rows: rows.slice(start, start + PAGE).map(draw)}
  }

  const named = (tier, row) => ({index: tier.indices[row], name: tier.names[row]})
  const isOwn = (...indices) => indices.includes(page.selected)

  function arrows() {
    const tier = page.chart.tiers.at(-1), {from, to, edges, weight, ratio, strong, matters} = tier.arrows
    const rows = [...from.keys()].filter((row) => page.selected == null ? matters[row] : isOwn(tier.indices[from[row]], tier.indices[to[row]]))
    return {kind: "arrows", ...pageOf("arrows", rows.sort((a, b) => weight[b] - weight[a]), (row) => ({
      ends: [named(tier, from[row]), named(tier, to[row])], edges: edges[row], ratio: ratio[row], strong: Boolean(strong[row]),
    }))}
  }

  function bridges(kind) {
    const table = data.bridges[page.display], kindOf = (row) => data.kinds[table.kind[row]]
    const rows = [...table.node.keys()].filter((row) =>
      (kindOf(row) === "relays") === (kind === "relays") && (page.selected == null || isOwn(table.from[row], table.to[row])))
    const word = (row, field) => field.endsWith("edges") ? counted(table[field][row], "edge") : `“${page.harvest.names[table[field][row]] ?? table[field][row] + 1}”`
    return {kind, ...pageOf(kind, rows, (row) => ({
      node: table.node[row], name: page.title(table.node[row]),
      sentence: data.sentences[kindOf(row)].replace(/{(\w+)}/g, (_, field) => word(row, field)),
    }))}
  }

  /** The edges between named nodes that the file holds, and their ends by how many each has. */
  function edgesBetween(sources, terminals) {
    const {offsets, targets} = page.edges, wanted = new Set(terminals), links = [], counts = [new Map(), new Map()]
    for (const source of [...sources].sort((a, b) => a - b)) {
      for (const target of targets.subarray(offsets[source], offsets[source + 1])) if (wanted.has(target)) links.push([source, target])
    }
    for (const link of links) link.forEach((node, end) => counts[end].set(node, (counts[end].get(node) ?? 0) + 1))
    const carried = (link) => counts[0].get(link[0]) * counts[1].get(link[1])
    return {links: links.sort((a, b) => carried(b) - carried(a)), ends: counts.map((each) => [...each].sort((a, b) => b[1] - a[1] || a[0] - b[0]))}
  }

  function card([above, ...indices]) {
    const {chart} = page, depth = chart.tiers.findIndex((each) => each.above === above), tier = chart.tiers[depth]
    const rows = indices.map((index) => tier?.indices.indexOf(index) ?? -1)
    if (rows.includes(-1)) return null
    if (behindOf[0] !== chart || behindOf[1] !== page.flow) {
      const parts = page.partsOnMap(depth)
      behindOf = [chart, page.flow]
      const found = edgesBetween(parts[rows[0]][0], parts[rows[1]][1]), inside = [new Set(parts[rows[1]][0]), new Set(parts[rows[0]][1])]
      behind = {...found, shared: found.links.filter((link) => link.some((node, end) => inside[end].has(node))).length}
    }
    const flows = tier.arrows, row = flows.from.findIndex((start, at) => start === rows[0] && flows.to[at] === rows[1])
    const edges = flows.edges[row] ?? behind.links.length, node = (number) => [number, page.title(number)]
    const ends = (role, end) => pageOf(role, behind.ends[end], ([number, count]) => [...node(number), count])
    return {
      kind: "flow", ends: rows.map((each) => named(tier, each)), selects: !above, edges, shared: behind.links.length < edges ? 0 : behind.shared,
      ratio: flows.ratio[row] ?? null, share: flows.share[row] ?? 0, weight: chart.weighted ? flows.weight[row] ?? null : null,
      note: behind.links.length < edges ? `This file can list only ${counted(behind.links.length, "edge")} of them.` : "",
      source: ends("source", 0), terminal: ends("terminal", 1),
      links: pageOf("edges", behind.links, (link) => [...link.map(node), null]),
    }
  }

  return {
    describe() {
      if (page.tab !== "flows") return described
      const {listing, selected, flow} = page, subject = `${page.display} ${selected} ${flow}`
      if (paged !== subject) [paged, starts] = [subject, {}]
      const shown = (flow && card(flow)) ?? (["bridges", "relays"].includes(listing) ? bridges(listing) : arrows())
      return described = {listing, windowed: page.period != null, scope: selected == null ? null : page.harvest.names[selected], shown}
    },
    actions: {
      follow: ({arrow}) => page.follow(arrow),
      select({index}) {
        page.select(index)
        if (index == null) page.tab = "flows"
      },
      page({name, start}) { starts[name] = start },
    },
  }
}
