// The talk's scenes, to start from. The app's list is for making them.

import {h} from "dircomm/views/common/dom.js"
import {icon} from "dircomm/views/common/elements.js"
import {view} from "dircomm/views/common/model.js"
import {interrupting} from "dircomm/views/common/playing.js"

export const drive = (_, {player}) => ({
  describe: () => ({captions: player.titles}),
  actions: {present: ({place}) => player.give(place)},
})

export const render = view(({captions}, send) => h("div.stack", {},
  h("button.primary", {onclick: () => interrupting(send)("present", {place: 0})}, icon("screen"), "Give the talk"),
  captions.map((caption, place) => h("button.link.scene.small", {title: `Present from scene ${place + 1}`, onclick: () => interrupting(send)("present", {place})},
    h("b", {}, place + 1), h("span", {dir: "auto"}, caption)))))
