import {h, patch} from "dircomm/views/common/dom.js"
import {icon, iconButton, reveal} from "dircomm/views/common/elements.js"
import {listenToGestures, shareTouch} from "dircomm/views/common/gestures.js"
import {follow, hear, sender} from "dircomm/views/common/model.js"
import {leave} from "dircomm/views/common/unsaved_work.js"
import {AXES, Camera} from "dircomm/views/matrix/camera.js"
import {nestsAround} from "dircomm/views/matrix/nests.js"
import {Painter} from "dircomm/views/matrix/painter.js"
import {KEYS, steering} from "dircomm/views/matrix/steering.js"

const ASK_MILLISECONDS = 60
const DOUBLE_MILLISECONDS = 500
const weightInWords = new Intl.NumberFormat("en", {maximumSignificantDigits: 7}).format

/** @type {(window: MatrixWindow, place: PerAxis, slack?: PerAxis) => boolean} */
const within = ([top, bottom, left, right], [row, column], [rows, columns] = [0, 0]) =>
  row >= top - rows && row < bottom + rows && column >= left - columns && column < right + columns

/** @param {RenderArguments<{frame: string}>} given */
export function render({model, el}) {
  const send = sender(model), camera = new Camera()
  const canvas = h("canvas", {role: "application", tabindex: 0, "aria-label": `The reordered adjacency matrix. ${KEYS}`})
  const painter = new Painter(canvas, camera)
  const [head, legend, tones, tip, wait] = ["head", "legend.small", "tones.muted.small", "tip.popover.small", "wait.pane"].map((name) => h(`div.${name}`))
  const vacant = h("div.vacant.popover.small.muted", {}, "No edge here. A block is densest at its top left.")
  const stage = h("div.stage", {}, canvas, wait, vacant, tip)
  el.append(h("div.pane.body", {}, head, h("div.plot", {},
    h("div.axis.columns", {}, h("b", {}, "Terminals"), " are pointed at"),
    h("div.axis.rows", {}, h("b", {}, "Sources"), " point"), stage), legend, tones))

  let content, frame = null, backdrop = null, hovered = null
  let turn = 0, askedZoom = null, askTimer = null, newest = null, clicked = {opens: /** @type {Described} */ (null), point: [0, 0], time: 0}

  function paint() {
    const {selected, node} = ["harvest", "comparison"].includes(frame?.subject) ? content : {}
    painter.paint({frame, backdrop, hovered, selected, node})
    shareTouch(canvas, camera.atHome)
    wait.hidden = Boolean(frame) || !content.waiting
    vacant.hidden = !frame || Boolean(frame.image)
    // What is on the canvas, for assistive tools and tests.
    canvas.ariaBusy = String(!frame || frame.turn !== turn || askTimer != null || camera.gliding > 0)
    Object.assign(canvas, {drawn: frame && {...frame, camera, selected: content.selected?.index ?? null, node, labels: painter.labelled}})
  }

  function ask() {
    askTimer = null
    askedZoom = camera.atHome || !frame ? null : camera.window
    const size = askedZoom && camera.box(askedZoom).slice(2).reverse()
    send("look", {turn: ++turn, stage: camera.stage, subject: frame?.subject, zoom: askedZoom, size, zoom_version: frame?.zoom_version})
  }

  function moved() {
    // The first move of a gesture waits briefly for the rest; the server skips what it cannot keep up with.
    askTimer ??= setTimeout(ask, canvas.ariaBusy === "true" ? ASK_MILLISECONDS : ASK_MILLISECONDS / 4)
    hovered = null
    tip.hidden = true
    drawHead()
    paint()
  }

  async function receive(latest) {
    newest = latest
    if (latest) {
      latest.picture = latest.image && Object.assign(new Image(), {src: latest.image})
      // Not `decode`, which waits for the browser's next frame or two.
      if (latest.picture) await new Promise((loaded) => { latest.picture.onload = loaded })
      if (latest !== newest) return
      const switched = latest.subject !== frame?.subject || latest.path !== frame?.path || latest.step !== frame?.step || latest.zoom_version !== frame?.zoom_version
      const grew = latest.marks && latest.path === frame?.path && camera.atHome && !latest.zoom, scale = camera.cell
      const settled = latest.turn === turn && askTimer == null
      Object.assign(camera, {extent: latest.extent, growing: Boolean(latest.marks)})
      // The server moves the camera too: to a block, or back to where a matrix was left.
      if (switched || (settled && String(latest.zoom) !== String(askedZoom))) camera.show(askedZoom = latest.zoom)
      else if (camera.atHome) camera.show(null)
      else camera.confine()
      if (grew && switched) camera.glide(scale, paint)
      if (switched || String(latest.extent) !== String(backdrop?.extent)) backdrop = null
      if (!latest.zoom) backdrop = latest
      if (settled && !camera.atHome && String(camera.window) !== String(latest.window)) askTimer = setTimeout(ask)
    }
    frame = latest
    drawTones()
    hovered = null
    tip.hidden = true
    drawHead()
    paint()
  }

  const pointOf = (event) => [event.offsetY, event.offsetX]
  const placeOf = (point) => AXES.map((axis) => camera.place(axis, point[axis]))

  function blockAt(point) {
    const near = (slack) => frame?.blocks.find((block) => within(block.window, placeOf(point), slack))
    return near([0, 0]) ?? near(camera.cell.map((side) => 3 / side))
  }

  function nodesAt(point) {
    const place = placeOf(point).map(Math.floor)
    if (!within(frame.window, place)) return null
    const row = place[0] - frame.window[0], column = place[1] - frame.window[2]
    const source = frame.rowNames?.[row], terminal = frame.columnNames?.[column]
    if (source == null && terminal == null) return null
    return [["source", source], ["terminal", terminal]].map(([role, name]) =>
      name != null && h("div", {}, h("span.muted", {}, `${role} `), name))
  }

  function nestAt([y, x]) {
    const [up, position] = painter.labelled.find(({box: [left, top, width, height]}) => within([top, top + height, left, left + width], [y, x]))?.owner ?? []
    return frame.nests?.find((nest) => nest.level === frame.level - up && nest.position === position)
  }

  function weightAt(point) {
    const place = placeOf(point)
    if (!frame.weights || !within(frame.window, place)) return null
    const [row, column] = AXES.map((axis) => Math.floor((place[axis] - frame.window[2 * axis]) / frame.dot[axis]))
    const weight = frame.weights[row * frame.picture?.width + column]
    return weight && h("div", {}, h("span.muted", {}, frame.dot[0] * frame.dot[1] > 1 ? "weight in this dot " : "weight "), weightInWords(weight))
  }

  const isSelected = (block) => block.index === content.selected?.index
  const enter = (opens) => send("enter", {position: opens.position ?? opens.index, level: opens.level ?? frame.level})

  const blockTip = (block) => [
    h("strong", {}, block.number && `${block.number} · `, block.name), h("div.muted", {}, block.detail),
    block.density && h("div.muted", {}, block.density),
    block.parts > 0 && content.selects && h("div.hint", {}, `${isSelected(block) ? "Click" : "Click twice"} to open its ${block.parts} parts`),
  ]
  const nestTip = (nest) => [h("strong", {}, nest.name), h("div.muted", {}, `A coarser community, of ${nest.blocks} blocks`), h("div.hint", {}, "Click to open it")]

  function hover(point) {
    const nest = nestAt(point), block = nest ?? blockAt(point), nodes = !nest && nodesAt(point), weight = !nest && weightAt(point)
    const [y, x] = point, [height, width] = camera.stage
    patch(tip, nest ? nestTip(nest) : block && blockTip(block), nodes, weight)
    tip.hidden = !block && !nodes && !weight
    tip.style.left = `${Math.max(0, x + 14 + tip.offsetWidth > width ? x - 14 - tip.offsetWidth : x + 14)}px`
    tip.style.top = `${y + 16 + tip.offsetHeight > height ? y - 10 - tip.offsetHeight : y + 16}px`
    canvas.style.cursor = block && content.selects ? "pointer" : camera.atHome ? "" : "grab"
    if (block !== hovered) { hovered = block; paint() }
  }

  function zoom(factor, point) {
    if (!frame) return
    camera.zoom(factor, point)
    moved()
  }

  function zoomAtCentre(factor) {
    // Communities lie on the diagonal and start in the corner, where the middle may be empty.
    zoom(factor, AXES.map((axis) => camera.origin[axis] >= 0 ? 0 : camera.stage[axis] / 2))
  }

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault()
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0025)), pointOf(event))
  }, {passive: false})
  canvas.ondblclick = () => { if (!clicked.opens) zoom(2.5, clicked.point) }
  function pan(by) {
    if (!frame || camera.atHome) return false
    camera.pan(by)
    moved()
    return true
  }
  canvas.onkeydown = steering(pan, zoomAtCentre, {Enter: goIn, Backspace: goOut})
  listenToGestures(canvas, {
    hover: (event) => frame && hover(pointOf(event)),
    move([x, y], factor, [left, top]) {
      pan([y, x])
      if (factor !== 1) zoom(factor, [top, left])
    },
    tap: (event) => frame && click(pointOf(event), event.timeStamp),
    leave() { hovered = null; tip.hidden = true; paint() },
  })

  /** The second click of a double one is about what the first met, whatever has come since. */
  function click(point, time) {
    const nest = nestAt(point), block = content.selects && blockAt(point)
    const isSecond = time - clicked.time < DOUBLE_MILLISECONDS && AXES.every((axis) => Math.abs(point[axis] - clicked.point[axis]) < 5)
    if (isSecond && clicked.opens) return enter(clicked.opens)
    clicked = {opens: nest ?? (block?.parts ? {position: block.index, level: frame.level} : null), point, time}
    if (nest || (block?.parts && isSelected(block))) enter(clicked.opens)
    else if (block) { send("select", {index: block.index}); reveal(el, "tabs") }
  }

  const opened = () => camera.atHome || !frame?.nests ? [] : nestsAround(frame.nests, camera.window)

  function goIn() {
    const chosen = content.selects && frame?.blocks.find(isSelected)
    if (chosen?.parts) enter(chosen)
    return Boolean(chosen?.parts)
  }

  function goOut() {
    const nests = opened()
    if (nests.length > 1) enter(nests.at(-2))
    else if (nests.length) send("leave")
    return nests.length > 0
  }

  const back = (depth) => leave(el, content.losses[depth], () => send("back", {depth}))

  /** The networks around a harvest inside a community, and then the communities that are open. */
  function breadcrumb(nests) {
    const networks = content.crumbs?.length ? content.crumbs : ["All"]
    const steps = [
      ...networks.map((name, depth) => ({name, go: () => depth + 1 < networks.length ? back(depth) : send("leave")})),
      ...nests.map((nest) => ({name: nest.name, go: () => enter(nest)})),
    ]
    const {name} = steps.pop(), inner = nests.at(-1)
    return h("nav.row", {"aria-label": "Breadcrumb"},
      steps.map((step, depth) => [
        h("button.link", {title: `Back to ${step.name}`, onclick: step.go}, !depth && icon("left"), h("span.clip", {}, step.name)),
        h("span.muted", {}, "/"),
      ]),
      h("h3.clip", {title: name}, name),
      inner && h("button.link.small.afresh.served", {
        title: "These parts come from the hierarchy. Harvest its edges afresh, as a network of their own.",
        onclick: () => send("drill", {position: inner.position, level: inner.level}),
      }, "Harvest inside"))
  }

  function drawTones() {
    patch(tones, frame?.tones.length > 0 && [h("span.clip", {}, `${frame.unit}:`),
      frame.tones.map(([text, colour]) => h("span.key", {}, h("i", {style: `background: ${colour}`}), text))])
  }

  function drawHead() {
    const nests = opened()
    const title = content.crumbs?.length || nests.length ? breadcrumb(nests) : h("h3.clip", {}, content.title)
    patch(head,
      h("div.grow", {}, title, h("div.caption.muted.small", {},
        content.caption.map((line) => h("p.clip", {title: line}, line)))),
      iconButton("plus", "Zoom in", () => zoomAtCentre(2), {disabled: !frame}),
      iconButton("minus", "Zoom out", () => zoomAtCentre(0.5), {disabled: camera.atHome}),
      iconButton("fit", "Show all", () => { camera.show(null); moved() }, {disabled: camera.atHome}))
  }

  patch(wait, h("div.placeholder", {}, h("span.spinner"), h("p", {}, "Drawing the matrix…")))
  tip.hidden = true
  follow(model, (latest) => {
    content = latest
    patch(legend, content.keys.map(([token, text, title]) =>
      h("span.key", {title}, h("i", {style: `background: var(--${token})`}), text)))
    drawHead()
    paint()
  })
  hear(model, "looks", paint)
  model.on("frame", () => receive(JSON.parse(model.frame)))
  receive(JSON.parse(model.frame))
  const observer = new ResizeObserver(() => {
    if (!stage.clientWidth || !stage.clientHeight) return
    const window = camera.atHome ? null : camera.window
    camera.stage = [stage.clientHeight, stage.clientWidth]
    camera.show(window)
    moved()
  })
  observer.observe(stage)
  model.on("remove", () => observer.disconnect())
}
