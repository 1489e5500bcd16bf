// Where edges lie in a matrix: the twin of dircomm_core/pictures/geometry/matrix.py, which raster.js needs.

const UNHARVESTED = 0, HARVESTED = 1, REPEATED = 2
const LEFT = 3  // the state of a path's place whose node is a member no longer
export const KINDS = 3

/** How many of the sorted `values` are below `value`. */
export function below(values, value) {
  let low = 0, high = values.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (values[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** An entry is a place whose node the file holds. In a large network, most places are none. */
class Axis {
  constructor({places, nodes, bounds, order, used}, nodeCount) {
    this.places = places
    this.nodes = nodes
    this.bounds = bounds
    this.used = used
    this.blocks = new Int32Array(nodes.length).fill(-1)
    this.ranks = new Int32Array(bounds.length - 1)  // of each block, as they are drawn
    for (let rank = 0; rank + 1 < bounds.length; rank++) {
      this.ranks[order[rank]] = rank
      this.blocks.fill(order[rank], below(places, bounds[rank]), below(places, bounds[rank + 1]))
    }
    // Each node's entries, as a linked list in the order of their blocks' numbers.
    this.first = new Int32Array(nodeCount).fill(-1)
    this.next = new Int32Array(nodes.length)
    for (let block = this.ranks.length; block >= 0; block--) {
      const rank = this.ranks[block] ?? block
      this.#link(below(places, bounds[rank]), below(places, bounds[rank + 1] ?? Infinity))
    }
  }

  #link(first, end) {
    const {nodes} = this
    for (let entry = end - 1; entry >= first; entry--) {
      this.next[entry] = this.first[nodes[entry]]
      this.first[nodes[entry]] = entry
    }
  }

  /** The first place of a block, or with −1 of the nodes in none. */
  startOf(block) { return this.bounds.at(this.ranks[block] ?? -1) }

  entriesOf(node) {
    const entries = []
    for (let entry = this.first[node]; entry >= 0; entry = this.next[entry]) entries.push(entry)
    return entries
  }

  nodeAt(place) {
    const entry = below(this.places, place)
    return this.places[entry] === place ? this.nodes[entry] : null
  }
}

export class Layout {
  /** `edges` has the `targets` of each node from its place in `offsets` on. */
  constructor(axes, edges) {
    this.edges = edges
    this.axes = axes.map((axis) => new Axis(axis, edges.offsets.length - 1))
  }

  /** The same rows and columns, with other edges. */
  showing(edges) { return Object.assign(Object.create(this), {edges}) }

  get extent() { return this.axes.map((axis) => axis.used) }

  block(index) { return this.axes.flatMap(({bounds, ranks}) => [bounds[ranks[index]], bounds[ranks[index] + 1]]) }

  /** Call `visit(row, column, kind, weight)` for each appearance of an edge in a window. */
  cells([top, bottom, left, right], visit) {
    const [rows, columns] = this.axes, {offsets, targets, weights} = this.edges
    const marks = new Int32Array(rows.bounds.length).fill(-1)  // the last source seen in each block
    for (let row = below(rows.places, top); rows.places[row] < bottom; row++) {
      const source = rows.nodes[row]
      for (let entry = rows.first[source]; entry >= 0 && rows.blocks[entry] >= 0; entry = rows.next[entry]) marks[rows.blocks[entry]] = source
      for (let slot = offsets[source]; slot < offsets[source + 1]; slot++) {
        const first = columns.first[targets[slot]]
        let owner = first  // the column in the first block that has both ends
        while (owner >= 0 && (columns.blocks[owner] < 0 || marks[columns.blocks[owner]] !== source)) owner = columns.next[owner]
        for (let column = first; column >= 0; column = columns.next[column]) {
          const place = columns.places[column]
          if (place < left || place >= right) continue
          const isOwn = column === owner && columns.blocks[owner] === rows.blocks[row]
          visit(rows.places[row], place, owner < 0 ? UNHARVESTED : isOwn ? HARVESTED : REPEATED, weights ? weights[slot] : 1)
        }
      }
    }
  }
}

/** The part of a window that lies within an extent, and at least one cell. */
export const clip = (window, extent) => extent.flatMap((used, axis) => {
  const first = Math.min(Math.max(window[2 * axis], 0), used - 1)
  return [first, Math.max(Math.min(window[2 * axis + 1], used), first + 1)]
})

/** The axes before the later blocks were found, as in session/replay.py. `order` ranks the nodes. */
export const firstBlocks = (axes, count, order) => axes.map((axis) => {
  const nodes = axis.nodes.slice()
  nodes.subarray(below(axis.places, axis.bounds[count])).sort((a, b) => order[a] - order[b])
  return {...axis, nodes, bounds: axis.bounds.subarray(0, count + 1)}
})

/** The `cells` of a step of a path, as in geometry/path.py. `marks` has the runs of each axis's states. */
export function stepCells(layout, marks) {
  const [rows, columns] = marks.map(({runs}, axis) => {
    const states = new Uint8Array(layout.extent[axis])
    for (const [first, end, state] of runs) states.fill(state === LEFT ? 0 : state, first, end)
    return states
  })
  return (window, visit) => layout.cells(window, (row, column, _, weight) =>
    visit(row, column, rows[row] && columns[column] && Math.max(rows[row], columns[column]), weight))
}
