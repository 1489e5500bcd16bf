// Where the names of blocks go. A label touches its block, and covers no other block or label.

/** @type {(a: Box, b: Box, margin: number[]) => boolean} */
const meet = (a, b, margin) => [0, 1].every((at) => a[at] < b[at] + b[at + 2] + margin[at] && b[at] < a[at] + a[at + 2] + margin[at])

/**
 * The part of a box that lies in the room.
 * @type {(box: Box, room: Box) => Box}
 */
export function clipped(box, room) {
  const [x, y] = [0, 1].map((at) => Math.max(box[at], room[at]))
  const [right, bottom] = [0, 1].map((at) => Math.min(box[at] + box[at + 2], room[at] + room[at + 2]))
  return [x, y, right - x, bottom - y]
}

/**
 * The places at which a label of this size touches a block within the room, the best first.
 * Blocks lie on the diagonal, so there is space at their upper right and lower left.
 * @type {(block: Box, wide: number, high: number, room: Box) => Box[]}
 */
export function placesAt([x, y, width, height], wide, high, room) {
  const right = x + width, bottom = y + height
  const corners = [
    [right, Math.min(y, bottom - high)], [x - wide, Math.max(y, bottom - high)],
    [Math.max(x, right - wide), y - high], [Math.min(x, right - wide), bottom],
    ...(width >= wide && height >= 2 * high ? [[right - wide, y]] : []),
    [right, y], [x - wide, bottom - high], [right - wide, y],
  ]
  return corners.map(([left, top]) => /** @type {Box} */ ([left, top, wide, high]))
    .filter((box) => clipped(box, room)[2] > wide - 0.5 && clipped(box, room)[3] > high - 0.5)
}

/**
 * A label that stood right beside another block would seem to be that block's.
 * @type {(place: Box, blocks: Box[], labels: Box[]) => boolean}
 */
export const isFree = (place, blocks, labels) =>
  !labels.some((label) => meet(place, label, [2, 2])) &&
  !blocks.some((block) => meet(place, block, [1, -3]) || meet(place, block, [-1, -1]))
