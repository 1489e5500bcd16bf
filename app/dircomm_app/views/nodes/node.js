import {h} from "dircomm/views/common/dom.js"
import {count, icon, iconButton, reveal} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"
import {choice, choices, column, communityLine, counted, note, nothing, percent} from "dircomm/views/common/parts.js"

const WORDS = {
  source: {line: "row", edges: "out", others: "Points at", idle: "It points at nothing."},
  terminal: {line: "column", edges: "in", others: "Pointed at by", idle: "Nothing points at it."},
}

const caption = (text) => h("li.caption.muted.small", {}, text)

function inRole({role, edges, holders, others}, node, send) {
  const words = WORDS[role]
  const line = (each) => communityLine(each, percent(each.share), `Holds ${percent(each.share)} of its edges as a ${role}`, send)
  return column(`as a ${role}`, `As a ${role}`, note(`${counted(edges, "edge")} ${words.edges}`),
    !edges ? nothing(words.idle) : choices({"data-key": node},
      caption(holders.length ? `In ${holders.length > 1 ? "these communities" : "this community"}` : "In no community"),
      holders.map(line),
      caption(words.others),
      others.map(([node, name]) => choice({title: name, onclick: () => send("choose", {node})}, h("span.lines.small", {dir: "auto"}, name))),
      edges > others.length && caption(`and ${count(edges - others.length)} more`)),
    h("div.row", {},
      iconButton("search", `Zoom to its ${words.line}`, (event) => { send("zoom", {role}); reveal(event.target, "matrix") }, {disabled: !edges}),
      h("button.primary.grow.served", {disabled: !edges, onclick: () => send("grow", {role})}, "Grow from here")))
}

export const render = view((content, send) => content && h("div.pane.body", {},
  h("div.row.top", {},
    icon("cross"),
    h("h3.name.lines", {title: content.name, dir: "auto"}, content.name),
    h("div.pager", {}, iconButton("close", "Close the node", () => send("close")))),
  content.facts.length > 0 && h("dl.facts", {tabindex: 0}, content.facts.map(([name, lines]) =>
    [h("dt.muted.clip", {title: name}, name), h("dd", {}, lines.map((line) => h("p", {dir: "auto"}, line)))])),
  h("div.parts", {}, content.roles.map((each) => inRole(each, content.node, send)))))
