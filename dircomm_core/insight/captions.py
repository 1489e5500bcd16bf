"""What communities are called on screen, in figures and in exported files."""

import re
from collections import Counter

import pandas as pd

from dircomm_core.harvesting.result import Harvest
from dircomm_core.insight.attributes import dominant_values, usable_attributes
from dircomm_core.insight.categories import MISSING, categories_of
from dircomm_core.insight.memo import remembered

_TELLING_SHARE = 1 / 3
_TELLING_EXCESS = 1 / 4  # of the way from the network's share to all
_NUMBERS = re.compile(r"[\d, .-]*")


@remembered
def captions(result: Harvest) -> tuple[str, ...]:
    """Each community's given name, or else its leading terminals.

    Where those are bare numbers, it is the finest category that marks the community. Namesakes are
    numbered from the largest down, and a given name changes no other.
    """
    names = [
        each.name if each._given_name is None else each._with(_given_name=None).name
        for each in result
    ]
    numbered = [index for index, name in enumerate(names) if _NUMBERS.fullmatch(name)]
    for index, category in _categories(result, numbered).items():
        names[index] = category
    _tell_apart(names, sorted(range(len(names)), key=lambda index: -len(result[index]._roles)))
    return tuple(
        name if each._given_name is None else each._given_name
        for each, name in zip(result, names, strict=True)
    )


def captioned_frame(result: Harvest) -> pd.DataFrame:
    """`result.to_frame()`, with the captions as names."""
    return result.to_frame().assign(name=pd.array(captions(result), dtype="string"))


def in_words(attribute: str, value: str) -> str:
    """A value that can stand alone: "department 4", or the end of Science/Machine_Learning."""
    if _NUMBERS.fullmatch(value) or value in ("True", "False"):
        return f"{attribute} {value}"
    leaf = value.rstrip("/").rpartition("/")[2]
    is_path = len(leaf) > 2 and not _NUMBERS.fullmatch(leaf) and not re.search("[<>]", value)
    return " ".join((leaf if is_path else value).replace("_", " ").split()) or value


def _categories(result: Harvest, indices: list[int]) -> dict[int, str]:
    """For these communities, the finest category that marks each, or else that is common in it."""
    marking: dict[int, str] = {}
    common: dict[int, str] = {}
    for attribute in reversed(usable_attributes(result.network) if indices else []):
        left = [index for index in indices if index not in marking]
        if left and not categories_of(result.network, attribute).ordered:
            communities = [result[index] for index in left]
            marks = dominant_values(communities, attribute, _TELLING_SHARE).set_axis(left)
            marks = marks[(marks["value"] != MISSING) & (marks["share"] >= _TELLING_SHARE)]
            for index, value, share, usual in marks.itertuples():
                stands_out = share - usual >= _TELLING_EXCESS * (1 - usual)
                (marking if stands_out else common).setdefault(index, in_words(attribute, value))
    return common | marking


def _tell_apart(names: list[str], order: list[int]) -> None:
    taken, seen = set(names), Counter[str]()
    for index in order:
        name = names[index]
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            names[index] = f"{name} ({seen[name]})"
