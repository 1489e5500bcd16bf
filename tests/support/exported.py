import tempfile
from pathlib import Path

import dircomm_core as dc


def export_bytes(result, name, *, spreadsheet=True, **options):
    """What `dc.export` writes to a file of this name."""
    with tempfile.TemporaryDirectory() as folder:
        dc.export(result, file := Path(folder, name), spreadsheet=spreadsheet, **options)
        return file.read_bytes()
