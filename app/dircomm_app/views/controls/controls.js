import {h} from "dircomm/views/common/dom.js"
import {icon, options} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"

function field({name, label, about, choices, empty, value}, send) {
  const set = (value) => send("set", {name, value})
  const input = choices
    ? h("select", {value: JSON.stringify(value), onchange: (event) => set(JSON.parse(event.target.value))},
        options(Object.entries(choices).map(([text, choice]) => [JSON.stringify(choice), text])))
    : h("input", {
        type: "number", step: "any", value: value ?? "",
        placeholder: empty,
        onchange: (event) => set(event.target.value === "" ? null : Number(event.target.value)),
      })
  return h("label", {title: about}, h("span.muted", {}, label), input)
}

/** ω on a scale of doublings, with equal terms in the middle. */
const balance = (omega, words, send) => h("div.balance", {},
  h("div.row.muted", {}, h("span.grow", {}, "Fewer sources"), h("span", {}, "Fewer terminals")),
  h("input", {
    type: "range", min: -5, max: 5, step: 1, "aria-label": "Balance ω", "aria-valuetext": words, value: Math.log2(omega),
    onchange: ({target}) => send("set", {name: "omega", value: Number(target.value) ? 2 ** Number(target.value) : null}),
  }),
  h("p.muted", {}, words))

export const render = view((content, send) => {
  const flip = (refined, text, title) => h("button", {
    title, disabled: !content.flips, "aria-pressed": content.flips && content.refined === refined,
    onclick: () => send("flip", {refined}),
  }, text)
  return h("div.stack", {},
    h("div.row", {},
      h("button.primary.grow", {disabled: !content.ready, onclick: () => send("harvest")},
        content.found ? "Harvest again" : "Harvest"),
      h("button", {
        disabled: !content.found, onclick: () => send("clear"),
        title: "Drop the automatic communities. Those kept by hand stay.",
      }, "Clear")),
    h("div.switch", {},
      flip(false, "As harvested", "Before refinement: the communities as they were grown"),
      flip(true, "Refined", "After members were moved, and communities merged and split")),
    // Always there, so that the details below stay open when it fills.
    h("div.changed.small", {hidden: !content.changed.length, "aria-label": "Changed settings"},
      content.changed.map((text) => h("span.badge", {}, text)),
      h("button.link", {title: "Back to the default settings", onclick: () => send("reset")}, "Reset")),
    h("details", {},
      h("summary", {}, icon("right"), "Advanced"),
      h("div.fields.small", {}, content.fields.map((each) => [
        field(each, send),
        each.name === "penalty" && balance(content.omega, content.balance, send),
      ])),
      h("p.estimates.muted.small", {hidden: !content.estimates}, content.estimates)))
})
