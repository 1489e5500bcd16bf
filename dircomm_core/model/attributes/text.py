"""Ids and attributes of any type as columns of text."""

from collections.abc import Container
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.model.network.model import Network

TEXT = pa.large_string()


def as_text(values: pd.Index | pd.Series) -> pa.Array:
    """Each value as `str` writes it, and null where it is missing."""
    if isinstance(values.dtype, pd.StringDtype) or values.dtype.kind in "iu":
        text = pa.array(values).cast(TEXT)
        return text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text
    written = [str(value).encode(errors="replace") for value in values]
    return pa.array(written, TEXT, mask=pd.Series(values).isna().to_numpy())


def id_text(network: Network) -> pa.Array:
    """The ids as distinct texts. Where 1 and "1" are both ids, all are written as in Python."""
    labels = network.labels
    if labels.dtype != object and not labels.hasnans:
        return as_text(labels)
    written = [str(label) for label in labels]
    if len(set(written)) < len(written):
        written = [repr(label) for label in labels]
    return as_text(pd.Index(written, dtype=object))


def name_text(network: Network) -> pa.Array:
    """The display name of each node, or else its id."""
    if network.internal.name_column is None:
        return id_text(network)
    names = as_text(network.attributes[network.internal.name_column])
    return pc.if_else(pc.not_equal(names, "").fill_null(False), names, id_text(network))


def joined(*parts: Any, separator: str = "") -> pa.Array:
    """Join columns of text and constant texts, row by row. A null part gives a null row."""
    typed = [pa.scalar(part, TEXT) if isinstance(part, str) else part for part in parts]
    return pc.binary_join_element_wise(*typed, pa.scalar(separator, TEXT))


def text_bytes(text: pa.Array) -> bytes:
    """All rows of a column without nulls, end to end, in UTF-8."""
    whole = pc.binary_join(pa.LargeListArray.from_arrays([0, len(text)], text), pa.scalar("", TEXT))
    return whole[0].as_buffer().to_pybytes()


def unused_name(name: str, used: Container[str]) -> str:
    """The name of a user's attribute, changed only if a column of ours has it already."""
    while name in used:
        name += " (attribute)"
    return name
