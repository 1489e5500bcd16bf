"""From a file to a network."""

from dircomm_core.read.options import ReadOptions
from dircomm_core.read.previewing import Preview, preview
from dircomm_core.read.read import open_edge_table

__all__ = ["Preview", "ReadOptions", "open_edge_table", "preview"]
