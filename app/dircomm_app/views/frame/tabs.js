import {h, patch} from "dircomm/views/common/dom.js"
import {focusedIn} from "dircomm/views/common/focus.js"
import {oneStop} from "dircomm/views/common/keyboard.js"
import {follow, sender} from "dircomm/views/common/model.js"

const ROOMY_LETTERS = 40  // more do not fit the narrowest card at the usual size

/** @param {RenderArguments} given */
export function render({model, el}) {
  const bar = h("div")
  const panels = model.get_child("panes").map((pane) => h("div", {role: "tabpanel"}, pane))
  el.append(h("div.pane", {}, bar, h("div.panels", {}, panels)))
  follow(model, ({tabs, open}) => {
    const letters = tabs.map(([, title, hidden]) => hidden ? "" : title).join("").length
    patch(bar, oneStop(h("div", {role: "tablist", class: letters > ROOMY_LETTERS ? "crowded" : null}, tabs.map(([tab, title, hidden]) =>
      h("button", {role: "tab", hidden, "aria-selected": tab === open, onclick: () => sender(model)("change", {tab})}, title)))))
    const isLeft = panels.some((panel, index) => tabs[index][0] !== open && focusedIn(panel))
    if (isLeft) bar.querySelectorAll("button")[tabs.findIndex(([tab]) => tab === open)].focus()
    tabs.forEach(([tab, title], index) => Object.assign(panels[index], {inert: tab !== open, ariaLabel: title}))
  })
}
