import {h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {addPlayer} from "dircomm/views/common/playing.js"
import {captionBar} from "dircomm/views/talk/caption.js"

// The first blocks get time to be read. Then the pace rises, as a harvest can have hundreds.
const pauseAt = (part) => Math.max(1500 * 0.88 ** part, 150)
const FINISH_MILLISECONDS = 2500

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content, playing = false, timer

  function play(on) {
    clearTimeout(timer)
    playing = on
    const {part, parts} = content ?? {}
    if (on) timer = setTimeout(() => send("advance", {by: 1}), part >= parts - 2 ? FINISH_MILLISECONDS : pauseAt(part))
  }

  function transport({sentence, part, parts}) {
    const atEnd = part === parts - 1
    const button = (name, label, disabled, ...message) =>
      iconButton(name, label, () => { play(false); send(message[0], message[1]); draw() }, {disabled})
    function flip() {
      play(false)
      playing = !pressed
      if (playing) send("advance", {by: atEnd ? -parts : 1})
      draw()
    }
    const pressed = playing
    return h("div.replay.row", {role: "group", "aria-label": "Replay"},
      h("p.grow", {"aria-live": playing ? "off" : "polite"}, sentence),
      button("first", "Back to the start", part === 0, "advance", {by: -parts}),
      button("left", "Previous block", part === 0, "advance", {by: -1}),
      iconButton(playing ? "pause" : "play", playing ? "Pause the replay" : "Play the replay", flip, {class: "primary", disabled: parts < 2}),
      button("right", "Next block", atEnd, "advance", {by: 1}),
      button("last", "Skip to the finished harvest", atEnd, "skip"),
      button("close", "End the replay", false, "end"))
  }

  const draw = () => patch(el, content && (content.giving ? captionBar(content) : transport(content)))

  follow(model, (latest) => {
    content = latest
    play(playing && content && !content.giving && content.part < content.parts - 1)
    draw()
  })
  addPlayer(model, () => { play(false); draw() })
}
