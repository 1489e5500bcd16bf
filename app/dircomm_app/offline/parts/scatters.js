// Stands for views/communities/scatters.py, and for its plots.

import {chart, sizeAxis} from "dircomm/offline/runtime/chart.js"
import {count} from "dircomm/views/common/elements.js"

const SHARES = {low: -0.05, high: 1.05, ticks: [0, 0.25, 0.5, 0.75, 1]}
const measure = (value) => value?.toFixed(2) ?? "–"

export function drive(data, page) {
  const groups = () => page.coloured ? data[page.display].groups[page.attributeIndex] : null

  function plan(name) {
    const {points, chance} = data[page.display], grouped = groups(), trail = page.onPath ? page.path.points : []
    const at = (point) => ({x: point.size, y: point[name]})
    const community = (index, row) => ({
      ...at(points[index]),
      colour: grouped && (grouped.legend[grouped.places[row]]?.[0] ?? "unharvested"),
      tip: () => [
        `${index + 1} · ${page.harvest.names[index]}`,
        `size ${count(points[index].size)} · φ ${measure(points[index].conductance)} · commonality ${measure(points[index].commonality)}`,
      ],
      pick() { page.select(index); page.invalidate() },
    })
    const harvest = page.harvest.listed.filter((index) => page.shows(index)).map(community)
      .sort((a, b) => Number(b.colour === "unharvested") - Number(a.colour === "unharvested"))
    const layers = [
      {points: chance.map(at), colour: "chance", marker: "x", size: 5, rim: 1.3, opacity: 0.8},
      {points: harvest, colour: "harvested", size: 8, fill: grouped ? 0.8 : 0.5, opacity: 0.8},
      {
        points: page.selected == null ? [] : [at(points[page.selected])], colour: "selected",
        ...grouped ? {size: 15, rim: 3, fill: 0} : {size: 13, rim: 7, opacity: 0.25},
      },
      {points: trail.slice(0, page.step + 1).map(at), colour: "ink", line: 1.5, opacity: 0.75},
      {points: trail.slice(page.step, page.step + 1).map(at), colour: "ink", marker: "diamond", size: 15},
    ]
    // Points that are still to come count too, so that the axis stands still.
    const all = [...page.harvest.listed.map((index) => points[index]), ...trail].map(at)
    const sizes = [...layers.flatMap((layer) => layer.points), ...all].map(({x}) => x)
    return {x: sizeAxis(sizes, "size: sources + terminals"), y: SHARES, layers}
  }

  const charts = Object.entries(data[0].titles).map(([name, [title]]) => chart(`${title} against size`, () => plan(name)))
  return {
    children: {plots: charts.map(({element}) => element)},
    redraw() {
      const {display, replay, selected, coloured, attributeIndex, onPath, pathIndex, step} = page
      for (const {draw} of charts) draw([display, replay, selected, coloured && attributeIndex, onPath && [pathIndex, step]])
    },
    describe() {
      const {titles, noPhi, keys, trailKeys} = data[page.display]
      return {
        titles: Object.values(titles), noPhi, keys: [...keys, ...trailKeys.slice(0, !page.onPath ? 0 : page.selected == null ? 1 : 2)], groups: groups()?.legend ?? [],
        attributes: page.attributeNames, attribute: page.coloured ? page.attributeNames[page.attributeIndex] : null,
      }
    },
  }
}
