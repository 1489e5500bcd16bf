// Dragging, pinching and tapping on a canvas, by mouse or by fingers. Pixels are [x, y].

const TAP_PIXELS = 5

/**
 * `move` gets how far the picture is dragged, and by which factor it is spread around a pixel.
 * @param {HTMLCanvasElement} canvas
 * @param {{
 *   hover(event: PointerEvent): unknown, tap(event: PointerEvent): unknown, leave(): unknown,
 *   move(by: number[], factor: number, pixel: number[]): unknown,
 * }} actions
 */
export function listenToGestures(canvas, {hover, move, tap, leave}) {
  const fingers = /** @type {Map<number, number[]>} */ (new Map())
  let travelled = 0

  function grip() {
    const [a, b = a] = fingers.values()
    return {middle: a.map((value, at) => (value + b[at]) / 2), spread: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1}
  }

  canvas.onpointerdown = (event) => {
    if (event.button) return
    travelled = fingers.size ? Infinity : 0
    fingers.set(event.pointerId, [event.offsetX, event.offsetY])
    canvas.setPointerCapture(event.pointerId)
  }
  canvas.onpointermove = (event) => {
    if (!fingers.has(event.pointerId)) return hover(event)
    const before = grip()
    fingers.set(event.pointerId, [event.offsetX, event.offsetY])
    const {middle, spread} = grip(), by = middle.map((value, at) => value - before.middle[at])
    travelled += Math.hypot(...by)
    move(by, spread / before.spread, middle)
  }
  canvas.onpointerup = (event) => { if (fingers.delete(event.pointerId) && travelled < TAP_PIXELS) tap(event) }
  canvas.onpointercancel = canvas.onpointerleave = (event) => { fingers.delete(event.pointerId); leave() }
}

/**
 * While a picture shows whole, one finger scrolls the page past it.
 * @type {(canvas: HTMLCanvasElement, isWhole: boolean) => void}
 */
export function shareTouch(canvas, isWhole) { canvas.style.touchAction = isWhole ? "pan-y" : "none" }
