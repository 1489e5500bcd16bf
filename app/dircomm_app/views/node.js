const WORDS = {
  source: {line: "row", edges: "out", idle: "It points at nothing."},
  terminal: {line: "column", edges: "in", idle: "Nothing points at it."},
}

function inRole({role, edges, holders}, send) {
  const words = WORDS[role]
  const line = (each) => communityLine(each, percent(each.share), `Holds ${percent(each.share)} of its edges as a ${role}`, send)
  return column(`as a ${role}`, `As a ${role}`, note(`${counted(edges, "edge")} ${words.edges}`),
    holders.length ? h("ol", {}, holders.map(line)) : nothing(edges ? "It is in no community in this role." : words.idle),
    h("div.row", {},
      iconButton("search", `Zoom to its ${words.line}`, () => send("zoom", {role}), {disabled: !edges}),
      h("button.primary.grow", {disabled: !edges, onclick: () => send("grow", {role})}, "Grow from here")))
}

export const render = view((content, send) => content && h("div.pane.body", {},
  h("div.row.top", {},
    icon("cross"),
    h("h3.name.clip", {title: content.name}, content.name),
    h("div.pager", {}, iconButton("close", "Close the node", () => send("close")))),
  content.facts.length > 0 && h("dl.facts", {}, content.facts.map(([name, value]) =>
    [h("dt.muted.clip", {title: name}, name), h("dd", {}, value)])),
  h("div.parts", {}, content.roles.map((each) => inRole(each, send)))))
