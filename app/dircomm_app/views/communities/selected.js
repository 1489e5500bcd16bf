import {h, patch} from "dircomm/views/common/dom.js"
import {count, figures, icon, iconButton, pager, placeholder, reveal} from "dircomm/views/common/elements.js"
import {follow, sender} from "dircomm/views/common/model.js"
import {attributePicker, choice, choices, column, communityLine, counted, meter, note, nothing, percent, switcher} from "dircomm/views/common/parts.js"

const amount = (number) => number.toLocaleString("en", {maximumFractionDigits: number < 10 ? 1 : 0})
const isPhrase = (name) => name.length > 22 && name.includes(" ")  // too long for a line, and it can wrap
const STUB = 8  // letters: a value that is cut to fewer says nothing
const STRENGTH = "Its edges inside the community, counted for more where chance would give it few"
const TYPICALITY = "How far it points where the other sources do, from 0 to 1. More edges alone do not raise it."

function memberList({part, total, page, members, works}, index, send) {
  const about = ({name, share, both, attributes}) => [
    name, `${percent(share)} of its edges${part === "both" ? "" : ` as a ${part}`} stay inside`,
    both && "It is both a source and a terminal here", attributes.map((pair) => pair.join(": ")),
  ].flat().filter(Boolean).join("\n")
  const wraps = works || members.some(({name}) => isPhrase(name))  // all or none, so that the list has one type size
  const line = (member) => choice({class: "member row", title: about(member), onclick: () => send("choose", {node: member.node})},
    h(wraps ? "span.lines.grow.small" : "span.clip", {dir: "auto"}, member.name),
    !wraps && h("div.value.muted.small", {}, h("div.clip", {style: `flex-basis: ${Math.min(member.value.length, STUB)}ch`}, member.value)),
    h("span.marks.muted.small", {}, member.both && part !== "both" && icon("both"), part === "source" ? member.merit.toFixed(2) : amount(member.merit)))
  const [label, heading] = part === "both"
    ? ["both roles", `${counted(total, "node")} in both roles`]
    : [`${part}s`, counted(total, part)]
  return column(label, heading, page.total > 0 && (part === "source" ? note("typicality", TYPICALITY) : note("strength", STRENGTH)),
    page.total
      ? choices({"data-key": `${index} ${page.start}`}, members.map(line))
      : nothing(total ? "This file names none of them." : "Its sources and its terminals are two separate sets of nodes."),
    pager(page, (start) => send("page", {part, start})))
}

const LEADING = {
  terms: ["Terms", "Much commoner in its members' titles and keywords than in other nodes'"],
  authors: ["Authors", "The commonest authors of its members"],
  venues: ["Venues", "The commonest venues of its members"],
}

/** As many whole items as fit. Hovering over the heading lists all. */
const leadingLists = (lists) => h("dl.leading.small", {hidden: !lists.length}, lists.map(([kind, items]) => {
  const [heading, about] = LEADING[kind]
  const said = ([text, members]) => `${text}: ${counted(members, "member")}`
  return [
    h("dt.muted", {title: [about, ...items.map(said)].join("\n")}, heading),
    h("dd", {class: kind}, items.map((item) => h("span.clip", {title: said(item), dir: "auto"}, item[0]))),
  ]
}))

function valueList({role, total, values}, index) {
  const line = ({value, words, observed, expected}) => {
    const ratio = expected > 0 ? observed / expected : null
    return h("li.metered", {title: `${value}\n${count(observed)} observed, ${amount(expected)} expected`},
      h("div.row", {},
        h("span.clip.grow", {}, words),
        h("span.small", {}, count(observed)),
        ratio != null && h("span.ratio.small", {class: ratio >= 1.5 ? "over" : null}, ratio > 0 && ratio < 0.05 ? "<0.1×" : `${amount(ratio)}×`)),
      meter(observed / total, expected / total))
  }
  return column(`${role}s`, counted(total, role), note("× expected", "How many times as many as among nodes drawn at random from all with an edge in this role"),
    h("ol", {"data-key": index, tabindex: 0}, values.map(line)))
}

