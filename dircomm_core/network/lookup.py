"""The order of labels, and finding a label in it."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable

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
    listed = list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else None
    listed = [wanted] if listed is None else listed
    if len(listed) <= _FEW_LABELS and isinstance(labels.dtype, pd.StringDtype):
        # Bisection reads a few pages, where a hash table would read every label.
        found = np.array([_bisect_text(labels, label) for label in listed], dtype=np.int64)
        if (found >= 0).all():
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


def _bisect_text(labels: pd.Index, label: object) -> int:
    if isinstance(label, str):
        for place in (
            bisect_left(labels, (len(label), label), key=lambda text: (len(text), text)),
            bisect_left(labels, label),
        ):
            if place < len(labels) and labels[place] == label:
                return place
    return -1
