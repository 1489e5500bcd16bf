import {h, patch} from "dircomm/views/common/dom.js"
import {count, options, placeholder, reveal, words} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {counted, percent} from "dircomm/views/common/parts.js"
import {bars, stretch} from "dircomm/views/time/bars.js"

const MOST_FITTED = 17  // rows that stretch to fill the panel; more scroll
const MARKS = {rising: "▲", fading: "▼"}
const ROLES = {source: "Sources", terminal: "Terminals"}

const era = (lane, role) => lane[role] && [
  h(`i.era.${role}`, {style: stretch(lane[role].places[0], lane[role].places[2])}),
  h(`i.middle.${role}`, {style: `left: ${100 * lane[role].places[1]}%`}),
]
const trend = ({trend: name, verdict}) =>
  h("span.trend", {class: name in MARKS ? name : null}, MARKS[name] && h("span", {"aria-hidden": true}, `${MARKS[name]} `), verdict)
const change = (lane, chart) => lane.shares ? [`${lane.rates} ${chart.rate_title}`, `${lane.shares} of all edges`] : []
const dates = (lane) => Object.entries(ROLES).flatMap(([role, title]) => lane[role] ? [`${title}: mostly ${lane[role].text}`] : [])

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model), body = h("div.pane.body"), tip = h("div.tip.popover.small", {hidden: true})
  let content, text = null, chart = null, filter = "largest", revealed = null
  el.append(body, tip)

  function hover(event, lane) {
    const row = event.currentTarget, {left, width} = row.querySelector(".course").getBoundingClientRect()
    const period = chart.bounds.findLastIndex((bound) => bound <= (event.clientX - left) / width)
    const edges = (lane?.counts ?? chart.totals)[period], share = lane && edges ? `, ${percent(edges / chart.totals[period])} of all` : ""
    patch(tip,
      lane && h("strong", {}, `${lane.position + 1} · ${lane.name}`),
      edges != null && h("div", {}, `${chart.periods[period]}: ${counted(edges, "edge")}${share}`),
      lane && [...change(lane, chart), ...dates(lane), ...lane.undated ? [`${count(lane.undated)} with no date`] : []].map((line) => h("div.muted", {}, line)))
    tip.hidden = !tip.hasChildNodes()
    const room = body.getBoundingClientRect(), x = event.clientX - room.left, y = event.clientY - room.top
    tip.style.left = `${Math.max(0, Math.min(x + 14, room.width - tip.offsetWidth))}px`
    tip.style.top = `${y + 20 + tip.offsetHeight > room.height ? y - 12 - tip.offsetHeight : y + 20}px`
  }

  const pointing = (lane) => ({onpointermove: (event) => hover(event, lane), onpointerleave() { tip.hidden = true }})

  function line(lane) {
    const spoken = [lane.name, counted(lane.edges, "edge"), lane.verdict, ...change(lane, chart), ...dates(lane)]
    return h("div.lane", {
      role: "option", tabindex: 0, "aria-selected": lane.position === content.selected, "aria-label": spoken.join(". "),
      onclick: () => { send("select", {index: lane.position}); reveal(el, "tabs") }, ...pointing(lane),
    }, h("div.name", {}, h("span.muted.number", {}, lane.position + 1), h("span.title", {}, words(lane.name))),
      h("div.course", {}, bars(lane.counts, chart.bounds, content.window), era(lane, "source"), era(lane, "terminal")),
      h("div.facts.counts", {}, h("span.muted.small", {}, `${count(lane.edges)} in all`), h("span", {}, lane.rates)),
      h("div.facts", {}, h("span.muted", {}, lane.shares), trend(lane)))
  }

  const picker = (label, value, choices, onchange) => choices.length > 1 &&
    h("select", {"aria-label": label, title: label, value, onchange: (event) => onchange(event.target.value)}, options(choices))

  function pickers() {
    const filters = Object.entries(chart.choices).filter(([name, {positions}]) => positions.length || name === filter).map(([name, {title}]) => [name, title])
    return h("div.pickers", {},
      picker("Communities to show", filter, filters, (name) => send("change", {lanes: name === "largest" ? null : name})),
      picker("Length of a period", content.length, content.lengths.map((name) => [name, `By ${name}`]), (name) => send("change", {period_length: name})),
      picker("Attribute with dates", content.attribute, content.attributes.map((name) => [name, `From “${name}”`]), (name) => send("change", {date_attribute: name})))
  }

  function plot() {
    const lanes = chart.lanes.filter(({position}) => chart.choices[filter].positions.includes(position) || position === content.selected)
    const ticks = (tag) => chart.ticks.map(([place, label]) => h(tag, {style: `left: ${100 * place}%`}, tag === "span" && label))
    return [
      h("div.top", {},
        h("div.line.ticks.muted", {"aria-hidden": true}, h("div"), h("div.course", {}, ticks("span"))),
        h("div.line.whole", pointing(null), h("div.name.muted", {}, "Whole network"),
          h("div.course", {}, bars(chart.totals, chart.bounds, content.window)),
          h("div.facts.counts.muted", {}, chart.rate_title), h("div.facts.muted", {}, "share of all"))),
      h("div.scroller", {}, h("div.sheet", {class: lanes.length > MOST_FITTED ? null : "fitted"},
        h("div.line.rules", {}, h("div"), h("div.course", {}, ticks("i"))),
        oneStop(h("div.lanes", {role: "listbox", "aria-label": "Communities, the earliest first"}, lanes.map(line))))),
      h("div.legend.small", {},
        h("span.key", {}, h("i.edges"), `${chart.title}, each row to its own scale`),
        Object.entries(ROLES).map(([role, title]) => h("span.key", {title: `When the ${role}s of the middle half of its edges date from, with the median`},
          h("span.sample", {}, h(`i.era.${role}`), h(`i.middle.${role}`)), `${title}' dates`))),
      h("p.rule.muted.small", {}, words(chart.rule)),
    ]
  }

  function draw() {
    patch(body, content && (chart
      ? [
        h("div.head", {}, h("h3.grow", {}, "How they changed"), pickers()),
        h("p.caption.muted.small", {}, chart.dates),
        chart.lanes.length ? plot() : placeholder("No communities yet", "Once there are some, this shows when their edges date from."),
      ]
      : h("div.placeholder", {}, h("span.spinner"), h("p", {}, "Counting the edges by period…"))))
    const row = /** @type {HTMLElement | null} */ (body.querySelector("[aria-selected=true]")), scroller = body.querySelector(".scroller")
    if (row && scroller && revealed !== content.selected) {
      scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, row.offsetTop + row.offsetHeight - scroller.clientHeight), row.offsetTop)
    }
    revealed = row && content.selected
  }

  follow(model, (latest) => {
    if (latest?.lanes !== content?.lanes) revealed = null
    content = latest
    if (content && content.chart !== text) [text, chart] = [content.chart, JSON.parse(content.chart)]
    filter = Object.hasOwn(chart?.choices ?? {}, content?.lanes) ? content.lanes : "largest"
    tip.hidden ||= !content
    draw()
  })
}
