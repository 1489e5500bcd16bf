import {h} from "dircomm/views/common/dom.js"
import {icon, options} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"
import {switcher} from "dircomm/views/common/parts.js"

const CLEAR = "Drop the automatic communities. Those kept by hand stay."

function field({label, about, choices, text, empty, refusals}, set) {
  const shared = {"aria-label": label, value: text, onchange: ({target}) => set(target.value)}
  const entries = choices.map((each) => [each, each])
  return h("label.field", {title: about}, h("span.muted", {}, label), choices.length
    // A saved file can have a value that no menu offers, such as a list of seeds.
    ? h("select", shared, options(entries), !choices.includes(text) && h("option", {value: text, disabled: true}, "As saved"))
    : h("input", {...shared, placeholder: empty, "data-key": refusals}))
}

const balance = ({label, text}, words, set) => h("div.balance.muted", {},
  h("div.row", {}, h("span.grow", {}, "Fewer sources"), h("span", {}, "Fewer terminals")),
  h("input", {
    type: "range", min: -5, max: 5, step: 1, "aria-label": label, "aria-valuetext": words, value: Math.log2(Number(text || 1)),
    onchange: ({target}) => set(target.valueAsNumber ? String(2 ** target.valueAsNumber) : ""),
  }),
  h("p", {}, words))

export const render = view((content, send) => {
  const {ready, found, form, refined, changed, estimates} = content
  const setting = ([name, shown]) => {
    const set = (text) => send("set", {name, text})
    return name === "omega" ? balance(shown, content.balance, set) : field(shown, set)
  }
  return h("div.stack", {},
    h("div.row", {},
      h("button.primary.grow", {disabled: !ready, onclick: () => send("harvest")}, found ? "Harvest again" : "Harvest"),
      h("button", {title: CLEAR, disabled: !found, onclick: () => send("clear")}, "Clear")),
    form ? h("p.form.muted", {}, form)
      : switcher([[false, "As harvested"], [true, "Refined"]], refined, (chosen) => send("flip", {refined: chosen})),
    h("div.changed.row", {hidden: !changed.length},
      h("div.badges.grow", {}, changed.map((each) => h("span.badge", {}, each))),
      h("button.link.small", {onclick: () => send("reset")}, "Reset")),
    h("details", {},
      h("summary", {}, icon("right"), "Advanced"),
      h("div.settings.stack.small", {}, Object.entries(content.fields).map(setting), estimates && h("p.muted", {}, estimates))))
})
