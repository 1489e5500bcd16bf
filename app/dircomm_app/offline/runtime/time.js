// The edges of a window of time: the counterpart of dircomm_core/chronology/windows.py.

/** Those with a date in the periods from `first` to `last`. */
export function filtered({offsets, targets}, {starts, periods}, window) {
  const [first, last] = window
  const kept = new Int32Array(targets.length), ends = new Int32Array(offsets.length)
  let count = 0
  for (let source = 0; source + 1 < offsets.length; source++) {
    for (let slot = offsets[source]; slot < offsets[source + 1]; slot++) {
      const end = starts ? starts[slot + 1] : slot + 1
      let row = starts ? starts[slot] : slot
      while (row < end && periods[row] < first) row++
      if (row < end && periods[row] <= last) kept[count++] = targets[slot]
    }
    ends[source + 1] = count
  }
  return {offsets: ends, targets: kept.subarray(0, count)}
}
