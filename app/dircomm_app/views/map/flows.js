import {explorerOf, h, patch} from "dircomm/views/common/dom.js"
import {count, figures, icon, iconButton, pager} from "dircomm/views/common/elements.js"
import {follow, hear, sender} from "dircomm/views/common/model.js"
import {choice, choices, column, counted, nothing, percent, switcher} from "dircomm/views/common/parts.js"
import {amount, numbered, timesChance} from "dircomm/views/map/words.js"

/** @type {[string, string, string][]} */
const LISTINGS = [
  ["arrows", "Arrows", "The flows that stand out, heaviest first"],
  ["bridges", "Bridges", "Nodes whose edges join two communities"],
  ["relays", "Relays", "Nodes that are a terminal in one community and a source in another"],
]
const NONE = {
  arrows: "No flow between communities stands out.",
  bridges: "No node has edges with two communities.",
  relays: "No node is a terminal in one community and a source in another.",
}
const CHANCE = "Chance is the same nodes linked at random, each keeping its degrees. Below 1×, there are fewer edges than that."

const title = (text) => h("span.lines.grow", {dir: "auto"}, text)
const paged = (name, {page}, send) => pager(page, (start) => send("page", {name, start}))
const list = (label, key, rows) => choices({"aria-label": label, "data-key": key}, rows)

const arrowLine = ({ends, edges, ratio, strong}, above, send) =>
  choice({class: "row entry", title: ends.map(({name}) => name).join("\n→ "), onclick: () => send("follow", {arrow: [above, ...ends.map(({index}) => index)]})},
    h("div.grow", {}, ends.map(({index, name}, end) => h("div.row", {},
      h("span.end.muted.small", {}, end ? "to" : "from"), h("span.clip", {dir: "auto"}, numbered(above, index, name))))),
    h("div.amounts", {}, h("div", {}, counted(edges, "edge")), h("div.small.muted", {title: CHANCE}, strong ? h("span.strong", {}, "favoured · ") : null, `${timesChance(ratio)} chance`)))

const bridgeLine = ({node, name, sentence}, send) =>
  choice({class: "entry", title: `${name}\n${sentence}`, onclick: () => send("choose", {node})},
    title(name), h("p.muted.small", {}, sentence))

/** The map's arrows, in the form of the list that Python sends. */
function drawnList(arrows) {
  const rows = arrows.toSorted((a, b) => b.weight - a.weight)
    .map((each) => ({...each, ends: [each.from, each.to].map(({tier, row, index}) => ({index, name: tier.names[row]}))}))
  const heading = rows.length ? `The ${counted(rows.length, "arrow")} on the map, heaviest first` : "The arrows on the map"
  return {kind: "arrows", page: {start: 0, size: rows.length, total: rows.length}, rows, heading, above: arrows[0]?.from.tier.above}
}

function lists({listing, scope, windowed, shown: sent}, onMap, send) {
  const chosen = listing in NONE ? listing : "arrows", drawn = onMap && chosen === "arrows" && scope == null && drawnList(onMap), shown = drawn || sent
  const line = (row) => shown.kind === "arrows" ? arrowLine(row, drawn ? drawn.above : 0, send) : bridgeLine(row, send)
  return [
    h("div.row", {}, switcher(LISTINGS, chosen, (listing) => send("change", {listing})), shown && paged(shown.kind, shown, send)),
    h("div.row.small.scope", {},
      h("span.clip.muted", {title: scope}, scope != null ? `Only those of ${scope}` : drawn ? drawn.heading : LISTINGS.find(([name]) => name === chosen)?.[2]),
      scope != null && h("button.link", {onclick: () => send("select", {index: null})}, "Show all")),
    chosen === "arrows" && h("p.muted.small.baseline", {}, CHANCE),
    windowed && chosen !== "arrows" && h("p.muted.small", {}, "These count the edges of all time, not only the window's."),
    shown && h("div.parts", {}, h("section", {}, !shown.rows.length ? nothing(drawn ? "The map draws no arrow here." : NONE[shown.kind]) :
      list(shown.kind, `${shown.kind} ${shown.page.start} ${scope}`, shown.rows.map(line)))),
  ]
}

function card(flow, listing, send) {
  const key = (part) => `${flow.ends.map(({index}) => index)} ${part.page.start}`
  const nodes = (role) => column(`${role}s behind the flow`, counted(flow[role].page.total, role), null,
    list(`${role}s`, key(flow[role]), flow[role].rows.map(([node, name, edges]) =>
      choice({class: "row", title: `${name}\n${counted(edges, "edge")} of this flow`, onclick: () => send("choose", {node})},
        title(name), h("span.muted.small", {}, count(edges))))),
    paged(role, flow[role], send))
  const end = ([node, name]) => h("div.choice", {tabindex: 0, title: name, onclick: () => send("choose", {node})}, title(name))
  const edges = () => h("section", {}, list("edges", key(flow.links), flow.links.rows.map(([source, terminal, weight]) =>
    h("li.entry.edge", {}, end(source), h("div.muted.small", {}, "→", weight != null && h("div", {}, amount(weight))), end(terminal)))))
  /** @type {[string, string, string?][]} */
  const weight = flow.weight == null ? [] : [["weight", amount(flow.weight)]]
  return [
    h("div.row.top", {},
      iconButton("left", "All flows", () => send("follow", {arrow: null})),
      h("div.grow", {}, flow.ends.map(({index, name}, at) => h("div.row", {},
        h("span.end.muted.small", {}, at ? "to" : "from"),
        flow.selects ? h("button.link.community", {title: name, onclick: () => send("select", {index})}, h("span.clip", {dir: "auto"}, `${index + 1} · ${name}`))
          : h("strong.clip", {title: name, dir: "auto"}, name))))),
    figures([
      ["edges", count(flow.edges), "From the first's sources to the second's terminals"], ...weight,
      ["of what it sends out", percent(flow.share), "Of all that the first sends to other communities"],
      ["chance, by degrees", flow.ratio == null ? "–" : timesChance(flow.ratio), CHANCE],
    ]),
    h("div.row", {},
      switcher([["arrows", "Nodes"], ["edges", "Edges"]], listing === "edges" ? listing : "arrows", (listing) => send("change", {listing})),
      listing === "edges" && paged("edges", flow.links, send)),
    flow.shared > 0 && h("p.muted.small", {}, `The two share members, so ${count(flow.shared)} of these edges also lie inside one of them.`),
    flow.note && h("p.row.muted.small", {}, icon("warning"), flow.note),
    h("div.parts", {}, listing === "edges" ? edges() : [nodes("source"), nodes("terminal")]),
  ]
}

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model), pane = h("div.pane.body")
  el.append(pane)
  let content = null

  function draw() {
    const hadFocus = pane.matches(":focus-within"), explorer = explorerOf(el), onMap = explorer?.dataset.view === "map" && explorer.arrowsOnMap
    patch(pane, content && (content.shown?.kind === "flow" ? card(content.shown, content.listing, send) : lists(content, onMap, send)))
    if (hadFocus && !pane.matches(":focus-within")) pane.querySelector("button")?.focus()  // its line has gone
  }

  follow(model, (latest) => { content = latest; draw() })
  hear(model, "arrows", draw)
  hear(model, "looks", draw)
}
