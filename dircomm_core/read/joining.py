"""One network from the edges of several files. Equal ids are one node."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import listed, quoted

_WARNING = "Warning: "


def joined(names: Sequence[str], parts: Sequence[Parsed]) -> Parsed:
    if len(parts) == 1:
        return parts[0]
    if modal := [name for name, each in zip(names, parts, strict=True) if each.two_mode]:
        raise InputError(f"a two-mode file ({listed(modal)}) cannot be joined with others.")
    codes, labels = pd.factorize(parts[0].labels.append([each.labels for each in parts[1:]]))
    places = np.split(codes.astype(np.int32), np.cumsum([len(each.labels) for each in parts])[:-1])
    pairs = list(zip(parts, places, strict=True))
    tables = [
        each.attributes.set_axis(at[each.attributes.index.to_numpy(int)]) for each, at in pairs
    ]
    return Parsed(
        " and ".join(dict.fromkeys(each.format for each in parts)),
        pd.Index(labels),
        np.concatenate([at[each.sources] for each, at in pairs]),
        np.concatenate([at[each.targets] for each, at in pairs]),
        _column(parts, [each.weights for each in parts], np.float64(1)),
        np.concatenate([np.broadcast_to(each.undirected, len(each.sources)) for each in parts]),
        reduce(_first_known, tables),
        next((each.name_column for each in parts if each.name_column), None),
        notes=_notes(names, parts),
        times=_column(parts, [each.times for each in parts], np.datetime64("NaT", "s")),
    )


def _column(parts: Sequence[Parsed], values: list[Array | None], blank: np.generic) -> Array | None:
    if all(each is None for each in values):
        return None
    pairs = zip(parts, values, strict=True)
    return np.concatenate([np.full(len(p.sources), blank) if v is None else v for p, v in pairs])


def _first_known(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    if first.empty or second.empty:
        return second if first.empty else first
    return first.combine_first(second)


def _notes(names: Sequence[str], parts: Sequence[Parsed]) -> list[str]:
    """What holds for every file is said once, and the rest with its file's name."""
    counts = Counter(note for each in parts for note in set(each.notes))
    notes = [f"{len(parts):,} files were joined: {listed(names, 12)}."]
    notes += [note for note in parts[0].notes if counts[note] == len(parts)]
    for name, part in zip(names, parts, strict=True):
        notes += [_about(name, note) for note in part.notes if counts[note] < len(parts)]
    plain = [name for name, each in zip(names, parts, strict=True) if each.weights is None]
    if 0 < len(plain) < len(parts):
        notes.append(f"{_WARNING}only some files have weights. Edges of {listed(plain)} weigh 1.")
    return notes


def _about(name: str, note: str) -> str:
    opening = f"{_WARNING}in" if note.startswith(_WARNING) else "In"
    return f"{opening} {quoted(name)}: {note.removeprefix(_WARNING)}"
