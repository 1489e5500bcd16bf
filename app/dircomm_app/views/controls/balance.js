import {h} from "dircomm/views/common/dom.js"
import {view} from "dircomm/views/common/model.js"

export const render = view(({omega, words}, send) => h("div.balance.small.muted", {},
  h("div.row", {}, h("span.grow", {}, "Fewer sources"), h("span", {}, "Fewer terminals")),
  h("input", {
    type: "range", min: -5, max: 5, step: 1, "aria-label": "Balance ω", "aria-valuetext": words, value: Math.log2(omega),
    onchange: ({target}) => send("set", {doublings: Number(target.value)}),
  }),
  h("p", {}, words)))
