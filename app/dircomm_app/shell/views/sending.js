// Sending a file to the server, a chunk at a time.

import {sender} from "dircomm/views/common/model.js"

/** @type {(blob: Blob) => Promise<string>} */
const asBase64 = (blob) => new Promise((resolve, reject) => {
  const reader = new FileReader()
  reader.onload = () => {
    const url = String(reader.result)
    resolve(blob.size ? url.slice(url.indexOf(",") + 1) : "")
  }
  reader.onerror = () => reject(reader.error)
  reader.readAsDataURL(blob)
})

/**
 * Gives `(slot, file, more) => promise`, which is true once all is sent. A later call ends an earlier one.
 * @param {Model} model
 */
export function fileSender(model) {
  const send = sender(model)
  let latest = 0, waiting = null
  model.on("msg:custom", ({turn, bytes}) => turn === latest && waiting(bytes))

  return async (slot, file, more = false) => {
    waiting?.(0)
    const turn = ++latest
    const ask = (action, values) => new Promise((resolve) => {
      waiting = resolve
      send(action, {slot, turn, ...values})
    })
    const size = await ask("begin", {name: file.name, size: file.size, more})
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

/**
 * The files of a drop, with those inside its folders. Hidden ones are left out.
 * @param {DataTransfer} transfer
 */
export async function droppedFiles(transfer) {
  async function filesOf(entry) {
    if (entry.name.startsWith(".")) return []
    if (entry.isFile) return [await new Promise((resolve, reject) => entry.file(resolve, reject))]
    const reader = entry.createReader(), files = []
    for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length;)
      for (const each of batch) files.push(...await filesOf(each))
    return files
  }
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry?.())
  if (!entries.some((entry) => entry?.isDirectory)) return [...transfer.files]
  return (await Promise.all(entries.filter(Boolean).map(filesOf))).flat()
}
