// After a tap, marks the tapped community in every view on the page that has the same key.

export default function link({key, points, marker}, event, {position}) {
  if (position === undefined) {
    const [row] = points.selected.indices
    const tapped = {position: row === undefined ? null : points.data.position[row]}
    const models = globalThis.Bokeh.documents.flatMap((each) => [...each.all_models])
    for (const model of models) if (model.tags.includes(key)) model.execute(event, tapped)
  } else {
    const row = points.data.position.indexOf(position)
    const columns = Object.entries(points.data).map(([name, values]) => [name, row < 0 ? [] : [values[row]]])
    marker.setv({data: Object.fromEntries(columns)}, {sync: false})
  }
}
