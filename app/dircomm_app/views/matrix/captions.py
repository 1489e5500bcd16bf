"""The words around a matrix. They need no Panel, so an exported page has the same."""

from typing import Any

from dircomm_core.model.harvest.counting import count_in_words, listed_positions
from dircomm_core.model.harvest.hierarchy import carried_levels
from dircomm_core.session.display import Display
from dircomm_core.session.measured_path import MeasuredPath

_ANY_MEANING = "Each row is a node, and points at the columns where it has a dot."
HARVEST_KEYS = [
    ("harvested", "Edge in its community", "Drawn in the block of the community that harvested it"),
    ("repeated", "The same edge again", "Its source or terminal is in several communities"),
    ("unharvested", "Edge in no community", "It runs between communities, or outside them"),
]
_PATH_KEYS = [
    ("harvested", "Edge inside", "From a source to a terminal of this step"),
    ("newest", "Edge of a newest member", "Its source or terminal joined at this step"),
    ("unharvested", "Frontier", "Edges of the nodes around the community"),
]


def harvest_words(display: Display | None, meaning: str | None = None) -> dict[str, Any]:
    """`meaning` says what a row and a column are in this network."""
    blocks = "Each outlined block is a community."
    if display is not None and display.nests:
        blocks = "Each outlined block is a community, and dashes join related ones."
    if display is not None and display.doubtful:
        some = display.listed["above_chance"].any()
        blocks = f"{'Some blocks are no' if some else 'No block is'} better than chance."
    return {
        "title": "Who points at whom",
        "caption": [meaning or _ANY_MEANING, f"A dot is an edge. {blocks}"],
        "keys": HARVEST_KEYS,
    }


def level_choices(display: Display) -> list[tuple[int, str, str]]:
    """Each level, with its number of communities and that in words."""
    choices = []
    for level, result in zip(display.depths, carried_levels(display.result), strict=True):
        kind = "Coarser" if level < 0 else "Finer" if level else "The harvest"
        choices.append(
            (level, f"{len(listed_positions(result)):,}", f"{kind}: {count_in_words(result)}")
        )
    return choices


def step_words(measured: MeasuredPath, step: int) -> dict[str, Any]:
    return {
        "title": f"The path, step {step + 1} of {len(measured.path)}",
        "caption": [
            "The outlined block is the community so far; grey is what lies around it.",
            "Nodes keep their places, in the order of joining. One that leaves turns grey.",
        ],
        "keys": _PATH_KEYS,
    }
