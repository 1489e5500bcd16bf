"""Node attributes: giving text its natural type, where that loses nothing."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.read.ids import text_index

_INTEGER = r"^(0|-?[1-9][0-9]{0,14})$"  # longer ones are ids, and would lose digits in a browser
_DECIMAL = r"^[-+]?(0|[1-9][0-9]{0,14})?([.,][0-9]+)?([eE][-+]?[0-9]{1,3})?$"
_NO_NUMBER = pa.array(["NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"])


def text_column(cells: pa.Array) -> pd.Series:
    """Text, with empty cells missing."""
    return pd.Series(text_index(pc.if_else(pc.equal(cells, ""), None, cells)))


def typed_column(cells: pa.Array, decimal_commas: bool = False) -> pd.Series:
    """Numbers or truth values if every filled cell is one. Codes such as 007 stay text."""
    absent = pc.or_(pc.equal(cells, ""), pc.is_in(cells, _NO_NUMBER))
    values = pc.if_else(absent, None, cells)

    def all_match(pattern: str) -> bool:
        return bool(pc.all(pc.match_substring_regex(values, pattern)).as_py())

    if all_match(_INTEGER):
        return values.cast(pa.int64()).to_pandas(types_mapper=lambda _: pd.Int64Dtype())
    if all_match("^(?i:true|false)$"):
        truths = pc.equal(pc.utf8_lower(values), "true")
        return truths.to_pandas(types_mapper=lambda _: pd.BooleanDtype())
    if (
        all_match(_DECIMAL)
        and all_match(r"^[-+.,]*[0-9]")
        and (decimal_commas or all_match("^[^,]*$"))
    ):
        return pc.replace_substring(values, ",", ".").cast(pa.float64()).to_pandas()
    return text_column(cells)
