"""Ids that are different nodes, as they must be, but were perhaps meant as one."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.model.network.report import counted
from dircomm_core.read.ids import MISSING_IDS
from dircomm_core.read.source import listed, quoted

PLACEHOLDERS = sorted({*MISSING_IDS, "[deleted]"})
TYPED_BY_HAND = 100_000  # more ids than this came from a program, and take long to compare


def id_warnings(labels: pd.Index) -> list[str]:
    """Signs that typing, a spreadsheet or a script changed some ids."""
    if labels.str.isdecimal().all():
        return []
    dotted = labels[labels.str.contains(".", regex=False)]
    warnings = _placeholder_warnings(labels)
    whole = dotted[dotted.str.fullmatch(r"[0-9]+\.0+")]
    twins = whole[whole.str.replace(r"\.0+$", "", regex=True).isin(labels)] if len(whole) else whole
    if len(twins):
        warnings.append(
            f"Warning: ids are text, so {quoted(twins[0])} and {quoted(twins[0].split('.')[0])} "
            f"are different nodes ({counted(len(twins), 'such pair')})."
        )
    rounded = dotted[dotted.str.fullmatch(r"[0-9]\.[0-9]+[eE]\+[0-9]+")]
    if len(rounded):
        warnings.append(
            f"Warning: ids such as {quoted(rounded[0])} look rounded by a spreadsheet, "
            "which may have merged nodes."
        )
    return warnings + (_spelling_warnings(labels) if len(labels) <= TYPED_BY_HAND else [])


def _placeholder_warnings(labels: pd.Index) -> list[str]:
    found = sorted(labels[labels.isin(PLACEHOLDERS)])
    among_codes = found == ["NA"] and labels.str.fullmatch("[A-Z]{2}").mean() > 0.5
    if not found or among_codes:
        return []
    return [
        f"Warning: {listed(found)} is a node, but may stand for a missing id. If it does, leave "
        "those cells blank."
    ]


def _spelling_warnings(labels: pd.Index) -> list[str]:
    folded = pc.utf8_lower(pc.utf8_normalize(pa.array(labels), "NFKC"))
    plain = pc.replace_substring_regex(folded, r"\s+", " ").to_pandas()
    repeats = plain[plain.duplicated()]
    if repeats.empty:
        return []
    example = labels[(plain == repeats.iloc[0]).to_numpy()]
    return [
        "Warning: some ids differ only in case, spacing or the form of a letter, and are different "
        f"nodes: {listed(example)} ({counted(repeats.nunique(), 'such group')})."
    ]
