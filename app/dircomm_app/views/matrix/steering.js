// The matrix by keyboard. The table of communities is the way to select one.

export const KEYS = "Plus and minus zoom, the arrow keys move, and 0 shows all. Enter opens the parts of the selected block, and Backspace goes back. The Communities tab lists its blocks."
const STEP = 60  // pixels
const MOVES = {ArrowUp: [STEP, 0], ArrowDown: [-STEP, 0], ArrowLeft: [0, STEP], ArrowRight: [0, -STEP]}
const FACTORS = {"+": 2, "=": 2, "-": 0.5, "0": 0}

/**
 * `pan` says whether it moved anything. If not, the key is left to the page. So do the `commands`, by key.
 * @type {(pan: (by: PerAxis) => boolean, zoom: (factor: number) => void, commands: Record<string, () => boolean>) => (event: KeyboardEvent) => void}
 */
export const steering = (pan, zoom, commands) => (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return
  if (event.key in FACTORS) zoom(FACTORS[event.key])
  else if (!(event.key in MOVES ? pan(MOVES[event.key]) : commands[event.key]?.())) return
  event.preventDefault()
  event.stopPropagation()
}
