// Stands for views/matrix/matrix.py and frames.py.

import {clip, stepCells} from "dircomm/offline/runtime/layout.js"
import {render} from "dircomm/offline/runtime/raster.js"

const MOST_NAMES = 400, LONGEST_NAME = 120, MOST_MARKS = 50, LARGEST_SIDE = 2400
const SMALLEST_BLOCK = 3  // pixels, height and width together

const pixels = (size) => size.map((side) => Math.min(Math.max(Math.floor(side), 1), LARGEST_SIDE))

function isVisible(block, window, size) {
  const sides = [0, 2].map((at) => Math.min(block[at + 1], window[at + 1]) - Math.max(block[at], window[at]))
  const [height, width] = sides.map((side, axis) => side * size[axis] / (window[2 * axis + 1] - window[2 * axis]))
  return sides.every((side) => side > 0) && height + width >= SMALLEST_BLOCK
}

export function drive(data, page) {
  let stage = null, size = null, turn = 0, asked = null, drawn = null

  function harvestMatrix() {
    const layout = page.layout.showing(page.edges), {labels, details} = data.harvests[page.display]
    return {
      name: "harvest", layout, extent: layout.extent, cells: layout.cells.bind(layout), more: {step: null, older: null, ...details},
      blocks: page.harvest.held.filter((index) => page.shows(index)).map((index) => ({index, window: layout.block(index), ...labels[index], parts: page.levels.partCount(index)})),
    }
  }

  function stepMatrix() {
    const layout = page.layoutOf(page.path), {extent, blocks, more} = data.paths[page.pathIndex][page.step]
    return {name: "path", layout, extent, blocks, more, cells: stepCells(layout, more.marks)}
  }

  function names(axis, first, last) {
    if (last - first > MOST_NAMES) return null
    return Array.from({length: last - first}, (_, offset) => page.title(axis.nodeAt(first + offset))?.slice(0, LONGEST_NAME) ?? "")
  }

  function draw({name, layout, extent, cells, blocks, more}) {
    const zoom = page.zooms[name] ?? null, room = zoom && size || stage
    const window = clip(zoom ?? [0, extent[0], 0, extent[1]], extent)
    const picture = {extent, cells, edgeCount: layout.edges.targets.length, weighted: Boolean(layout.edges.weights)}
    return {
      subject: name, extent, zoom, window, ...more,
      ...render(picture, window, room, data.palettes[page.theme][name], data.limits),
      blocks: blocks.filter((block) => isVisible(block.window, window, room)),
      rowNames: names(layout.axes[0], window[0], window[1]),
      columnNames: names(layout.axes[1], window[2], window[3]),
    }
  }

  return {
    describe() {
      if (page.onPath) return {...data.paths[page.pathIndex][page.step].words, selected: null, node: null, crumbs: [], selects: false, waiting: true}
      const {selected, node, layout} = page
      const places = (axis) => axis.entriesOf(node).slice(0, MOST_MARKS).map((entry) => axis.places[entry])
      return {
        ...data.harvests[page.display].words,
        selected: selected == null ? null : {index: selected, window: layout.block(selected)},
        node: node == null ? null : {name: page.nodes.names[node], places: layout.axes.map(places)},
        crumbs: [], selects: true, waiting: true,
      }
    },
    frame() {
      if (!stage) return null
      if (page.shownPanel !== "matrix") return JSON.stringify(drawn && {...drawn, turn, zoom_version: page.zoom_version})
      const {onPath} = page, zoom = page.zooms[onPath ? "path" : "harvest"]
      const shown = onPath ? [page.pathIndex, page.step] : [page.display, page.calendar, page.period, page.excerpt, page.replay?.blocks]
      const request = JSON.stringify([onPath, shown, page.theme, zoom, zoom && size || stage])
      if (request !== asked) [asked, drawn] = [request, draw(onPath ? stepMatrix() : harvestMatrix())]
      return JSON.stringify({...drawn, turn, zoom_version: page.zoom_version})
    },
    actions: {
      look(given) {
        [turn, stage, size] = [given.turn, pixels(given.stage), given.size && pixels(given.size)]
        if (given.zoom_version !== page.zoom_version) size = null  // the talk has moved on since the frame that this is about
        else if (given.subject) page.zooms[given.subject] = given.zoom
      },
      enter: ({position, level}) => page.levels.enter(position, level),
      leave: () => page.levels.leave(),
    },
    withheld: ["back", "drill"],
  }
}
