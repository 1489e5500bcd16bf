// Stands for views/matrix/levels.py.

export const drive = (choices, page) => ({
  describe: () => ({levels: page.levelling.level == null || page.onPath ? [] : choices, shown: page.levelling.level}),
  actions: {level: ({level}) => page.levelling.goTo(level)},
})
