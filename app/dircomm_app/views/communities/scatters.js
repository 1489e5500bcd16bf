import {h, patch} from "dircomm/views/common/dom.js"
import {options} from "dircomm/views/common/elements.js"
import {fitCharts, follow, sender} from "dircomm/views/common/model.js"

/** Bokeh makes each plot a stop for Tab, though no key does anything there. */
function passOver(parent) {
  for (const element of parent.querySelectorAll("*")) {
    if (element.tabIndex === 0) element.tabIndex = -1
    if (element.shadowRoot) passOver(element.shadowRoot)
  }
}

/** @param {RenderArguments} given */
export function render({model, el, view: ownView}) {
  const titles = h("div.columns"), legend = h("div.legend.small.muted")
  const plots = h("div.columns.plots", {role: "group", "aria-label": "A point for each community. The Communities tab has their values."},
    model.get_child("plots").map((plot) => h("div", {}, plot)))
  const beforeTab = ({key}) => { if (key === "Tab") passOver(plots) }
  window.addEventListener("keydown", beforeTab, {capture: true})
  model.on("remove", () => window.removeEventListener("keydown", beforeTab, {capture: true}))
  const noPhi = h("p.undefined.small.muted", {}, "φ is undefined for a community that holds every edge.")
  plots.children[0].append(noPhi)
  el.append(h("div.pane", {}, titles, fitCharts(ownView, plots), legend))
  follow(model, (content) => {
    noPhi.hidden = !content.noPhi
    patch(titles, content.titles.map(([text, hint, title]) =>
      h("div.title", {title}, h("h3", {}, text), h("span.muted.small.clip", {}, hint))))
    const {groups, attributes} = content
    const keys = content.keys.length && !groups.length ? [["harvested", "Harvest"], ...content.keys] : content.keys
    const key = (colour, text, title, shape) =>
      h("span.key.dot", {title}, h("i", {class: shape, style: `background: ${colour}`}), h("span.clip", {}, text))
    patch(legend,
      attributes.length > 0 && colourPicker(content, sender(model)),
      groups.map((group) => key(...group)),
      keys.map(([token, text]) => key(`var(--${token})`, text, null, token)))
  })
}

const colourPicker = ({attributes, attribute}, send) => h("select", {
  "aria-label": "Colour by", title: "Colour each community by the value that marks it most", value: attributes.indexOf(attribute),
  onchange: (event) => send("change", attributes[event.target.value] == null ? {coloured: false} : {coloured: true, attribute: attributes[event.target.value]}),
}, options([[-1, attribute == null ? "Colour by…" : "One colour"], ...attributes.entries()]))
