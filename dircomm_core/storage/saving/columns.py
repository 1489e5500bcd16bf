"""Ids, attributes and other columns, as a JSON record and the members that it names."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.read.ids import text_index
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.values import from_json, to_json

_NUMBERS = (
    *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)),
    *("bool", "float32", "float64"),
)
_TIMES = [
    f"{kind}64[{unit}]" for kind in ("datetime", "timedelta") for unit in ["s", "ms", "us", "ns"]
]

Record = dict[str, Any]


def write_column(out: Writer, name: str, values: pd.Series, unknown: set[str]) -> Record:
    """`unknown` collects the types whose values could only be written as text."""
    dtype = values.dtype
    plain = getattr(dtype, "numpy_dtype", dtype)
    if isinstance(dtype, pd.StringDtype):
        return _write_text(out, name, values)
    if isinstance(dtype, pd.CategoricalDtype) and (record := _write_coded(out, name, values)):
        return record
    if str(plain) in _NUMBERS:
        record = {"type": str(plain)}
        if plain is not dtype:
            record["missing"] = _write_missing(out, name, values)
            values = values.fillna(plain.type(0).item())
        return record | {"data": out.array(name, values.to_numpy(plain), plain.name)}
    zoned = isinstance(dtype, pd.DatetimeTZDtype)
    if zoned or (isinstance(dtype, np.dtype) and dtype.name in _TIMES):
        times = (values.dt.tz_convert(None) if zoned else values).to_numpy()
        record = {"type": times.dtype.name, "data": out.array(name, times.view("i8"), "int64")}
        return record | ({"zone": pa.array(values[:0]).type.tz} if zoned else {})
    listed = [to_json(value, unknown) for value in values]
    return {"type": "values", "data": out.json(f"{name}.json", listed)}


def read_column(source: Reader, record: Record, count: int) -> pd.Series:
    kind, name = entry(record, "type", str), entry(record, "data", str)
    if kind == "text":
        return _read_text(source, record, count)
    if kind == "category":
        known = pd.Index(_read_values(entry(record, "categories", list)), tupleize_cols=False)
        codes, ordered = source.array(name, "int32", count), entry(record, "ordered", bool)
        return pd.Series(pd.Categorical.from_codes(codes, known.infer_objects(), ordered))
    if kind in _NUMBERS:
        data = source.array(name, "uint8" if kind == "bool" else kind, count).astype(kind)
        missing = _read_missing(source, record, count)
        return pd.Series(data) if missing is None else pd.Series(pd.array(data)).mask(missing)
    if kind in _TIMES:
        times = pd.Series(source.array(name, "int64", count).view(kind))
        return times if "zone" not in record else _in_zone(times, entry(record, "zone", str))
    require(kind == "values", f"a column has the unknown type {kind!r}")
    listed = source.json(name)
    require(isinstance(listed, list) and len(listed) == count, f"{name} has the wrong length")
    return pd.Series(_read_values(listed), dtype=object)


def write_table(out: Writer, name: str, table: pd.DataFrame, unknown: set[str]) -> list[Record]:
    return [
        {"name": str(title), **write_column(out, f"{name}/{place}", values, unknown)}
        for place, (title, values) in enumerate(table.items())
    ]


def read_table(source: Reader, records: list[Record], count: int) -> pd.DataFrame:
    columns = {entry(each, "name", str): read_column(source, each, count) for each in records}
    require(len(columns) == len(records), "two columns have the same name")
    return pd.DataFrame(columns) if columns else pd.DataFrame(index=pd.RangeIndex(count))


def _write_text(out: Writer, name: str, values: pd.Series) -> Record:
    text = pa.chunked_array(pa.array(values, pa.large_string())).combine_chunks().fill_null("")
    lengths = pc.binary_length(text).to_numpy()
    start = int(np.frombuffer(text.buffers()[1], np.int64)[text.offset])
    data = np.frombuffer(text.buffers()[2] or b"", np.uint8)[start : start + lengths.sum()]
    record = {"type": "text", "data": out.array(name, data, "uint8")}
    record["lengths"] = out.array(f"{name}.lengths", lengths, "uint32")
    return record | ({"missing": _write_missing(out, name, values)} if values.hasnans else {})


def _read_text(source: Reader, record: Record, count: int) -> pd.Series:
    lengths = source.array(entry(record, "lengths", str), "uint32", count)
    offsets = np.append(0, np.cumsum(lengths, dtype=np.int64))
    data = source.array(record["data"], "uint8", int(offsets[-1]))
    text = pa.LargeStringArray.from_buffers(count, pa.py_buffer(offsets), pa.py_buffer(data))
    text.validate(full=True)
    missing = _read_missing(source, record, count)
    return pd.Series(text_index(text if missing is None else pc.if_else(missing, None, text)))


def _write_coded(out: Writer, name: str, values: pd.Series) -> Record | None:
    unknown: set[str] = set()
    known = [to_json(value, unknown) for value in values.cat.categories]
    if unknown:
        return None
    data = out.array(name, values.cat.codes.to_numpy(), "int32")
    return {"type": "category", "data": data, "categories": known, "ordered": values.cat.ordered}


def _read_values(listed: list[Any]) -> Array:
    return np.fromiter(map(from_json, listed), object, len(listed))


def _write_missing(out: Writer, name: str, values: pd.Series) -> str:
    return out.array(f"{name}.missing", values.isna().to_numpy(), "uint8")


def _read_missing(source: Reader, record: Record, count: int) -> Array | None:
    name = entry(record, "missing", str, None)
    return None if name is None else source.array(name, "uint8", count) != 0


def _in_zone(times: pd.Series, zone: str) -> pd.Series:
    # pandas would open any file that a name with this prefix points at.
    require(not zone.startswith("dateutil/"), f"the time zone {zone!r} is unknown")
    return times.dt.tz_localize("UTC").dt.tz_convert(zone)
