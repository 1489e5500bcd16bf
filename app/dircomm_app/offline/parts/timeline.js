// Stands for views/time/timeline.py.

export const drive = (charts, page) => ({
  describe() {
    if (page.shownView !== "timeline") return null
    const {selected, lanes, period: window} = page
    return {chart: charts[page.calendar][page.display], selected, lanes, window, length: "", lengths: [], attribute: "", attributes: []}
  },
  actions: {
    select: ({index}) => page.select(index),
    lanes({name}) { page.lanes = name },
  },
  withheld: ["length", "attribute"],
})
