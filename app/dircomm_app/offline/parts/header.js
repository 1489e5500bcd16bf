// Stands for views/frame/header.py.

export const drive = ({name, facts, outcomes}, page) => ({
  describe: () => ({name, facts, ...page.replay ?? outcomes[page.display], settings: [], working: false, idle: true, compiling: false, error: ""}),
  withheld: ["stop", "dismiss"],
})
