"""Which node attributes hold dates, and the dates in one."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.descriptions import descriptions_of
from dircomm_core.model.attributes.text import as_text
from dircomm_core.model.network.columns import words_of
from dircomm_core.model.network.model import Network
from dircomm_core.read.tables.vocabulary import IDS, MEASURES, TIMES
from dircomm_core.read.times import find_time_style, readable_times

_SAMPLE = 300
_MOSTLY = 0.9
_DATE_WORDS = TIMES | {"yr", "pubdate", "decided", "joined", "released", "founded", "issued"}
_OTHER_WORDS = IDS | MEASURES | {"number", "per", "cited", "citations", "code", "zip", "pages"}
# These are dates, but not of the node's beginning.
_LATER_WORDS = {"updated", "modified", "accessed", "retrieved", "download", "export", "last", "end"}


@remembered
def date_attributes(network: Network) -> tuple[str, ...]:
    """The attributes that evidently hold dates, the likeliest first.

    Numbers count only under a name such as "year", since an id or a count can look like one.
    """
    year, table = descriptions_of(network).year, network.attributes
    found = [name for name in table if _holds_dates(table[name], name == year)]
    found.sort(
        key=lambda name: (
            not _LATER_WORDS.isdisjoint(words_of(name)),
            -round(float(table[name].notna().mean()), 1),
            name != year,
        )
    )
    finer = [name for name in found[1:] if _refines(table[name], table[found[0]])]
    return tuple(dict.fromkeys([*finer[:1], *found]))


def node_dates(network: Network, attribute: str) -> Array:
    """datetime64[s] for each node. A cell that is no date gives NaT."""
    if not isinstance(attribute, str) or attribute not in network.attributes:
        raise InputError(f"There is no node attribute {attribute!r}. {_advice(network)}")
    values = network.attributes[attribute]
    try:
        dates = _dates(values)
    except InputError:
        raise InputError(
            f"The dates in {attribute!r} may have the day or the month first. "
            "Write them as 2024-03-31."
        ) from None
    filled = _filled(values)
    if 2 * np.count_nonzero(~np.isnat(dates)) <= len(filled):
        faulty = filled[np.isnat(dates[filled])]
        holds = f"values such as {str(values.iloc[faulty[0]])[:40]!r}" if len(faulty) else "nothing"
        raise InputError(
            f"The attribute {attribute!r} holds {holds}, not dates. {_advice(network)}"
        )
    return dates


def _advice(network: Network) -> str:
    known = ", ".join(map(repr, date_attributes(network)))
    return f"These hold dates: {known}." if known else "None evidently holds years or dates."


def _filled(values: pd.Series) -> Array:
    """The places of the cells that hold something. Tables often write an unknown year as 0."""
    return np.flatnonzero((values.notna() & ~values.isin(["", 0])).to_numpy())


def _sampled(values: pd.Series) -> Array:
    filled = _filled(values)
    return filled[:: max(len(filled) // _SAMPLE, 1)]


def _holds_dates(values: pd.Series, is_year: bool) -> bool:
    words = set(words_of(values.name))
    if values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype):
        return bool(values.notna().any())
    if words & _OTHER_WORDS or not isinstance(values.name, str):
        return False
    some = values.iloc[_sampled(values)]
    is_named = is_year or bool(words & _DATE_WORDS)
    is_spelled = pc.all(pc.match_substring_regex(as_text(some), r"[^\d.]|\..*\.")).as_py()
    if not len(some) or not (is_named or is_spelled):
        return False
    try:
        return bool(np.mean(~np.isnat(_dates(some))) >= _MOSTLY)
    except InputError:
        return False


def _refines(finer: pd.Series, years: pd.Series) -> bool:
    """Whether one attribute has the years of the other, and months or days as well."""
    places = _sampled(years)
    fine, coarse = _dates(finer.iloc[places], True), _dates(years.iloc[places], True)
    agree = fine.astype("datetime64[Y]") == coarse
    return bool(agree.mean() >= _MOSTLY and (fine[agree] != coarse[agree]).any())


def _dates(values: pd.Series, day_first: bool | None = None) -> Array:
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.start_time
    if values.dtype.kind == "M":
        naive = values if values.dt.tz is None else values.dt.tz_convert(None)
        return naive.to_numpy().astype("datetime64[s]")
    if values.dtype.kind == "f":
        values = values // 1
    codes, distinct = pd.factorize(values.astype(str) if values.dtype == object else values)
    cells = pc.utf8_trim_whitespace(as_text(pd.Index(distinct))).cast(pa.string())
    style, dates = find_time_style(cells, day_first), np.full(len(cells) + 1, "NaT", "M8[s]")
    if style is not None and not style.is_early:  # small numbers count something else
        dates[:-1] = readable_times(cells, style)
    return dates[codes]
