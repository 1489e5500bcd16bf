// Stands for views/talk/narrator.py. The file has the replay only as a scene.

export const drive = (_, {talking}) => ({
  describe() {
    const {told, captions} = talking
    return told && {...told, giving: true, caption: captions[told.scene], scenes: captions.length}
  },
  withheld: ["advance", "skip", "end"],
})
