"""Start a harvest, flip between before and after its refinement, and change its settings."""

from typing import Any

import dircomm_core as dc
from dircomm_app.views.common.view import View
from dircomm_app.views.common.wording import balance
from dircomm_app.views.controls.settings import FIELDS, changes_in_words
from dircomm_core.errors import InputError
from dircomm_core.harvesting.estimates import estimates_in_words


class Controls(View):
    watches = ("network", "settings", "found", "refined", "error")

    def describe(self) -> dict[str, Any]:
        workspace, found = self._workspace, self._work.found
        settings = workspace.work.settings
        omega, elastic = settings.get("omega", 1), settings.get("penalty") == "elastic-net"
        return {
            "ready": workspace.work.network is not None,
            "found": found is not None and len(found) > 0,
            "flips": found is not None and found.unrefined is not None,
            "refined": workspace.work.refined,
            "estimates": " ".join([] if found is None else estimates_in_words(found)),
            "fields": [_field(name, settings.get(name), found) for name in FIELDS],
            "changed": changes_in_words(settings),
            "omega": omega,
            "balance": balance(omega, elastic),
            # So that a refused value is drawn back to the one in force.
            "error": workspace.activity.error,
        }

    def do_harvest(self) -> None:
        self._work.harvesting.start()

    def do_clear(self) -> None:
        self._work.harvesting.clear()

    def do_flip(self, refined: bool) -> None:
        self._work.show_refined(refined)

    def do_reset(self) -> None:
        self._work.configure(dict.fromkeys(self._work.settings))

    def do_set(self, name: str, value: Any) -> None:
        if name not in (*FIELDS, "omega"):
            raise InputError(f"The app has no setting {name!r}.")
        self._work.configure({name: value})


def _field(name: str, value: Any, found: dc.Harvest | None) -> dict[str, Any]:
    field = {**FIELDS[name], "name": name, "value": value}
    if found is not None and field.get("empty") == "estimated":
        estimate = getattr(found, name)
        if estimate is not None and getattr(found.settings, name) is None:
            field["empty"] = f"estimated: {estimate:.2g}"
    if "choices" in field and value not in field["choices"].values():  # such as a list of seeds
        return field | {"choices": {**field["choices"], "As saved": "saved"}, "value": "saved"}
    return field
