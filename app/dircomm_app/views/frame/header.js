import {h} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"

const RECIPROCITY = "Reciprocity is the share of edges whose reverse is an edge too."

export const render = view((content, send) => {
  return h("div.bar", {"aria-busy": !content.idle},
    h("div.network.grow", {},
      h("h1.clip", {title: content.name}, content.name),
      h("span.facts.muted.clip", {title: RECIPROCITY}, content.facts.join("  ·  "))),
    h("span.badge.settings.clip", {hidden: !content.settings.length, title: `Harvested with ${content.settings.join(", ")}`},
      content.settings.join(" · ")),
    h("div.progress", {},
      h("div.row", {},
        h("span.spinner", {hidden: !content.working}),
        h("span.status.clip", {role: "status"}, content.status)),
      h("div.track", {hidden: content.share == null}, h("div", {style: `width: ${100 * content.share}%`}))),
    h("button.stop", {hidden: !content.working, onclick: () => send("stop")}, "Stop"),
    h("div.toasts", {},
      content.error && h("div.toast.error.popover", {role: "alert"},
        h("span.grow", {}, content.error),
        iconButton("close", "Dismiss", () => send("dismiss"))),
      content.compiling && h("div.toast.note.popover", {},
        h("span.spinner"), "Compiling for this machine…")))
})
