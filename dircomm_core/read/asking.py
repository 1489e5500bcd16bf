"""Asking how to read a file: one message that names the doubt and each way out."""

from collections.abc import Sequence

from dircomm_core.errors import Choice, ChoiceError

_MOST_CHOICES = 6


def ask(doubt: str, choices: Sequence[Choice]) -> ChoiceError:
    """The error to raise. Of choices that set the same options, the first is offered."""
    distinct = {repr(choice.options): choice for choice in reversed(choices)}
    offered = [each for each in choices if distinct[repr(each.options)] is each][:_MOST_CHOICES]
    names = list(dict.fromkeys(name.replace("_", " ") for c in offered for name in c.options))
    options = f"{', '.join(names[:-1])} and {names[-1]} options" if names[1:] else None
    ways = "; or ".join(f"{c.title[0].lower()}{c.title[1:]} ({_settings(c)})" for c in offered)
    return ChoiceError(
        f"{doubt} Choose with the {options or f'{names[0]} option'}: {ways}.", offered
    )


def _settings(choice: Choice) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in choice.options.items())
