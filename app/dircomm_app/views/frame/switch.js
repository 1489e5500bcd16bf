import {h} from "dircomm/views/common/dom.js"
import {view} from "dircomm/views/common/model.js"
import {switcher} from "dircomm/views/common/parts.js"

export const render = view(({views, shown}, send) =>
  h("div", {role: "group", "aria-label": "View"}, switcher(views, shown, (view) => send("show", {view}))))
