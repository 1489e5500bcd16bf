"""The `.dircomm` file. docs/file-format.md specifies it."""

from dircomm_core.storage.saving.archive import is_saved
from dircomm_core.storage.saving.files import load, load_upload, save

__all__ = ["is_saved", "load", "load_upload", "save"]
