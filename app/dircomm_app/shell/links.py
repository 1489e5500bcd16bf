"""What is on screen as the fields of a link, and back. Ids stay text; a bad field is skipped."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import dircomm_core as dc
from dircomm_app.shell.catalogue import UPLOAD
from dircomm_app.state.charting import Arrow
from dircomm_app.state.timing import span_of
from dircomm_app.state.workspace import Workspace
from dircomm_core.model.network.lookup import find_labels
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.session.following import carried_window
from dircomm_core.settings import REFINEMENT_SETTINGS, settings_from

Fields = dict[str, list[str]]
_MOST_SEED_CHARACTERS = 1500  # servers and proxies refuse long addresses
_SETTINGS = (
    "preset",
    "penalty",
    "seeds",
    "refine",
    *REFINEMENT_SETTINGS,
    "omega",
    "max_communities",
)
_TABS = ("communities", "selected", "flows", "path", "categories")
_LISTINGS = ("edges", "bridges", "relays")
_MAP_REACH = 30_000  # beyond any window of the map
_ZOOMS = {"harvest": "zoom", "path": "path-zoom", "map": "map-zoom"}
_TIMES = {"period": "window", "period_length": "period", "date_attribute": "date", "lanes": "lanes"}
_BAD_FIELD = (ValueError, LookupError, TypeError, OverflowError, RecursionError)


def first(fields: Fields, name: str) -> str:
    return next(iter(fields.get(name, ())), "")


class Link:
    """Follows one workspace, and leads it to the view that a link describes."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._path_of: int | None = None  # the community whose own path is on screen
        self._wished: Fields = {}
        self._steps: Iterator[None] = iter(())
        workspace.listen(["trail"], self._note_path)
        workspace.listen(["busy"], lambda: workspace.jobs.loop.call_soon(self._advance))

    @property
    def network_key(self) -> str:
        """The catalogue's name for the network, unless it is the visitor's own."""
        workspace = self._workspace
        keys = (key for key, each in workspace.catalogue.items() if each is workspace.offer)
        return next((key for key in keys if key != UPLOAD), "")

    def fields(self) -> Fields:
        """All that another visitor needs to see the same."""
        workspace = self._workspace
        if self._wished or workspace.offer is None or not self.network_key:
            return self._wished
        fields = {"network": [self.network_key]}
        if workspace.outer:
            return fields  # inside a community
        fields |= self._settings_fields() | self._path_fields()
        if not workspace.work.refined:
            fields["refined"] = ["no"]
        # Links from before the levels have a zoom and no depth. Their blocks lay by number.
        if workspace.work.level or "harvest" in workspace.work.zooms:
            fields["depth"] = [str(workspace.work.level)]
        if workspace.work.view != "matrix":
            fields["view"] = [workspace.work.view]
        fields |= self._flow_fields()
        for parameter, name in _TIMES.items():
            if (value := getattr(workspace.work, parameter)) is not None:
                fields[name] = [value]
        if (number := self._number()) is not None:
            fields["community"] = [str(number)]
        if workspace.work.tab in _TABS and (len(fields) > 1 or workspace.work.tab != _TABS[0]):
            fields["tab"] = [workspace.work.tab]
        for scene, name in _ZOOMS.items():
            if scene in workspace.work.zooms:
                fields[name] = ["_".join(map(str, workspace.work.zooms[scene]))]
        return fields

    def open(self, fields: Fields) -> None:
        """Open the network that the fields name, or else the first, and go to their view."""
        workspace = self._workspace
        key = first(fields, "network") or next(iter(workspace.catalogue))
        if key not in workspace.catalogue:
            return workspace.open(next(iter(workspace.catalogue.values())))
        settings: dict[str, object] = {}
        for name in _SETTINGS:
            with suppress(*_BAD_FIELD):
                if (value := _setting_from(fields[name][0])) is not None:
                    settings_from({**settings, name: value})
                    settings[name] = value
        workspace.open(workspace.catalogue[key], settings)
        self.go_to({**fields, "network": [key]})

    def go_to(self, fields: Fields) -> None:
        """Show this view, once the harvest has ended."""
        if fields != self.fields() and len(fields) > 1:
            self._wished, self._steps = fields, self._restoring(fields)
            self._advance()

    def _advance(self) -> None:
        workspace = self._workspace
        while (
            self._wished
            and not {"open", "harvest", "levels", "display", "dates", "grow"}
            & workspace.activity.busy.keys()
        ):
            elsewhere = self.network_key != first(self._wished, "network")
            if elsewhere or next(self._steps, False) is False:
                self._wished = {}
                workspace.work.param.trigger("tab")  # so that the address is written again

    def _restoring(self, fields: Fields) -> Iterator[None]:
        """Yields wherever slow work may have to end first."""
        steps: list[Callable[[Fields], None]] = [
            *(
                self._restore_refined,
                self._restore_depth,
                self._restore_times,
                self._restore_path,
                self._restore_penalty,
                self._restore_level,
            ),
            *(
                self._restore_view,
                self._restore_community,
                self._restore_flow,
                self._restore_tab,
                self._restore_zooms,
            ),
        ]
        for restore in steps:
            with suppress(*_BAD_FIELD):
                restore(fields)
            yield

    def _restore_refined(self, fields: Fields) -> None:
        if (refined := first(fields, "refined") != "no") != self._workspace.work.refined:
            self._workspace.work.show_refined(refined)

    def _restore_depth(self, fields: Fields) -> None:
        if (level := int(first(fields, "depth") or 0)) != self._workspace.work.level:
            self._workspace.work.levelling.go_to(level)

    def _restore_times(self, fields: Fields) -> None:
        values = {parameter: first(fields, name) or None for parameter, name in _TIMES.items()}
        if self._workspace.work.periods is not None:
            span = span_of(values["period"])
            self._workspace.work.param.update(values | {"period": span and span.text})

    def _restore_path(self, fields: Fields) -> None:
        workspace, shown = self._workspace, self._path_fields()
        if all(fields.get(name) == shown.get(name) for name in ("seed", "role", "path-of")):
            return
        if "path-of" in fields:
            self._select(first(fields, "path-of"))
            workspace.work.growing.open_path()
        elif workspace.work.network is not None:
            nodes = [_node_named(workspace.work.network, text) for text in fields["seed"]]
            workspace.work.growing.grow(
                nodes, "source" if first(fields, "role") == "source" else "terminal"
            )

    def _restore_penalty(self, fields: Fields) -> None:
        if "path-penalty" in fields:
            self._workspace.work.growing.use_penalty(first(fields, "path-penalty"))

    def _restore_level(self, fields: Fields) -> None:
        trail, level = self._workspace.work.trail, float(first(fields, "level"))
        if trail is not None and math.isfinite(level):
            gaps = [abs((each.level or 0) - level) for each in trail.path]
            if min(gaps) < gaps[self._workspace.work.step]:
                self._workspace.work.growing.go_to_step(gaps.index(min(gaps)))

    def _restore_view(self, fields: Fields) -> None:
        self._workspace.work.show_view(first(fields, "view") or "matrix")

    def _restore_community(self, fields: Fields) -> None:
        if "community" in fields:
            self._select(first(fields, "community"))

    def _restore_flow(self, fields: Fields) -> None:
        work = self._workspace.work
        work.listing = first(fields, "list") if first(fields, "list") in _LISTINGS else "arrows"
        if "flow" in fields and work.chart is not None:
            ends = (int(each) - 1 + len(work.kept) for each in first(fields, "flow").split("_"))
            work.flow = work.chart.flow(Arrow(int(first(fields, "flow-above") or 0), *ends))

    def _flow_fields(self) -> Fields:
        work = self._workspace.work
        fields = {"list": [work.listing]} if work.listing in _LISTINGS else {}
        arrow = work.chart and work.chart.arrow(work.flow)
        if arrow and min(arrow[1:]) >= len(work.kept):
            fields["flow"] = ["_".join(str(end + 1 - len(work.kept)) for end in arrow[1:])]
            fields |= {"flow-above": [str(arrow.above)]} if arrow.above else {}
        return fields

    def _restore_tab(self, fields: Fields) -> None:
        tab = first(fields, "tab")
        if tab in _TABS:
            self._workspace.work.tab = tab
        elif "seed" in fields and self._workspace.work.trail is not None:
            self._workspace.work.tab = "path"

    def _restore_zooms(self, fields: Fields) -> None:
        workspace = self._workspace
        for scene, name in _ZOOMS.items():
            if name in fields and workspace.work.display is not None:
                window = Window(*map(int, first(fields, name).split("_")))
                layout, result = workspace.work.display.layout, workspace.work.display.result
                if scene == "harvest" and "depth" not in fields:
                    numbered = matrix_layout(result.network, result)
                    window = carried_window(
                        layout.clip(window), numbered, layout, workspace.work.selected
                    )
                clip = _on_map if scene == "map" else layout.clip
                workspace.work.zoom(scene, clip(window))

    def _select(self, number: str) -> None:
        if int(number) > 0:
            self._workspace.work.select(int(number) - 1 + len(self._workspace.work.kept))

    def _number(self) -> int | None:
        """The selected community's number among the automatic ones, which others have too."""
        selected, kept = self._workspace.work.selected, len(self._workspace.work.kept)
        return None if selected is None or selected < kept else selected - kept + 1

    def _path_fields(self) -> Fields:
        trail, candidate = self._workspace.work.trail, self._workspace.work.candidate
        if trail is None or candidate is None:
            return {}
        network, seeds = trail.path.network, trail.path.internal.seeds[:_MOST_SEED_CHARACTERS]
        fields = {
            "seed": [str(each) for each in network.labels[[s % network.node_count for s in seeds]]],
            "role": ["terminal" if seeds[0] >= network.node_count else "source"],
            "level": [repr(float(candidate.level or 0))],
        }
        found = self._workspace.work.found
        if found is not None and trail.path.penalty != found.settings.penalty:
            fields["path-penalty"] = [trail.path.penalty]
        if self._path_of is not None:
            fields["path-of"] = [str(self._path_of)]
        return fields if len("&seed=".join(fields["seed"])) <= _MOST_SEED_CHARACTERS else {}

    def _note_path(self) -> None:
        # A community's own path grew without the edges harvested before it, so its seed is not all.
        trail, community = self._workspace.work.trail, self._workspace.work.community
        origin = None if community is None else community.internal.origin
        is_own = (
            trail is not None
            and origin is not None
            and trail.path.internal.seeds == tuple(origin.seeds)
        )
        self._path_of = self._number() if is_own else None

    def _settings_fields(self) -> Fields:
        found = self._workspace.work.found
        return {
            name: [value if isinstance(value, str) else json.dumps(value)]
            for name, value in ({} if found is None else found.settings.internal.changes()).items()
            if name in _SETTINGS and isinstance(value, str | int | float)
        }


def _on_map(window: Window) -> Window:
    window = window.within(Window(*(-_MAP_REACH, _MAP_REACH) * 2))
    if min(window.shape) <= 0:
        raise ValueError("The window is empty.")
    return window


def _setting_from(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text


def _node_named(network: dc.Network, text: str) -> int:
    label = int(text) if network.labels.dtype.kind in "iu" else text
    return int(find_labels(network.labels, [label])[0])
