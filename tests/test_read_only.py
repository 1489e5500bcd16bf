"""An install that cannot be written to runs, even for a user with no home.

Permissions do not stop root, so a file stands wherever a cache folder would have to be made.
"""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

VERSION = "from dircomm_core.cli.main import main; main(['--version'])"
KERNEL = """
import numpy as np
from dircomm_core.method.path.paper.thresholds import soft_threshold
assert soft_threshold(np.ones(4), 0.5) == 4 / 12
"""
SERVER = """
import sys
from dircomm_core.method import precompiling
precompiling._SCRIPT = sys.argv[1]
precompiling.start()
from datashader.composite import extract_scaled
assert extract_scaled(255) == (1, 0, 0, 0)
"""


class Machine:
    def __init__(self, root):
        self.root, self.packages, self.temporary = root, root / "packages", root / "tmp"
        self.temporary.mkdir()
        (root / "file").touch()
        self.nowhere = root / "file" / "nowhere"

    def install(self, package, *, writable=False):
        source, target = Path(find_spec(package).origin).parent, self.packages / package
        shutil.copytree(source, target, ignore=shutil.ignore_patterns("__pycache__", "tests"))
        if not writable:
            for folder in {file.parent for file in target.rglob("*.py")}:
                (folder / "__pycache__").touch()

    def install_datashader(self):
        self.install("datashader")
        # Its __init__ takes seconds, and all of its cached kernels fail in the same way.
        (self.packages / "datashader" / "__init__.py").write_text("")

    def run(self, code, script="pass"):
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "MPL"))}
        homes = ("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_CACHE_HOME", "XDG_CONFIG_HOME")
        places = dict.fromkeys(homes, self.nowhere)
        places |= {"PYTHONPATH": self.packages, "TMPDIR": self.temporary}
        done = subprocess.run(
            [sys.executable, "-c", code, script],
            cwd=self.root,
            env=kept | {name: str(place) for name, place in places.items()},
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )
        assert done.returncode == 0, done.stderr
        assert not list(self.temporary.iterdir())
        return done.stdout


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_everything_runs_from_a_private_folder_that_is_then_removed(machine):
    psutil = pytest.importorskip("psutil")
    machine.install("dircomm_core")
    machine.install_datashader()
    code = f"""{KERNEL}
import os, psutil, tempfile
from pathlib import Path
[folder] = Path(tempfile.gettempdir()).iterdir()
assert list(folder.rglob("thresholds.*.nbi"))
assert os.name == "nt" or folder.stat().st_mode & 0o077 == 0
{SERVER}
child = psutil.Process().children()[0]
assert child.environ()["NUMBA_CACHE_DIR"] == str(folder)
print(child.pid)

from dircomm_core.pictures.static import style
style.Figure().savefig("figure.png")
{VERSION}
"""
    child, name, _ = machine.run(code, script="import time; time.sleep(300)").split()
    assert name == "dircomm" and (machine.root / "figure.png").stat().st_size
    assert not psutil.pid_exists(int(child))  # it would make the folder again


def test_kernels_run_even_without_a_temporary_folder(machine):
    machine.install("dircomm_core")
    code = f"""
import tempfile
tempfile.tempdir = {str(machine.nowhere)!r}
{KERNEL}
from dircomm_core.method import precompiling
precompiling.start()
assert not precompiling.running()
{VERSION}
"""
    assert machine.run(code).startswith("dircomm ")


def test_a_writable_checkout_keeps_its_cache_beside_a_read_only_datashader(machine):
    machine.install("dircomm_core", writable=True)
    machine.install_datashader()
    machine.run(SERVER + KERNEL)
    assert list((machine.packages / "dircomm_core").rglob("thresholds.*.nbi"))
