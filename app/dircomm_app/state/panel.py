"""What the large panel can show."""

from dircomm_core.analysis.time.history import Periods

# For each value of `Work.view`, its title and what it is for.
VIEWS = {
    "matrix": ("Matrix", "Every edge, with communities as blocks"),
    "map": ("Map", "Communities, and who draws on whom"),
    "timeline": ("Timeline", "Each community's edges by period"),
}


def views_of(periods: Periods | None) -> dict[str, tuple[str, str]]:
    """A network without dates has no timeline."""
    return {name: words for name, words in VIEWS.items() if periods or name != "timeline"}
