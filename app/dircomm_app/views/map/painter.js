// Paints a `Drawing` on the map's canvas.

import {emWidth} from "dircomm/views/common/labels.js"

const TYPE = 0.82  // of the canvas's font size

export class Painter {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
    this.style = getComputedStyle(canvas)  // live: it follows the theme
    this.colours = /** @type {string[]} */ ([])
    this.textSize = this.unit = this.lineHeight = 1
  }

  /** Clear it for a picture of this size, and give the pixels of a drawing's em. */
  begin(stage) {
    const [width, height] = stage
    const size = {width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio)}
    if (this.canvas.width === size.width && this.canvas.height === size.height) this.pen.reset()
    else Object.assign(this.canvas, size)
    this.pen.scale(devicePixelRatio, devicePixelRatio)
    Object.assign(this.pen, {textAlign: "center", textBaseline: "middle", lineJoin: "round"})
    this.textSize = TYPE * parseFloat(this.style.fontSize)
    this.pen.font = this.font(false)
    return this.unit = emWidth(this.pen, this.textSize, false)
  }

  colour(token) { return this.style.getPropertyValue(`--${token}`) }

  hue({tier, row}) { return tier.hues[row] < 0 ? this.colour("harvested") : this.colours[tier.hues[row] % this.colours.length] }

  font(isBold) { return `${isBold ? 650 : 450} ${this.textSize}px ${this.style.fontFamily}` }

  /** Start the path of a region, an arrow or a circle. */
  trace(shape) {
    const {pen, unit} = this, {outline, centre, radius} = shape
    pen.beginPath()
    if (outline) for (const [x, y] of outline) pen.lineTo(x * unit, y * unit)
    else pen.arc(centre[0] * unit, centre[1] * unit, radius * unit, 0, 2 * Math.PI)
    pen.closePath()
  }

  fill(fillStyle, globalAlpha) { Object.assign(this.pen, {fillStyle, globalAlpha}).fill() }

  stroke(strokeStyle, globalAlpha, lineWidth) { Object.assign(this.pen, {strokeStyle, globalAlpha, lineWidth}).stroke() }

  paint(drawing, {colours, lineHeight}, hovered) {
    Object.assign(this, {colours, lineHeight})
    const {selected, followed, arrows} = drawing, ofRegions = drawing.depth < drawing.places.length - 1
    const ends = new Set((followed ? [followed] : selected ? arrows : []).flatMap(({from, to}) => [from, to]))
    const isFaint = (place) => ends.size > 0 && !ends.has(place) && place !== selected && !followed?.from.outline && !followed?.to.outline
    for (const region of drawing.regions) {
      this.trace(region)
      this.fill(this.hue(region), 0.1)
      if (ends.has(region)) this.stroke(this.hue(region), 1, 2)
      else if (region.depth === drawing.depth) this.stroke(this.hue(region), 0.55, 1)
    }
    for (const circle of drawing.circles) this.circle(circle, isFaint(circle) || (ofRegions && circle.tier.hues[circle.row] >= 0) ? 0.45 : 1)
    for (const arrow of [...arrows].reverse()) if (arrow !== followed) this.arrow(arrow, selected, followed ? 0.3 : 0.85)
    if (followed) this.mark(followed, "selected")
    if (selected) this.mark(selected, "selected")
    if (hovered) this.mark(hovered, "ink")
    for (const label of drawing.labels) this.label(label, label.kind !== "circle" || drawing.marked.includes(label.place), label.kind !== "heading" && isFaint(label.place))
  }

  /** In a window of time, it is filled as far as its edges date from it. */
  circle(circle, strength) {
    const hue = this.hue(circle), share = circle.tier.shares?.[circle.row]
    this.trace(circle)
    this.fill(hue, (share == null ? 0.36 : 0.05) * strength)
    this.stroke(hue, (share == null ? 0.95 : 0.5) * strength, circle.radius > 0.5 ? 1 : 0.6)
    if (share) {
      this.trace({centre: circle.centre, radius: circle.radius * Math.sqrt(share)})
      this.fill(hue, 0.55 * strength)
    }
  }

  arrow(arrow, selected, strength) {
    const own = arrow.from === selected ? "selected" : arrow.to === selected ? "comparison" : null
    this.trace(arrow)
    this.fill(this.colour(own ?? (arrow.strong ? "outline" : "chance")), strength * (arrow.strong ? 1 : 0.6))
  }

  mark(thing, token) {
    const colour = this.colour(token)
    this.trace(thing)
    if (token === "selected") this.stroke(colour, 0.22, 9)
    if (thing.tip) this.fill(colour, 1)
    this.stroke(colour, 1, thing.tip ? 1 : 2)
  }

  label({kind, place, text, centre, size}, isBold, isFaint) {
    const {pen, unit} = this, [x, y] = centre.map((value) => value * unit), surface = this.colour("surface")
    const room = (size[0] - (kind === "heading" ? 0.7 : 0)) * unit  // a wider font than Python allowed for is narrowed
    if (kind === "heading") {
      pen.beginPath()
      pen.roundRect(x - size[0] * unit / 2 + 1, y - size[1] * unit / 2 + 1, size[0] * unit - 2, size[1] * unit - 2, 0.45 * unit)
      this.fill(surface, 0.94)
      this.stroke(this.hue(place), 1, 1.2)
    }
    Object.assign(pen, {font: this.font(isBold), strokeStyle: surface, fillStyle: this.colour(isFaint ? "muted" : "ink"), lineWidth: 0.28 * unit})
    text.split("\n").forEach((line, at, lines) => {
      const down = y + (at - (lines.length - 1) / 2 + 0.04) * this.lineHeight * this.textSize
      Object.assign(pen, {globalAlpha: 0.65}).strokeText(line, x, down, room)
      Object.assign(pen, {globalAlpha: 1}).fillText(line, x, down, room)
    })
  }
}
