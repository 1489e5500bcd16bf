// Stands for views/matrix/levels.py.

export const drive = (choices, page) => ({
  describe: () => ({levels: page.levels.level == null || page.onPath ? [] : choices, shown: page.levels.level}),
  actions: {level: ({level}) => page.levels.goTo(level)},
})
