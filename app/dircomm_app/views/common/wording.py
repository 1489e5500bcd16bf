"""Numbers and names as the screen words them."""

import math

from dircomm_core.analysis.describe import in_words
from dircomm_core.model.network.report import counted

_SHORT_ATTRIBUTE = 12
CONDUCTANCE = "Conductance φ: how much of its members' linking leaves it. Lower is tighter."
COMMONALITY = (
    "Commonality: the share of its members that are both a source and a terminal. "
    "A harvest's tie raises it, by drawing a node's two roles into one community."
)
STABILITY = "Stability: how well it comes back when grown from other members, from 0 to 1."


def measure(value: float) -> str:
    """φ, commonality or stability, which can be undefined."""
    return "–" if math.isnan(value) else f"{value:.2f}"


def value_words(attribute: str, value: str) -> str:
    """An attribute's value in few words. A bare number gets the attribute's name, if that fits."""
    is_named = len(attribute) <= _SHORT_ATTRIBUTE and attribute.lower() != "year"  # 1999 is plain
    return in_words(attribute if is_named else "", value).strip()


def parts_and_phi(sources: int, terminals: int, conductance: float) -> str:
    parts = f"{counted(sources, 'source')} → {counted(terminals, 'terminal')}"
    return f"{parts} · φ {measure(conductance)}"
