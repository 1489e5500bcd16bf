// The words above a scene. It needs no Python, so an exported file shows the same.

import {h} from "dircomm/views/common/dom.js"

/** Smaller type for more letters: one line of the largest, or two of the others. */
const sizeFor = (text) => text.length > 150 ? "longest" : text.length > 60 ? "long" : null

/**
 * `scene` of `scenes` and `part` of `parts` count from 0, as a beat does. `sentence` says what is
 * seen, and stands in for a caption that is empty.
 * @type {(told: {caption: string, sentence?: string, scene: number, scenes: number, part: number, parts: number}) => HTMLElement}
 */
export function captionBar({caption, sentence = "", scene, scenes, part, parts}) {
  const [large, small] = caption ? [caption, sentence] : [sentence, ""]
  return h("div.telling", {},
    h("div.words", {"aria-live": "polite"},
      h("p.headline", {dir: "auto", class: sizeFor(large)}, large),
      small && h("p.sentence.clip", {}, small)),
    h("div.place", {},
      h("span", {"aria-label": `Scene ${scene + 1} of ${scenes}`}, `${scene + 1} / ${scenes}`),
      h("div.track", {style: parts > 1 ? null : "visibility: hidden"},
        h("div", {style: `width: ${100 * (part + 1) / parts}%`}))))
}
