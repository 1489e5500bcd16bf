import {h} from "dircomm/views/common/dom.js"
import {count, placeholder} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {view} from "dircomm/views/common/model.js"
import {attributePicker, percent, switcher} from "dircomm/views/common/parts.js"

/** @type {[string | null, string, string?][]} */
const ROLES = [[null, "All", "Each member node counts once"], ["source", "Sources"], ["terminal", "Terminals"]]
const compact = (number) => number < 1000 ? String(number) : number.toLocaleString("en", {notation: "compact"}).replace("K", "k")

function heatMap({values, rows, total}, selected, send) {
  const cell = (name, members) => (number, place) => {
    const share = number / members
    return h("td", {
      class: share > 0.45 ? "deep" : share < 0.05 ? "faint" : null, style: `--share: ${100 * share}%`,
      title: `${name}\n${values[place][0]}: ${count(number)} of ${count(members)} (${percent(share)})`,
    }, number > 0 && compact(number))
  }
  const line = ({index, name, counts}) => h("tr", {
    tabindex: 0, "aria-selected": index === selected, onclick: () => send("select", {index}),
  }, h("th", {scope: "row", title: name}, h("div.row", {}, h("span.muted", {}, index + 1), h("span.clip.wrapped", {dir: "auto"}, name))),
    counts.map(cell(name, counts.reduce((a, b) => a + b) || 1)))
  const upright = values.length * Math.max(...values.map(([, words]) => words.length)) > 40
  return [
    h("div.scroller", {}, h("table", {role: "grid", "aria-label": "Communities against categories", class: upright ? "upright" : null},
      h("thead", {}, h("tr", {}, h("th", {}, total > rows.length ? `The ${rows.length} largest` : "Largest first"),
        values.map(([value, words]) => h("th", {scope: "col", title: value}, h("span.clip", {}, words))))),
      oneStop(h("tbody", {}, rows.map(line))))),
    h("div.row.small.muted", {}, h("span.grow", {}, "Members, shaded by their share of the row"),
      h("span.key", {}, "0", h("i.scale"), "100%")),
  ]
}

export const render = view((content, send) => content && h("div.pane.body", {},
  h("div.row", {}, attributePicker(content, send), switcher(ROLES, content.role, (role) => send("change", {category_role: role}))),
  content.map && (content.map.rows.length
    ? heatMap(content.map, content.selected, send)
    : placeholder("No communities yet", "Once there are some, this shows which categories their members are in."))))
