import {h, patch} from "dircomm/views/common/dom.js"
import {count, icon, iconButton, placeholder} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {addPlayer} from "dircomm/views/common/playing.js"
import {PENALTIES, curves} from "dircomm/views/path/curve.js"
import {members, resembles} from "dircomm/views/path/members.js"

const PLAY_MILLISECONDS = 550
const MEASURES = {
  looseness: ["Looseness", "The share of its edges that leave (φ), plus its share of the network."],
  conductance: ["Conductance φ", "The share of its members' edges that leave it."],
}

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  const top = h("div.part"), room = h("div.curve"), bottom = h("div.part")
  el.append(h("div.pane.body", {}, top, room, bottom))
  let content, timer = null, chart = null
  let wanted = null  // the step asked for, until the server has come that far

  const current = () => wanted ?? content.step
  const lastStep = () => content.curve.sizes.length - 1

  function go(step) {
    if (step === current()) return
    wanted = step
    send("step", {step})
    draw()
  }

  function pause() {
    clearInterval(timer)
    timer = null
  }

  function play() {
    if (current() >= lastStep() || current() === content.curve.best) go(0)
    timer = setInterval(() => {
      const hidden = /** @type {ShadowRoot} */ (el.getRootNode()).host.closest("[inert]")
      if (!hidden && wanted == null) go(Math.min(current() + 1, lastStep()))
      if (hidden || current() === lastStep()) pause()
      draw()
    }, PLAY_MILLISECONDS)
  }

  function transport() {
    const step = current(), last = lastStep(), {dips} = content.curve
    const jump = (name, label, to) =>
      iconButton(name, label, () => { pause(); go(to) }, {disabled: to == null || to < 0 || to > last})
    return h("div.row.transport", {},
      jump("first", "Previous dip", dips.findLast((each) => each < step)),
      jump("left", "Previous step", step - 1),
      iconButton(timer ? "pause" : "play", timer ? "Pause" : "Play",
        () => { timer ? pause() : play(); draw() }, {class: "play", disabled: last === 0}),
      jump("right", "Next step", step + 1),
      jump("last", "Next dip", dips.find((each) => each > step)),
      h("input.grow", {
        type: "range", min: 0, max: last, value: step, "aria-label": "Step",
        style: `--filled: ${100 * step / Math.max(last, 1)}%`,
        oninput: (event) => { pause(); go(Number(event.target.value)) },
      }),
      h("span.level.muted.small", {title: "The sparsity level: the price of a member. As it falls, more join."}, content.now.level))
  }

  function pick(curve, step) {
    pause()
    if (curve.penalty === content.curve.penalty) go(step)
    else send("penalty", {penalty: curve.penalty, step})
  }

  function heading() {
    const {curve, rival, step} = content, [name, meaning] = MEASURES[curve.measure]
    const keys = Object.entries(PENALTIES).map(([penalty, text]) => [curve, rival].some((each) => each?.penalty === penalty) &&
      h("button.key", {
        "aria-pressed": penalty === curve.penalty, title: `Put the path of the ${text} penalty on the slider`,
        onclick: () => { if (penalty !== curve.penalty) pick(rival, null) },
      }, h("i"), text))
    return [
      h("div.measure.row.small", {},
        h("span.grow.clip", {}, h("b", {}, `${name} ${curve.scores[step].toFixed(2)}`), h("span.muted", {}, " low is tight")),
        h("span.key.muted", {title: "A tight community: the curve rises on both sides"}, h("i.ring"), "dip"), keys),
      h("p.meaning.muted.clip", {title: meaning}, meaning),
    ]
  }

  const invitation = () => placeholder("Watch a community grow",
    "A path starts at one node and lets in more sources and terminals at each step. Where its curve dips, they form a tight community.",
    content.selected && h("button.primary", {onclick: () => send("open")}, icon("play"), "See how the selected one grew"),
    h("div.seeds", {}, content.seeds.map((seed, place) => h("button", {
      class: place || content.selected ? null : "primary", title: `${seed.name}\n${count(seed.received)} point at it`,
      onclick: () => send("seed", {node: seed.node}),
    }, icon("play"), h("span.clip", {}, `Grow from ${seed.name}`)))))

  function draw() {
    room.hidden = bottom.hidden = content.title == null
    if (room.hidden) return patch(top, invitation())
    const {now} = content
    chart.show(current())
    patch(top,
      h("h3.clip", {title: content.title}, h("span.muted", {}, "From "), content.title),
      members(now, content.step === 0),
      resembles(content.like, now, (index) => send("select", {index})),
      heading())
    patch(bottom, transport(), h("div.row.keeping.served", {},
      h("button.primary.grow", {disabled: content.isKept, onclick: () => { pause(); send("keep") }},
        content.isKept ? "Kept in the harvest" : "Keep this community"),
      content.isKept && h("button", {title: "Take this community out of the harvest", onclick: () => send("remove")}, "Remove")))
  }

  follow(model, (latest) => {
    const movedElsewhere = wanted == null && latest.step !== content?.step
    if (latest.identity !== content?.identity || movedElsewhere) pause()
    if (latest.identity !== content?.identity || latest.step === wanted) wanted = null
    if (latest.curve && (latest.identity !== content?.identity || latest.rival?.penalty !== content.rival?.penalty)) {
      chart = curves(latest.curve, latest.rival, pick)
      room.replaceChildren(chart.plot)
    }
    content = latest
    draw()
  })
  addPlayer(model, () => { pause(); wanted = null; draw() })
}
