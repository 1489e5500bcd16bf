// Moving between levels and into a community, as in the app's state/level_browser.py.

export class LevelBrowser {
  /** The level and the community at which the visitor first went in. @type {Described} */ #cameFrom = null

  /** By level: its `display`, each community's parent, and the `openings` of those with parts. */
  constructor(levels, page) {
    this.levels = levels
    this.page = page
  }

  /** The level on screen, or null in a replay and on a harvest that only a scene shows. */
  get level() {
    const found = Object.keys(this.levels).find((level) => this.levels[level].display === this.page.display)
    return found == null || this.page.replay ? null : Number(found)
  }

  partCount(position) { return this.levels[this.level ?? ""]?.openings[position]?.count ?? 0 }

  /** The selection goes to its parent, or to its first part. */
  goTo(level) {
    let {selected} = this.page, at = this.level ?? level
    for (; at > level && selected != null; at--) selected = this.levels[at].parents[selected]
    for (; at < level && selected != null; at++) selected = this.levels[at + 1].parents.indexOf(selected)
    this.#cameFrom = null
    this.#show(level, selected, this.page.zooms.harvest)
  }

  enter(position, level = this.level) {
    const opening = this.level != null && this.levels[level ?? ""]?.openings[position]
    if (!opening) return
    if (!this.#cameFrom || !this.page.zooms.harvest) this.#cameFrom = [this.level, level === this.level ? position : null]
    this.page.showPanel("matrix")
    this.#show(opening.level, null, opening.window)
  }

  leave() {
    const [level, selected] = this.#cameFrom ?? [this.level, this.page.selected]
    this.#cameFrom = null
    this.#show(level, selected, null)
  }

  #show(level, selected, zoom) {
    const {page} = this, display = this.levels[level]?.display ?? page.display
    const isHeld = page.shared.harvests[display].held.includes(selected)
    Object.assign(page, {display, selected: isHeld ? selected : null, flow: null}, page.zoomedTo({...page.zooms, harvest: zoom}))
    if (page.selected == null && page.tab === "selected") page.tab = "communities"
  }
}
