// Stands for views/talk/presenting.py.

export function drive(_, page) {
  const {player} = page

  /** The overview comes before the first community. */
  function community({by}) {
    if (player.words) return player.advance(by)
    const order = [null, ...page.harvest.listed]
    const place = Math.max(order.indexOf(page.selected), 0) + by
    page.zooms.harvest = null
    page.select(order[Math.min(Math.max(place, 0), order.length - 1)])
  }

  return {
    describe: () => ({
      presenting: page.presenting, theme: page.theme, onPath: page.onPath, ownsPage: true, touring: false,
      hasTalk: player.clicks.length > 0, playing: player.words != null, begun: Boolean(player.position),
    }),
    actions: {
      present: ({on, resume}) => on ? player.give(resume ? player.leftAt : 0) : player.end(),
      advance: ({by}) => page.onPath && !player.words ? page.goToStep(page.step + by) : community({by}),
      community,
      path() {
        if (player.words) return player.advance(1)
        if (page.onPath) return page.select(page.selected)
        if (page.path) { page.tab = "path"; page.goToStep(0) }
      },
    },
  }
}
