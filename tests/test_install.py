"""The wheel works away from the checkout, with its examples and its report template."""

import os
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]


def test_the_installed_command_harvests_an_example(tmp_path):
    def run(*command, **environment):
        options = {"cwd": tmp_path, "env": os.environ | environment, "timeout": 600}
        done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    target = tmp_path / "installed"
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, CHECKOUT)
    [wheel] = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "-t", target, wheel)

    # This copy has no compiled kernels, and compiling them all again would test nothing new.
    installed = {"PYTHONPATH": str(target), "NUMBA_DISABLE_JIT": "1"}
    command = target / "bin" / "dircomm"
    assert "2 communities" in run(
        command, "harvest", "toy", "--out=out", "--no-assess", **installed
    )
    code = """
import dircomm_app, dircomm_core as dc
dc.export(dc.load("out/harvest.dircomm"), "report.html")
print(dc.__file__, dircomm_app.__file__, dc.example("debian").node_count, sep="\\n")
"""
    *packages, nodes = run(sys.executable, "-c", code, **installed).splitlines()
    assert all(Path(package).is_relative_to(target) for package in packages)
    assert int(nodes) > 60_000
    assert "Toy food web" in (tmp_path / "report.html").read_text(encoding="utf-8")
