export const render = view((offers, send) => offers.map(({key, title, about, open, report}) => [
  h("button", {"aria-pressed": open, title: about || title, onclick: () => open || send("open", {key})},
    h("i"), h("span.clip", {}, title)),
  report.length > 0 && h("details.small.muted", {},
    h("summary", {}, icon("right"), "How it was read"), report.map((line) => h("p", {}, line))),
]))
