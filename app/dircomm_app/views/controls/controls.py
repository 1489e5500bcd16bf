"""Start a harvest, flip between before and after its refinement, and change its settings."""

from collections import Counter
from typing import Any

import dircomm_core as dc
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.controls.settings import (
    FIELDS,
    balance_in_words,
    changes_in_words,
    refusal_in_words,
)
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.errors import SettingError
from dircomm_core.method.harvesting.estimates import estimates_in_words


class Controls(View):
    def __init__(self, workspace: Workspace) -> None:
        self._refusals = Counter[str]()  # by setting; the script then resets even a focused field
        super().__init__(workspace)

    def describe(self) -> dict[str, Any]:
        work, found = self._work, self._work.found
        return {
            "ready": work.network is not None,
            "found": found is not None and len(found) > 0,
            "refined": work.view.refined,
            "form": _only_form(found, is_running=work.progress is not None),
            "estimates": " ".join([] if found is None else estimates_in_words(found)),
            "fields": {name: self._field(name) for name in FIELDS},
            "balance": balance_in_words(work.settings),
            "changed": changes_in_words(work.settings),
        }

    def do_harvest(self) -> None:
        self._work.harvester.start()

    def do_clear(self) -> None:
        self._work.harvester.clear()

    def do_flip(self, refined: bool) -> None:
        self._work.show_refined(refined)

    def do_reset(self) -> None:
        self._work.configure(dict.fromkeys(self._work.settings))

    def do_set(self, name: str, text: str) -> None:
        """Change a setting to the menu's entry or the number in `text`. Empty is the default."""
        try:
            self._work.configure({name: FIELDS[name].parse(text)})
        except SettingError as error:
            self._refusals[name] += 1
            raise dc.InputError(refusal_in_words(error)) from error

    def _field(self, name: str) -> dict[str, Any]:
        field, found = FIELDS[name], self._work.found
        empty = field.empty
        if found is not None and empty == "estimated":
            estimate = getattr(found, name)
            if estimate is not None and getattr(found.settings, name) is None:
                empty = f"estimated: {estimate:.2g}"
        return {
            "label": field.label,
            "about": field.about,
            "choices": list(field.choices),
            "text": field.format(self._work.settings.get(name)),
            "empty": empty,
            "refusals": self._refusals[name],
        }


def _only_form(found: dc.Harvest | None, *, is_running: bool) -> str | None:
    """Say whether a harvest is refined, and why not. None if it has both forms to flip between."""
    if is_running:
        return "Unrefined so far"
    if found is None or not len(found):
        return "Nothing harvested"
    if found.unrefined is not None:
        return None
    if found.method in METHODS:
        return f"Unrefined: from {METHODS[found.method]}"
    if found.stopped:
        return "Unrefined: stopped early"
    if any(each.kind == "refined" for each in found):
        return "Refined"
    return "Unrefined, as in the paper" if found.settings.preset else "Unrefined"
