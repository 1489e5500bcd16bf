"""Installed away from the checkout, the command, the app and the explorer have all their files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.browser.driving import running

CHECKOUT = Path(__file__).parents[1]
PIP = sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"
# One process for all, since each would spend seconds on imports.
USE = """
import os, sys
os.chdir(sys.argv[1])
import dircomm_app, dircomm_core as dc
from dircomm_core.cli.main import main
assert all(each.__file__.startswith(os.environ["PYTHONPATH"]) for each in (dc, dircomm_app))
explorer = dc.explore(dc.example("toy")).wait()
assert len(explorer.harvest) == 2 and explorer.servable().get_root() is not None
assert dc.example("debian").node_count > 60_000
explorer.stop()
dc.export(explorer.harvest, "report.html")
dc.export(explorer.harvest, "talk.html", interactive=True)
sys.argv[1:] = ["serve", "toy.dircomm", "--port=0"]
dc.save(explorer.harvest, "toy.dircomm")
main()
"""


def run(*command, cwd, **environment):
    options = {"cwd": cwd, "env": os.environ | environment, "timeout": 600}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def environment(target):
    """This copy has no compiled kernels, and compiling them all again would test nothing new."""
    return {"PYTHONPATH": str(target), "NUMBA_DISABLE_JIT": "1"}


def files_in(*packages):
    return {
        file.relative_to(package.parent): file.read_bytes()
        for package in packages
        for file in package.rglob("*")
        if file.suffix in (".py", ".js", ".css", ".html")
    }


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("source")
    for name in ("app", "assets", "dircomm_core"):
        shutil.copytree(CHECKOUT / name, folder / name, ignore=lambda *_: ["__pycache__"])
    for name in (".gitignore", "README.md", "pyproject.toml"):
        shutil.copy(CHECKOUT / name, folder)
    return folder


@pytest.fixture(scope="module")
def from_wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, cwd=source)
    run(*PIP, "-t", "installed", *folder.glob("*.whl"), cwd=folder)
    return folder / "installed"


def test_the_installed_command_harvests_an_example(from_wheel, tmp_path):
    command = from_wheel / "bin" / "dircomm", "harvest", "toy", "--out=out", "--no-assess"
    assert "2 communities" in run(*command, cwd=tmp_path, **environment(from_wheel))


def test_the_installed_explorer_and_app_work(from_wheel, tmp_path):
    with (
        running("-P", "-c", USE, tmp_path, env=environment(from_wheel)) as url,
        build_opener(ProxyHandler({})).open(url) as answer,
    ):
        assert '<div id="explorer">' in answer.read().decode()  # a failure has status 200 too
    assert "Toy food web" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "offline/parts/matrix.js" in (tmp_path / "talk.html").read_text(encoding="utf-8")


@pytest.mark.skipif(shutil.which("git") is None, reason="git is not installed")
def test_a_git_address_installs_the_same_files_as_the_wheel(source, from_wheel, tmp_path):
    author = "-c", "user.name=Test", "-c", "user.email=test@example.invalid"
    for step in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "All")):
        run("git", *step, cwd=source)
    run(*PIP, "--no-build-isolation", "-t", tmp_path, f"git+{source.as_uri()}", cwd=tmp_path)
    expected = files_in(source / "dircomm_core", source / "app" / "dircomm_app")
    for target in (from_wheel, tmp_path):
        assert files_in(target / "dircomm_core", target / "dircomm_app") == expected
        assert (target / "bin" / "dircomm").exists()
        assert (target / "dircomm_core" / "example_files" / "debian.csv.gz").exists()
