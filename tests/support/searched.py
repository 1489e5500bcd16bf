"""A harvest of titled works, and what each query must find in it."""

from tests.support.titled import two_groups

TITLES = [
    *(f"Coral bleaching {end}" for end in ("at sea", "and heat stress", "under heat stress")),
    *(f"{start} of coral bleaching" for start in ("Maps", "Über-models", "Heat stress")),
    *(f"Soil erosion {end}" for end in ("by wind", "by rain", "on farms", "in 3D", "of wheat")),
    "土壤侵蚀模型研究",
]


AUTHORS = ["Ann Lee; Bjørn Łuk", *["Zoë Berg; Ann Lee"] * 5, *["Li Wei; Carl Heath"] * 6]


QUERIES = {
    "bleach MAP": [3],
    "uber": [4],
    "models, coral": [4],
    "luk bjorn": [0],
    "zoe maps 1993": [3],
    "3": [3, 9],  # an id, then a word's start
    "heat wind": [6],
    "侵蚀": [11],
    "研究 侵蚀": [11],
    "maps wind": [],
}


def searched_harvest():
    return two_groups({"title": TITLES, "authors": AUTHORS, "year": range(1990, 2002)}, "title")
