import {mount} from "dircomm/offline/runtime/mounting.js"
import {Page} from "dircomm/offline/runtime/page.js"
import {unpack} from "dircomm/offline/runtime/unpacking.js"

/** `scripts` has each part's `render` and `drive`. */
export async function show(scripts) {
  const {shared, parts, sheets} = await unpack(document.getElementById("data")?.textContent)
  const page = new Page(shared, (name) => {
    const {styles, data} = parts[name]
    return mount({name, ...scripts[name], styles: styles.map((each) => sheets[each]).join("\n")}, data, page)
  })
  document.getElementById("explorer")?.replaceChildren(page.part("frame"))
  page.start()
}
