// Stands for views/map/map.py.

export function drive(words, page) {
  let described = null, drawnOf = null, drawn = "null"
  return {
    describe() {
      const {selected, flow: arrow, zooms, zoom_version} = page
      if (page.shownPanel === "map") described = {...words, selected, arrow, zoom: zooms.map ?? null, zoom_version}
      return described
    },
    frame() {
      if (page.shownPanel === "map" && drawnOf !== page.chart) [drawnOf, drawn] = [page.chart, JSON.stringify(page.chart)]
      return drawn
    },
    actions: {
      look({zoom, zoom_version}) { if (zoom_version === page.zoom_version) page.zooms.map = zoom },
      select({index}) {
        const {tab} = page
        page.flow = null
        page.select(index)
        if (tab === "flows") page.tab = tab
      },
      follow: ({arrow}) => page.follow(arrow),
    },
  }
}
