// Which part of a matrix is on the stage. Axis 0 is the rows, and axis 1 the columns.

const NAMED_CELL = 13  // pixels: from here on, an axis shows names and cells turn square
const LARGEST_CELL = 80
const NAME_ROOM = 112
const GLIDE_MILLISECONDS = 320
export const AXES = [0, 1]

export class Camera {
  stage = [1, 1]
  extent = [1, 1]
  cell = [1, 1]  // pixels a row, and a column
  origin = [0, 0]  // where the matrix's corner is on the stage
  atHome = true
  growing = false  // on a path: the names always have room, and cells stretch, so that only the scale changes
  gliding = 0  // the animation frame that is due, if any

  /**
   * The room that the other axis's names take at the start of this one.
   * @type {(axis: number, cell?: PerAxis) => number}
   */
  gutter(axis, cell = this.cell) {
    if (this.growing) return this.stage[axis] * [0.16, 0.22][axis]
    return cell[1 - axis] >= NAMED_CELL ? Math.min(NAME_ROOM, this.stage[axis] / 4) : 0
  }

  /**
   * The cells at which `sides` just fits.
   * @param {PerAxis} sides
   */
  fitting(sides) {
    /** @param {PerAxis | null} cell */
    const within = (cell) => this.shaped(AXES.map((axis) =>
      (this.stage[axis] - (cell ? this.gutter(axis, cell) : 0)) / sides[axis]))
    return within(within(null))
  }

  /**
   * Show a window [top, bottom, left, right], or all.
   * @param {MatrixWindow | null} window
   */
  show(window) {
    const [top, bottom, left, right] = window ?? [0, this.extent[0], 0, this.extent[1]]
    this.stop()
    const middle = [(top + bottom) / 2, (left + right) / 2]
    this.cell = this.fitting([bottom - top, right - left])
    this.origin = AXES.map((axis) => (this.stage[axis] + this.gutter(axis)) / 2 - middle[axis] * this.cell[axis])
    this.atHome = !window
    this.confine()
  }

  /** @type {(factor: number, point: PerAxis) => void} */
  zoom(factor, point) {
    const home = this.fitting(this.extent), before = this.cell
    this.stop()
    this.cell = this.shaped(AXES.map((axis) => Math.max(before[axis] * factor, home[axis])))
    this.origin = AXES.map((axis) => point[axis] - (point[axis] - this.origin[axis]) * this.cell[axis] / before[axis])
    this.atHome = AXES.every((axis) => this.cell[axis] <= home[axis] * 1.0001)
    this.confine()
  }

  /**
   * Come to the present scale from an earlier one, calling `paint` on the way.
   * @type {(from: PerAxis, paint: () => void) => void}
   */
  glide(from, paint) {
    const to = this.cell, start = performance.now()
    if (String(from) === String(to) || matchMedia("(prefers-reduced-motion: reduce)").matches) return
    const advance = () => {
      const left = Math.max(1 - (performance.now() - start) / GLIDE_MILLISECONDS, 0) ** 2
      this.cell = AXES.map((axis) => to[axis] * (from[axis] / to[axis]) ** left)
      this.gliding = left ? requestAnimationFrame(advance) : 0
      paint()
    }
    this.cell = from
    this.gliding = requestAnimationFrame(advance)
  }

  stop() {
    cancelAnimationFrame(this.gliding)
    this.gliding = 0
  }

  /** @param {PerAxis} by */
  pan(by) {
    this.origin = AXES.map((axis) => this.origin[axis] + by[axis])
    this.confine()
  }

  confine() {
    this.origin = AXES.map((axis) => {
      const start = this.gutter(axis), spare = this.stage[axis] - start - this.extent[axis] * this.cell[axis]
      return spare >= 0 ? start + (this.growing ? 0 : spare / 2) : Math.min(start, Math.max(this.origin[axis], start + spare))
    })
  }

  /** @type {(axis: number, place: number) => number} */
  pixel(axis, place) { return this.origin[axis] + place * this.cell[axis] }

  /** @type {(axis: number, pixel: number) => number} */
  place(axis, pixel) { return (pixel - this.origin[axis]) / this.cell[axis] }

  /**
   * A window as x, y, width and height on the stage.
   * @type {(window: MatrixWindow) => Box}
   */
  box([top, bottom, left, right]) {
    return [this.pixel(1, left), this.pixel(0, top), (right - left) * this.cell[1], (bottom - top) * this.cell[0]]
  }

  get window() {
    return AXES.flatMap((axis) => [
      Math.max(0, Math.floor(this.place(axis, this.gutter(axis)) + 1e-6)),
      Math.min(this.extent[axis], Math.ceil(this.place(axis, this.stage[axis]) - 1e-6)),
    ])
  }

  /**
   * Small cells stretch to fill the stage. Once they are large enough to be seen, they are square.
   * @param {PerAxis} cell
   */
  shaped(cell) {
    const limit = this.growing ? LARGEST_CELL : Math.min(Math.max(Math.min(...cell), NAMED_CELL), LARGEST_CELL)
    return cell.map((side) => Math.min(side, limit))
  }
}