function partnerList({edges, unassigned, partners}, sends, index, send) {
  const line = (each) => communityLine(each, count(each.edges),
    `${percent(each.share)} of the edges that ${sends ? "leave" : "come from outside"}`, send)
  const heading = sends ? "Sends to" : "Gets from"
  return column(heading, heading, note(counted(edges, "edge"), "An edge counts for each community that holds its far end"),
    edges
      ? choices({"data-key": index}, partners.map(line), unassigned > 0 &&
          h("li.row.muted", {}, h("span.grow.clip", {}, "Nodes in no community"), h("span.small", {}, count(unassigned))))
      : nothing(sends ? "Its sources point at nothing outside it." : "Nothing outside it points at its terminals."))
}

function details(content, send) {
  const {aspect, parts, index} = content
  const list = (part, place) => aspect === "attributes" ? valueList(part, index)
    : aspect === "neighbours" ? partnerList(part, place === 0, index, send)
    : memberList(part, index, send)
  return [
    aspect === "attributes" && h("div.row.explain.small", {}, attributePicker(content, send), h("span.grow"),
      h("span.key.muted", {}, h("i.bar"), "observed"),
      h("span.key.muted", {title: "Among as many nodes, drawn at random from all that have an edge in this role"},
        h("i.tick"), "expected by chance")),
    h("div.parts", {"data-key": aspect}, (parts ?? []).map(list)),
  ]
}

// The switch is also the key to the sign beside members that are in both roles.
const withSign = ([aspect, text, title]) => [aspect, [aspect === "both" && icon("both"), text], title]

/** @param {RenderArguments} given */
export function render({model, el}) {
  const send = sender(model)
  let content, renaming = false

  function rename(now) {
    renaming = now
    draw()
    el.querySelector("input")?.focus()
    el.querySelector("input")?.select()
  }

  const nameField = ({index, name}) => h("input.name.grow", {
    "aria-label": "Name", placeholder: "Leave empty for the automatic name", maxlength: 200, value: name,
    onkeydown: (event) => {
      event.stopPropagation()
      if (event.key === "Escape") event.target.value = name
      if (["Enter", "Escape"].includes(event.key)) {
        event.preventDefault()
        event.target.blur()
        queueMicrotask(() => /** @type {HTMLElement} */ (el.querySelector(".rename")).focus())
      }
    },
    onblur: ({target}) => {
      if (target.value !== name) send("rename", {index, name: target.value})
      queueMicrotask(() => rename(false))
    },
  })

  const heading = ({index, total, name, kept, chance}) => h("div.row.top", {},
    h("span.number", {}, index + 1),
    h("div.row.grow", {}, renaming ? nameField(content) : [
      h("h3.name.lines", {title: name, dir: "auto", ondblclick: () => content.renames && rename(true)}, name),
      iconButton("pencil", "Rename", () => rename(true), {class: "rename served"}),
      kept && [h("span.badge", {}, "kept"), h("button.link.small.served", {title: "Take this community out of the harvest", onclick: () => send("remove")}, "Remove")],
      chance && h("span.badge.plain", {}, "no better than chance"),
    ]),
    h("div.pager", {},
      iconButton("left", "Previous community", () => send("select", {index: index - 1}), {disabled: index === 0}),
      iconButton("right", "Next community", () => send("select", {index: index + 1}), {disabled: index + 1 === total}),
      iconButton("close", "Select nothing", () => send("select", {index: null}))))

  function draw() {
    if (!content) {
      return patch(el, h("div.pane", {}, placeholder("Nothing selected",
        "Click a block in the matrix, a point in a plot or a row in the table to list its sources and terminals.")))
    }
    patch(el, h("div.pane.body", {},
      heading(content),
      figures(content.figures),
      leadingLists(content.leading),
      switcher(content.aspects.map(withSign), content.aspect, (aspect) => send("change", {aspect})),
      details(content, send),
      h("div.row.actions", {},
        h("button.grow", {onclick: () => { send("zoom"); reveal(el, "matrix") }}, "Zoom to its block"),
        content.partCount
          ? h("button.grow", {title: "Go to the level at which it falls into parts", onclick: () => { send("enter"); reveal(el, "matrix") }}, `Open its ${content.partCount} parts`)
          : h("button.grow.served", {
            title: "No level splits it. Harvest its edges as a network of their own.", disabled: !content.splits, onclick: () => send("drill"),
          }, "Harvest inside"),
        h("button.primary.grow", {hidden: !content.grows, onclick: () => send("path")}, icon("play"), "See how it grew"))))
  }

  follow(model, (latest) => { content = latest; draw() })
}
