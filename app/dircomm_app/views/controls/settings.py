"""The settings that the app offers, and how it words them."""

from collections.abc import Mapping
from typing import Any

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
    "tie": {
        "label": "Role tie",
        "about": "How far a node belongs to the same community as a source and as a terminal: "
        "0 is not at all, 1 is always.",
        "empty": "estimated",
    },
    "weight_power": {
        "label": "Use of weights",
        "about": "How far the weights of edges count: 0 ignores them, 1 takes them in full.",
        "empty": "estimated",
    },
    "background": {
        "label": "Leave out noise",
        "about": "Whether nodes that belong nowhere stay out of every community.",
        "choices": {"Automatic": None, "Yes": True, "No": False},
    },
    "max_communities": {
        "label": "At most",
        "about": "End the harvest at this many communities.",
        "empty": "no limit",
        "whole": True,
    },
}


def changes_in_words(settings: Mapping[str, Any]) -> list[str]:
    """Each setting that is not the default, also one from a saved file that has no control."""
    return [_in_words(name, value) for name, value in settings.items()]


def _in_words(name: str, value: Any) -> str:
    field = FIELDS.get(name, {})
    label = field.get("label", "Balance ω" if name == "omega" else name.replace("_", " "))
    words = next((text for text, each in field.get("choices", {}).items() if each == value), None)
    if words is None and isinstance(value, tuple):
        words = f"a list of {len(value):,}"
    return f"{label}: {words or (f'{value:.3g}' if isinstance(value, float) else value)}"
