// Stands for views/time/timeline.py.

export const drive = (charts, page) => ({
  describe() {
    if (page.shownView !== "timeline") return null
    const {selected, period: window} = page
    return {chart: charts[page.calendar][page.display], selected, window, length: "", lengths: [], attribute: "", attributes: []}
  },
  actions: {
    select: ({index}) => page.select(index),
  },
  withheld: ["length", "attribute"],
})
