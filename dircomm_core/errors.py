"""The errors that callers can expect."""

import importlib
from types import ModuleType


class InputError(ValueError):
    """A file, network or setting cannot be used. The message names the cause."""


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
