// Says why a page cannot connect. It runs before Bokeh, which tells only the console.
window.WebSocket = class extends WebSocket {
  /** @param {ConstructorParameters<typeof WebSocket>} given */
  constructor(...given) {
    super(...given)
    const explain = () => {
      for (const each of document.querySelectorAll("#unconnected .host")) each.textContent = location.host
      const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("unconnected"))
      dialog.showModal()
    }
    this.addEventListener("error", explain)
    this.addEventListener("open", () => this.removeEventListener("error", explain))
  }
}
