// What the map shows at one zoom: the counterpart of dircomm_core/mapping/drawing.py.
// Lengths are in units of the type size, and points are [x, y].

export const LINE_HEIGHT = 1.15
const NAMED = 0.45  // the radius from which a circle may have a name
const ROOM_FOR_ARROW = 100, ROOM_FOR_NAME = 65  // square units of the picture
const MOST_OF_SELECTED = 24

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])
const meet = (a, b) => [0, 1].every((at) => 2 * Math.abs(a.centre[at] - b.centre[at]) < a.size[at] + b.size[at])

/** An arrow that widens to its head. It bends to its right, so that the arrow back takes another way. */
function shape(from, to, width) {
  const bendOf = ([ax, ay], [bx, by], share) => [(ax + bx) / 2 - share * (by - ay), (ay + by) / 2 + share * (bx - ax)]
  const towards = bendOf(from.centre, to.centre, 0.16)
  const [start, tip] = [from, to].map(({centre, radius}) => centre.map((value, at) => value + (towards[at] - value) / distance(towards, centre) * (radius + 0.15)))
  const length = distance(start, tip), bend = bendOf(start, tip, 0.13), last = 1 - Math.min((0.55 + 1.1 * width) / length, 0.6)
  const spine = Array.from({length: 25}, (_, step) => {
    const t = last * step / 24, [dx, dy] = [0, 1].map((at) => (1 - t) * (bend[at] - start[at]) + t * (tip[at] - bend[at]))
    const [x, y] = [0, 1].map((at) => (1 - t) ** 2 * start[at] + 2 * t * (1 - t) * bend[at] + t ** 2 * tip[at]), angle = Math.atan2(dy, dx)
    return (across) => [x - across * Math.sin(angle), y + across * Math.cos(angle)]
  })
  const side = (sign) => [...spine.map((at, step) => at(sign * width * (0.15 + 0.35 * step / 24))), spine[24](sign * (0.22 + 0.85 * width))]
  return {tip, width, spine: [...spine.map((at) => at(0)), tip], outline: [...side(1), tip, ...side(-1).reverse()]}
}

/** How far a point is from a line of points. */
export function distanceTo([x, y], points) {
  return Math.min(...points.slice(1).map(([bx, by], at) => {
    const [ax, ay] = points[at], dx = bx - ax, dy = by - ay
    const along = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1)
    return Math.hypot(x - ax - along * dx, y - ay - along * dy)
  }))
}

export const isInside = ([x, y], outline) => outline.every(([ax, ay], at) => {
  const [bx, by] = outline[(at + 1) % outline.length]
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax) >= -1e-6
})

export class Drawing {
  /**
   * `place` takes a point of the map into the picture, which has `size`. `measure` gives a text's width.
   * `selected` is a community's index, and `arrow` is [levels above, sender, receiver].
   */
  constructor(tiers, {place, scale, size, measure}, {selected, arrow}) {
    this.size = size
    this.measure = measure
    this.places = tiers.map((tier) => tier.indices.map((index, row) => ({
      tier, row, index, centre: place([tier.x[row], tier.y[row]]), radius: tier.radii[row] * scale,
    })))
    this.circles = this.places.at(-1)
    this.regions = tiers.flatMap((tier, depth) => tier.outlines.map(([row, xs, ys]) =>
      Object.assign(this.places[depth][row], {depth, outline: xs.map((x, at) => place([x, ys[at]]))})))
    const followed = tiers.findIndex((tier) => tier.above === arrow?.[0])
    this.selected = this.circles.find(({index}) => index === selected)
    this.depth = followed >= 0 ? followed : this.selected ? tiers.length - 1 : tiers.findLastIndex(({opens}) => scale >= opens)
    this.arrows = this.chooseArrows(tiers[this.depth].arrows, followed >= 0 ? arrow : null)
    this.followed = this.arrows.find((each) => each.isFollowed)
    this.labels = []
    this.placeLabels(tiers.findLastIndex(({opens}) => scale >= opens))
  }

  sees({centre}) { return centre.every((value, at) => value >= 0 && value <= this.size[at]) }

