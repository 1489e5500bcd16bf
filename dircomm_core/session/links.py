"""A view, and the settings of its harvest, as the fields of a link. A bad field is skipped."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.codecs import Fields, MissingError
from dircomm_core.session.member_codecs import setting_from_text, setting_to_text
from dircomm_core.session.view_state import CHOICES, Choice, ViewState
from dircomm_core.settings import NEED_REFINEMENT, Settings, settings_from

_SETTINGS = (
    *("preset", "penalty", "seeds", "refine"),
    *NEED_REFINEMENT,
    *("omega", "max_communities"),
)
_BAD_FIELD = (ValueError, LookupError, TypeError, OverflowError, RecursionError)


def view_to_link(view: ViewState, result: Harvest) -> Fields:
    """The fields that show `view` of `result`, the communities on screen."""
    context, fields = view.context_in(result), Fields()
    for choice, value in view.changed():
        fields = fields | choice.codec.to_link(value, context) | fields
    if view.tab != _implied_tab(view):
        return fields | {"tab": [view.tab]}
    return fields


def view_from_link(fields: Fields, result: Harvest) -> tuple[ViewState, list[str]]:
    """The view that a link describes, and a sentence for each thing in it that `result` lacks.

    `result` has the communities that `level_from_link` asks for. A path is grown, which takes time.
    """
    view, missing = _read(CHOICES.values(), fields, result)
    if "tab" not in fields:
        view = replace(view, tab=_implied_tab(view))
    return view.without_empty_tab() if missing else view, missing


def level_from_link(fields: Fields, found: Harvest) -> tuple[bool, int]:
    """Whether a link shows the refined communities, and at which depth."""
    view, _ = _read([CHOICES["refined"], CHOICES["depth"]], fields, found)
    return view.refined, view.depth


def has_view(fields: Fields) -> bool:
    """Whether a link says more than which harvest to make, and in which theme to show it."""
    return bool(fields.keys() - {"network", CHOICES["theme"].codec.link, *_SETTINGS})


def settings_to_link(settings: Settings) -> Fields:
    return {
        name: [setting_to_text(value)]
        for name, value in settings.internal.changes().items()
        if name in _SETTINGS and (name == "text" or isinstance(value, str | int | float))
    }


def settings_from_link(fields: Fields) -> dict[str, Any]:
    """The keywords of a harvest."""
    settings: dict[str, Any] = {}
    for name in _SETTINGS:
        with suppress(*_BAD_FIELD):
            if (value := setting_from_text(fields[name][0])) is not None:
                checked = settings_from({**settings, name: value})
                settings[name] = checked.text if name == "text" else value
    return {name: value for name, value in settings.items() if value is not None}


def _read(
    choices: Iterable[Choice], fields: Fields, result: Harvest
) -> tuple[ViewState, list[str]]:
    view, missing = ViewState(), []
    for choice in choices:
        try:
            value = choice.codec.from_link(fields, view.context_in(result))
            view = replace(view, **{choice.name: value})
        except MissingError as error:
            missing.append(str(error))
        except _BAD_FIELD:
            pass
    return view, missing


def _implied_tab(view: ViewState) -> str:
    """The tab of a link that names none."""
    if view.path is not None:
        return "path"
    if view.community is not None:
        return "selected"
    return "communities" if view.node is None else "node"
