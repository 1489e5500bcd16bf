import {h} from "dircomm/views/common/dom.js"
import {options} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"

const TEST = "Harvest a shuffled copy of the network, and grow each community again from other members"

export const render = view(({methods, method, ready, verdict, untested, testable}, send) => h("div.stack", {},
  h("select", {"aria-label": "Compare with", value: method, disabled: !ready, onchange: ({target}) => send("compare", {method: target.value})},
    options([["", "No comparison"], ...methods.map(([key, name]) => [key, `Compare with ${name}`])])),
  h("p.verdict.small", {hidden: !verdict}, verdict),
  h("button", {title: TEST, hidden: !untested, disabled: !testable, onclick: () => send("assess")}, "Test against chance")))
