// Points and lines on two axes, in place of the app's Bokeh plots.

import {h, patch} from "dircomm/views/common/dom.js"

const REACH = 12  // pixels from the pointer to a point
const compact = (number) => number.toLocaleString("en", {notation: "compact"}).toLowerCase()

/** An axis for sizes, which leaves room around them. */
export function sizeAxis(sizes, label) {
  const low = sizes.reduce((a, b) => Math.min(a, b), sizes[0] ?? 1) / 1.6
  const high = sizes.reduce((a, b) => Math.max(a, b), sizes[0] ?? 800) * 1.8
  const ticks = [...Array(10).keys()].flatMap((power) => (high / low < 100 ? [1, 2, 5] : [1]).map((each) => each * 10 ** power))
  return {low, high, label, log: true, ticks: ticks.filter((each) => each >= low && each <= high)}
}

const MARKERS = {
  circle: (pen, x, y, radius) => pen.arc(x, y, radius, 0, 2 * Math.PI),
  diamond(pen, x, y, radius) {
    for (const [across, down] of [[0, -1], [0.7, 0], [0, 1], [-0.7, 0], [0, -1]]) pen.lineTo(x + across * radius, y + down * radius)
  },
  x(pen, x, y, radius) {
    for (const side of [-radius, radius]) { pen.moveTo(x - radius, y - side); pen.lineTo(x + radius, y + side) }
  },
}

/**
 * `plan()` gives the axes `x` and `y`, and `layers` from the back to the front. A layer has
 * `points` and its look; a point has `x` and `y`, and may have a `colour`, a `tip` and a `pick`.
 */
export function chart(label, plan) {
  const canvas = h("canvas", {role: "img", "aria-label": label}), tip = h("div.tip.popover.small", {hidden: true})
  const element = h("div.chart", {}, canvas, tip), style = getComputedStyle(canvas)
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"))
  const colour = (token) => token.startsWith("#") ? token : style.getPropertyValue(`--${token}`)
  let targets = [], drawn = ""

  function drawAxes(x, y, width, height, unit) {
    const [left, right, top, bottom] = [2.5 * unit, width - 0.6 * unit, 0.4 * unit, height - 2.5 * unit]
    const scale = ({low, high, log}, from, to) => (value) =>
      from + (to - from) * (log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low))
    const across = scale(x, left, right), up = scale(y, bottom, top)
    Object.assign(pen, {font: `${0.8 * unit}px ${style.fontFamily}`, textBaseline: "middle", fillStyle: colour("line")})
    for (const tick of x.ticks) pen.fillRect(Math.round(across(tick)), top, 1, bottom - top)
    for (const tick of y.ticks) pen.fillRect(left, Math.round(up(tick)), right - left, 1)
    Object.assign(pen, {fillStyle: colour("muted"), textAlign: "right"})
    const isCrowded = bottom - top < 1.25 * unit * y.ticks.length
    for (const tick of y.ticks.filter((_, at) => !isCrowded || at % 2 === 0)) pen.fillText(String(tick), left - 0.4 * unit, up(tick))
    pen.textAlign = "center"
    for (const tick of x.ticks) pen.fillText(compact(tick), across(tick), bottom + 0.7 * unit)
    pen.fillText(x.label, (left + right) / 2, bottom + 1.85 * unit)
    return (point) => ({...point, left: across(point.x), top: up(point.y)})
  }

  function drawLayer(points, {marker = "circle", size = 0, line = 0, rim = 1, fill = 1, opacity = 1, ...look}, zoom) {
    Object.assign(pen, {strokeStyle: colour(look.colour), lineWidth: line * zoom, globalAlpha: opacity, lineJoin: "round"})
    pen.beginPath()
    for (const {left, top} of line ? points : []) pen.lineTo(left, top)
    pen.stroke()
    for (const point of size ? points : []) {
      const ink = colour(point.colour ?? look.colour)
      pen.beginPath()
      MARKERS[marker](pen, point.left, point.top, size * zoom / 2)
      Object.assign(pen, {fillStyle: ink, strokeStyle: ink, lineWidth: rim * zoom, globalAlpha: fill}).fill()
      Object.assign(pen, {globalAlpha: opacity}).stroke()
    }
  }

  /** `state` has all that the plan depends on, so that many points are not drawn in vain. */
  function draw(state) {
    const {clientWidth: width, clientHeight: height} = element, ratio = devicePixelRatio
    const unit = parseFloat(style.fontSize), wanted = JSON.stringify([state, width, height, ratio, unit, colour("ink")])
    if (!width || !height || wanted === drawn) return
    drawn = wanted
    const {x, y, layers} = plan()
    Object.assign(canvas, {width: Math.round(width * ratio), height: Math.round(height * ratio)})
    pen.scale(ratio, ratio)
    const place = drawAxes(x, y, width, height, unit)
    targets = layers.flatMap(({points, ...look}) => {
      const placed = points.filter((point) => point.y != null).map(place)
      drawLayer(placed, look, Math.max(unit / 16, 1))
      return placed.filter((point) => point.tip)
    })
    Object.assign(canvas, {targets})  // for tests
  }

  function nearest({offsetX, offsetY}) {
    const distance = (point) => point ? Math.hypot(point.left - offsetX, point.top - offsetY) : REACH
    return targets.reduce((best, point) => distance(point) <= distance(best) ? point : best, null)
  }

  canvas.onpointermove = (event) => {
    const point = nearest(event)
    tip.hidden = !point
    canvas.style.cursor = point?.pick ? "pointer" : ""
    if (!point) return
    const [title, detail] = point.tip()
    patch(tip, h("strong.clip", {}, title), h("div.muted", {}, detail))
    tip.style.left = `${Math.min(point.left - tip.offsetWidth / 2, element.clientWidth - tip.offsetWidth)}px`
    tip.style.top = `${point.top + REACH}px`
  }
  canvas.onpointerleave = () => { tip.hidden = true }
  canvas.onclick = (event) => nearest(event)?.pick?.()
  return {element, draw}
}
