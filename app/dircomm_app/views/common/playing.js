// Whatever plays by itself stops when the speaker moves on. This happens in the browser, before the
// request leaves, so that no late step can change the new scene.

const players = /** @type {Set<() => void>} */ (new Set())

/**
 * Call `stop` at each move to another scene, and when the view is removed.
 * @type {(model: Model, stop: () => void) => void}
 */
export function addPlayer(model, stop) {
  players.add(stop)
  model.on("remove", () => { players.delete(stop); stop() })
}

/**
 * Gives a `send` for actions that change the scene: it first stops every player.
 * @type {(send: Send) => Send}
 */
export const interrupting = (send) => (action, values) => {
  players.forEach((stop) => stop())
  send(action, values)
}
