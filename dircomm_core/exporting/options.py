"""The choices that shape an exported file."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dircomm_core.analysis.time.dating import dating_of
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.method.path.growing import Path
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.session.view_state import ViewState


class Options(NamedTuple):
    """Each format reads what concerns it."""

    spreadsheet: bool = False
    view: ViewState = ViewState()  # what the app has on screen, or what `export` was asked for
    path: Path | None = None
    compared: Harvest | None = None  # a second set of points in the scatters
    meaning: str | None = None  # of an edge, for the interactive page's caption
    announce: Callable[[str], None] | None = None  # gets the notice of the names in that page

    @property
    def span(self) -> Span | None:
        return None if self.view.time_window is None else Span.parse(self.view.time_window)

    def window_edges(self, network: Network) -> Network | None:
        """The edges of the window of time, if there is one."""
        if (span := self.span) is None:
            return None
        return filtered(network, dating_of(network, self.view.date_attribute), span)


def view_from_keywords(
    theme: str, attribute: str | None = None, date: str | None = None, period: Any = None
) -> ViewState:
    """The view that the keywords of `export`, or the flags of a command, ask for."""
    return ViewState(
        theme=theme,
        attribute=attribute,
        coloured=attribute is not None,
        date_attribute=date,
        period_length=period,
    )
