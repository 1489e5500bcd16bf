// Stands for views/communities/table.py.

const PAGE = 50

export function drive(data, page) {
  let start = 0, followed = null, order = ""
  return {
    describe() {
      const {columns, doubt, rows, listed, orders} = data[page.display], {selected, sort, descending, small_groups: showsSmall} = page
      if (order !== `${sort} ${descending}`) [order, start] = [`${sort} ${descending}`, 0]
      const shown = [...orders[sort][Number(descending)]].filter((at) => showsSmall || listed[at]).map((at) => rows[at])
        .filter((row) => page.shows(row.index))
      const place = shown.findIndex((row) => row.index === selected)
      if (selected !== followed && place >= 0) start = place
      followed = selected
      start = Math.floor(Math.max(Math.min(start, shown.length - 1), 0) / PAGE) * PAGE
      return {
        columns, doubt, sort, descending, selected, showsSmall, harvesting: false, replaying: page.replay != null, final: true,
        rows: shown.slice(start, start + PAGE), steering: null,
        page: {start, size: PAGE, total: shown.length},
        small: rows.filter((row, at) => !listed[at] && page.shows(row.index)).length,
      }
    },
    withheld: ["steer"],
    actions: {
      sort({column, descending}) { Object.assign(page, {sort: column, descending: column === page.sort ? !page.descending : descending}) },
      page(given) { start = given.start },
    },
  }
}
