// A window of a matrix as a picture: the counterpart of dircomm_core/layout/raster.py.
// Its colours and limits come from there, and a test compares the pixels of the two.

import {KINDS} from "dircomm/offline/runtime/layout.js"

function count(picture, window, size, {manyEdges}) {
  const [top, bottom, left, right] = window, rows = bottom - top, columns = right - left
  const share = rows * columns / (picture.extent[0] * picture.extent[1])
  const dot = picture.edgeCount * share > manyEdges ? 1 : 2
  const [height, width] = [rows, columns].map((cells, axis) => Math.min(cells, Math.max(Math.floor(size[axis] / dot), 1)))
  const counts = new Uint32Array(height * width * KINDS), down = height / rows, across = width / columns
  picture.cells(window, (row, column, kind) => {
    counts[(Math.floor((row - top + 0.5) * down) * width + Math.floor((column - left + 0.5) * across)) * KINDS + kind]++
  })
  return {counts, height, width}
}

/** Palette indices, or null with no edge. A pixel takes its commonest kind. */
function shade(counts, {shades, fewCells}) {
  const indices = new Uint8Array(counts.length / KINDS)
  let least = Infinity, most = 0
  for (let at = 0; at < counts.length; at += KINDS) {
    const total = counts[at] + counts[at + 1] + counts[at + 2]
    if (total) { least = Math.min(least, total); most = Math.max(most, total) }
  }
  if (!most) return null
  const isFlat = most <= fewCells || most === least, span = Math.log1p(most - least)
  for (let at = 0; at < counts.length; at += KINDS) {
    const outside = counts[at], own = counts[at + 1], other = counts[at + 2], total = outside + own + other
    if (!total) continue
    const kind = own >= Math.max(outside, other) ? 1 : other >= outside ? 2 : 0
    const strength = isFlat ? 255 : Math.floor(255 * Math.log1p(total - least) / span)
    indices[at / KINDS] = 1 + kind * shades + Math.floor(strength * shades / 256)
  }
  return indices
}

/**
 * A PNG as a data URL, or null for a window with no edge.
 * `palette` has four bytes for each index, and `limits` is `raster.LIMITS`.
 */
export function render(picture, window, size, palette, limits) {
  const {counts, height, width} = count(picture, window, size, limits), indices = shade(counts, limits)
  if (!indices) return null
  const colours = new Uint32Array(Uint8Array.from(palette).buffer), image = new ImageData(width, height)
  const pixels = new Uint32Array(image.data.buffer)
  for (let at = 0; at < pixels.length; at++) pixels[at] = colours[indices[at]]
  const canvas = Object.assign(document.createElement("canvas"), {width, height})
  canvas.getContext("2d", {willReadFrequently: true})?.putImageData(image, 0, 0)
  return canvas.toDataURL()
}
