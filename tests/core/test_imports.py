"""Slow and optional packages are imported only when they are needed."""

import subprocess
import sys

# One process for both steps, since each would spend seconds on imports.
CODE = """
import sys
from dircomm_core.cli.main import build_parser
build_parser()
print(*sys.modules)
from dircomm_core.pictures.live import scatters, warming
scatters.Scatters().theme = "dark"
print(*sys.modules)
"""
DRAWING = {"holoviews", "panel", "bokeh", "datashader", "matplotlib"}
EXTRAS = {"dask", "duckdb", "igraph", "sklearn"}


def test_nothing_is_imported_to_draw_or_for_an_extra_until_it_is_used():
    lines = subprocess.check_output([sys.executable, "-c", CODE], text=True).splitlines()
    at_start, with_scatters = (set(line.split()) for line in lines)
    assert "dircomm_core.pictures.static" in at_start
    assert not (DRAWING | EXTRAS) & at_start
    assert "holoviews" not in with_scatters
