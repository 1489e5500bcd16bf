// Stands for views/communities/categories.py.

export const drive = (maps, page) => ({
  describe() {
    if (page.tab !== "categories") return null
    const {attributeNames: attributes, attribute, categoryRole: role, selected} = page
    return {attributes, attribute: attributes[attribute], role, selected, map: maps[page.display][attribute][role ?? "all"]}
  },
  actions: {
    attribute({name}) { page.attribute = page.attributeNames.indexOf(name) },
    role({role}) { page.categoryRole = role },
    select: ({index}) => page.select(index, "categories"),
  },
})
