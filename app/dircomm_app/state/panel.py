"""What the large panel can show."""

from dircomm_core.analysis.time.history import Periods

# For each value of `ViewState.panel`, its title and what it is for.
_PANELS = {
    "matrix": ("Matrix", "Every edge, with communities as blocks"),
    "map": ("Map", "Communities, and who draws on whom"),
    "timeline": ("Timeline", "Each community's edges by period"),
}


def panels_of(periods: Periods | None) -> dict[str, tuple[str, str]]:
    """A network without dates has no timeline."""
    return {name: words for name, words in _PANELS.items() if periods or name != "timeline"}
