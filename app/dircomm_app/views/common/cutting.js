// Cutting names so that they still differ.

const LEAD = 3  // letters of a shared start that stay, and of a word before its first difference

/**
 * Each name as `cut` shortens it. Those that would then read alike lose their shared start instead:
 * "Iso… in time-varying fields" and "Iso… using particle systems".
 * @type {(names: string[], cut: (text: string) => string) => string[]}
 */
export function cutApart(names, cut) {
  const labels = /** @type {Map<string, string>} */ (new Map())

  /** @type {(group: string[], from: number) => void} */
  function label(group, from) {
    const alike = /** @type {Map<string, string[]>} */ (new Map())
    for (const name of group) {
      const letters = [...name], rest = letters.slice(from).join("")
      const text = cut(from > LEAD && rest ? `${letters.slice(0, LEAD).join("")}…${rest}` : name)
      labels.set(name, text)
      alike.set(text, [...alike.get(text) ?? [], name])
    }
    for (const same of alike.values()) {
      const start = same.length > 1 ? differingFrom(same) : 0
      if (start > from) label(same, start)
    }
  }

  label([...new Set(names)], 0)
  return names.map((name) => labels.get(name) ?? name)
}

/**
 * Where to go on reading names that start alike: at the word that differs, if that is near.
 * @param {string[]} names
 */
function differingFrom(names) {
  const [first, ...others] = names.map((name) => [...name])
  let shared = 0
  while (shared < first.length && others.every((other) => other[shared] === first[shared])) shared++
  const word = first.lastIndexOf(" ", shared - 1) + 1
  return shared - word <= LEAD ? word : shared - 1
}
