"""Linked selection between the views of one result.

It runs in the browser, so it reaches across notebook cells, works in a saved page, and is each
visitor's own when a server shows one result to many.
"""

from pathlib import Path
from typing import Any
from uuid import uuid4

from bokeh.events import SelectionGeometry
from bokeh.models import CustomJS

from dircomm_core.memo import remembered
from dircomm_core.model.harvest.result import Harvest

_SCRIPT = Path(__file__).with_suffix(".mjs")


@remembered
def link_key(result: Harvest) -> str:
    return uuid4().hex


def link(figure: Any, key: str, tapped: Any, marker: Any) -> None:
    """Let `marker` draw the row of `tapped` whose `position` was last tapped in any such view."""
    script = CustomJS.from_file(
        _SCRIPT, key=key, points=tapped.data_source, marker=marker.data_source
    )
    script.tags = [key]
    figure.js_on_event(SelectionGeometry, script)
