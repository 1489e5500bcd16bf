import {h, patch} from "dircomm/views/common/dom.js"
import {count, icon, pager, placeholder, words} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {follow, sender} from "dircomm/views/common/model.js"

const SMALLEST_FIRST = ["community", "name", "conductance"]  // how a first click sorts these columns

function cell(row, column) {
  if (column !== "name") return h("td", {class: column}, row[column])
  return h("td.name", {title: row.name}, h("div.row", {},
    h("span.lines", {dir: "auto"}, words(row.name)),
    row.kept && h("span.badge", {}, "kept"),
    row.chance && h("span.badge.plain", {title: "No better than what a shuffled network gives"}, "chance")))
}

function table({columns, rows, sort, descending, selected, page}, send) {
  const heading = ([column, text, title]) => h("th", {
    class: column, title, tabindex: 0, onclick: () => send("sort", {column, descending: !SMALLEST_FIRST.includes(column)}),
    scope: "col", "aria-sort": column === sort ? (descending ? "descending" : "ascending") : null,
  }, text === "Commonality" ? "Comm." : text)
  const line = (row) => h("tr", {
    tabindex: 0, "aria-selected": row.index === selected,
    onclick: () => send("select", {index: row.index}),
  }, columns.map(([column]) => cell(row, column)))
  return h("div.scroller", {"data-key": `${page.start} ${sort} ${descending}`}, h("table", {role: "grid", "aria-label": "Communities"},
    oneStop(h("thead", {}, h("tr", {}, columns.map(heading)))),
    oneStop(h("tbody", {}, rows.map(line)))), glossary(columns.slice(2)))
}

const glossary = (columns) => h("div.glossary.small.muted", {}, columns.map(([, , title]) => {
  const [term, meaning] = title.split(":")
  return h("p", {}, h("b", {}, `${term}:`), meaning)
}))

function footer({small, showsSmall, page}, send) {
  return (small > 0 || page.total > page.size) && h("div.foot.row.small", {},
    small > 0 && h("button.link", {
      title: "Small groups with no edge to the rest of the network",
      onclick: () => send("change", {small_groups: !showsSmall}),
    }, `${showsSmall ? "Hide" : "Show"} ${count(small)} small isolated group${small > 1 ? "s" : ""}`),
    pager(page, (start) => send("page", {start})))
}

function steering({count: asked, text, columns, note, refusals}, send) {
  return h("div.steering.small", {"data-key": `steering ${refusals}`},
    h("label.row", {title: "Harvest again, for about this many. Leave it empty to let the network decide."}, "About",
      h("input", {
        "aria-label": "About how many communities", inputmode: "numeric", placeholder: "any", value: asked,
        onchange: ({target}) => send("steer", {name: "communities", text: target.value}),
      }), "communities"),
    (columns || text) && h("label.row", {title: `Harvest again with the nodes' text (${columns}), as far as it agrees with the edges`},
      h("input", {type: "checkbox", checked: text, "data-key": text, onchange: () => send("steer", {name: "text", text: text ? "No" : "Yes"})}),
      "Use text"),
    h("p.muted", {role: "status", hidden: !note}, note))
}

// Always there, so that the table keeps its place and its scroll when a verdict arrives.
const doubt = (text) => h("div.doubt.row.small", {role: "note", hidden: !text}, icon("warning"), h("p", {}, text))

const empty = ({harvesting, replaying, final}) => harvesting || replaying
  ? placeholder(replaying ? "Before the first community" : "Looking for the first community…", "A community is a set of sources that point at the same terminals. Each appears here as it is found.")
  : final ? placeholder("No communities", "This harvest has none. The matrix shows the network's edges.")
  : placeholder("No communities yet", "Press Harvest, or find a node and grow a community from it by hand.")

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let selected = null
  follow(model, (content) => {
    patch(el, h("div.pane", {}, content.steering && steering(content.steering, send),
      content.rows.length ? [doubt(content.doubt), table(content, send), footer(content, send)] : empty(content)))
    if (content.selected !== selected) el.querySelector("[aria-selected=true]")?.scrollIntoView({block: "nearest"})
    selected = content.selected
  })
}
