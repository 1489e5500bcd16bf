// What the file is, and what it leaves out. The app has no such view.

import {h} from "dircomm/views/common/dom.js"
import {view} from "dircomm/views/common/model.js"

export const drive = (data) => ({describe: () => data})

export const render = view(({omissions, version}) => h("div.stack.small", {},
  omissions.length > 0 && h("div.stack", {role: "note"},
    h("strong", {}, "The network is large, so this file holds less detail."), omissions.map((text) => h("p", {}, text))),
  h("p.muted", {}, "A community is a set of sources that point at the same terminals. Click a block, a point or a row to see its members. Scroll on the matrix to zoom."),
  h("p.muted", {}, `Made with dircomm ${version}. It works offline, and sends nothing anywhere.`)))
