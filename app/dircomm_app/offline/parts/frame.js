// Stands for views/frame/frame.py and parts.py.

// The area, the part, and the heading that starts a section of the side bar.
const PLACES = [
  ["head", "header"],
  ["head", "narrator"],
  ["tools", "presenting"],
  ["side", "finder", "Find"],
  ["side", "scenes", "Scenes"],
  ["side", "about", "This file"],
  ["bar", "switch"],
  ["bar", "levels"],
  ["bar", "window"],
  ["main", "matrix"],
  ["main", "map"],
  ["main", "timeline"],
  ["scatters", "scatters"],
  ["tabs", "tabs"],
]

export function drive(_, page) {
  const places = PLACES.filter(([, part]) => part !== "scenes" || page.player.captions.length)
  return {
    children: {views: places.map(([, part]) => page.part(part))},
    describe: () => ({
      places, looks: {theme: page.theme, presenting: page.presenting, spot: "", onPath: page.onPath, windowed: page.period != null, view: page.shownPanel, telling: page.player.words ? "talk" : ""},
    }),
  }
}
