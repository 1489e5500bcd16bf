function save({name, data}) {
  const text = atob(data), bytes = new Uint8Array(text.length)
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place)
  const href = URL.createObjectURL(new Blob([bytes]))
  h("a", {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

const menu = view(({files, ready}, send) => [
  h("button", {popovertarget: "menu", disabled: !ready}, icon("download"), "Download"),
  h("div.popover", {id: "menu", popover: "auto"}, Object.entries(files).map(([name, text]) =>
    h("button", {popovertarget: "menu", onclick: () => send("download", {name})},
      name, h("span.muted.small", {}, text)))),
])

export function render({model, el}) {
  model.on("msg:custom", save)
  menu({model, el})
}
