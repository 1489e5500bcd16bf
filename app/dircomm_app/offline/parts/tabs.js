// Stands for views/frame/tabs.py.

// The value of `page.tab`, the title, the part, and whether it is idle.
/** @type {[string, string, string, ((page: Described) => boolean)?][]} */
const TABS = [
  ["communities", "Communities", "table"],
  ["selected", "Selected", "selected"],
  ["flows", "Flows", "flows", (page) => page.panel !== "map" && page.tab !== "flows"],
  ["path", "Path", "path", (page) => !page.path],
  ["categories", "Categories", "categories", (page) => !page.attributeNames.length],
  ["node", "Node", "node", (page) => page.node == null],
]

export const drive = (_, page) => ({
  children: {panes: TABS.map(([, , part]) => page.part(part))},
  describe: () => ({tabs: TABS.map(([tab, title, , isIdle]) => [tab, title, isIdle?.(page) ?? false]), open: page.tab}),
})
