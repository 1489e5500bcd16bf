"""The data of the talk: its captions, and for each click the fields of `runtime/page.js`."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.parts.time import scene_fields
from dircomm_app.offline.repertoire import Click
from dircomm_app.state.charting import chart_of
from dircomm_app.views.frame.facts import outcome
from dircomm_core.analysis.checks.comparison import METHODS

_RENAMED = {"category_role": "categoryRole"}
_REPLACED = {
    "refined",
    "level",
    "comparison",
    "stage",
    "trail",
    "attribute",
    "period_length",
    "date_attribute",
}


def talk(contents: Contents) -> dict[str, Any]:
    return {
        "captions": [scene.caption for scene in contents.scenes],
        "beats": [_beat(contents, click) for click in contents.clicks],
    }


def _beat(contents: Contents, click: Click) -> dict[str, Any]:
    setting, values = click.setting, click.values
    scene, beat, sentence = setting.scene, setting.beat, setting.sentence
    view = {_RENAMED.get(name, name): values[name] for name in values if name not in _REPLACED}
    view |= {"display": click.display, "stage": None, **scene_fields(contents, scene)}
    if click.trail is not None:
        view["trail"] = click.trail
    else:
        del view["step"]  # the page keeps the path that it has
    view["flow"] = chart_of(contents.displays[click.display]).arrow(values["flow"])
    if view["node"] is not None:
        view["node"] = contents.numbers.of[view["node"]]
    if "attribute" in values:
        view["attribute"] = contents.attributes.index(values["attribute"])
    if setting.display.entire is not None:
        view["stage"] = {"blocks": len(setting.display.result), **outcome(setting.display)}
    if scene.comparison is not None:
        method = METHODS.get(scene.comparison, scene.comparison)
        sentence = f"This file does not hold the comparison with {method}."
        view["tab"] = "communities" if view["tab"] == "agreement" else view["tab"]
    told = {"scene": beat.scene, "part": beat.part, "parts": beat.parts, "sentence": sentence}
    return {"told": told, "view": view}
