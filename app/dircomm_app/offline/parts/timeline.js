// Stands for views/time/timeline.py.

export const drive = (charts, page) => ({
  describe() {
    if (page.shownPanel !== "timeline") return null
    const {selected, lanes, period: window} = page
    return {chart: charts[page.calendar][page.display], selected, lanes, window, length: "", lengths: [], attribute: "", attributes: []}
  },
})
