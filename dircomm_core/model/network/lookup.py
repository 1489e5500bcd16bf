"""The order of labels, and finding a label in it."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError

_FEW_LABELS = 64


def label_order(labels: pd.Index) -> Array:
    """The positions that sort labels. Ties in the method follow this order, not the input's.

    Text sorts by its UTF-8 bytes; when every label is made of digits, by length first.
    """
    if labels.inferred_type == "string":
        text = pa.array(labels, pa.large_string())
        columns = {"text": text}
        if pc.all(pc.ascii_is_decimal(text)).as_py():
            columns = {"length": pc.binary_length(text), **columns}
        keys = [(name, "ascending") for name in columns]
        return pc.sort_indices(pa.table(columns), sort_keys=keys).to_numpy().astype(np.int64)
    if labels.dtype != object:
        return np.asarray(labels.argsort())
    keys = [(type(label).__name__, repr(label)) for label in labels]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def find_labels(labels: pd.Index, wanted: Iterable[Hashable]) -> Array:
    """The position of each wanted label. A lone text or number counts as one label."""
    listed = as_list(wanted)
    if isinstance(labels.dtype, pd.StringDtype):
        found = bisect_labels(labels.__getitem__, len(labels), listed)
        if found is not None:
            return found
    # As objects, numbers would make pandas convert and hash every label.
    kind = None if labels.dtype.kind in "iu" else object
    found = labels.get_indexer(pd.Index(listed, dtype=kind, tupleize_cols=False))
    if (found < 0).any():
        missing = listed[int(np.argmin(found))]
        hint = ""
        if not isinstance(missing, str) and str(missing) in labels:
            hint = f" Its ids are text: use {str(missing)!r}."
        raise InputError(f"The network has no node {missing!r}.{hint}")
    return found


def as_list(wanted: Iterable[Hashable]) -> list[Hashable]:
    many = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    return list(wanted) if many else [wanted]


def bisect_labels(
    text_at: Callable[[int], str], count: int, wanted: list[Hashable]
) -> Array | None:
    """The positions of a few labels among sorted texts. None if they are many, or one is absent.

    Bisection reads a few pages, where a hash table would read every label.
    """
    if len(wanted) > _FEW_LABELS:
        return None
    found = np.array([_bisect_text(text_at, count, label) for label in wanted], dtype=np.int64)
    return found if (found >= 0).all() else None


def _bisect_text(text_at: Callable[[int], str], count: int, label: object) -> int:
    if isinstance(label, str):
        nodes = range(count)
        for place in (
            bisect_left(nodes, (len(label), label), key=lambda at: (len(t := text_at(at)), t)),
            bisect_left(nodes, label, key=text_at),
        ):
            if place < count and text_at(place) == label:
                return place
    return -1
