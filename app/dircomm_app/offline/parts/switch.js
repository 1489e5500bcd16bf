// Stands for views/frame/switch.py.

export const drive = (views, page) => ({
  describe: () => ({views, shown: page.shownView}),
  actions: {show: ({view}) => page.showView(view)},
})
