// Which part of the map is on the stage. The map reaches from −1 to 1, and points are [x, y].

const REACH = 1.05, CLOSEST = 80
const PARTS = 10_000  // a window is [top, bottom, left, right] in these parts of the map's radius

export class Camera {
  /** In pixels. */ stage = [0, 0]
  centre = [0, 0]
  magnified = 1

  get atHome() { return this.magnified === 1 }

  /** The pixels of the map's radius. */
  get scale() { return this.magnified * Math.min(...this.stage) / 2 / REACH }

  get window() {
    const [x, y] = this.centre, reach = REACH / this.magnified
    return this.atHome ? null : [y - reach, y + reach, x - reach, x + reach].map((side) => Math.round(side * PARTS))
  }

  pixel(point) { return point.map((value, at) => (value - this.centre[at]) * this.scale + this.stage[at] / 2) }

  place(pixel) { return pixel.map((value, at) => (value - this.stage[at] / 2) / this.scale + this.centre[at]) }

  show(window) {
    const [top, bottom, left, right] = window?.map((side) => side / PARTS) ?? [-REACH, REACH, -REACH, REACH]
    this.surround([[left, top], [right, bottom]], 1)
  }

  /** Show these points, with this many times the room that they need. */
  surround(points, room) {
    const sides = [0, 1].map((at) => [Math.min, Math.max].map((most) => most(...points.map((point) => point[at]))))
    this.go(sides.map(([low, high]) => (low + high) / 2), 2 * REACH / room / Math.max(...sides.map(([low, high]) => high - low)))
  }

  go(centre, magnified) {
    this.magnified = magnified > 1.001 ? Math.min(magnified, CLOSEST) : 1
    const slack = REACH * (1 - 1 / this.magnified ** 2)
    this.centre = centre.map((value) => Math.min(Math.max(value, -slack), slack))
  }

  /** The pixel stays over the same point. */
  zoom(factor, pixel = this.stage.map((side) => side / 2)) {
    const point = this.place(pixel), magnified = Math.min(Math.max(this.magnified * factor, 1), CLOSEST)
    this.go(point.map((value, at) => value + (this.centre[at] - value) * this.magnified / magnified), magnified)
  }

  pan(by) { this.go(this.centre.map((value, at) => value - by[at] / this.scale), this.magnified) }
}
