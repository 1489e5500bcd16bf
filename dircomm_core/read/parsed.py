"""What every reader gives: numbered edges, before the user's options are applied."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError

MODES = ("source", "target")


@dataclass
class Parsed:
    """Edges as positions in `labels`, in the direction that the file gives."""

    format: str
    labels: pd.Index
    sources: Array
    targets: Array
    weights: Array | None = None
    undirected: Array | bool = False  # for each edge, or for all
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)  # by position in `labels`
    name_column: str | None = None
    other_ids: pd.Index | None = None  # the file's own numbers, where names serve as labels
    two_mode: bool = False
    notes: list[str] = field(default_factory=list)
    times: Array | None = None  # datetime64[s] for each edge, in UTC; NaT where it has none

    def add_attribute(self, name: str, values: pd.Series) -> str:
        """Add a column, whose index holds positions in `labels`, under a name not yet taken."""
        free, copy = name, 1
        while free in self.attributes:
            copy += 1
            free = f"{name} ({copy})"
        positions = pd.RangeIndex(len(self.labels))
        self.attributes = pd.concat(
            [self.attributes.reindex(positions), values.reindex(positions).rename(free)], axis=1
        )
        return free

    def split_modes(self, sides: tuple[Array, Array] | None = None) -> None:
        """Make sources and targets different nodes. `sides` marks the labels of each mode."""
        if self.two_mode:
            return
        if sides is None:
            sides = (np.zeros(len(self.labels), bool), np.zeros(len(self.labels), bool))
            sides[0][self.sources] = sides[1][self.targets] = True
        kept = [np.flatnonzero(sides[0] | ~sides[1]), np.flatnonzero(sides[1])]
        origins = np.concatenate(kept)
        positions = np.empty(len(self.labels), np.int32)
        positions[kept[0]] = np.arange(len(kept[0]))
        self.sources = positions[self.sources]
        positions[kept[1]] = np.arange(len(kept[0]), len(origins))
        self.targets = positions[self.targets]
        note = "Two-mode: sources and targets are different kinds of node."
        if len(origins) > len(self.labels):
            first, second = (
                f"{mode}:" + self.labels[side] for mode, side in zip(MODES, kept, strict=True)
            )
            self.other_ids, self.labels = self.labels[origins], first.append(second)
            note += " They share ids, so each id now starts with source: or target:."
        else:
            self.other_ids = None if self.other_ids is None else self.other_ids[origins]
            self.labels = self.labels[origins]
        self.attributes = self.attributes.reindex(origins).reset_index(drop=True)
        self.add_attribute("mode", pd.Series(np.repeat(MODES, list(map(len, kept)))))
        self.two_mode = True
        self.notes.append(note)

    def take_edges(self) -> list[Any]:
        """Hand over the sources, targets and weights, and keep no reference to them."""
        edges = [self.sources, self.targets, self.weights]
        self.sources = self.targets = np.empty(0, np.int32)
        self.weights = None
        return edges

    def require_edges(self) -> None:
        if not len(self.sources):
            raise InputError("it has no edges.")
