import {h, patch} from "dircomm/views/common/dom.js"
import {count, iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {addPlayer} from "dircomm/views/common/playing.js"
import {bars, stretch} from "dircomm/views/time/bars.js"

const BEAT_MILLISECONDS = 650, PATIENCE_MILLISECONDS = 2000
const FIRST_SHARE = 1 / 8  // of the periods, in the window that opens

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  // `asked` is drawn until the answer comes, so that a slow one does not pull a handle back.
  let content, asked = null, patience, player = null, drag = null, keepsFocus = false

  const chosen = () => asked ?? content.chosen
  const end = () => content.totals.length - 1

  function choose(first, last) {
    if (String([first, last]) === String(chosen())) return draw()
    asked = [first, last]
    clearTimeout(patience)
    patience = setTimeout(() => { asked = null; draw() }, PATIENCE_MILLISECONDS)
    send("window", {first, last, text: `${content.ends[first][0]}..${content.ends[last][1]}`})
    draw()
  }

  function moveTo(start, width = chosen()[1] - chosen()[0]) {
    const first = Math.min(Math.max(start, 0), end() - width)
    choose(first, first + width)
  }

  function open() {
    const width = Math.floor(end() * FIRST_SHARE)
    let half = content.totals.reduce((a, b) => a + b) / 2
    keepsFocus = true
    moveTo(content.totals.findIndex((edges) => (half -= edges) <= 0) - (width >> 1), width)
  }

  function close() {
    pause()
    asked = null
    keepsFocus = true
    send("clear")
  }

  function pause() {
    clearInterval(player ?? undefined)
    player = null
  }

  function play() {
    const [first, last] = chosen()
    if (last === end()) moveTo(0, first ? last - first : 0)
    player = setInterval(() => {
      if (asked || !content.settled) return
      moveTo(chosen()[0] + 1)
      if (chosen()[1] === end()) { pause(); draw() }
    }, BEAT_MILLISECONDS)
  }

  function periodAt(event) {
    const {left, width} = event.currentTarget.getBoundingClientRect()
    return Math.min(Math.max(Math.floor((event.clientX - left) / width * (end() + 1)), 0), end())
  }

  // A drag within the window moves it, and any other makes a new one.
  const dragging = {
    onpointerdown(event) {
      if (event.button || event.target.matches("input")) return
      const at = periodAt(event), [first, last] = chosen()
      pause()
      drag = {at, first, moves: at >= first && at <= last && last - first < end()}
      event.currentTarget.setPointerCapture(event.pointerId)
      dragging.onpointermove(event)
    },
    onpointermove(event) {
      if (!drag) return
      const at = periodAt(event)
      if (drag.moves) moveTo(drag.first + at - drag.at)
      else choose(Math.min(at, drag.at), Math.max(at, drag.at))
    },
    onpointerup() { drag = null },
    onpointercancel() { drag = null },
  }

  /** Each stands on a bound, so the last period's is one further on. */
  const handle = (side, label) => h("input", {
    type: "range", min: 0, max: end() + 1, value: chosen()[side] + side, "aria-label": label,
    "aria-valuetext": content.ends[chosen()[side]][side],
    oninput(event) {
      const [first, last] = chosen(), at = Math.min(Math.max(Number(event.target.value) - side, 0), end())
      pause()
      choose(side ? Math.min(first, at) : at, side ? at : Math.max(last, at))
    },
  })

  function summary() {
    const {edges, total, undated} = content
    if (edges == null) return ""
    return `${count(edges)} of ${count(total)} edges${undated ? `; ${count(undated)} have no date` : ""}`
  }

  function strip() {
    const [first, last] = chosen(), periods = end() + 1, step = (by) => () => { pause(); moveTo(first + by) }
    const bounds = Array.from({length: periods + 1}, (_, place) => place / periods)
    const scope = "The matrix and the map draw only these edges. The communities and their measures are those of all time."
    return h("div.strip", {role: "group", "aria-label": "Window of time", "aria-busy": Boolean(asked) || !content.settled},
      h("div.moves", {},
        iconButton(player ? "pause" : "play", player ? "Pause the window" : "Play the window", () => { (player ? pause : play)(); draw() }),
        iconButton("left", "Earlier", step(-1)),
        iconButton("right", "Later", step(1))),
      h("div.years", dragging,
        bars(content.totals, bounds, [first, last]),
        h("div.chosen", {style: stretch(first / periods, (last + 1) / periods)}),
        handle(0, "Start of the window"), handle(1, "End of the window")),
      iconButton("close", "Show all time", close),
      h("p.words", {title: scope, "aria-live": player ? "off" : "polite"},
        h("strong", {}, content.chosen ? content.words : ""), " ", h("span.muted.small", {}, summary())),
      content.harvests && h("button.link.small", {
        disabled: !content.edges, title: "Find communities in these edges alone. You can come back.",
        onclick() { pause(); send("harvest") },
      }, "Harvest this window"))
  }

  function draw() {
    const opener = () => h("button.opener", {title: "Show only the edges of some years or days", onclick: open}, "Window of time")
    patch(el, content && (chosen() ? strip() : opener()))
    if (keepsFocus && (asked || !content?.chosen)) {
      keepsFocus = false
      el.querySelector("button")?.focus()
    }
  }

  follow(model, (latest) => {
    const isOther = String(latest?.ends) !== String(content?.ends)
    const movedElsewhere = !asked && String(latest?.chosen) !== String(content?.chosen)
    content = latest
    if (isOther || String(content?.chosen) === String(asked)) asked = null
    if (isOther || movedElsewhere || !content?.chosen) pause()
    draw()
  })
  addPlayer(model, () => { pause(); asked = null; draw() })
}
