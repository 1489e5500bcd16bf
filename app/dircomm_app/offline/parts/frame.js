// Stands for views/frame/frame.py and parts.py.

// The area, the part, and the heading that starts a section of the side bar.
const PLACES = [
  ["head", "header"],
  ["side", "finder", "Find a node"],
  ["side", "about", "This file"],
  ["main", "matrix"],
  ["scatters", "scatters"],
  ["tabs", "tabs"],
]

export const drive = (_, page) => ({
  children: {views: PLACES.map(([, part]) => page.part(part))},
  describe: () => ({places: PLACES, looks: {theme: page.theme, presenting: page.presenting, onPath: page.onPath}}),
})
