// Stands for views/talk/narrator.py. The file has the replay only as a scene.

export const drive = (_, {player}) => ({
  describe() {
    const {words, captions} = player
    return words && {...words, giving: true, caption: captions[words.scene], scenes: captions.length}
  },
  withheld: ["advance", "skip", "end"],
})
