// Giving the talk: a position in the list of its clicks, as in the app's state/talk_player.py.

export class TalkPlayer {
  /** @type {number | null} */ position = null
  /** The scene that was last shown. */ leftAt = 0

  /** Each click has its `words`, and the page's fields in `view`. */
  constructor({captions, titles, clicks}, page) {
    this.captions = captions
    this.titles = titles
    this.clicks = clicks
    this.page = page
  }

  get words() { return this.position == null ? null : this.clicks[this.position].words }

  /** Present from a scene on. With no scenes, the view stays. */
  give(scene) {
    this.page.presenting = true
    if (this.clicks.length) this.goTo(this.clicks.findIndex(({words}) => words.scene === scene))
  }

  advance(by) { this.goTo((this.position ?? 0) + by) }

  goTo(position) {
    this.position = Math.min(Math.max(position, 0), this.clicks.length - 1)
    const {words, view} = this.clicks[this.position]
    this.leftAt = words.scene
    Object.assign(this.page, view, this.page.zoomedTo(view.zooms))
  }

  /** The view stays, but on the harvest that the file is of, as nothing else leads back there. */
  end() {
    const {page} = this
    const {display} = page.shared.start
    if (page.display !== display || page.replay) {
      page.select(null)
      Object.assign(page, {display, replay: null, flow: null}, page.zoomedTo({}))
    }
    page.presenting = false
    this.position = null
  }
}
