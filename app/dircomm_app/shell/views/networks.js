import {h} from "dircomm/views/common/dom.js"
import {icon} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {view} from "dircomm/views/common/model.js"
import {leave} from "dircomm/views/common/unsaved_work.js"

export const render = view((offers, send, el) => oneStop(h("div", {role: "group", "aria-label": "Networks"}, offers.map(({key, title, about, open, loss, report}) => [
  h("button.offer", {"aria-pressed": open, title: about || title, onclick: () => open || leave(el, loss, () => send("open", {key}))},
    h("i"), h("span.clip", {}, title)),
  report.length > 0 && h("details.small.muted", {},
    h("summary", {}, icon("right"), "How it was read"), report.map((line) => h("p", {}, line))),
]))))
