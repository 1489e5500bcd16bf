// What is on screen, as the app's Workspace and Work hold it, and the data that all parts share.

import {Layout, firstBlocks} from "dircomm/offline/runtime/layout.js"
import {LevelBrowser} from "dircomm/offline/runtime/level_browser.js"
import {recounted} from "dircomm/offline/runtime/recounting.js"
import {TalkPlayer} from "dircomm/offline/runtime/talk_player.js"
import {filtered} from "dircomm/offline/runtime/time.js"

/**
 * `shared.start` gives the first value of every choice of Python's `ViewState`, under its own name.
 * Those that refer to members are positions: see `parts/talk.py`.
 */
export class Page {
  /** Positions in the lists of harvests, of paths and of calendars. */
  display = 0
  pathIndex = 0
  calendar = 0
  step = 0
  /** @type {number | null} */ selected = null
  /** @type {number | null} */ node = null
  /** In a replay, how many `blocks` have come, and the header's words. @type {Described} */ replay = null
  /** Counts the times that a scene has changed the zooms. */ zoom_version = 0
  /** The map's chosen arrow: levels above, sender and receiver. @type {number[] | null} */ flow = null
  /** The first and last period of the window of time. @type {number[] | null} */ period = null
  /** Its position in `shared.excerpts`, if it cuts through a period. @type {number | null} */ excerpt = null
  /** By picture; one that is missing shows whole. */ zooms = {}
  presenting = false
  // The choices that this class reads.
  panel = ""
  tab = ""
  listing = ""
  attribute = ""

  #listeners = /** @type {(() => void)[]} */ ([])
  #unplaced = /** @type {(() => void)[]} */ ([])
  #layouts = new WeakMap()
  #staged = /** @type {Described} */ (null)
  #excerpt = {key: "", edges: /** @type {Described} */ (null)}
  #recount = /** @type {Described[]} */ ([])
  #stale = false

  /** `part(name)` mounts a part. */
  constructor(shared, part) {
    this.shared = shared
    this.part = part
    this.nodes = shared.nodes
    this.theme = shared.theme
    this.player = new TalkPlayer(shared.talk, this)
    this.levels = new LevelBrowser(shared.levels, this)
    Object.assign(this, shared.start, {zooms: {...shared.start.zooms}})
  }

  get harvest() { return this.shared.harvests[this.display] }

  /** The map, with the arrows of the window of time. */
  get chart() {
    const {edges, shared} = this, {chart} = shared.charts[this.display]
    if (edges === shared.edges) return chart
    if (this.#recount[0] !== chart || this.#recount[1] !== edges) this.#recount = [chart, edges, recounted(chart, (depth) => this.partsOnMap(depth), edges, shared.edges)]
    return this.#recount[2]
  }

  /** For each row of a tier of the map, its named sources and terminals. */
  partsOnMap(depth) {
    const {chart, regions} = this.shared.charts[this.display]
    return regions[depth] ?? chart.tiers[depth].indices.map((index) => ["source", "terminal"].map((role) => this.harvest.members[index]?.[role].nodes ?? []))
  }

  get path() { return this.shared.paths[this.pathIndex] }

  get onPath() { return this.tab === "path" && this.path != null }

  get shownPanel() { return this.onPath || (this.panel === "timeline" && !this.shared.calendars.length) ? "matrix" : this.panel }

  get usualTab() {
    if (this.panel === "map" && (this.flow || this.listing !== "arrows")) return "flows"
    return this.selected == null ? "communities" : "selected"
  }

  follow(flow) { Object.assign(this, {flow, tab: "flows"}) }

  showPanel(panel) {
    if (panel !== this.shownPanel) Object.assign(this, {panel, tab: this.tab === "path" ? this.usualTab : this.tab})
  }

  /** Whether a replay has come as far as this community. */
  shows(index) { return !this.replay || index < this.replay.blocks }

  /** The harvest's layout, as far as a replay has come. */
  get layout() {
    const {replay, harvest} = this
    if (!replay) return this.layoutOf(harvest)
    if (this.#staged?.replay !== replay) this.#staged = {replay, axes: firstBlocks(harvest.axes, replay.blocks, this.nodes.order)}
    return this.layoutOf(this.#staged)
  }

  /** The file's edges, or those of the window of time. */
  get edges() {
    const {calendar, period, excerpt, shared} = this, key = `${calendar} ${period} ${excerpt}`
    if (!period) return shared.edges
    const [dates, window] = excerpt == null ? [shared.calendars[calendar], period] : [shared.excerpts[excerpt], [0, 0]]
    if (this.#excerpt.key !== key) this.#excerpt = {key, edges: filtered(shared.edges, dates, window)}
    return this.#excerpt.edges
  }

  layoutOf(shown) {
    if (!this.#layouts.has(shown)) this.#layouts.set(shown, new Layout(shown.axes, shown.edges ?? this.shared.edges))
    return this.#layouts.get(shown)
  }

  select(index, tab = "selected") {
    if (index == null) return Object.assign(this, {selected: null, tab: "communities"})
    // In a file with only the largest communities, "next" goes on to the next that it holds.
    const held = this.harvest.held.filter((each) => this.shows(each)), move = index - (this.selected ?? NaN)
    const found = move === -1 ? held.findLast((each) => each <= index) : held.find((each) => move === 1 ? each >= index : each === index)
    if (found != null) Object.assign(this, {selected: found, tab, flow: null})
  }

  /** The fields with which a scene sets the zooms. */
  zoomedTo(zooms) {
    const changes = Object.keys({...zooms, ...this.zooms}).some((name) => String(zooms[name] ?? "") !== String(this.zooms[name] ?? ""))
    return {zooms: {...zooms}, zoom_version: this.zoom_version + Number(changes)}
  }

  goToStep(step) {
    this.zooms.path = null
    this.step = Math.min(Math.max(step, 0), this.path.points.length - 1)
  }

  choose(node) {
    Object.assign(this, {node, tab: node != null ? "node" : this.tab === "node" ? this.usualTab : this.tab})
  }

  title(node) { return (this.nodes.titles ?? this.nodes.names)[node] }

  /** A node's attributes as [name, value, value in few words], without those that it lacks. */
  facts(node) {
    return this.nodes.attributes.flatMap(({name, values, codes}) => codes[node] < 0 ? [] : [[name, ...values[codes[node]]]])
  }

  get attributeIndex() { return Math.max(this.attributeNames.indexOf(this.attribute), 0) }

  get attributeNames() { return this.nodes.attributes.map(({name}) => name) }

  listen(listener) { this.#listeners.push(listener) }

  /** Views are refreshed once for any number of changes. */
  invalidate() {
    if (this.#stale) return
    this.#stale = true
    queueMicrotask(() => {
      this.#stale = false
      this.#listeners.forEach((listener) => listener())
    })
  }

  whenPlaced(start) { this.#unplaced.unshift(start) }

  /** Start the views, each after the one that holds it. */
  start() { this.#unplaced.splice(0).forEach((start) => start()) }
}
