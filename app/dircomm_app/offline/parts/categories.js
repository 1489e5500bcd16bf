// Stands for views/communities/categories.py.

export const drive = (maps, page) => ({
  describe() {
    if (page.tab !== "categories") return null
    const {attributeNames: attributes, attributeIndex: attribute, category_role: role, selected} = page
    return {attributes, attribute: attributes[attribute], role, selected, map: maps[page.display][attribute][role ?? "all"]}
  },
  actions: {select: ({index}) => page.select(index, "categories")},
})
