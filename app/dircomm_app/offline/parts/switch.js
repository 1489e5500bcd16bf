// Stands for views/frame/switch.py.

export const drive = (views, page) => ({
  describe: () => ({views, shown: page.shownPanel}),
  actions: {show: ({view}) => page.showPanel(view)},
})
