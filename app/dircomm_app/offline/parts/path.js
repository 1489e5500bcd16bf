// Stands for views/path/path.py.

export const drive = (paths, page) => ({
  describe() {
    if (!page.path) return {title: null, curve: null, identity: null, step: 0, selected: false, seeds: []}
    const {title, curve, steps, rival, likes} = paths[page.trail], {step} = page
    return {
      title, curve, step, identity: page.trail, rival: paths[rival]?.curve ?? null,
      now: steps[step], like: likes[page.display][step], isKept: false, kept: 0,
    }
  },
  actions: {
    step: ({step}) => page.goToStep(step),
    penalty({step}) {
      page.trail = paths[page.trail].rival
      page.goToStep(step ?? paths[page.trail].start)
    },
    select: ({index}) => page.select(index, "path"),
  },
  withheld: ["keep", "undo", "open", "seed"],
})
