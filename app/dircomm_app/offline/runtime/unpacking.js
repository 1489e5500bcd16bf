// Reads what packing.py writes.

import {bytesOf} from "dircomm/views/common/bytes.js"

function integers(bytes, length) {
  const values = new Int32Array(length)
  for (let place = 0, value = 0; place < length; place++) {
    const step = bytes[place] | bytes[length + place] << 8 | bytes[2 * length + place] << 16 | bytes[3 * length + place] << 24
    values[place] = value += (step >>> 1) ^ -(step & 1)
  }
  return values
}

/** What it gives is frozen, which tells it from what a driver makes. */
export async function unpack(text) {
  const zipped = new Blob([bytesOf(text)]).stream()
  const whole = await new Response(zipped.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer()
  const end = 4 + new DataView(whole).getUint32(0, true)

  function revived(value) {
    if (value.$integers) return integers(new Uint8Array(whole, end + value.$integers[0]), value.$integers[1])
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (value[key] && typeof value[key] === "object") value[key] = revived(value[key])
    }
    return Object.freeze(value)
  }
  return revived(JSON.parse(new TextDecoder().decode(new Uint8Array(whole, 4, end - 4))))
}
