"""The settings that the app offers, and how it words them."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from dircomm_core.errors import SettingError


@dataclass(frozen=True)
class Field:
    """A setting's control: a menu if it has `choices`, whose first is the default, or a number."""

    label: str
    about: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)
    empty: str = ""  # what a number's field says while it is left to the default

    def format(self, value: Any) -> str:
        """Return the text that the control shows for a value. None is the default."""
        for text, choice in self.choices.items():
            if choice == value:
                return text
        if isinstance(value, tuple):
            return f"a list of {len(value):,}"
        return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)

    def parse(self, text: str) -> Any:
        """Return the value that a text stands for, or the text itself for `Settings` to refuse."""
        if self.choices:
            return self.choices.get(text, text)
        for kind in (int, float):
            with suppress(ValueError):
                return kind(text)
        return text.strip() or None


_YES_OR_NO = {"Automatic": None, "Yes": True, "No": False}
FIELDS = {
    "preset": Field(
        "Method",
        "The paper's settings give its method untouched, with no refinement.",
        {
            "Automatic": None,
            "Paper: simulation": "paper-simulation",
            "Paper: Cora": "paper-cora",
            "Paper: social": "paper-social",
        },
    ),
    "penalty": Field(
        "Penalty",
        "How members are chosen at each step of a path.",
        {"L0 (η)": None, "Elastic net (α)": "elastic-net"},
    ),
    "omega": Field("Balance ω"),
    "seeds": Field(
        "Start at",
        "The nodes that communities are grown from.",
        {"Most pointed at": None, "Random nodes": "random"},
    ),
    "refine": Field("Refine", "Move, merge and split after the harvest.", _YES_OR_NO),
    "resolution": Field(
        "Resolution", "Of the refinement: lower gives fewer, larger communities.", empty="estimated"
    ),
    "tie": Field(
        "Role tie",
        "How far a node belongs to the same community as a source and as a terminal: "
        "0 is not at all, 1 is always.",
        empty="estimated",
    ),
    "weight_power": Field(
        "Use of weights",
        "How far the weights of edges count: 0 ignores them, 1 takes them in full.",
        empty="estimated",
    ),
    "background": Field(
        "Leave out noise",
        "Whether nodes that belong nowhere stay out of every community.",
        _YES_OR_NO,
    ),
    "max_communities": Field(
        "At most", "End the harvest at this many communities.", empty="no limit"
    ),
}
STEERING = {  # these stand above the table of communities
    "communities": Field("Communities"),
    "text": Field("Use text", choices={"No": None, "Yes": True}),
}


def changes_in_words(settings: Mapping[str, Any]) -> list[str]:
    """Return "label: value" for each setting, also one from a saved file that has no control."""
    return [f"{_field(name).label}: {_field(name).format(each)}" for name, each in settings.items()]


def refusal_in_words(error: SettingError) -> str:
    """Return the error's message with the labels and menu entries that the page shows."""
    refused = _field(error.setting)
    if error.needs is not None:
        needed, value = _field(error.needs[0]), error.needs[1]
        remedy = f"leave it to the default, or set “{needed.label}” to {needed.format(value)}"
        return f"“{refused.label}” {error.problem}: {remedy}."
    problem = f"must be one of {', '.join(refused.choices)}" if refused.choices else error.problem
    return f"“{refused.label}” {problem}."


def balance_in_words(settings: Mapping[str, Any]) -> str:
    """Return a sentence on what ω does to a community."""
    omega, elastic = settings.get("omega", 1), settings.get("penalty") == "elastic-net"
    if omega == 1:
        return f"Sources and terminals join on equal terms ({'β = α' if elastic else 'ω = 1'})."
    dear, cheap = ("terminal", "source") if omega > 1 else ("source", "terminal")
    times = f"{max(omega, 1 / omega):.3g}"
    symbols = f"ω = {omega:.3g}" + (f", β {'>' if omega > 1 else '<'} α" if elastic else "")
    price = f"a {dear} costs {times} times as much as a {cheap}"
    return f"In the next harvest or path, {price} ({symbols})."


def _field(name: str) -> Field:
    return (FIELDS | STEERING).get(name) or Field(name.replace("_", " "))
