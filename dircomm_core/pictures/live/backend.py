"""Loading HoloViews, and reaching the Bokeh figures that it draws."""

import sys
import threading
from collections.abc import Callable
from typing import Any

_SEEN = "dircomm layer"
# HoloViews numbers the options of all elements in one table, and has no lock for it.
_options = threading.RLock()


def holoviews() -> Any:
    """HoloViews with its Bokeh backend. The first call takes a second, and may be on any thread."""
    import holoviews as hv
    import holoviews.plotting.bokeh

    return hv


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def prepare_notebook() -> None:
    """In a notebook, load HoloViews' scripts, unless the user has. They come from no other host."""
    hv = holoviews()
    if in_notebook() and not hv.Store.renderers["bokeh"].notebook_context:
        hv.extension("bokeh", inline=True, logo=False)


def layer(
    element: Any, name: str, finish: Callable[[Any], object] | None = None, **options: Any
) -> Any:
    """An element with Bokeh options, whose renderer has this name and all of its columns.

    `finish` is called once with each Bokeh figure that gets the layer. Options stand on elements,
    because those of an overlay are lost when it is composed with another.
    """

    def hook(plot: Any, drawn: Any) -> None:
        renderer = plot.handles["glyph_renderer"]
        if _SEEN in renderer.tags:
            return
        renderer.update(name=name, tags=[_SEEN], selection_glyph=None, nonselection_glyph=None)
        if isinstance(drawn.data, dict):
            renderer.data_source.data.update(drawn.data)
        # HoloViews asks for WebGL, with which the second of two small plots can stay blank.
        plot.state.output_backend = "canvas"
        if finish is not None:
            finish(plot.state)

    hooks = [hook, *options.pop("hooks", ())]
    with _options:
        return element.opts(backend="bokeh", hooks=hooks, **options)


def layers_of(figure: Any) -> dict[str, Any]:
    """A figure's renderers by name. Of two views in one figure, those of the later."""
    return {renderer.name: renderer for renderer in figure.renderers}
