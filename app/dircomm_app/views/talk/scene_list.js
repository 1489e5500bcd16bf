import {h, patch} from "dircomm/views/common/dom.js"
import {icon, iconButton} from "dircomm/views/common/elements.js"
import {returnFocus} from "dircomm/views/common/focus.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {interrupting} from "dircomm/views/common/playing.js"

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content

  const field = () => /** @type {HTMLInputElement} */ (el.querySelector(".new input"))
  const buttonNamed = (label) => /** @type {HTMLElement} */ (el.querySelector(`[aria-label="${label}"]`))

  // presenting.js starts it, as it must count the very next key.
  const present = (resume) => el.dispatchEvent(new CustomEvent("dircomm-present", {composed: true, bubbles: true, detail: resume}))

  function focusField({newState}) {
    if (newState === "open") field().focus()
  }

  function add() {
    send("add", {caption: field().value})
    field().value = ""
  }

  function number(label, value, least, most, place) {
    function onchange({target}) {
      const wanted = Math.min(Math.max(Math.round(Number(target.value)), least), most)
      target.value = wanted
      send("pace", {place, number: wanted - least})
    }
    return h("input", {type: "number", min: least, max: most, value, "aria-label": `${label} of scene ${place + 1}`, onchange})
  }

  function row({caption, about, gone, singly, steps}, place, all) {
    const tool = (name, label, onclick, disabled = false) =>
      iconButton(name, label.replace("#", `scene ${place + 1}`), onclick, {class: "tool", disabled, "data-once": true})
    const move = (name, to) => tool(name, `Move # ${name}`, () => {
      send("move", {place, to})
      buttonNamed(`Move scene ${to + 1} ${name}`).focus()  // so that Enter moves the same one again
    }, to < 0 || to >= all.length)
    return h("li.row", {},
      h("button.square.number", {
        title: "Show this scene", "aria-label": `Show scene ${place + 1}`, onclick: () => interrupting(send)("visit", {place}),
      }, place + 1),
      h("div.grow", {},
        h("input.caption", {
          value: caption, title: caption, dir: "auto", maxlength: content.longest, placeholder: "No caption",
          "aria-label": `Caption of scene ${place + 1}`, onchange: (event) => send("caption", {place, text: event.target.value}),
        }),
        h("div.about.row.small.muted", {},
          h("span.clip", {title: about}, about),
          singly != null && h("span.row", {}, "with", number("Single blocks", singly, 0, 500, place), "blocks one by one"),
          steps && h("span.row", {}, "from step", number("First step", steps[0], 1, steps[1], place), `to ${steps[1]}`),
          gone && h("span.badge.plain", {title: "It comes back with a harvest that has it."}, "not in this harvest"))),
      move("up", place - 1), move("down", place + 1),
      tool("camera", "Update # to the view on screen", () => send("update", {place})),
      tool("close", "Delete #", () => send("delete", {place})))
  }

  function draw() {
    const {scenes, ready, replays, leftAt, longest} = content
    const leave = (label, attributes, onclick) => h("button", {popovertarget: "talk", onclick, ...attributes}, label)
    patch(el,
      h("button.square.tool.opener", {title: "Scenes for a talk", "aria-label": "Scenes", popovertarget: "talk"},
        icon("scenes"), scenes.length > 0 && h("span.badge", {}, scenes.length)),
      h("div.popover", {id: "talk", popover: "auto", onbeforetoggle: returnFocus, role: "dialog", "aria-label": "Scenes for a talk", ontoggle: focusField},
        h("div.body", {},
          h("h2", {}, "Scenes"),
          h("p.muted.small", {}, "Set up a view, and save it with a caption. A clicker steps through the scenes, and Download saves them with the work."),
          h("ol", {hidden: !scenes.length}, scenes.map(row)),
          h("div.new.row", {},
            h("input.grow", {
              dir: "auto", maxlength: longest, placeholder: "A caption for the view on screen", "aria-label": "Caption of a new scene",
              disabled: !ready, onkeydown: (event) => event.key === "Enter" && !event.isComposing ? add() : undefined,
            }),
            h("button", {disabled: !ready, onclick: add}, icon("plus"), "Save this view")),
          h("div.foot.row", {},
            leave([icon("again"), "Replay the harvest"], {disabled: !replays}, () => interrupting(send)("replay")),
            h("span.grow"),
            leave(`From scene ${leftAt + 1}`, {hidden: !leftAt}, () => present(true)),
            leave([icon("screen"), "Give the talk"], {class: "primary", disabled: !scenes.length}, () => present(false))))))
  }

  follow(model, (latest) => {
    const added = latest.scenes.length > content?.scenes.length
    content = latest
    draw()
    if (added) el.querySelector("li:last-child")?.scrollIntoView({block: "nearest"})
  })
}
