// Cuts the labels of dircomm_core/pictures/geometry/labels.py to a view, as its `shown_labels` does.
// Python has chosen their texts, sizes, places and zooms. This remains so that a canvas can move with no Python.

const SLACK = 1e-3  // ems: boxes that only touch do not overlap
const SAMPLE = "the quick brown fox", SAMPLE_EMS = 9.44, BOLD = 1.08  // by `text_width`

/**
 * The pixels to count as one em of a label's width: more than the type size in a wide font.
 * @type {(pen: CanvasRenderingContext2D, size: number, isBold: boolean) => number}
 */
export const emWidth = (pen, size, isBold) => Math.max(size, pen.measureText(SAMPLE).width / SAMPLE_EMS / (isBold ? BOLD : 1))

/** @type {(a: Extent, b: Extent) => boolean} */
export const overlap = (a, b) => Math.abs(a.centre[0] - b.centre[0]) + SLACK < (a.size[0] + b.size[0]) / 2 && Math.abs(a.centre[1] - b.centre[1]) + SLACK < (a.size[1] + b.size[1]) / 2

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.max(Math.min(value, most), least)

/**
 * The label at the first of its spots that is in view and free.
 * @type {(label: Label, view: Viewport, taken: Extent[]) => Label & Extent | undefined}
 */
function placed(label, {place, size: [width, height]}, taken) {
  const {bounds, size} = label, [start, end] = [place(bounds.slice(0, 2)), place(bounds.slice(2))], half = size.map((side) => side / 2)
  const left = Math.max(start[0], 0), top = Math.max(start[1], 0), wide = Math.min(end[0], width) - left, high = Math.min(end[1], height) - top
  for (const [x, y, across, down, leastWide, leastHigh] of wide > 0 && high > 0 ? label.spots : []) {
    const centre = [left + x * wide + across * half[0], top + y * high + down * half[1]]
    if (!across) centre[0] = clamp(centre[0], half[0], width - half[0])
    const isInView = Math.min(centre[0], width - centre[0]) > half[0] - SLACK && Math.min(centre[1], height - centre[1]) > half[1] - SLACK
    const applies = wide >= leastWide * size[0] && high >= leastHigh * size[1]
    if (isInView && applies && !taken.some((other) => overlap({centre, size}, other))) return {...label, centre}
  }
}

/**
 * The labels that show, with their centres in ems. The `marked` ones come first, and show at any zoom.
 * @type {(labels: Label[], view: Viewport, marked: Label[]) => (Label & Extent)[]}
 */
export function shownLabels(labels, view, marked) {
  const shown = /** @type {(Label & Extent)[]} */ ([]), owners = new Set()
  for (const label of [...marked, ...labels.filter(({opens}) => opens <= view.scale).sort((a, b) => a.opens - b.opens)]) {
    const found = !owners.has(label.owner.join()) && placed(label, view, shown)
    if (!found) continue
    shown.push(found)
    owners.add(label.owner.join())
  }
  return shown
}
