// Draws a frame from the server where the camera now is, with outlines and names on top.

import {cutApart} from "dircomm/views/common/cutting.js"
import {emWidth, shownLabels} from "dircomm/views/common/labels.js"
import {AXES} from "dircomm/views/matrix/camera.js"
/** @import {Camera} from "dircomm/views/matrix/camera.js" */

const GRID_CELL = 6
const SMALLEST_NAME = 10  // pixels
const SMALLEST_NEST = 24  // pixels, height and width together
const SLANT = 0.62  // radians
const MOST_REMEMBERED = 5000
const STATES = ["muted", "ink", "newest", "muted"]  // colours of outside, stayed, joined and left
const JOINED = 2, LEFT = 3
/** @type {Record<string, string[]>} The colours of a label's ground and ink. */
const PLATES = {block: ["accent-soft", "ink"], marked: ["selected", "on-accent"], parent: ["outline", "surface"], node: ["comparison", "on-accent"]}

export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   */
  constructor(canvas, camera) {
    this.canvas = canvas
    this.camera = camera
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
    this.style = getComputedStyle(canvas)  // live: it follows the theme
    this.textSize = 0
    this.labelled = /** @type {(Label & {box: Box})[]} */ ([])
    this.cuts = /** @type {Map<string, string>} */ (new Map())
  }

  /** @param {string} token */
  colour(token) { return this.style.getPropertyValue(`--${token}`) }

  /** @param {number} weight */
  font(weight, size = this.textSize) { return `${weight} ${size}px ${this.style.fontFamily}` }

  /**
   * `backdrop` is the last frame of the whole matrix. It fills in until a moved window arrives.
   * @param {{frame?: MatrixFrame, backdrop?: MatrixFrame, selected?: Block, hovered?: Block, node?: MarkedNode}} shown
   */
  paint({frame, backdrop, selected, hovered, node}) {
    const {canvas, camera, pen} = this, [height, width] = camera.stage, ratio = devicePixelRatio
    const size = {width: Math.round(width * ratio), height: Math.round(height * ratio)}
    if (canvas.width === size.width && canvas.height === size.height) pen.reset()
    else Object.assign(canvas, size)
    this.labelled = []
    if (!frame) return
    this.textSize = 0.88 * parseFloat(this.style.fontSize)
    pen.scale(ratio, ratio)
    pen.textBaseline = "middle"
    if (backdrop && backdrop !== frame) this.picture(backdrop, 0.35)
    pen.clearRect(...camera.box(frame.window))
    if (frame.older && frame.blocks.length) this.fill(frame.older, "harvested", 0.05)
    this.picture(frame, 1)
    this.grid()
    this.outline([0, camera.extent[0], 0, camera.extent[1]], "line", 1)
    if (frame.older) this.markNewest(frame.older, frame.blocks)
    pen.globalAlpha = 0.6
    for (const block of frame.blocks) this.outline(block.window, block.quiet ? "unharvested" : "outline", frame.older ? 2 : 1)
    pen.globalAlpha = 1
    this.outlineNests(frame.nests ?? [])
    if (node) this.markNode(node)
    if (hovered) this.outline(hovered.window, "ink", 2)
    if (selected) this.outline(selected.window, "selected", 3, 8)
    if (!camera.gutter(0)) this.labels(frame, selected)  // else the axis has the names
    if (frame.marks) this.members(frame, frame.marks)
    else this.names(frame, node)
    if (node) this.labelNode(node)
  }

  /** @type {(frame: MatrixFrame, opacity: number) => void} */
  picture(frame, opacity) {
    if (!frame.picture) return
    const {pen} = this, box = this.camera.box(frame.window)
    const [top, bottom, left, right] = frame.window, [down, across] = frame.dot
    const width = (right - left) / across, height = (bottom - top) / down  // the last dots may reach past the window
    pen.imageSmoothingEnabled = Math.min(box[2] / width, box[3] / height) < 1.4
    pen.globalAlpha = opacity
    pen.drawImage(frame.picture, 0, 0, width, height, ...box)
    pen.globalAlpha = 1
  }

  /** @type {(window: MatrixWindow, token: string, opacity: number) => void} */
  fill(window, token, opacity) {
    Object.assign(this.pen, {fillStyle: this.colour(token), globalAlpha: opacity})
    this.pen.fillRect(...this.camera.box(window))
    this.pen.globalAlpha = 1
  }

  /** @type {(window: MatrixWindow, token: string, lineWidth: number, smallest?: number) => void} */
  outline(window, token, lineWidth, smallest = 0) {
    const {pen} = this, [x, y, width, height] = this.camera.box(window)
    /** @type {(start: number, length: number, axis: number) => number[]} */
    const span = (start, length, axis) => {
      const first = this.camera.gutter(axis), room = this.camera.stage[axis]  // names cover the gutter
      const pad = Math.max(smallest - length, lineWidth) / 2  // outside, as the first row and column matter most
      /** @param {number} edge */
      const inside = (edge) => edge > first - lineWidth && edge < room + lineWidth ? Math.min(Math.max(edge, first + lineWidth / 2), room - lineWidth / 2) : edge
      return [start - pad, start + length + pad].map((edge) => inside(Math.round(edge - lineWidth / 2) + lineWidth / 2))
    }
    const [left, right] = span(x, width, 1), [top, bottom] = span(y, height, 0)
    Object.assign(pen, {strokeStyle: this.colour(token), lineWidth})
    pen.strokeRect(left, top, right - left, bottom - top)
  }

  /**
   * Dashes around the blocks of each parent that is large enough to be seen.
   * @param {Nest[]} nests
   */
  outlineNests(nests) {
    this.pen.setLineDash([6, 4])
    for (const {window} of nests) {
      const [, , width, height] = this.camera.box(window)
      if (width + height >= SMALLEST_NEST) this.outline(window, "outline", 1.5)
    }
    this.pen.setLineDash([])
  }

  /**
   * Tints the rows and columns that joined at this step.
   * @type {(older: MatrixWindow, blocks: Block[]) => void}
   */
  markNewest([, rows, , columns], [block]) {
    if (!block) return
    const [, bottom, , right] = block.window
    this.fill([rows, bottom, 0, right], "newest", 0.06)
    this.fill([0, rows, columns, right], "newest", 0.06)
  }

  grid() {
    const {pen, camera} = this, [top, bottom, left, right] = camera.window
    if (Math.min(...camera.cell) < GRID_CELL) return
    const [x, y, width, height] = camera.box(camera.window)
    pen.fillStyle = this.colour("line")
    for (let row = top; row <= bottom; row++) pen.fillRect(x, Math.round(camera.pixel(0, row)), width, 1)
    for (let column = left; column <= right; column++) pen.fillRect(Math.round(camera.pixel(1, column)), y, 1, height)
  }

  /** @type {(frame: MatrixFrame, selected?: Block) => void} */
  labels({blocks, nestLabels = []}, selected) {
    const {pen, camera, textSize} = this, start = camera.gutter(1)
    pen.font = this.font(600)
    const em = [emWidth(pen, textSize, true), textSize], marked = blocks.find(({index}) => index === selected?.index)?.label
    const shown = shownLabels([...nestLabels, ...blocks.flatMap(({label}) => label ?? [])], {
      place: ([x, y]) => [(camera.pixel(1, x) - start) / em[0], camera.pixel(0, y) / em[1]],
      scale: camera.cell[0] / em[1], size: [(camera.stage[1] - start) / em[0], camera.stage[0] / em[1]],
    }, marked ? [marked] : [])
    this.labelled = shown.map((label) => {
      const [width, height] = label.size.map((side, at) => side * em[at])
      const box = /** @type {Box} */ ([start + label.centre[0] * em[0] - width / 2, label.centre[1] * em[1] - height / 2, width, height])
      this.plate(label.text, box, PLATES[label.owner === marked?.owner ? "marked" : label.kind])
      return {...label, box}
    })
  }

  /** @type {(text: string, box: Box, colours: string[]) => void} */
  plate(text, [left, top, width, height], [ground, ink]) {
    const {pen} = this
    Object.assign(pen, {fillStyle: this.colour(ground), globalAlpha: 0.92})
    pen.beginPath()
    pen.roundRect(left, top + 0.5, width, height - 1, 2)
    pen.fill()
    Object.assign(pen, {fillStyle: this.colour(ink), globalAlpha: 1, textAlign: "center"})
    pen.fillText(text, left + width / 2, top + height / 2 + 0.5, width - 4)
  }

  /**
   * Bands along a node's rows and columns, a few pixels wide at least.
   * @param {MarkedNode} node
   */
  markNode({places: [rows, columns]}) {
    const {pen, camera} = this, [height, width] = camera.extent
    const bands = [...rows.map((row) => [row, row + 1, 0, width]), ...columns.map((column) => [0, height, column, column + 1])]
    for (const band of bands) {
      this.fill(band, "comparison", 0.14)
      pen.globalAlpha = 0.8
      this.outline(band, "comparison", 1, 2)
      pen.globalAlpha = 1
    }
  }

  /**
   * Its name at the far end of its first row and column in view, unless the axis has it.
   * @param {MarkedNode} node
   */
  labelNode({name, places}) {
    const {pen, camera} = this, [height, width] = camera.stage, tall = this.textSize + 7
    pen.font = this.font(600)
    const text = this.shortened(name, Math.min(170, width / 3)), wide = pen.measureText(text).width + 10
    const [y, x] = AXES.map((axis) => camera.gutter(1 - axis) ? undefined
      : places[axis].map((place) => camera.pixel(axis, place + 0.5)).find((pixel) => pixel >= 0 && pixel <= camera.stage[axis]))
    if (y != null) this.plate(text, [width - wide - 2, Math.min(Math.max(y - tall / 2, 0), height - tall), wide, tall], PLATES.node)
    if (x != null) this.plate(text, [Math.min(Math.max(x - wide / 2, 0), width - wide), height - tall - 2, wide, tall], PLATES.node)
  }

  /** @type {(frame: MatrixFrame, node?: MarkedNode) => void} */
  names({window, rowNames, columnNames}, node) {
    const {pen, camera} = this, edges = this.clearGutters()
    for (const [axis, names] of [rowNames, columnNames].entries()) {
      if (!names || !camera.gutter(1 - axis)) continue
      const size = Math.min(camera.cell[axis] - 2, 1.25 * this.textSize, Math.max(camera.cell[axis] / 2.5, 11))
      pen.save()
      pen.textAlign = axis ? "left" : "right"
      if (axis) pen.rotate(-Math.PI / 2)
      const edge = edges[1 - axis] - 6
      pen.font = this.font(400, size)
      cutApart(names, (name) => this.shortened(name, edge)).forEach((name, offset) => {
        const middle = camera.pixel(axis, window[2 * axis] + offset + 0.5)
        if (middle > edges[axis] && middle < camera.stage[axis] - 4) {
          const marked = node?.places[axis].includes(window[2 * axis] + offset)
          Object.assign(pen, {font: this.font(marked ? 700 : 400, size), fillStyle: this.colour(marked ? "comparison" : "ink")})
          pen.fillText(name, axis ? -edge : edge, middle, edge)
        }
      })
      pen.restore()
    }
  }

  /** Gives where the matrix begins, along each axis. */
  clearGutters() {
    const {pen, camera} = this, [height, width] = camera.stage
    const edges = AXES.map((axis) => Math.max(camera.gutter(axis), camera.origin[axis]))
    if (camera.gutter(1)) pen.clearRect(0, 0, edges[1] - 0.5, height)
    if (camera.gutter(0)) pen.clearRect(0, 0, width, edges[0] - 0.5)
    return edges
  }

  /**
   * Along each axis of a path's step, a bar for its members, and as many names as have room.
   * @type {(frame: MatrixFrame, marks: NonNullable<MatrixFrame["marks"]>) => void}
   */
  members({window, rowNames, columnNames}, marks) {
    const {pen, camera} = this, edges = this.clearGutters()
    const inks = STATES.map((token) => this.colour(token)), member = this.colour("harvested")
    marks.forEach(({runs, landmarks}, axis) => {
      const cell = camera.cell[axis], edge = edges[1 - axis], namesAll = cell > SMALLEST_NAME
      // Slanted names of columns are longer, and easier to read, but need more room between them.
      const slanted = axis === 1 && (!namesAll || cell >= 1.7 * SMALLEST_NAME), angle = slanted ? SLANT : axis * Math.PI / 2
      const fitting = namesAll ? Math.max(slanted ? cell / 1.7 : cell - 2, SMALLEST_NAME) : Infinity
      const size = Math.floor(Math.min(fitting, 0.95 * this.textSize))
      /** @type {(along: number, length: number, from: number, depth: number) => void} */
      const bar = (along, length, from, depth) =>
        axis ? pen.fillRect(along, edge - from, length, depth) : pen.fillRect(edge - from, along, depth, length)
      let barred = edges[axis]  // thousands of runs can share a few hundred pixels
      for (const [first, end, state] of runs) {
        const from = Math.max(Math.round(camera.pixel(axis, first)), barred), to = Math.round(camera.pixel(axis, end))
        if (!state || state === LEFT || to <= from) continue
        pen.fillStyle = state === JOINED ? inks[JOINED] : member
        bar(from, to - from, 5, 3)
        barred = to
      }
      const all = [rowNames, columnNames][axis]?.map((name, offset) => /** @type {const} */ ([window[2 * axis] + offset, name]))
      const taken = /** @type {number[]} */ ([])
      Object.assign(pen, {font: this.font(400, size), textAlign: axis ? "left" : "right"})
      const named = namesAll && all ? all : landmarks, widest = axis ? (edge - 16) / Math.sin(angle) : edge - 14
      const apart = cutApart(named.map(([, name]) => name), (name) => this.shortened(name, 8 * Math.floor(widest / 8)))
      for (const [at, [place, name]] of named.entries()) {
        const middle = camera.pixel(axis, place + 0.5)
        if (middle < edges[axis] || middle > camera.stage[axis] - size / 2) continue
        if (!namesAll && taken.some((other) => Math.abs(other - middle) < (axis ? 2 : 1.35) * size)) continue
        taken.push(middle)
        const state = runs.find((run) => place < run[1])?.[2] ?? 0
        const room = axis ? Math.min(widest, (camera.stage[1] - middle) / Math.cos(angle)) : widest
        const text = this.shortened(apart[at], 8 * Math.floor(room / 8)), wide = pen.measureText(text).width
        if (text !== name && room < 3 * size) continue
        pen.fillStyle = inks[state]
        pen.globalAlpha = state ? 1 : 0.7
        if (!namesAll) bar(Math.round(middle) - 0.5, 1, 10, 5)
        pen.save()
        pen.translate(axis ? middle : edge - 12, axis ? edge - 13 : middle)
        pen.rotate(-angle)
        pen.fillText(text, 0, 0)
        if (state === LEFT) pen.fillRect(axis ? 0 : -wide, -0.5, wide, 1)
        pen.restore()
      }
      pen.globalAlpha = 1
    })
  }

  /**
   * Related ids and numbered names often start alike, so their end stays too. A phrase reads better from its start.
   * @type {(text: string, room: number, keepsEnd?: boolean) => string}
   */
  shortened(text, room, keepsEnd = / \d+$/.test(text) || !/\p{L}\S* \S*\p{L}/u.test(text)) {
    /** @param {string} each */
    const fits = (each) => this.pen.measureText(each).width <= room
    const key = [this.pen.font, room, keepsEnd, text].join(), known = this.cuts.get(key)
    if (known != null || fits(text)) return known ?? text
    const letters = text.match(/\P{M}\p{M}*/gu) ?? []
    /** @param {number} kept */
    const cut = (kept, last = keepsEnd ? kept >> 1 : 0) => [...letters.slice(0, kept - last), "…", ...letters.slice(letters.length - last)].join("")
    let kept = Math.min(letters.length - 1, 40, Math.ceil(letters.length * room / this.pen.measureText(text).width) + 3)
    while (kept > 1 && !fits(cut(kept))) kept--
    if (this.cuts.size > MOST_REMEMBERED) this.cuts.clear()
    this.cuts.set(key, cut(kept))
    return cut(kept)
  }
}
