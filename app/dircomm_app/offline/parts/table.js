// Stands for views/communities/table.py.

const PAGE = 50

export function drive(data, page) {
  let sort = "community", descending = false, start = 0, showsSmall = false, followed = null
  return {
    describe() {
      const {columns, doubt, rows, listed, orders} = data[page.display], {selected} = page
      const shown = [...orders[sort][Number(descending)]].filter((at) => showsSmall || listed[at]).map((at) => rows[at])
        .filter((row) => page.shows(row.index))
      const place = shown.findIndex((row) => row.index === selected)
      if (selected !== followed && place >= 0) start = place
      followed = selected
      start = Math.floor(Math.max(Math.min(start, shown.length - 1), 0) / PAGE) * PAGE
      return {
        columns, doubt, sort, descending, selected, showsSmall, harvesting: false, replaying: page.stage != null, final: true,
        rows: shown.slice(start, start + PAGE),
        page: {start, size: PAGE, total: shown.length},
        small: rows.filter((row, at) => !listed[at] && page.shows(row.index)).length,
      }
    },
    actions: {
      select: ({index}) => page.select(index),
      sort({column}) {
        descending = column === sort ? !descending : !data[0].smallestFirst.includes(column);
        [sort, start] = [column, 0]
      },
      page(given) { start = given.start },
      small({shown}) { showsSmall = shown },
    },
  }
}
