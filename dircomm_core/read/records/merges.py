"""The attribute that shows which reference texts were taken for one work."""

import pandas as pd

MERGED = "cited as"
BETWEEN_TEXTS = " | "


def merged_texts(attributes: pd.DataFrame) -> pd.Series:
    """By node, the texts of each work that was cited in several ways, with `BETWEEN_TEXTS`."""
    return attributes[MERGED].dropna().astype(str) if MERGED in attributes else pd.Series(dtype=str)
