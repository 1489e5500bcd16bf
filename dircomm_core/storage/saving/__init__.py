"""The parts of a `.dircomm` file. docs/file-format.md specifies it."""

from dircomm_core.storage.saving.archive import is_saved

__all__ = ["is_saved"]
