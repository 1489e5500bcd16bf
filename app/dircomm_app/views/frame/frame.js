import {h} from "dircomm/views/common/dom.js"
import {announce, follow} from "dircomm/views/common/model.js"
import {guardDoubleClicks} from "dircomm/views/frame/double_clicks.js"
import {focusTip} from "dircomm/views/frame/focus_tip.js"

const DOUBLE_TAP_MILLISECONDS = 500

const logo = () => h("svg", {viewBox: "0 0 24 24", "aria-hidden": true},
  h("path", {d: "M2 0h8q2 0 2 2v8q0 2-2 2H2q-2 0-2-2V2q0-2 2-2M13.5 12h4q1.5 0 1.5 1.5v4q0 1.5-1.5 1.5h-4q-1.5 0-1.5-1.5v-4q0-1.5 1.5-1.5"}),
  h("path.spark", {d: "M20 19h3q1 0 1 1v3q0 1-1 1h-3q-1 0-1-1v-3q0-1 1-1"}))

/** @param {RenderArguments} given */
export function render({model, el}) {
  const areas = {
    brand: h("div.brand", {}, logo(), h("span", {}, "dircomm")),
    head: h("div.head"),
    tools: h("div.tools"),
    side: h("aside.card", {"aria-label": "Controls"}),
    bar: h("div.view-bar"),
    main: h("div.views"),
    scatters: h("div.scatters.card", {role: "region", "aria-label": "Scatters of the communities"}),
    tabs: h("div.tabs.card", {role: "region", "aria-label": "Details", tabindex: -1}),
  }
  const views = model.get_child("views")
  model.content.described.places.forEach(([area, id, heading], place) => {
    if (heading != null) areas[area].append(h("section", {}, heading && h("h2", {}, heading)))
    const holder = areas[area].querySelector("section:last-child") ?? areas[area]
    holder.append(h("div.slot", {id}, views[place]))
  })
  const {brand, head, tools, side, bar, main, scatters, tabs} = areas
  const large = h("main.card", {tabindex: -1}, h("h2.unseen", {}, "The large panel"), bar, main)
  const skip = (text, card) => h("button.skip.primary", {onclick: () => card.focus()}, `Skip to ${text}`)
  const header = h("header", {}, skip("the details", tabs), skip("the large panel", large), brand, head, tools)
  const explorer = h("div.explorer", {tabindex: -1}, h("div.grid", {}, header, side, large, scatters, tabs))
  explorer.append(focusTip(explorer))
  guardDoubleClicks(explorer)
  el.append(h("div.room", {}, explorer))
  // The grid scrolls only where its cards follow each other.
  const scrollTo = (name) => requestAnimationFrame(() => {
    const card = {matrix: large, scatters, tabs}[name]
    card?.parentElement.scrollBy(0, card.getBoundingClientRect().top - explorer.getBoundingClientRect().top - 4)
  })
  // After a tap on a picture, its card fills at least the lower half. A second tap must still meet the picture.
  let revealing
  const showTabs = () => tabs.parentElement?.scrollBy(0,
    Math.max(tabs.getBoundingClientRect().top - explorer.getBoundingClientRect().top - explorer.clientHeight / 2, 0))
  explorer.addEventListener("pointerdown", () => clearTimeout(revealing), {capture: true})
  explorer.addEventListener("dircomm-reveal", (event) => {
    if (event.composedPath().includes(large)) revealing = setTimeout(showTabs, DOUBLE_TAP_MILLISECONDS)
    else scrollTo(/** @type {CustomEvent} */ (event).detail)
  })
  follow(model, ({looks}) => {
    if (looks.spot && looks.spot !== explorer.dataset.spot) scrollTo(looks.spot)
    else if (looks.onPath && explorer.dataset.onPath === "false") scrollTo("matrix")
    Object.assign(explorer.dataset, looks)
    for (const slot of main.children) slot.classList.toggle("shown", slot.id === looks.view)
    announce("looks")  // a canvas does not follow the theme by itself
  })
}
