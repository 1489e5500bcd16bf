import {explorerOf, h, patch} from "dircomm/views/common/dom.js"
import {iconButton, placeholder, reveal} from "dircomm/views/common/elements.js"
import {listenToGestures, shareTouch} from "dircomm/views/common/gestures.js"
import {announce, follow, hear, sender} from "dircomm/views/common/model.js"
import {counted} from "dircomm/views/common/parts.js"
import {Camera} from "dircomm/views/map/camera.js"
import {Drawing} from "dircomm/views/map/drawing.js"
import {Painter} from "dircomm/views/map/painter.js"
import {amount, numbered, timesChance} from "dircomm/views/map/words.js"

const TELL_MILLISECONDS = 150
const KEYS = "Left and right go through the communities, up and down through the arrows, and Enter opens one. Plus and minus zoom, and Shift with an arrow key moves."
const STEPS = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}

const nameOf = ({tier, row, index}) => numbered(tier.above, index, tier.names[row])
const identity = (thing) => thing && (thing.tip ? [thing.from, thing.to] : [thing]).map(({tier, index}) => `${tier.above} ${index}`).join()

/** @param {RenderArguments<{frame: string}>} given */
export function render({model, el}) {
  const send = sender(model), camera = new Camera()
  const canvas = h("canvas", {role: "application", tabindex: 0, "aria-label": `The map of communities. ${KEYS}`})
  const painter = new Painter(canvas)
  const [head, legend, notice] = ["head", "legend.small", "notice.pane"].map((name) => h(`div.${name}`))
  const tip = h("div.tip.popover.small", {role: "status"})
  const stage = h("div.stage", {}, canvas, notice, tip)
  el.append(h("div.pane.body", {}, head, stage, legend))

  let content = null, frame = null, drawing = null, unit = 1, pointed = null, tellTimer = null, shared = null
  let told = []  // the windows that were sent, which may come back late

  const things = () => [...drawing.arrows, ...drawing.circles, ...drawing.regions]

  function paint() {
    if (!content || !stage.clientWidth) return
    unit = painter.begin(camera.stage = [stage.clientWidth, stage.clientHeight])
    drawing = frame && new Drawing(frame, {
      place: (point) => camera.pixel(point).map((value) => value / unit), scale: camera.scale / unit,
      size: camera.stage.map((side) => side / unit), magnified: camera.magnified,
    }, content)
    const hovered = drawing && pointed && things().find((each) => identity(each) === pointed)
    if (drawing) painter.paint(drawing, frame, hovered)
    describeAround()
    if (!tellTimer) shareArrows()
    // What is on the canvas, for assistive tools and tests.
    canvas.ariaBusy = String(!frame || tellTimer != null)
    Object.assign(canvas, {drawn: drawing && Object.assign(drawing, {unit, camera})})
  }

  /** Flows lists the arrows that are drawn, which only this canvas knows. */
  function shareArrows() {
    const arrows = drawing?.arrows, explorer = explorerOf(el), key = JSON.stringify(arrows?.map((each) => [nameOf(each.from), nameOf(each.to), each.edges, each.ratio]))
    if (!explorer || key === shared) return
    [shared, explorer.arrowsOnMap] = [key, arrows]
    announce("arrows")
  }

  function describeAround() {
    const key = (token, text, look = "") => h("span.key", {}, h("i.arrow", {style: `background: var(--${token}); ${look}`}), text)
    const ofRegions = drawing && drawing.depth < frame.tiers.length - 1, isEmpty = drawing && !drawing.circles.length
    const second = !drawing || isEmpty ? "" : drawing.selected ? "The selected community's largest flows. Click an empty spot for all."
      : ofRegions ? `These arrows join regions. ${drawing.followed ? "Click beside them to go back." : "Zoom in for those of communities."}`
      : drawing.arrows.length ? "Arrows lead from sources to terminals. Click one to see what is behind it."
      : "No flow stands out here. Select a community for its largest."
    patch(head,
      h("div.grow", {}, h("h3.clip", {}, "Who draws on whom"), h("div.caption.muted.small", {title: content.rule},
        [frame?.tiers.at(-1).shares ? "A circle is a community, filled as far as its edges date from the window." : "A circle is a community, as large as its sources and terminals.", second]
          .map((line) => h("p.clip", {}, line)))),
      iconButton("plus", "Zoom in on the map", () => zoom(2), {disabled: !frame}),
      iconButton("minus", "Zoom out of the map", () => zoom(0.5), {disabled: camera.atHome}),
      iconButton("fit", "Show the whole map", () => zoom(0), {disabled: camera.atHome}))
    patch(legend, drawing?.selected && !ofRegions
      ? [key("selected", "It points at"), key("comparison", "Points at it"), h("span.muted", {}, "Pale arrow: not favoured")]
      : [key("outline", content.strong), key("chance", content.pale, "opacity: 0.6")])
    shareTouch(canvas, camera.atHome)
    legend.title = content.rule
    notice.hidden = Boolean(drawing) && !isEmpty
    patch(notice, isEmpty ? placeholder("No community yet", "The map shows the communities of a harvest.")
      : h("div.placeholder", {}, h("span.spinner"), h("p", {}, "Drawing the map…")))
  }

  function moved() {
    clearTimeout(tellTimer)
    tellTimer = setTimeout(() => {
      tellTimer = null
      told.push(String(camera.window))
      send("look", {zoom: camera.window, zoom_version: content.zoom_version})
      canvas.ariaBusy = String(!frame)
      shareArrows()
    }, TELL_MILLISECONDS)
    pointed = null
    tip.hidden = true
    paint()
  }

  function zoom(factor, pixel) {
    camera.zoom(factor, pixel)
    moved()
  }

  function wordsOf(thing) {
    if (!thing.tip) return [h("strong", {}, nameOf(thing)), h("div.muted", {}, thing.outline ? "A region. Click to zoom in." : thing.tier.details[thing.row])]
    const amounts = [counted(thing.edges, "edge"), frame.weighted && `weight ${amount(thing.weight)}`, `${timesChance(thing.ratio)} chance, given the nodes' degrees`]
    return [h("strong", {}, nameOf(thing.from)), h("strong", {}, `→ ${nameOf(thing.to)}`), h("div.muted", {}, amounts.filter(Boolean).join(" · "))]
  }

  function point(thing, pixel = [0, 0]) {
    const [x, y] = pixel
    tip.hidden = !thing
    if (thing) {
      patch(tip, wordsOf(thing))
      tip.style.left = `${Math.max(0, Math.min(x + 14, camera.stage[0] - tip.offsetWidth))}px`
      tip.style.top = `${Math.max(0, y + 16 + tip.offsetHeight > camera.stage[1] ? y - 10 - tip.offsetHeight : y + 16)}px`
    }
    canvas.style.cursor = thing ? thing.outline && !thing.tip ? "zoom-in" : "pointer" : camera.atHome ? "" : "grab"
    if (identity(thing) !== pointed) { pointed = identity(thing); paint() }
  }

  function open(thing) {
    point(null)
    if (thing && (thing.tip || !thing.outline)) reveal(el, "tabs")
    if (thing?.tip) send("follow", {arrow: [thing.from.tier.above, thing.from.index, thing.to.index]})
    else if (thing && !thing.outline) send("select", {index: thing.index})
    else if (content.selected != null || content.arrow) send("select", {index: null})
    else if (thing) {
      camera.surround(thing.outline.map((at) => camera.place(at.map((value) => value * unit))), 1.15)
      moved()
    }
  }

  const pixelOf = (event) => [event.offsetX, event.offsetY]
  const thingAt = (event) => drawing?.at(pixelOf(event).map((value) => value / unit))

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault()
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0025)), pixelOf(event))
  }, {passive: false})
  listenToGestures(canvas, {
    hover: (event) => point(thingAt(event), pixelOf(event)),
    move(by, factor, pixel) {
      camera.pan(by)
      if (!camera.atHome || factor !== 1) zoom(factor, pixel)
    },
    tap: (event) => open(thingAt(event)),
    leave: () => point(null),
  })
  canvas.onblur = () => point(null)

  /** Whether the key is the map's. */
  function obey({key, shiftKey}) {
    const [across, down] = STEPS[key] ?? [], factor = {"+": 2, "=": 2, "-": 0.5, "0": 0}[key]
    const current = things().find((each) => identity(each) === pointed)
    if (factor != null) zoom(factor)
    else if (key === "Enter" && current) { open(current); pointed = identity(current) }
    else if (key === "Escape" && (content.selected != null || content.arrow)) open(null)
    else if (across == null) return false
    else if (shiftKey) { camera.pan([-60 * across, -60 * down]); moved() }
    else {
      const among = across ? drawing.circles.filter((each) => drawing.sees(each)) : drawing.arrows, at = among.indexOf(current)
      const next = among.at((Math.max(at, across + down < 0 ? 0 : -1) + across + down) % among.length)
      if (next) point(next, (next.tip ?? next.centre).map((value) => value * unit))
    }
    return true
  }

  canvas.onkeydown = (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey
    if (!drawing || !isPlain || !obey(event)) return
    event.preventDefault()
    event.stopPropagation()
  }

  tip.hidden = true
  const receive = () => { frame = JSON.parse(model.frame); paint() }
  model.on("frame", receive)
  receive()
  follow(model, (latest) => {
    if (!latest) return
    const isCued = latest.zoom_version !== content?.zoom_version, isNew = String(latest.zoom) !== String(content?.zoom)
    if (isCued || (isNew && !told.includes(String(latest.zoom)))) camera.show(latest.zoom)
    if (isCued || String(latest.zoom) === told.at(-1)) told = []
    const isOther = content && latest.selected !== content.selected
    content = latest
    paint()
    const {selected} = drawing ?? {}
    if (isOther && !isCued && selected && !drawing.sees(selected)) {  // it was chosen in another view
      camera.go(camera.place(selected.centre.map((value) => value * unit)), camera.magnified)
      moved()
    }
  })
  hear(model, "looks", paint)
  const observer = new ResizeObserver(paint)
  observer.observe(stage)
  model.on("remove", () => observer.disconnect())
}
