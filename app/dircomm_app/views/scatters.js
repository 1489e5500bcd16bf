export function render({model, el}) {
  const titles = h("div.columns"), legend = h("div.legend.small.muted")
  const plots = h("div.columns.plots", {}, model.get_child("plots").map((plot) => h("div", {}, plot)))
  el.append(h("div.pane", {}, titles, plots, legend))
  follow(model, "content", (content) => {
    patch(titles, content.titles.map(([text, hint, title]) =>
      h("div.title", {title}, h("h3", {}, text), h("span.muted.small", {}, hint))))
    const keys = content.keys.length ? [["harvested", "Harvest"], ...content.keys] : []
    patch(legend, keys.map(([token, text]) =>
      h("span.key.dot", {}, h("i", {class: token, style: `background: var(--${token})`}), text)))
  })
}
