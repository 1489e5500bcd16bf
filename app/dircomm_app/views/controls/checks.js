import {h} from "dircomm/views/common/dom.js"
import {options} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"

export const render = view(({methods, method, ready, testable, verdict, untested}, send) => h("div.stack", {},
  h("select", {
    "aria-label": "Compare with", disabled: !ready, value: method,
    onchange: (event) => send("compare", {method: event.target.value}),
  }, options([["", method ? "No comparison" : "Compare with…"], ...methods])),
  verdict && h("p.verdict.small", {}, verdict),
  untested && h("button", {
    disabled: !testable, onclick: () => send("assess"),
    title: "Harvest a shuffled copy of the network, and grow each community again from other members",
  }, "Test against chance")))
