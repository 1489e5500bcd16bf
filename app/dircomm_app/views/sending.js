// Sending a file to the server, a chunk at a time.

const asBase64 = (blob) => new Promise((resolve, reject) => {
  const reader = new FileReader()
  reader.onload = () => resolve(blob.size ? reader.result.slice(reader.result.indexOf(",") + 1) : "")
  reader.onerror = () => reject(reader.error)
  reader.readAsDataURL(blob)
})

/** Gives `(slot, file) => promise`, which is true once all is sent. A later call ends an earlier one. */
function fileSender(model) {
  const send = sender(model)
  let latest = 0, waiting = null
  model.on("msg:custom", ({turn, bytes}) => turn === latest && waiting(bytes))

  return async (slot, file) => {
    waiting?.(0)
    const turn = ++latest
    const ask = (action, values) => new Promise((resolve) => {
      waiting = resolve
      send(action, {slot, turn, ...values})
    })
    const size = await ask("begin", {name: file.name, size: file.size})
    const read = (offset) => asBase64(file.slice(offset, offset + size))
    let offset = 0, wanted = size, next = read(0)
    while (wanted) {
      const data = await next
      if (turn !== latest) return false
      next = read(offset + size)  // while this one travels
      next.catch(() => {})  // it is thrown where it is awaited
      wanted = await ask("chunk", {offset, data})
      offset += size
    }
    return size > 0 && offset >= file.size && turn === latest
  }
}
