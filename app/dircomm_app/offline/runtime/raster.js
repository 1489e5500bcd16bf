// A window of a matrix as a picture: the twin of raster.py and shading.py in dircomm_core/pictures/geometry.
// It has to remain, since the pixels of every zoom and window of time cannot be stored in the file.
// Its colours and limits come from Python, and a test compares the pixels of the two.

import {KINDS} from "dircomm/offline/runtime/layout.js"
import {count} from "dircomm/views/common/elements.js"

function add(picture, window, size, {manyEdges}) {
  const [top, bottom, left, right] = window, sides = [bottom - top, right - left]
  const share = sides[0] * sides[1] / (picture.extent[0] * picture.extent[1])
  const pixels = picture.edgeCount * share > manyEdges ? 1 : 2
  const dot = sides.map((cells, axis) => Math.max(Math.round(cells / Math.max(size[axis] / pixels, 1)), 1))
  const [height, width] = sides.map((cells, axis) => Math.ceil(cells / dot[axis]))
  const amounts = new Float64Array(height * width * KINDS), totals = new Float64Array(height * width)
  const reach = [top, Math.min(top + height * dot[0], picture.extent[0]), left, Math.min(left + width * dot[1], picture.extent[1])]
  picture.cells(reach, (row, column, kind, weight) => {
    const at = Math.floor((row - top) / dot[0]) * width + Math.floor((column - left) / dot[1])
    amounts[at * KINDS + kind] += weight
    totals[at] += weight
  })
  return {amounts, totals, height, width, dot}
}

function rounded(amount, digits = 2) {
  const unit = 10 ** (Math.floor(Math.log10(amount)) + 1 - digits)
  return Number((Math.round(amount / unit) * unit).toPrecision(digits))
}

/** What the tones stand for, or null with no edge. */
function scaleOf(totals, weighted, {shades, quantiles, fewestFull, wash, floors}) {
  const filled = totals.filter((each) => each > 0).sort()
  if (!filled.length) return null
  const [low, high] = quantiles.map((share) => filled[Math.floor(share * (filled.length - 1))])
  const least = weighted ? rounded(low) : 1, floor = Math.min(Math.max(wash * totals.length / filled.length, floors[0]), floors[1])
  const isFlat = filled[0] === filled.at(-1) && (weighted || filled[0] === 1)
  const full = isFlat ? least : rounded(Math.max(high, fewestFull * least))
  const power = Math.min(Math.log(floor) / Math.log(least / full), 1)
  const tone = (amount) => isFlat ? floor : Math.min(Math.max((amount / full) ** power, floor), 1)
  return {least, full, isFlat, shade: (amount) => Math.round(tone(amount) * shades) - 1}
}

function compact(amount) {
  const power = [3, 2, 1].find((each) => amount >= 1000 ** each && amount < 1e12) ?? 0
  return `${Number((amount / 1000 ** power).toPrecision(6))}${["", "K", "M", "B"][power]}`
}

function keyOf({least, full, isFlat, shade}, weighted, colourOf) {
  const between = [1, 2].map((third) => least * (full / least) ** (third / 3))
    .map((each) => weighted ? rounded(each, 1) : Math.round(rounded(each))).filter((each) => least < each && each < full)
  return isFlat ? [] : [...new Set([least, ...between, full])].map((each) => [compact(each) + (each === full ? "+" : ""), colourOf(shade(each))])
}

const unitOf = (dot, weighted) => dot[0] * dot[1] === 1 ? "Weight of the edge"
  : `${weighted ? "Weight" : "Edges"} in a dot of ${dot.map(count).join(" × ")} nodes`

/**
 * The fields of a frame that `picture_fields` gives in the app.
 * `palette` has four bytes for each index, and `limits` is `raster.LIMITS`.
 */
export function render(picture, window, size, palette, limits) {
  const {weighted} = picture, {shades} = limits, {amounts, totals, height, width, dot} = add(picture, window, size, limits)
  const scale = scaleOf(totals, weighted, limits), unit = unitOf(dot, weighted)
  if (!scale) return {image: null, dot, unit, tones: [], weights: null}
  const isPlain = scale.isFlat && [0, 1].every((axis) => size[axis] / (window[2 * axis + 1] - window[2 * axis]) >= limits.singleCell)
  const bytes = Uint8Array.from(palette), colours = new Uint32Array(bytes.buffer), image = new ImageData(width, height)
  const indexOf = (kind, shade) => 1 + kind * (shades + 1) + shade
  const pixels = new Uint32Array(image.data.buffer), weights = []
  for (let at = 0; at < pixels.length; at++) {
    if (!totals[at]) continue
    const outside = amounts[at * KINDS], own = amounts[at * KINDS + 1], other = amounts[at * KINDS + 2]
    const kind = own >= Math.max(outside, other) ? 1 : other >= outside ? 2 : 0
    pixels[at] = colours[indexOf(kind, isPlain ? shades : scale.shade(totals[at]))]
    if (weighted) weights.push([at, totals[at]])
  }
  const colourOf = (shade) => `#${[0, 1, 2].map((at) => bytes[4 * indexOf(1, shade) + at].toString(16).padStart(2, "0")).join("")}`
  const canvas = Object.assign(document.createElement("canvas"), {width, height})
  canvas.getContext("2d", {willReadFrequently: true})?.putImageData(image, 0, 0)
  return {
    image: canvas.toDataURL(), dot, unit, tones: keyOf(scale, weighted, colourOf),
    weights: weighted ? Object.fromEntries(weights) : null,
  }
}
