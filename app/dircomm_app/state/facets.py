"""What a scene holds of the screen. A new view needs a field of `Scene`, and a row here."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from dircomm_app.state.panel import VIEWS
from dircomm_app.state.wings import Setting
from dircomm_core.session import Scene

if TYPE_CHECKING:
    from dircomm_app.state.work import Work

Values = dict[str, Any]


class Facet(NamedTuple):
    capture: Callable[["Work"], Values]  # fields of a scene
    restore: Callable[["Work", Setting], Values]  # parameters of the work; a later facet wins


def captured(work: "Work", caption: str) -> Scene:
    """The view on screen, tied to the members that it shows."""
    assert work.display is not None
    fields = {name: value for each in _FACETS for name, value in each.capture(work).items()}
    return Scene(caption, **fields).pinned_to(work.display.result)


def restored(work: "Work", setting: Setting) -> Values:
    """Every parameter that a scene decides, so that nothing of the view before it lingers."""
    return {name: value for each in _FACETS for name, value in each.restore(work, setting).items()}


def _plain(*names: str) -> Facet:
    """Those that a scene and the work call by the same name."""
    return Facet(
        lambda work: {name: getattr(work, name) for name in names},
        lambda _, setting: {name: getattr(setting.scene, name) for name in names},
    )


def _restore_attribute(work: "Work", setting: Setting) -> Values:
    attribute = setting.scene.attribute
    known = work.network is not None and attribute in work.network.attributes.columns
    return {"attribute": attribute} if known else {}


def _restore_view(_: "Work", setting: Setting) -> Values:
    return {"view": setting.scene.view if setting.scene.view in VIEWS else "matrix"}


def _capture_zooms(work: "Work") -> Values:
    fields = {"zoom": "harvest", "path_zoom": "path", "map_zoom": "map"}
    return {field: work.zooms.get(name) for field, name in fields.items()}


def _restore_zooms(_: "Work", setting: Setting) -> Values:
    scene, beat = setting.scene, setting.beat
    zooms = {"harvest": scene.zoom, "path": scene.path_zoom if beat.step == scene.step else None}
    zooms["map"] = scene.map_zoom
    return {"zooms": {name: window for name, window in zooms.items() if window is not None}}


def _capture_path(work: "Work") -> Values:
    if work.trail is None or work.tab != "path" or work.stage is not None:
        return {}
    return {"candidate": work.candidate, "step": work.step, "first_step": 0}


def _restore_path(_: "Work", setting: Setting) -> Values:
    trail = setting.trail
    step = 0 if trail is None else setting.scene.step_in(trail.path, setting.beat.step)
    return {"trail": trail, "step": step}


def _capture_comparison(work: "Work") -> Values:
    return {"comparison": None if work.comparison is None else work.comparison.result.method}


def _restore_tab(_: "Work", setting: Setting) -> Values:
    scene = setting.scene
    shows = {
        "selected": scene.selected is not None,
        "path": setting.trail is not None,
        "flows": True,
        "node": scene.node is not None,
        "agreement": scene.comparison is not None,
        "categories": scene.attribute is not None,
    }
    return {"tab": scene.tab if shows.get(scene.tab) else "communities"}


def _capture_replay(work: "Work") -> Values:
    """The blocks that have come one at a time so far do so in the scene too."""
    if work.stage is None:
        return {}
    singly = Scene.singly if work.stage.newest is None else work.stage.blocks
    return {"replay": True, "singly": singly, "selected": None, "refined": True}


def _restore_replay(_: "Work", setting: Setting) -> Values:
    if (stage := setting.beat.stage) is None:
        return {"stage": None}
    tab = "communities" if stage.newest is None else "selected"
    return {
        "stage": stage,
        "refined": stage.refined,
        "selected": stage.newest,
        "tab": tab,
        "view": "matrix",
    }


_FACETS = (
    _plain("refined", "selected", "aspect", "node", "coloured", "category_role"),
    Facet(lambda work: {"attribute": work.attribute}, _restore_attribute),
    Facet(_plain("view").capture, _restore_view),
    _plain("flow", "listing"),
    _plain("period", "period_length", "date_attribute", "lanes"),
    Facet(
        lambda work: {"level": 0 if work.display is None else work.display.level},
        lambda _, setting: {"level": setting.display.level},
    ),
    Facet(_capture_zooms, _restore_zooms),
    Facet(_capture_path, _restore_path),
    Facet(_capture_comparison, lambda _, setting: {"comparison": setting.comparison}),
    Facet(_plain("tab").capture, _restore_tab),
    Facet(_capture_replay, _restore_replay),
)
