// The ends and figures of a flow, as the map and its lists word them.

/** @type {(above: number, index: number, name: string) => string} */
export const numbered = (above, index, name) => above ? name : `${index + 1} · ${name}`

/** @param {number} value */
export const amount = (value) => value.toLocaleString("en", value >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3})

/** @param {number} ratio */
export const timesChance = (ratio) => `${ratio < 0.01 ? "<0.01" : ratio < 10 ? ratio.toFixed(ratio < 1 ? 2 : 1) : amount(Math.round(ratio))}×`
