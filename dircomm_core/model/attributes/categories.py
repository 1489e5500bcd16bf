"""Any attribute as categories: text as it is, numbers and dates in bins."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.text import as_text
from dircomm_core.model.network.model import Network

MISSING = "(missing)"
_BINS = 6
_MOST_CODES = 100  # small whole numbers with no more values than this stand for categories


class Categories(NamedTuple):
    """Missing values have the last code, whether or not there are any."""

    codes: Array  # one a node
    names: pd.Index
    ordered: bool  # bins keep their order; other categories go from the commonest down
    totals: Array  # [2, categories]: the nodes that can be a source, and a terminal


@remembered
def categories_of(network: Network, attribute: str) -> Categories:
    if attribute not in network.attributes.columns:
        known = ", ".join(map(repr, network.attributes.columns))
        hint = f"There are: {known}." if known else "This network has none: add a node table."
        raise InputError(f"There is no node attribute {attribute!r}. {hint}")
    values = network.attributes[attribute]
    quantities = _quantities(values)
    codes, names = _distinct(values) if quantities is None else _binned(quantities)
    codes = np.where(codes < 0, len(names), codes).astype(np.int32)
    names = names.append(pd.Index([MISSING]))
    active = (np.diff(network.internal.graph.offsets) > 0).reshape(2, -1)
    totals = np.array([np.bincount(codes[side], minlength=len(names)) for side in active])
    return Categories(codes, names, quantities is not None, totals)


def _quantities(values: pd.Series) -> pd.Series | None:
    """The values as numbers or dates, if that is what they are and they call for bins."""
    if values.dtype.kind == "O" and values.dtype != "category":
        try:
            numbers = pc.cast(_filled_text(values), pa.float64())
        except pa.ArrowInvalid:
            return None
        values = pd.Series(numbers.to_numpy(zero_copy_only=False))
    elif values.dtype.kind in "iuf":
        values = pd.Series(values.to_numpy(float, na_value=np.nan))
    elif values.dtype.kind != "M":
        return None
    distinct = values.dropna().unique()
    if len(distinct) <= 2 * _BINS:
        return None
    if values.dtype.kind == "M":
        return values
    whole = np.array_equal(distinct, distinct.round())
    is_code = whole and np.abs(distinct).max() <= min(_MOST_CODES, len(distinct) + 1)
    return None if is_code else values


def _filled_text(values: pd.Series) -> pa.Array:
    text = as_text(values)
    return pc.if_else(pc.equal(text, ""), None, text)


def _distinct(values: pd.Series) -> tuple[Array, pd.Index]:
    encoded = _filled_text(values).dictionary_encode()
    codes = encoded.indices.fill_null(-1).to_numpy()
    order = np.argsort(-np.bincount(codes[codes >= 0]), kind="stable")
    names = pd.Index(encoded.dictionary.take(order).to_pandas())
    if values.dtype.kind == "f":
        names = pd.Index([name.removesuffix(".0") for name in names])
    return np.append(np.argsort(order), -1)[codes], names


def _binned(values: pd.Series) -> tuple[Array, pd.Index]:
    """Bins of about equal counts, each named by the least and the greatest value in it."""
    present = values.dropna().sort_values(ignore_index=True)
    tops = present.iloc[np.arange(1, _BINS + 1) * len(present) // _BINS - 1].drop_duplicates()
    lows = present.iloc[np.append(0, present.searchsorted(tops.iloc[:-1], side="right"))]
    names = [
        _bound(low) if low == top else f"{_bound(low)} to {_bound(top)}"
        for low, top in zip(lows, tops, strict=True)
    ]
    return np.where(values.isna(), -1, tops.searchsorted(values)), pd.Index(names)


def _bound(value: float | pd.Timestamp) -> str:
    if isinstance(value, pd.Timestamp):
        return str(value).removesuffix(" 00:00:00")
    return f"{value:.0f}" if value.is_integer() and abs(value) < 1e15 else f"{value:.6g}"
