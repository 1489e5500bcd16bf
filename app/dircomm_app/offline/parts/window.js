// Stands for views/time/window.py.

export const drive = (_, page) => ({
  describe() {
    const calendar = page.shared.calendars[page.calendar], {period} = page, cut = page.shared.excerpts[page.excerpt]
    if (!calendar || page.onPath || (!period && calendar.totals.length === 1)) return null
    const {ends, totals, total, undated, repeats} = calendar, [first, last] = period ?? [0, 0]
    const [start, end] = [ends[first][0], ends[last][1]]
    // An edge with several dates counts once, which only the file's own edges can tell.
    const edges = repeats
      ? Math.round(total * page.edges.targets.length / page.shared.edges.targets.length)
      : totals.slice(first, last + 1).reduce((a, b) => a + b)
    const words = start === end ? start : `${start}${start.length === 4 ? "–" : " to "}${end}`
    return {ends, totals, total, undated, chosen: period, words: cut?.words ?? words, edges: cut?.edges ?? edges, settled: true, harvests: false}
  },
  actions: {
    window({first, last}) { Object.assign(page, {period: [first, last], excerpt: null}) },
    clear() { Object.assign(page, {period: null, excerpt: null}) },
  },
  withheld: ["harvest"],
})
