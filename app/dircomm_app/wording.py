"""Numbers and names as the screen words them."""

import math

from dircomm_core.network.report import counted

CONDUCTANCE = "Conductance φ: how much of its members' linking leaves it. Lower is tighter."
COMMONALITY = "Commonality: the share of its members that are both a source and a terminal."
STABILITY = "Stability: how well it comes back when grown from other members, from 0 to 1."


def measure(value: float) -> str:
    """φ, commonality or stability, which can be undefined."""
    return "–" if math.isnan(value) else f"{value:.2f}"


def communities(count: int) -> str:
    return "1 community" if count == 1 else f"{count:,} communities"


def parts_and_phi(sources: int, terminals: int, conductance: float) -> str:
    parts = f"{counted(sources, 'source')} → {counted(terminals, 'terminal')}"
    return f"{parts} · φ {measure(conductance)}"
