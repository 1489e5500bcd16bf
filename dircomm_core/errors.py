"""The errors that callers can expect."""

import importlib
from collections.abc import Iterable
from types import ModuleType
from typing import Any, NamedTuple


class InputError(ValueError):
    """A file, network or setting cannot be used. The message names the cause."""


class SettingError(InputError):
    """A setting is refused. The parts of the message let the app word it with its own labels.

    Attributes:
        setting: The keyword of the setting.
        problem: What follows the keyword in the message, such as "must be a positive number".
        needs: The keyword and value of another setting that would allow this one.
    """

    def __init__(self, setting: str, problem: str, needs: tuple[str, Any] | None = None) -> None:
        super().__init__(setting, problem, needs)
        self.setting, self.problem, self.needs = setting, problem, needs

    def __str__(self) -> str:
        remedy = "" if self.needs is None else ": add {}={!r} to use it".format(*self.needs)
        return f"{self.setting} {self.problem}{remedy}."


class Choice(NamedTuple):
    """One way to read a file."""

    title: str
    options: dict[str, Any]  # keywords of `read_network`, on top of those already given


class ChoiceError(InputError):
    """A file can be read in several ways. The message names them, and the app offers them."""

    def __init__(self, message: str, choices: Iterable[Choice] = ()) -> None:
        super().__init__(message)
        self.choices = tuple(choices)


class MissingExtraError(InputError, ImportError):
    """An optional package is not installed. The message gives the install line."""


def import_extra(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or explain how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the optional package {module}. Install it with "
            f'`pip install {module}`, or `pip install ".[{extra}]"` in the dircomm checkout.'
        ) from error
