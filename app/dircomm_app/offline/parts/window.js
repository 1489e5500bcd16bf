// Stands for views/time/window.py.

export const drive = (_, page) => ({
  describe() {
    const calendar = page.shared.calendars[page.calendar], {period} = page
    if (!calendar || page.onPath || (!period && calendar.totals.length === 1)) return null
    const {ends, totals, total, undated, repeats} = calendar, [first, last] = period ?? [0, 0]
    const [start, end] = [ends[first][0], ends[last][1]]
    // An edge with several dates counts once, which only the file's own edges can tell.
    const edges = repeats
      ? Math.round(total * page.edges.targets.length / page.shared.edges.targets.length)
      : totals.slice(first, last + 1).reduce((a, b) => a + b)
    const words = start === end ? start : `${start}${start.length === 4 ? "–" : " to "}${end}`
    return {ends, totals, total, undated, chosen: period, words, edges, settled: true, harvests: false}
  },
  actions: {
    choose({first, last}) { page.period = [first, last] },
    clear() { page.period = null },
  },
  withheld: ["harvest"],
})
