export const render = view((offers, send) => offers.map(({key, title, about, open}) =>
  h("button", {"aria-pressed": open, title: about || title, onclick: () => open || send("open", {key})},
    h("i"), h("span.clip", {}, title))))
