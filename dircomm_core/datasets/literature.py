"""A generated literature: three fields of four topics each. None of its papers exists."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array

FIRST_YEAR, LAST_YEAR = 1985, 2024


class _Topic(NamedTuple):
    field: str
    papers: int
    peak: int  # the year with the most papers, which may lie outside the literature's
    spread: float  # in years
    keywords: str  # the first names the topic
    settings: str


_SEA = "in the Coral Sea|along temperate coasts|in marine reserves|after a warm summer|at depth"
_PLANT = "at low temperature|at industrial scale|under heavy load|over ten years|at low cost"
_DATA = "with few examples|on noisy data|at scale|in real time|across domains"
_ROUTE = "on Atlantic routes|in light winds|for bulk carriers|in coastal trade|in heavy seas"
_OCEAN, _ENERGY, _LEARNING = "ocean science", "energy", "machine learning"
_TOPICS = [
    _Topic(
        _OCEAN, 190, 2018, 22, "coral bleaching|heat stress|reef recovery|symbiotic algae", _SEA
    ),
    _Topic(_OCEAN, 120, 2018, 22, "kelp forests|sea urchins|canopy loss|otter predation", _SEA),
    _Topic(_OCEAN, 110, 1992, 12, "cod stocks|catch quotas|trawl surveys|recruitment", _SEA),
    _Topic(_OCEAN, 130, 2028, 7, "microplastics|fibre ingestion|marine litter|sediments", _SEA),
    _Topic(
        _ENERGY, 200, 2026, 14, "lithium batteries|solid electrolytes|anodes|fast charging", _PLANT
    ),
    _Topic(_ENERGY, 150, 2018, 20, "solar cells|thin films|perovskites|light trapping", _PLANT),
    _Topic(_ENERGY, 100, 1990, 11, "coal gasification|syngas|fluidized beds|ash slagging", _PLANT),
    _Topic(
        _ENERGY, 80, 2024, 3, "sailing cargo ships|rotor sails|weather routing|rigid wings", _ROUTE
    ),
    _Topic(
        _LEARNING,
        100,
        1988,
        8,
        "expert systems|rule bases|inference engines|certainty factors",
        _DATA,
    ),
    _Topic(
        _LEARNING,
        130,
        2005,
        6,
        "kernel methods|support vectors|margin bounds|regularization",
        _DATA,
    ),
    _Topic(
        _LEARNING,
        170,
        2020,
        14,
        "image recognition|convolutions|segmentation|object detection",
        _DATA,
    ),
    _Topic(
        _LEARNING, 160, 2027, 5, "language models|attention|pretraining|question answering", _DATA
    ),
]
# The young front cites its classics, which the literature holds without their own references.
_FRONT, _CLASSICS, _CLASSIC_YEARS = "sailing cargo ships", 24, (1958, 1980)
_BRIDGES = [
    ("image recognition", "coral bleaching", 14),
    ("lithium batteries", "kernel methods", 9),
    ("microplastics", "image recognition", 8),
    ("solar cells", "lithium batteries", 10),
]
_TITLES = [
    "{topic} and {one} {setting}",
    "{topic} and {one} {setting}: the role of {other}",
    "{topic} {setting}: what {one} can tell us about {other}",
    "A systematic comparison of approaches to {one} in {topic} {setting}",
    "A systematic comparison of approaches to {topic} and {other} {setting}",
    "On the relation between {one} and {other} {setting}",
    "Towards a general account of {topic}: {one} and {other} {setting}",
    "Measuring {one} {setting}, with lessons for {topic}",
    "{one} revisited: new evidence on {topic} {setting}",
    "Ten open questions about {one} and {other} {setting}",
]
_REFERENCES = 13
_HABITS = (0.8, 0.17, 0.03)  # the shares of references to a paper's topic, its field, and the rest
_MEMORY = 14  # years, after which a paper is cited a third as readily


def literature() -> tuple[pd.DataFrame, Array, Array]:
    """The papers by year, and the places among them of each citation's two ends."""
    random = np.random.RandomState(0)  # unlike a Generator's, its stream is the same for ever
    papers = pd.concat([_papers(topic, random) for topic in _TOPICS], ignore_index=True)
    papers = papers.iloc[np.lexsort((random.random(len(papers)), papers["year"]))]
    papers.index = pd.Index([f"paper {number:04}" for number in range(1, len(papers) + 1)])
    second = _add_bridges(papers, random)
    return papers, *_citations(papers, second, random)


def _papers(topic: _Topic, random: np.random.RandomState) -> pd.DataFrame:
    name, *keywords = topic.keywords.split("|")
    span = np.arange(FIRST_YEAR, LAST_YEAR + 1)
    activity = np.exp(-0.5 * ((span - topic.peak) / topic.spread) ** 2)
    years = random.choice(span, topic.papers, p=activity / activity.sum()).tolist()
    if name == _FRONT:
        years += random.randint(*_CLASSIC_YEARS, _CLASSICS).tolist()
    wordings = {
        _capitalized(form.format(topic=name, one=one, other=other, setting=setting)): (one, other)
        for form in _TITLES
        for one in keywords
        for other in keywords
        for setting in topic.settings.split("|")
        if one != other
    }
    titles = random.permutation(list(wordings))[: len(years)].tolist()
    return pd.DataFrame(
        {
            "title": titles,
            "year": years,
            "keywords": ["; ".join([name, *wordings[title]]) for title in titles],
            "topic": name,
            "field": topic.field,
        }
    )


def _capitalized(text: str) -> str:
    return text[0].upper() + text[1:]


def _add_bridges(papers: pd.DataFrame, random: np.random.RandomState) -> dict[int, str]:
    """Give some recent papers a second topic, and return it by their places."""
    second: dict[int, str] = {}
    for home, guest, count in _BRIDGES:
        recent = np.flatnonzero((papers["topic"] == home) & (papers["year"] >= 2010))
        for place in random.choice(recent, count, replace=False).tolist():
            second[place] = guest
            papers.loc[papers.index[place], "title"] += f", applied to {guest}"
            papers.loc[papers.index[place], "keywords"] += f"; {guest}"
    return second


def _citations(
    papers: pd.DataFrame, second: dict[int, str], random: np.random.RandomState
) -> tuple[Array, Array]:
    """A paper cites earlier ones, and favours its own topic, the recent and the famous."""
    years = papers["year"].to_numpy()
    (topics, names), (fields, _) = pd.factorize(papers["topic"]), pd.factorize(papers["field"])
    is_classic = years < FIRST_YEAR
    fame = random.lognormal(0, 0.7, len(papers)) * np.where(is_classic, 150, 1)
    appeal = fame * np.exp((years - LAST_YEAR) / _MEMORY)
    sources, targets = [], []
    for paper in np.flatnonzero(~is_classic).tolist():
        own = topics[:paper] == topics[paper]
        near, others = fields[:paper] == fields[paper], ~own & ~is_classic[:paper]
        pools = [own, others & near, others & ~near]
        # The first papers of a topic have little to cite.
        counts = random.multinomial(min(_REFERENCES, 1 + int(own.sum())), _HABITS).tolist()
        if paper in second:
            pools.append(topics[:paper] == names.get_loc(second[paper]))
            counts.append(_REFERENCES - 4)
        turns = random.exponential(size=paper) / appeal[:paper]
        cited: set[int] = set()
        for pool, count in zip(pools, counts, strict=True):
            places = np.flatnonzero(pool)
            cited.update(places[np.argsort(turns[places])[:count]].tolist())
        sources += [paper] * len(cited)
        targets += sorted(cited)
    return np.array(sources), np.array(targets)
