// The score of each step against its size, for a path and for its rival under the other penalty.

import {h, patch} from "dircomm/views/common/dom.js"
import {count} from "dircomm/views/common/elements.js"

export const PENALTIES = {"l0": "L0", "elastic-net": "Elastic net"}
const REACH = 24  // pixels within which a click picks a step

/**
 * Gives the `plot`, and `show(step)`, which moves its dot. `pick` is told of a click near a step.
 * @param {PathCurve} own
 * @param {PathCurve | null} rival
 * @param {(curve: PathCurve, step: number) => void} pick
 */
export function curves(own, rival, pick) {
  const all = rival ? [rival, own] : [own]
  const sizes = all.flatMap((each) => each.sizes), scores = all.flatMap((each) => each.scores)
  const least = Math.min(...sizes) / 1.15, most = Math.max(...sizes) * 1.15
  const top = Math.max(...scores) > 0.5 ? Math.max(...scores, 1) : 0.5
  const x = (size) => 100 * Math.log(size / least) / Math.log(most / least), y = (score) => 100 * (1 - score / top)
  const place = (curve, at) => [x(curve.sizes[at]), y(curve.scores[at])]
  const mark = (name, curve, at) => {
    const [left, down] = place(curve, at)
    const title = `${PENALTIES[curve.penalty]}, step ${at + 1}: ${count(curve.sizes[at])} members, ${curve.scores[at].toFixed(3)}`
    return h("i", {class: name, title, "data-step": at, style: `left: ${left}%; top: ${down}%`})
  }
  const line = (curve) => h("svg", {viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": true},
    h("path", {d: `M${curve.sizes.map((_, at) => place(curve, at)).join("L")}`}))

  function onclick(event) {
    const box = event.currentTarget.getBoundingClientRect()
    const distance = (/** @type {number[]} */ [left, down]) =>
      Math.hypot(box.x + box.width * left / 100 - event.clientX, box.y + box.height * down / 100 - event.clientY)
    // Where the two run together, the path on the slider wins.
    const [nearest] = all.flatMap((curve) => curve.sizes.map((_, at) =>
      ({curve, at, far: distance(place(curve, at)) + (curve === own ? 0 : 4)}))).sort((a, b) => a.far - b.far)
    if (nearest.far < REACH) pick(nearest.curve, nearest.at)
  }

  const dot = h("div")
  const plot = h("div.plot", {onclick},
    h("div.ticks.muted", {},
      (top < 1 ? [0, 0.25, 0.5] : [0, 0.5, 1]).map((score) => h("span.y", {style: `top: ${y(score)}%`}, h("b", {}, score))),
      sizeTicks(least, most).map((size) => h("span.x", {style: `left: ${x(size)}%`}, count(size))),
      h("span.name", {}, "size")),
    h("div.rival", {}, rival && [line(rival), rival.dips.map((at) => mark("ring", rival, at))]),
    h("div.own", {}, line(own), own.sizes.map((_, at) => mark("step", own, at)), own.dips.map((at) => mark("ring", own, at))),
    dot)
  return {plot, show: (step) => patch(dot, mark("current", own, step))}
}

/** @type {(least: number, most: number) => number[]} */
function sizeTicks(least, most) {
  const leading = most / least < 5 ? [1, 1.5, 2, 3, 5, 7] : most / least < 200 ? [1, 2, 5] : [1]
  const round = [...Array(10).keys()].flatMap((power) => leading.map((each) => each * 10 ** power))
  return round.filter((size) => Number.isInteger(size) && size >= least && size <= most)
}
