"""Start a harvest, flip between before and after its refinement, and change its settings."""

from typing import Any

from dircomm_app.views.base import View, script, styles
from dircomm_app.wording import balance
from dircomm_core.errors import InputError

# A field with `choices` is a menu whose first entry is the default; any other takes a number.
FIELDS: dict[str, dict[str, Any]] = {
    "preset": {
        "label": "Method",
        "about": "The paper's settings give its method untouched, with no refinement.",
        "choices": {
            "Automatic": None,
            "Paper: simulation": "paper-simulation",
            "Paper: Cora": "paper-cora",
            "Paper: social": "paper-social",
        },
    },
    "penalty": {
        "label": "Penalty",
        "about": "How members are chosen at each step of a path.",
        "choices": {"L0 (η)": None, "Elastic net (α)": "elastic-net"},
    },
    "seeds": {
        "label": "Start at",
        "about": "The nodes that communities are grown from.",
        "choices": {"Most pointed at": None, "Random nodes": "random"},
    },
    "refine": {
        "label": "Refine",
        "about": "Move, merge and split after the harvest.",
        "choices": {"Automatic": None, "Yes": True, "No": False},
    },
    "resolution": {
        "label": "Resolution",
        "about": "Of the refinement: lower gives fewer, larger communities.",
        "empty": "estimated",
    },
    "max_communities": {
        "label": "At most",
        "about": "End the harvest at this many communities.",
        "empty": "no limit",
    },
}


class Controls(View):
    watches = ("network", "settings", "found", "refined", "error")
    _esm = script("controls")
    _stylesheets = styles("controls")

    def describe(self) -> dict[str, Any]:
        workspace, found = self._workspace, self._workspace.found
        settings = workspace.settings
        omega, elastic = settings.get("omega", 1), settings.get("penalty") == "elastic-net"
        return {
            "ready": workspace.network is not None,
            "found": found is not None and len(found) > 0,
            "flips": found is not None and found.unrefined is not None,
            "refined": workspace.refined,
            "resolution": None if found is None else found.resolution,
            "fields": [_field(name, settings.get(name)) for name in FIELDS],
            "omega": omega,
            "balance": balance(omega, elastic),
            "error": workspace.error,  # so that a refused value is drawn back to the one in force
        }

    def do_harvest(self) -> None:
        self._workspace.harvest()

    def do_clear(self) -> None:
        self._workspace.clear()

    def do_flip(self, refined: bool) -> None:
        self._workspace.show_refined(refined)

    def do_set(self, name: str, value: Any) -> None:
        if name not in (*FIELDS, "omega"):
            raise InputError(f"The app has no setting {name!r}.")
        self._workspace.configure({name: value})


def _field(name: str, value: Any) -> dict[str, Any]:
    field = {**FIELDS[name], "name": name, "value": value}
    if "choices" in field and value not in field["choices"].values():  # such as a list of seeds
        return field | {"choices": {**field["choices"], "As saved": "saved"}, "value": "saved"}
    return field
