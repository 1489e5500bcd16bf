// Stands for views/communities/selected.py.

const PAGE = 50

export function drive(data, page) {
  let paged = null, starts = {}
  const community = () => data.communities[page.display][page.selected]

  function members(part) {
    const parts = page.harvest.members[page.selected], {total, nodes, strengths, merits, shares} = parts[part]
    const start = starts[part] ?? 0, attribute = page.attributeNames[page.attributeIndex]
    const member = (node, offset) => ({
      node, name: page.title(node), merit: (merits ?? strengths)[start + offset], share: shares[start + offset] / 10_000,
      both: parts.both.nodes.includes(node),
      value: page.facts(node).find(([name]) => name === attribute)?.[2] ?? "",
      attributes: page.facts(node).map((fact) => fact.slice(0, 2)),
    })
    return {
      part, total, works: page.nodes.titles != null, page: {start, size: PAGE, total: nodes.length},
      members: [...nodes.subarray(start, start + PAGE)].map(member),
    }
  }

  return {
    describe() {
      if (page.selected == null) return null
      if (paged !== community()) [paged, starts] = [community(), {}]
      const {heading, details} = community()
      const parts = {
        members: () => ["source", "terminal"].map(members),
        both: () => [members("both")],
        attributes: details?.attributes.length && (() => details.attributes[page.attributeIndex]),
        neighbours: details && (() => details.neighbours),
      }
      const aspect = parts[page.aspect] ? page.aspect : "members"
      return {
        ...heading, total: page.replay?.blocks ?? heading.total, aspect, parts: parts[aspect](), leading: details?.leading ?? [],
        aspects: data.aspects.filter(([name]) => parts[name]),
        attributes: page.attributeNames, attribute: page.attributeNames[page.attributeIndex],
        renames: false, splits: false, partCount: page.levels.partCount(page.selected), grows: false,
      }
    },
    actions: {
      page({part, start}) { starts[part] = start },
      enter: () => page.levels.enter(page.selected),
      zoom() {
        page.showPanel("matrix")
        page.zooms.harvest = community().around
      },
    },
    withheld: ["rename", "drill", "path", "remove"],
  }
}