  chooseArrows(flows, followed) {
    const places = this.places[this.depth], own = this.selected?.tier === places[0]?.tier ? this.selected : null, chosen = []
    const most = own ? MOST_OF_SELECTED : Math.min(this.size[0] * this.size[1] / ROOM_FOR_ARROW, 2 * places.filter((each) => this.sees(each)).length)
    flows.from.forEach((start, row) => {
      const from = places[start], to = places[flows.to[row]]
      const isFollowed = from.index === followed?.[1] && to.index === followed[2]
      const wanted = own ? from === own || to === own : flows.matters[row] && this.sees(from) && this.sees(to)
      if (isFollowed || (wanted && chosen.length + 1 <= most)) {
        const {edges, weight, ratio, strong} = flows
        chosen.push({from, to, isFollowed, edges: edges[row], weight: weight[row], ratio: ratio[row], strong: strong[row]})
      }
    })
    const heaviest = Math.max(...chosen.map(({weight}) => weight))
    return chosen.map((each) => ({...each, ...shape(each.from, each.to, 0.08 + 0.6 * each.weight / heaviest)}))
  }

  /** The names of what is chosen come first, then those of the outer regions, then the rest by size. */
  placeLabels(depth) {
    const marked = this.followed ? [this.followed.from, this.followed.to] : this.selected ? [this.selected] : []
    const partners = this.selected ? this.arrows.flatMap(({from, to}) => [from, to]) : []
    const named = this.places[depth].filter((each) => each.radius >= NAMED && this.sees(each))
    const most = this.size[0] * this.size[1] / ROOM_FOR_NAME
    for (const place of marked) this.label(place, named, true)
    if (depth) this.regions.filter((each) => each.depth === 0 && !marked.includes(each)).forEach((each) => this.heading(each))
    for (const place of new Set([...partners, ...named.slice(0, most)])) if (!marked.includes(place)) this.label(place, named, Boolean(place.outline) && !depth)
  }

  heading(place) {
    const [xs, ys] = [0, 1].map((at) => place.outline.map((point) => point[at]))
    const lines = [place.tier.labels[place.row].join(" ")], size = [this.measure(lines[0], true) + 0.9, 1.5]
    const [left, right] = [Math.max(Math.min(...xs), 0), Math.min(Math.max(...xs), this.size[0])]
    const [top, bottom] = [Math.max(Math.min(...ys) + 0.2, size[1] / 2), Math.min(Math.max(...ys) - 0.6, this.size[1] - size[1] / 2)]
    const rims = bottom - top < size[1] ? [] : [top, bottom].map((y) => [(left + right) / 2, y])
    if (right - left > 0.6 * size[0]) this.put({place, lines, size, isBold: true, isHeading: true}, rims)
  }

  label(place, others, isBold) {
    if (!this.sees(place)) return
    const lines = place.tier.labels[place.row], {centre, radius} = place
    const size = [Math.max(...lines.map((line) => this.measure(line, isBold))) + 0.4, LINE_HEIGHT * lines.length + 0.2]
    // On another circle, it would be taken for that one's name.
    const beside = [1, -1].map((sign) => [centre[0], centre[1] + sign * (radius + size[1] / 2)])
      .filter((at) => !others.some((other) => other !== place && meet({centre: at, size}, {centre: other.centre, size: [0, 0.4]})))
    const choices = radius >= 0.42 * size[0] ? [centre] : radius >= 0.25 * size[0] ? [centre, ...beside] : [...beside, centre]
    const inward = ([x, y]) => [Math.min(Math.max(x, size[0] / 2), this.size[0] - size[0] / 2), y]
    this.put({place, lines, size, isBold, isHeading: false}, choices.map(inward))
  }

  /** At the first place that is free, and if possible clear of the arrows' heads. */
  put(label, centres) {
    const fits = ({centre, size}) => centre.every((value, at) => value >= size[at] / 2 - 1e-6 && value <= this.size[at] - size[at] / 2 + 1e-6)
    const free = centres.map((centre) => ({...label, centre})).filter((each) => fits(each) && !this.labels.some((other) => meet(each, other)))
    const best = free.find((each) => !this.arrows.some(({tip}) => meet(each, {centre: tip, size: [0.3, 0.3]}))) ?? free[0]
    if (best) this.labels.push(best)
  }

  /** The arrow, circle or region at a point. */
  at(point) {
    const gaps = this.arrows.map((each) => distanceTo(point, each.spine) - each.width / 2), nearest = Math.min(...gaps)
    const circle = this.circles.find((each) => distance(point, each.centre) <= Math.max(each.radius, 0.35))
    if (nearest < (circle ? 0.1 : 0.45)) return this.arrows[gaps.indexOf(nearest)]
    const label = this.labels.find((each) => meet(each, {centre: point, size: [0, 0]}))
    return (label?.place.outline && label.place) || circle || label?.place || this.regions.findLast((each) => isInside(point, each.outline))
  }
}
