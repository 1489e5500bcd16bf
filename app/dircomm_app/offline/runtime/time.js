// The edges of a window of time: the counterpart of analysis/time/windows.py.

/** Those with a date in the periods from `first` to `last`, each with the weight that dates from those. */
export function filtered({offsets, targets, weights}, {starts, periods, amounts}, window) {
  const [first, last] = window
  const kept = new Int32Array(targets.length), ends = new Int32Array(offsets.length)
  const sums = new Float64Array(targets.length)
  let count = 0
  for (let source = 0; source + 1 < offsets.length; source++) {
    for (let slot = offsets[source]; slot < offsets[source + 1]; slot++) {
      const end = starts ? starts[slot + 1] : slot + 1
      for (let row = starts ? starts[slot] : slot; row < end; row++) {
        if (periods[row] >= first && periods[row] <= last) sums[count] = amounts ? sums[count] + amounts[row] : weights?.[slot] ?? 1
      }
      if (sums[count] > 0) kept[count++] = targets[slot]
    }
    ends[source + 1] = count
  }
  return {offsets: ends, targets: kept.subarray(0, count), weights: weights ? sums.subarray(0, count) : null}
}
