"""Start a harvest, flip between before and after its refinement, and change its settings."""

from functools import partial
from html import escape
from typing import Any

import panel as pn
import param

import dircomm_core as dc
from dircomm_app.views.common.form import Form, paragraph, styled
from dircomm_app.views.controls.balance import Balance
from dircomm_app.views.controls.settings import FIELDS, changes_in_words
from dircomm_core.method.harvesting.estimates import estimates_in_words

_SAVED = "saved"  # stands for a saved value that no menu offers, such as a list of seeds


class Controls(Form):
    ready = param.Boolean()
    found = param.Boolean()
    flips = param.Boolean(doc="Whether the harvest has a form from before its refinement.")
    refined = param.Boolean()
    changed: Any = param.List(doc="The settings that are not the default, in words.")
    fields: Any = param.Dict(doc="By setting: its value, and its choices or placeholder.")
    estimates = param.String()

    watches = ("network", "settings", "found", "refined")

    def describe(self) -> dict[str, Any]:
        work, found = self._work, self._work.found
        return {
            "ready": work.network is not None,
            "found": found is not None and len(found) > 0,
            "flips": found is not None and found.unrefined is not None,
            "refined": work.refined,
            "estimates": " ".join([] if found is None else estimates_in_words(found)),
            "fields": {name: _field(name, work.settings.get(name), found) for name in FIELDS},
            "changed": changes_in_words(work.settings),
        }

    def change(self, name: str, value: Any) -> None:
        if value != _SAVED:
            self._work.configure({name: value})

    def __panel__(self) -> pn.Column:
        state = self.param
        harvest = self._button(
            lambda: self._work.harvesting.start(),
            label=state.found.rx.where("Harvest again", "Harvest"),
            color="primary",
            disabled=state.ready.rx.not_(),
        )
        clear = self._button(
            lambda: self._work.harvesting.clear(),
            label="Clear",
            description="Drop the automatic communities. Those kept by hand stay.",
            disabled=state.found.rx.not_(),
            sizing_mode=None,
        )
        flip = self._input(
            pn.widgets.RadioBoxGroup,
            state.refined,
            lambda refined: self._work.show_refined(refined),
            options={"As harvested": False, "Refined": True},
            disabled=state.flips.rx.not_(),
            css_classes=["switch"],
        )
        start = styled(pn.Row, harvest, clear, css_classes=["spaced"])
        parts = start, flip, self._changes(), self._advanced()
        return styled(pn.Column, *parts, css_classes=["spaced"])

    def _changes(self) -> pn.Row:
        reset = self._button(
            lambda: self._work.configure(dict.fromkeys(self._work.settings)),
            label="Reset",
            css_classes=["link", "small"],
            sizing_mode=None,
        )
        badges = styled(pn.pane.HTML, pn.bind(_badges, self.param.changed))
        shown = self.param.changed.rx.bool()
        return styled(pn.Row, badges, reset, visible=shown, css_classes=["changed"])

    def _advanced(self) -> pn.Card:
        inputs = [self._setting(name) for name in FIELDS]
        inputs.insert(list(FIELDS).index("penalty") + 1, Balance(self._workspace))
        return styled(
            pn.Card,
            *inputs,
            paragraph(self.param.estimates, "muted"),
            header=styled(pn.pane.HTML, "Advanced", css_classes=["muted"]),
            collapsed=True,
            css_classes=["folded"],
        )

    def _setting(self, name: str) -> Any:
        field, now = FIELDS[name], self.param.fields.rx()[name]
        kind: Any = pn.widgets.IntInput if field.get("whole") else pn.widgets.FloatInput
        params = {"placeholder": now["empty"]}
        if "choices" in field:
            kind, params = pn.widgets.Select, {"options": now["choices"]}
        params |= {"label": field["label"], "description": field["about"]}
        change = partial(self.change, name)
        return self._input(kind, now["value"], change, css_classes=["field", "small"], **params)


def _badges(changes: list[str]) -> str:
    return "".join(f'<span class="badge">{escape(each)}</span>' for each in changes)


def _field(name: str, value: Any, found: dc.Harvest | None) -> dict[str, Any]:
    choices, empty = FIELDS[name].get("choices"), FIELDS[name].get("empty")
    if found is not None and empty == "estimated":
        estimate = getattr(found, name)
        if estimate is not None and getattr(found.settings, name) is None:
            empty = f"estimated: {estimate:.2g}"
    if choices is not None and value not in choices.values():
        choices, value = {**choices, "As saved": _SAVED}, _SAVED
    return {"value": value, "choices": choices, "empty": empty}
