"""Python values as JSON, with a tag where JSON has no such type."""

import datetime as dt
import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any
from uuid import UUID

import numpy as np
import pandas as pd

from dircomm_core.read.limits import check_nesting

# A subclass comes before its base.
_AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "float": (float, lambda value: repr(float(value)), float),
    "complex": (complex, lambda value: repr(complex(value)), complex),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "decimal": (Decimal, str, Decimal),
    "uuid": (UUID, str, UUID),
    "timestamp": (pd.Timestamp, pd.Timestamp.isoformat, pd.Timestamp),
    "datetime": (dt.datetime, dt.datetime.isoformat, dt.datetime.fromisoformat),
    "date": (dt.date, dt.date.isoformat, dt.date.fromisoformat),
    "time": (dt.time, dt.time.isoformat, dt.time.fromisoformat),
    "duration": (dt.timedelta, lambda value: pd.Timedelta(value).isoformat(), pd.Timedelta),
}
_AS_LIST: dict[str, tuple[Any, Callable[[Any], Any], Callable[[list[Any]], Any]]] = {
    "tuple": (tuple, list, tuple),
    "list": (list, list, list),
    "frozenset": (frozenset, lambda value: sorted(value, key=repr), frozenset),
    "set": (set, lambda value: sorted(value, key=repr), set),
    "dict": (dict, dict.items, dict),
    "fraction": (Fraction, Fraction.as_integer_ratio, lambda pair: Fraction(pair[0], pair[1])),
    "period": (
        pd.Period,
        lambda p: (p.ordinal, p.freqstr),
        lambda p: pd.Period(ordinal=p[0], freq=p[1]),
    ),
    "interval": (pd.Interval, lambda i: (i.left, i.right, i.closed), lambda i: pd.Interval(*i)),
}


def to_json(value: Any, unknown: set[str]) -> Any:
    """Return a value in a form that JSON can write, tagged where JSON has no such type.

    A value of an unsupported type becomes its text, and the type's name is added to `unknown`.
    """
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = pd.Series([value]).iloc[0]
    elif isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, bool | int | str) or (isinstance(value, float) and math.isfinite(value)):
        return value
    for tag, (kind, write, _) in _AS_TEXT.items():
        if isinstance(value, kind):
            return {tag: write(value)}
    for tag, (kind, items, _) in _AS_LIST.items():
        if isinstance(value, kind):
            return {tag: [to_json(item, unknown) for item in items(value)]}
    unknown.add(type(value).__name__)
    return str(value)


def from_json(value: Any, depth: int = 0) -> Any:
    check_nesting(depth)
    if not isinstance(value, dict | list):
        return value
    [(tag, content)] = value.items() if isinstance(value, dict) else [("list", value)]
    if tag in _AS_TEXT and isinstance(content, str):
        return _AS_TEXT[tag][2](content)
    if tag in _AS_LIST and isinstance(content, list):
        return _AS_LIST[tag][2]([from_json(item, depth + 1) for item in content])
    raise ValueError(f"a value has the unknown form {tag!r}")
