"""The page's first view and its talk, as the fields of `runtime/page.js`."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.parts.time import time_fields
from dircomm_app.offline.shown import PageView
from dircomm_app.views.frame.facts import outcome
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.session.following import arrow_of
from dircomm_core.session.scene_words import scene_in_words
from dircomm_core.session.view_state import CHOICES


def talk(contents: Contents) -> dict[str, Any]:
    result = contents.displays[0].result
    return {
        "captions": [scene.caption for scene in contents.scenes],
        "titles": [scene.caption or scene_in_words(scene, result)[0] for scene in contents.scenes],
        "clicks": [
            {"words": _words(each), "view": page_fields(contents, each)} for each in contents.clicks
        ],
    }


def page_fields(contents: Contents, shown: PageView) -> dict[str, Any]:
    """Each choice under its own name. What refers to members is given as positions."""
    prepared, result = shown.prepared, contents.displays[shown.display].result
    view, display = prepared.view, prepared.display
    fields = {name: getattr(view, name) for name, each in CHOICES.items() if each.is_saved}
    zooms = {
        "harvest": view.zoom and view.zoom.window,
        "path": view.path_zoom,
        "map": view.map_zoom,
    }
    fields |= {
        "display": shown.display,
        "selected": view.context_in(result).selected,
        "node": None if view.node is None else contents.numbers.of[view.node],
        "flow": arrow_of(view.flow, result),
        "zooms": zooms,
        "tab": "communities" if view.tab == "agreement" else view.tab,
        "replay": None
        if display.entire is None
        else {"blocks": len(display.result), **outcome(display)},
        **time_fields(contents, view),
    }
    del fields["community"], fields["path"], fields["zoom"]
    # Without a path of its own, the page keeps the one that it has.
    return fields | ({"pathIndex": shown.path, "step": view.path.step} if view.path else {})


def _words(shown: PageView) -> dict[str, Any]:
    click, sentence = shown.prepared.click, shown.prepared.sentence
    if (method := shown.prepared.view.comparison) is not None:
        sentence = f"This file does not hold the comparison with {METHODS[method]}."
    return {"scene": click.scene, "part": click.part, "parts": click.parts, "sentence": sentence}
