import {h, patch} from "dircomm/views/common/dom.js"
import {figures, icon, iconButton, placeholder} from "dircomm/views/common/elements.js"
import {fitCharts, follow, sender} from "dircomm/views/common/model.js"

const PLAY_MILLISECONDS = 450

/** @param {RenderArguments} given */
export function render({model, el, view: ownView}) {
  const send = sender(model)
  const top = h("div.stack"), bottom = h("div.stack"), cover = h("div.pane.cover")
  const body = h("div.pane.body", {}, top, fitCharts(ownView, h("div.curve", {}, model.get_child("curve"))), bottom)
  el.append(body, cover)
  let content, timer = null
  let wanted = null  // the step asked for, until the server has come that far

  const current = () => wanted ?? content.step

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
    if (current() >= content.steps - 1 || current() === content.best) go(0)
    timer = setInterval(() => {
      const hidden = /** @type {ShadowRoot} */ (el.getRootNode()).host.closest("[inert]")
      if (!hidden && wanted == null) go(Math.min(current() + 1, content.steps - 1))
      if (hidden || current() === content.steps - 1) pause()
      draw()
    }, PLAY_MILLISECONDS)
  }

  function transport() {
    const step = current(), last = content.steps - 1
    const jump = (name, label, to) =>
      iconButton(name, label, () => { pause(); go(to) }, {disabled: to == null || to < 0 || to > last})
    return h("div.row.transport", {},
      jump("first", "Previous minimum", content.minima.findLast((each) => each < step)),
      jump("left", "Previous step", step - 1),
      iconButton(timer ? "pause" : "play", timer ? "Pause" : "Play",
        () => { timer ? pause() : play(); draw() }, {class: "play", disabled: last === 0}),
      jump("right", "Next step", step + 1),
      jump("last", "Next minimum", content.minima.find((each) => each > step)),
      h("input.grow", {
        type: "range", min: 0, max: last, value: step, "aria-label": "Step",
        style: `--filled: ${100 * step / Math.max(last, 1)}%`,
        oninput: (event) => { pause(); go(Number(event.target.value)) },
      }),
      h("span.level.muted.small", {title: "The sparsity level: the price of a member. As it falls, more join."}, content.level))
  }

  function draw() {
    body.inert = content.title == null
    cover.hidden = !body.inert
    if (body.inert) {
      return patch(cover, placeholder("Watch a community grow",
        "A path starts at one node and lets in more sources and terminals at each step. Where conductance φ dips, they form a tight community.",
        h("button.primary", {disabled: !content.ready, onclick: () => send("suggest")}, icon("play"),
          content.selected ? "See how the selected one grew" : `Grow from ${content.hint || "the most popular node"}`)))
    }
    patch(top,
      h("h3.clip", {title: content.title}, h("span.muted", {}, "From "), content.title),
      figures(content.figures),
      h("div.row.small.muted", {},
        h("span.grow", {}, "Conductance φ (lower is tighter)"),
        h("span.key.dot", {}, h("i.ring"), "local minimum")))
    patch(bottom, transport(), h("div.row", {},
      h("button.primary.grow", {disabled: content.isKept, onclick: () => { pause(); send("keep") }},
        content.isKept ? "Kept in the harvest" : "Keep this community"),
      h("button", {disabled: !content.kept, title: "Take back the community that was kept last", onclick: () => send("undo")},
        "Undo", content.kept > 0 && h("span.badge", {}, `${content.kept} kept`))))
  }

  follow(model, (latest) => {
    const pickedOnCurve = wanted == null && latest.step !== content?.step
    if (latest.identity !== content?.identity || pickedOnCurve) pause()
    if (latest.identity !== content?.identity || latest.step === wanted) wanted = null
    content = latest
    draw()
  })
  model.on("remove", pause)
}
