import {h, patch} from "dircomm/views/common/dom.js"
import {iconButton} from "dircomm/views/common/elements.js"
import {returnFocus} from "dircomm/views/common/focus.js"
import {follow, sender} from "dircomm/views/common/model.js"

const RETRY_MILLISECONDS = 1000
const COOKIE_SECONDS = 365 * 24 * 3600

function addressOf(fields) {
  const url = new URL(location.pathname, location.origin)
  url.search = new URLSearchParams(fields).toString()
  return url.href
}

function keepCookie([name, value]) {
  const pair = `${name}=${value}`
  document.cookie = `${pair}; path=/; max-age=${COOKIE_SECONDS}; samesite=lax`
  return document.cookie.includes(pair)
}

function sharing({fields, own}, link, copied, copy) {
  if (!fields.some(([name]) => name === "network")) {
    return [h("h2", {}, "Your file stays yours"),
      h("p.muted", {}, "No link opens a file that you uploaded. To hand it on, download the saved work or the report.")]
  }
  return [h("h2", {}, "Share this view"),
    h("div.row", {},
      h("input.grow", {readonly: true, value: link, "aria-label": "Link to share", onfocus: (event) => event.target.select()}),
      h("button.primary", {onclick: copy}, copied ? "Copied" : "Copy")),
    h("p.muted.small", {}, "It opens this network with the view that is on your screen. ",
      own && "Your scenes, and what you kept, renamed or harvested inside a community, are not in it: download the saved work for that.")]
}

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  const tools = h("div")
  el.append(tools)
  let content, copied = null, timer = null

  function write() {
    const address = addressOf([...content.fields, ["work", content.token]])
    if (address === location.href) return
    // Browsers refuse a change that comes too soon after many others, some with an error.
    clearTimeout(timer)
    timer = setTimeout(write, RETRY_MILLISECONDS)
    try { history.replaceState(null, "", address) } catch { /* the timer tries again */ }
  }

  function draw() {
    const link = addressOf(content.fields)
    async function copy() {
      tools.querySelector("input")?.select()
      // Over plain HTTP, a page from another machine has no clipboard but through the selection.
      await (navigator.clipboard?.writeText(link) ?? Promise.reject()).catch(() => document.execCommand("copy"))
      copied = link
      draw()
    }
    patch(tools,
      iconButton("link", "Share a link", null, {class: "tool", popovertarget: "share"}),
      h("div.popover", {id: "share", popover: "auto", onbeforetoggle: returnFocus}, h("div.stack", {}, sharing(content, link, copied === link, copy))),
      content.notice && h("div.notice.popover.row", {role: "note"}, content.notice, iconButton("close", "Dismiss", () => send("dismiss"))))
  }

  follow(model, (latest) => {
    const isFirst = !content
    content = latest
    if (isFirst && content.cookie && !keepCookie(content.cookie)) send("no_cookies")
    write()
    draw()
  })
  // After the click, so that an offer that goes with the first touch is still there to be clicked.
  for (const kind of ["click", "keyup"]) window.addEventListener(kind, () => send("touch"), {once: true, capture: true})
}
