// Giving the talk: a position in the list of its clicks, as in the app's state/talking.py.

export class Talking {
  /** @type {number | null} */ position = null
  /** The scene that was last shown. */ leftAt = 0

  /** Each beat has what is `told`, and the page's fields in `view`. */
  constructor({captions, beats}, page) {
    this.captions = captions
    this.beats = beats
    this.page = page
  }

  get told() { return this.position == null ? null : this.beats[this.position].told }

  /** Present from a scene on. With no scenes, the view stays. */
  give(scene) {
    this.page.presenting = true
    if (this.beats.length) this.goTo(this.beats.findIndex(({told}) => told.scene === scene))
  }

  advance(by) { this.goTo((this.position ?? 0) + by) }

  goTo(position) {
    this.position = Math.min(Math.max(position, 0), this.beats.length - 1)
    const {told, view} = this.beats[this.position]
    this.leftAt = told.scene
    Object.assign(this.page, view, this.page.cued(view.zooms))
  }

  /** The view stays, but on the harvest that the file is of, as nothing else leads back there. */
  end() {
    const {page} = this
    if (page.display || page.stage) {
      page.select(null)
      Object.assign(page, {display: 0, stage: null, flow: null}, page.cued({}))
    }
    page.presenting = false
    this.position = null
  }
}
