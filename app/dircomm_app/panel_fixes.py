"""Repairs of Panel 1.9 and 1.10. Python 3.11 gets no later Panel than 1.9."""

from functools import cache
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.model import Model
from panel.custom import Children, JSComponent
from panel.io import document as panel_document

_VERSION = ".".join(pn.__version__.split(".")[:2])
_QUEUES = {"1.9": "_WRITE_MSGS", "1.10": "_WRITE_EVENTS"}


@cache
def send_stranded_messages() -> None:
    """Make Panel send a message that was queued while it wrote the one before.

    Its writer deletes the document's `_WRITE_BLOCK` when it is done, and the next writer gives up
    if it finds none. The page would then stay as it is until some later change.
    """
    queue = _QUEUES.get(_VERSION)
    if queue is None:
        return
    private: dict[str, Any] = vars(panel_document)
    dispatch = private["_dispatch_msgs"]

    async def dispatch_all(document: Document) -> None:
        if document in private[queue]:
            private["_WRITE_BLOCK"][document] = True
        await dispatch(document)

    private["_dispatch_msgs"] = dispatch_all


def clean_up_children(component: JSComponent, root: Model | None) -> None:
    """Panel looks for them in a model that Bokeh has emptied by the time that a page is gone.

    HoloViews would then hold the plots of every page, and with them its network, for ever.
    """
    if _VERSION in _QUEUES:
        for name, parameter in component.param.objects("existing").items():
            if isinstance(parameter, Children):
                for child in getattr(component, name):
                    child._cleanup(root)  # noqa: SLF001
