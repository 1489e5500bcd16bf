"""A harvest as files for other people and other tools."""

from dircomm_core.exporting.formats import FORMATS, export

__all__ = ["FORMATS", "export"]
