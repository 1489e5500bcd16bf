import {h, patch} from "dircomm/views/common/dom.js"
import {placeholder} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {choice, choices, nothing, switcher} from "dircomm/views/common/parts.js"

/** @type {[string, string][]} */
const SIDES = [["ours", "Harvest's"], ["theirs", "Other method's"]]

function differing({rows, selected}, other, select) {
  const line = ({index, name, overlap, relation, match}) => choice(
    {"aria-current": index === selected, onclick: () => select(index)},
    h("div.row", {},
      h("span.number.muted.small", {}, index + 1), h("span.clip.wrapped.grow", {title: name}, name),
      h("span.badge.plain", {}, relation)),
    h("div.row.match.muted.small", {}, match
      ? h("span.clip", {title: match.name}, `${overlap} overlap with ${match.index + 1} · ${match.name}`)
      : `None of its members is in a community of ${other}`))
  return rows.length
    ? [
      h("div.columns.row.muted.small", {}, h("span.grow", {}, "Community, and its best match"), `In ${other}`),
      choices({"aria-label": "Communities that differ most", "data-key": other}, rows.map(line)),
    ]
    : nothing(`No community here differs much from its best match in ${other}.`)
}

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content, side = "ours"

  function body({title, about, summary, meaning}) {
    return [
      h("div", {},
        h("h3", {}, `${title} against the harvest`),
        h("p.summary", {}, summary),
        h("p.muted.small", {}, meaning)),
      h("section", {},
        h("div.heading.row", {}, h("h3.grow", {}, "Largest differences"),
          switcher(SIDES, side, (chosen) => { side = chosen; draw() })),
        differing(content[side], side === "ours" ? title : "the harvest", (index) => send("pick", {side, index}))),
      h("p.muted.small", {}, `${title} ${about}`),
    ]
  }

  const vacant = () => content.waiting
    ? placeholder("Comparing…", "This will say how far the other method agrees with the harvest.")
    : placeholder("No comparison", "Choose a method under Check.")
  const draw = () => patch(el, h("div.pane.body", {}, content.summary ? body(content) : vacant()))
  follow(model, (latest) => { content = latest; draw() })
}
