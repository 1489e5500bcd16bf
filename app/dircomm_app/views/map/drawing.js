// Cuts the map of dircomm_core/pictures/geometry/map_drawing.py to a view, and finds what is under the pointer.
// Python has ranked the arrows and shaped them. This remains so that the canvas can move with no Python.
// Lengths are in ems, and points are [x, y].

import {overlap, shownLabels} from "dircomm/views/common/labels.js"

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])

/** Python's `ARROW` between two circles, for this share of the heaviest weight. */
function outlineOf(from, to, share, {curve, thin, thick, leaves, gap, shortest}) {
  const heading = Math.atan2(to.centre[1] - from.centre[1], to.centre[0] - from.centre[0])
  const rim = ({centre: [x, y], radius}, angle) => [x + (radius + gap) * Math.cos(angle), y + (radius + gap) * Math.sin(angle)]
  const start = rim(from, heading + leaves), tip = rim(to, heading + Math.PI - leaves), length = Math.max(distance(start, tip), shortest)
  const dx = tip[0] - start[0], dy = tip[1] - start[1]
  return curve.map((point, at) => {
    const along = point[0] + (thin[at][0] + share * thick[at][0]) / length, aside = point[1] + (thin[at][1] + share * thick[at][1]) / length
    return [start[0] + dx * along - dy * aside, start[1] + dy * along + dx * aside]
  })
}

/** How far a point is from a line of points. */
function distanceTo([x, y], points) {
  return Math.min(...points.slice(1).map(([bx, by], at) => {
    const [ax, ay] = points[at], dx = bx - ax, dy = by - ay
    const along = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1)
    return Math.hypot(x - ax - along * dx, y - ay - along * dy)
  }))
}

const isInside = ([x, y], outline) => outline.every(([ax, ay], at) => {
  const [bx, by] = outline[(at + 1) % outline.length]
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax) >= -1e-6
})

export class Drawing {
  /** `view` is a `Viewport` with its magnification. `selected` is a community's index, and `arrow` is [levels above, sender, receiver]. */
  constructor({tiers, arrowShape, mostArrows}, view, {selected, arrow}) {
    this.size = view.size
    this.places = tiers.map((tier) => tier.indices.map((index, row) => ({
      tier, row, index, centre: view.place([tier.x[row], tier.y[row]]), radius: tier.radii[row] * view.scale,
    })))
    this.circles = this.places.at(-1)
    this.regions = tiers.flatMap((tier, depth) => tier.outlines.map(([row, points]) =>
      Object.assign(this.places[depth][row], {depth, outline: points.map(view.place)})))
    const asked = tiers.findIndex((tier) => tier.above === arrow?.[0]), zoomed = tiers.findLastIndex(({opens}) => view.magnified >= opens)
    this.selected = this.circles.find(({index}) => index === selected)
    this.depth = asked >= 0 ? asked : this.selected ? tiers.length - 1 : zoomed
    const own = this.depth === tiers.length - 1 ? this.selected : null
    const arrows = this.arrowsInView(tiers[this.depth].arrows, own, asked >= 0 ? arrow : null, mostArrows)
    const heaviest = Math.max(...arrows.map(({weight}) => weight))
    this.arrows = arrows.map((each) => {
      const outline = outlineOf(each.from, each.to, each.weight / heaviest, arrowShape)
      return {...each, outline, tip: outline[outline.length >> 1]}
    })
    this.followed = this.arrows.find((each) => each.isFollowed)
    this.marked = this.followed ? [this.followed.from, this.followed.to] : own ? [own] : []
    const first = [...this.marked, ...own ? arrows.flatMap(({from, to}) => [from, to]) : []].map(({tier, row}) => tier.labels[row])
    this.labels = shownLabels(tiers[zoomed].labels, view, first).map((each) => ({...each, place: this.places[each.owner[0]][each.owner[1]]}))
  }

  sees({centre}) { return centre.every((value, at) => value >= 0 && value <= this.size[at]) }

  /** The first with both ends in view, or else of the selected circle, and the followed one. */
  arrowsInView({from: starts, to: ends, matters, edges, weight, ratio, strong}, own, followed, [most, mostOwn]) {
    const places = this.places[this.depth], chosen = []
    let room = own ? mostOwn : Math.min(most, 2 * places.filter((each) => this.sees(each)).length)
    starts.forEach((start, row) => {
      const from = places[start], to = places[ends[row]], isFollowed = from.index === followed?.[1] && to.index === followed[2]
      const wanted = room > 0 && (own ? from === own || to === own : matters[row] && this.sees(from) && this.sees(to))
      if (wanted) room--
      if (wanted || isFollowed) chosen.push({from, to, isFollowed, edges: edges[row], weight: weight[row], ratio: ratio[row], strong: strong[row]})
    })
    return chosen
  }

  /** The arrow, circle or region at a point. */
  at(point) {
    const gaps = this.arrows.map((each) => distanceTo(point, each.outline)), nearest = Math.min(...gaps)
    const circle = this.circles.find((each) => distance(point, each.centre) <= Math.max(each.radius, 0.35))
    if (nearest < (circle ? 0.25 : 0.5)) return this.arrows[gaps.indexOf(nearest)]
    const label = this.labels.find((each) => overlap(each, {centre: point, size: [0, 0]}))
    return (label?.place.outline && label.place) || circle || label?.place || this.regions.findLast((each) => isInside(point, each.outline))
  }
}
