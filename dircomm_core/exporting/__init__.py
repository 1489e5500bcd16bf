"""A harvest as files for other people and other tools."""

from dircomm_core.exporting.formats import FORMATS, export, export_bytes

__all__ = ["FORMATS", "export", "export_bytes"]
