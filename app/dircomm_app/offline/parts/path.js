// Stands for views/path/path.py.

export const drive = (paths, page) => ({
  describe() {
    if (!page.path) return {title: null, curve: null, identity: null, step: 0, selected: false, seeds: []}
    const {title, curve, steps, rival, likes} = paths[page.pathIndex], {step} = page
    return {
      title, curve, step, identity: page.pathIndex, rival: paths[rival]?.curve ?? null,
      now: steps[step], like: likes[page.display][step], isKept: false,
    }
  },
  actions: {
    step: ({step}) => page.goToStep(step),
    penalty({step}) {
      page.pathIndex = paths[page.pathIndex].rival
      page.goToStep(step ?? paths[page.pathIndex].start)
    },
    select: ({index}) => page.select(index, "path"),
  },
  withheld: ["keep", "remove", "open", "seed"],
})
