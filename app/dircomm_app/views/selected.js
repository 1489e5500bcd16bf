const amount = (strength) => strength.toLocaleString("en", {maximumFractionDigits: strength < 10 ? 1 : 0})

function part({role, page, members}, index, send) {
  const member = ({node, name, strength, share}) => h("li", {
    title: `${name}\n${Math.round(100 * share)}% of its edges as a ${role} stay inside`,
    onclick: () => send("choose", {node}),
  }, h("span.clip", {}, name), h("span.muted.small", {}, amount(strength)))
  return h("section", {"aria-label": `${role}s`},
    h("div.heading.row", {},
      h("h3.grow", {}, `${count(page.total)} ${role}${page.total > 1 ? "s" : ""}`),
      h("span.muted.small", {title: "Its edges inside the community, by weight"}, "strength")),
    h("ol", {"data-key": `${index} ${page.start}`}, members.map(member)),
    pager(page, (start) => send("page", {role, start})))
}

export const render = view((content, send) => {
  if (!content) {
    return h("div.pane", {}, placeholder("Nothing selected",
      "Click a block in the matrix, a point in a plot or a row in the table to list its sources and terminals."))
  }
  const {index, total, name} = content
  return h("div.pane.body", {},
    h("div.row", {},
      h("span.number", {}, index + 1),
      h("h3.name.clip", {title: name}, name),
      content.kept && h("span.badge", {}, "kept"),
      content.chance && h("span.badge.plain", {}, "no better than chance"),
      h("div.pager", {},
        iconButton("left", "Previous community", () => send("select", {index: index - 1}), {disabled: index === 0}),
        iconButton("right", "Next community", () => send("select", {index: index + 1}), {disabled: index + 1 === total}),
        iconButton("close", "Select nothing", () => send("select", {index: null})))),
    figures(content.figures),
    h("div.parts", {}, content.parts.map((each) => part(each, index, send))),
    h("div.row", {},
      h("button.grow", {onclick: () => send("zoom")}, "Zoom to its block"),
      h("button.primary.grow", {onclick: () => send("path")}, icon("play"), "See how it grew")))
})
