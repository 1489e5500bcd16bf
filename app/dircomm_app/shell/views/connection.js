import {h, patch} from "dircomm/views/common/dom.js"
import {placeholder} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"

const RETRY_MILLISECONDS = 1000
// Silence is counted in beats, not by the clock: a throttled or sleeping tab then counts none.
const BEAT_MILLISECONDS = 2000, SILENT_BEATS = 6

function reload() {
  window.dispatchEvent(new Event("dircomm-reloading"))
  location.reload()
}

/** Wait until the server answers a new request. A script is asked for, as the page would start work. */
async function reachable() {
  const probe = /** @type {HTMLScriptElement} */ (document.querySelector("script[src*='bokeh']")).src
  while (!await fetch(probe, {method: "HEAD", cache: "no-store"}).then(({ok}) => ok, () => false)) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS))
  }
}

/** @param {RenderArguments} given */
export function render({model, el, view: ownView}) {
  const cover = h("dialog.popover", {oncancel: (event) => event.preventDefault()})
  el.append(cover)
  let ended = false, unanswered = 0, answers = 0

  function show(title, text, last) {
    patch(cover, placeholder(title, text, last))
    if (!cover.open) cover.showModal()
  }

  async function awaitAnswer() {
    const before = answers
    show("The server does not answer", "It may be busy, or the network may be down. The page goes on once it answers.", h("span.spinner"))
    await reachable()
    // If the server is there and still says nothing, this connection is dead, and will never close.
    setTimeout(() => ended || answers > before || reload(), SILENT_BEATS * BEAT_MILLISECONDS)
  }

  setInterval(() => {
    if (ended) return
    if (unanswered === 0) sender(model)("ping")
    if (unanswered++ === SILENT_BEATS) awaitAnswer()
  }, BEAT_MILLISECONDS)
  model.on("msg:custom", () => {
    unanswered = 0
    answers++
    if (!ended) cover.close()
  })

  follow(model, ({replaced, outdated}) => {
    if (ended || !(replaced || outdated)) return
    ended = true
    if (!replaced) return reload()
    show("Your work is open in another tab", "It shows in one tab at a time.", h("button.primary", {onclick: reload}, "Continue here"))
  })
  ownView.model.document.on_event("connection_lost", (_, {connection}) => {
    // Or Bokeh would go on sending, and would try to reconnect beside the reload.
    connection.deref()?.close()
    if (ended) return
    ended = true
    show("Connection lost", "The page comes back once the server answers.", h("span.spinner"))
    reachable().then(reload)
  })
}
