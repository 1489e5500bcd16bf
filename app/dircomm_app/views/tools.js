/** An icon that is not among the shared ones. */
const drawing = (d) => h("svg.icon", {viewBox: "0 0 24 24", "aria-hidden": true}, h("path", {d}))
