"""What the names of an edge table's columns say about their use."""

import re
from collections.abc import Sequence

# Pairs of words for the two ends of an edge, the likeliest first.
_END_WORDS = [
    pair.split(">")
    for pair in """
    source>target source>terminal from>to src>dst src>dest src>tgt src>trg src>target
    source>destination source>dest source>sink origin>destination origin>dest orig>dest
    origin>target citing>cited citer>cited follower>followed follower>followee follower>following
    sender>receiver sender>recipient start>end ego>alter parent>child caller>callee
    exporter>importer regulator>target tf>target pre>post quelle>ziel von>nach source>cible
    origen>destino origem>destino
    """.split()  # noqa: SIM905
]
_FILLERS = {"id", "ids", "node", "nodes", "vertex", "name", "label", "key", "no", "nr", "index"}
_TIME_WORDS = {"date", "time", "year", "timestamp", "day", "month", "valid", "datetime"}
_WEIGHT_WORDS = (
    *("weight", "weights", "wt", "w", "gewicht", "poids", "peso"),
    *("value", "count", "strength", "frequency", "freq", "n", "flow", "amount"),
)
NAME_WORDS = ("label", "name", "display name", "title")


def words_of(name: object) -> tuple[str, ...]:
    """`FromNodeId`, `from_node_id` and `FROM NODE ID` all give the same three words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)[:200])
    joined = re.sub(r"(?<=[a-z]{2})(node_?id|node|id)\b", r" \1", spaced.casefold())
    return tuple(re.findall(r"[^\W\d_]+|\d+", joined.replace("nodeid", "node id")))


def find_ends(names: Sequence[object]) -> tuple[int, int] | None:
    """The positions of the columns that are named as the source and the target."""
    worded = [words_of(name) for name in names]
    present = {word for words in worded for word in words}
    best: tuple[tuple[bool, int, float], int, int] | None = None
    for rank, (first, second) in enumerate(_END_WORDS):
        if first not in present or second not in present:
            continue
        targets = {rest: place for place, rest in reversed(_columns_with(second, worded))}
        plain_targets = [place for rest, place in targets.items() if _FILLERS.issuperset(rest)]
        for source, rest in _columns_with(first, worded):
            plain = _FILLERS.issuperset(rest)
            target = targets.get(rest, min(plain_targets) if plain and plain_targets else source)
            score = (not plain, rank, len(rest) - ("id" in rest) / 2)
            if target != source and (best is None or score < best[0]):
                best = (score, source, target)
    return None if best is None else best[1:]


def _columns_with(word: str, worded: list[tuple[str, ...]]) -> list[tuple[int, tuple[str, ...]]]:
    """Each column that has the word, with its other words."""
    return [
        (place, tuple(other for other in words if other != word))
        for place, words in enumerate(worded)
        if word in words and _TIME_WORDS.isdisjoint(words)
    ]


def weight_rank(name: object) -> int | None:
    """How surely a name means a weight: 0 is certain, and None is not at all."""
    words = [word for word in words_of(re.sub(r"[(\[].*", "", str(name))) if word != "edge"]
    if len(words) == 1 and words[0] in _WEIGHT_WORDS:
        return max(_WEIGHT_WORDS.index(words[0]) - 1, 0)
    return None


def weight_candidates(names: Sequence[object]) -> list[int]:
    """The positions of the columns that are named like weights, the likeliest first."""
    ranks = [(weight_rank(name), place) for place, name in enumerate(names)]
    return [place for _, place in sorted(pair for pair in ranks if pair[0] is not None)]


def find_name_column(names: Sequence[str]) -> str | None:
    """The node attribute that is named like a display name."""
    by_words = {" ".join(words_of(name)): name for name in reversed(names)}
    return next((by_words[word] for word in NAME_WORDS if word in by_words), None)
