// Counts by period as bars that stretch to fill their box.

import {h} from "dircomm/views/common/dom.js"

const GAP = 0.07, LOWEST = 0.04  // as shares of a bar's width and of the tallest

/**
 * `bounds` has the places from 0 to 1 at which the periods start, and the last ends.
 * Bars outside `window`, the first and last period, are faint.
 * @type {(counts: number[], bounds: number[], window: number[] | null) => SVGElement}
 */
export function bars(counts, bounds, window) {
  const most = Math.max(...counts), outlines = ["", ""]
  counts.forEach((count, period) => {
    if (!count) return
    const [start, end] = bounds.slice(period, period + 2).map((place) => 1000 * place), gap = GAP * (end - start)
    const top = 100 - 100 * Math.max(count / most, LOWEST), isOutside = window != null && (period < window[0] || period > window[1])
    outlines[Number(isOutside)] += `M${(start + gap).toFixed(1)} 100V${top.toFixed(1)}H${(end - gap).toFixed(1)}V100z`
  })
  return h("svg.bars", {viewBox: "0 0 1000 100", preserveAspectRatio: "none", "aria-hidden": true},
    h("path", {d: outlines[0]}), h("path", {d: outlines[1], style: "opacity: 0.28"}))
}

/** @type {(from: number, to: number) => string} */
export const stretch = (from, to) => `left: ${100 * from}%; width: ${100 * (to - from)}%`
