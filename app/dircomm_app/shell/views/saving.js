import {h, patch} from "dircomm/views/common/dom.js"
import {icon, iconButton} from "dircomm/views/common/elements.js"
import {returnFocus} from "dircomm/views/common/focus.js"
import {follow, sender} from "dircomm/views/common/model.js"

const KEEP_A_COPY = "To keep your work, choose Download and then Save the work."
const STATES = {
  idle: ["", "What you upload, name, keep or add to a talk is saved on this server as you go."],
  saving: ["Saving…", "Your work is being saved on this server."],
  saved: ["Saved", "Your work is saved on this server. This address brings it back, and nobody else can open it."],
  off: ["Not saved", `This server saves nothing. ${KEEP_A_COPY}`],
  failed: ["Not saved", `Saving on this server has failed. ${KEEP_A_COPY}`],
}

const when = (seconds) => new Date(1000 * seconds).toLocaleString("en", {dateStyle: "medium", timeStyle: "short"})
const addressOf = (token) => `?${new URLSearchParams({work: token})}`

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content, doomed = null, isReloading = false

  const row = ({token, title, made, time}) => h("li.row", {"data-key": token},
    h("div.grow", {}, h("a.clip", {href: addressOf(token), title, dir: "auto"}, title), h("p.muted.small", {}, made ? `${when(time)} · ${made}` : when(time))),
    doomed === token
      ? [h("button.danger.small", {"data-once": true, onclick: () => send("delete", {token})}, "Delete for good"), h("button.small", {onclick: () => ask(null)}, "Keep")]
      : iconButton("close", `Delete ${title}`, () => ask(token), {class: "tool"}))

  function ask(token) {
    doomed = token
    draw()
  }

  function draw() {
    const {state, problem, recent, offers} = content, [label, text] = STATES[state], isUnsafe = label === "Not saved"
    patch(el,
      h("button.tool.opener.small", {class: isUnsafe ? "danger" : null, popovertarget: "saved", title: "Saving, and your recent work", "aria-label": label ? `${label}. Recent work` : "Recent work"},
        icon(isUnsafe ? "warning" : "saved"), h("span", {}, label || "Recent")),
      h("div.popover", {id: "saved", popover: "auto", role: "dialog", "aria-label": "Recent work", onbeforetoggle(event) { returnFocus(event); doomed = null; send("look") }},
        h("div.stack", {}, h("p", {}, text), problem && h("p.danger", {}, problem),
          state !== "off" && [h("h2", {}, "Recent work"), recent.length ? h("ul", {}, recent.map(row)) : h("p.muted", {}, "You have no other work here.")])),
      offers && recent.length > 0 && h("div.offer.popover.row", {role: "note"},
        h("span.muted", {}, "Go on with"), h("a.clip", {href: addressOf(recent[0].token), dir: "auto"}, recent[0].title), h("span.muted.clip", {}, recent[0].made)))
  }

  window.addEventListener("dircomm-reloading", () => { isReloading = true })
  window.addEventListener("beforeunload", (event) => content.loss && !isReloading && event.preventDefault())
  follow(model, (latest) => { content = latest; draw() })
}
