export function render({model, el}) {
  const bar = h("div", {role: "tablist"})
  const panels = model.get_child("panes").map((pane) => h("div", {role: "tabpanel"}, pane))
  el.append(h("div.pane", {}, bar, h("div.panels", {}, panels)))
  follow(model, "content", ({tabs, open}) => {
    patch(bar, tabs.map(([tab, title, hidden]) =>
      h("button", {role: "tab", hidden, "aria-selected": tab === open, onclick: () => sender(model)("open", {tab})}, title)))
    tabs.forEach(([tab], index) => { panels[index].inert = tab !== open })
  })
}
