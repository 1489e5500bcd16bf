import {h} from "dircomm/views/common/dom.js"
import {view} from "dircomm/views/common/model.js"
import {switcher} from "dircomm/views/common/parts.js"

const MEANING = "The same network in fewer, larger communities, or in more and smaller ones"

export const render = view(({levels, shown}, send) => levels.length > 1 &&
  h("div.row", {role: "group", "aria-label": "Level, by its number of communities"},
    h("span.muted.small", {title: MEANING}, "Level"), switcher(levels, shown, (level) => send("level", {level}))))
