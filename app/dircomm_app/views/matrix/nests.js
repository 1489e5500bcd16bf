// Which communities of coarser levels a window of the matrix lies in.

const FILLED = 0.75  // of the window's rows or columns

/** @type {(outer: MatrixWindow, inner: MatrixWindow) => boolean} */
const holds = (outer, inner) => [0, 2].every((at) => outer[at] <= inner[at] && inner[at + 1] <= outer[at + 1])

/**
 * The nests that fill the window, the outermost first. Each holds the next.
 * @type {(nests: Nest[], window: MatrixWindow) => Nest[]}
 */
export function nestsAround(nests, window) {
  const chain = /** @type {Nest[]} */ ([])
  const filling = nests.map((nest) => ({nest, shares: [0, 2].map((at) =>
    (Math.min(nest.window[at + 1], window[at + 1]) - Math.max(nest.window[at], window[at])) / (window[at + 1] - window[at]))}))
    .filter(({shares}) => Math.max(...shares) >= FILLED && Math.min(...shares) > 0)
    .sort((a, b) => a.nest.level - b.nest.level || b.shares[0] * b.shares[1] - a.shares[0] * a.shares[1])
  for (const {nest} of filling) {
    if (chain.every((outer) => holds(outer.window, nest.window))) chain.push(nest)
  }
  return chain
}
