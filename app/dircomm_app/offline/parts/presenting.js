// Stands for views/talk/presenting.py.

export function drive(_, page) {
  const {talking} = page

  /** The overview comes before the first community. */
  function community({by}) {
    if (talking.told) return talking.advance(by)
    const order = [null, ...page.harvest.listed]
    const place = Math.max(order.indexOf(page.selected), 0) + by
    page.zooms.harvest = null
    page.select(order[Math.min(Math.max(place, 0), order.length - 1)])
  }

  return {
    describe: () => ({
      presenting: page.presenting, theme: page.theme, onPath: page.onPath, ownsPage: true, touring: false,
      hasTalk: talking.beats.length > 0, playing: talking.told != null, begun: Boolean(talking.position),
    }),
    actions: {
      present: ({on, resume}) => on ? talking.give(resume ? talking.leftAt : 0) : talking.end(),
      theme({theme}) { page.theme = theme },
      advance: ({by}) => page.onPath && !talking.told ? page.goToStep(page.step + by) : community({by}),
      community,
      path() {
        if (talking.told) return talking.advance(1)
        if (page.onPath) return page.select(page.selected)
        if (page.path) { page.tab = "path"; page.goToStep(0) }
      },
    },
  }
}
