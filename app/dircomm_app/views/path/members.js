// Who is in a path's candidate, who joined and left, and which harvested community it resembles.

import {cutApart} from "dircomm/views/common/cutting.js"
import {h} from "dircomm/views/common/dom.js"
import {count} from "dircomm/views/common/elements.js"
import {oneStop} from "dircomm/views/common/keyboard.js"

const LONGEST = 30  // letters, so that a line has room for more than one title
const cut = (name) => [...name].length > LONGEST ? `${[...name].slice(0, LONGEST - 1).join("").trimEnd()}…` : name
const listed = (group) => cutApart(group.names, cut).join(group.names.some((name) => name.includes(",")) ? " · " : ", ") +
  (group.count > group.names.length ? ", …" : "")
const names = (group) => h("span.clip", {tabindex: 0, title: group.names.join("\n"), "data-whole": group.names.join("\n")}, listed(group))

const change = (group, word) => group.count > 0 &&
  h("span.change", {class: word}, h("b", {}, `${count(group.count)} ${word}`), names(group))

const role = (noun, {members, joined, left}, isFirst) => h("div.role", {role: "group", "aria-label": `${noun}s`},
  h("div.total", {}, h("b", {}, count(members.count)), h("span.muted.small", {}, members.count === 1 ? noun : `${noun}s`)),
  names(members),
  h("div.changes.small", {}, change(joined, "joined"), change(left, "left"),
    !joined.count && !left.count && h("span.muted", {}, isFirst ? "from the start" : "no change")))

/** `now` is a `step_summary`. */
export const members = (now, isFirst) =>
  oneStop(h("div.members", {}, role("source", now.sources, isFirst), role("terminal", now.terminals, isFirst)))

/** `like` is a `resemblance`, null where there is none, and undefined while it is not known. */
export function resembles(like, now, select) {
  if (!like) return h("p.like.small.muted", {}, like === null && "It shares no member with a harvested community.")
  const size = now.sources.members.count + now.terminals.members.count
  const title = `They share ${count(like.shared)} members. This step has ${count(size)}, and the community ${count(like.size)}.`
  const percent = like.overlap < 0.01 ? "under 1" : Math.floor(100 * like.overlap + 1e-9)
  return h("p.like.row.small", {title},
    h("span.muted", {}, like.overlap === 1 ? "The same as" : like.overlap < 0.25 ? "Nearest to" : "Resembles"),
    h("button.link", {onclick: () => select(like.index)}, h("span.clip", {}, `${like.index + 1} · ${like.name}`)),
    h("span.overlap", {}, h("b", {}, `${percent}%`), h("span.muted", {}, " overlap")))
}
