"""A fault at each step of writing in turn: the old or the new result is whole, or is restored."""

import errno
import io
import itertools
import os
import re
import shutil
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import pytest

import dircomm_core as dc
from dircomm_core.cli import outputs
from dircomm_core.cli.main import main
from dircomm_core.exporting.options import Options
from dircomm_core.storage.saving.atomic import replacing
from dircomm_core.storage.store.replacing import replacing_store
from tests.support.places import FIXTURES

STEPS = [(io, "open"), (io, "FileIO")] + [
    (os, name) for name in ("mkdir", "rename", "replace", "unlink", "rmdir", "fsync", "chmod")
]
VERSION_1 = FIXTURES / "store-version-1"
FAULTS = ["error", "errors from then on", "kill"]
RESTORED = set()

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX locks and links")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda _: None)  # still a step, but none that waits


def fails(work, fault, step):
    """Run `work` with a fault before its step of this number, and say whether it came that far.

    A kill runs no more code, so the folder `out` is put back to what the disk held at that step.
    """
    counter, at_the_kill = itertools.count(), []

    def failing(function):
        def call(*values, **named):
            number = next(counter)
            if number == step and fault == "kill":
                at_the_kill.append(contents("out"))
            elif number == step or (number > step and fault == "errors from then on"):
                raise OSError(errno.ENOSPC, "No space left on device")
            return function(*values, **named)

        return call

    with pytest.MonkeyPatch.context() as patch, suppress(OSError, dc.InputError):
        for module, name in STEPS:
            patch.setattr(module, name, failing(getattr(module, name)))
        work()
    if at_the_kill:
        reset("out", at_the_kill[0])
    return next(counter) > step


def contents(folder="."):
    """The bytes of each file below a folder, and False for each folder."""
    found = {}
    for entry in list(os.scandir(folder)):
        found[entry.name] = entry.is_file() and Path(entry).read_bytes()
        if entry.is_dir():
            found |= {f"{entry.name}/{name}": data for name, data in contents(entry).items()}
    return found


def visible(files):
    return {name: data for name, data in files.items() if not name.startswith((".", "store.part"))}


def as_state(files):
    """Files as a value that can be hashed, without the random part of a stage's name."""
    return frozenset((re.sub("[0-9a-f]{16}", "", name), data) for name, data in files.items())


def reset(folder, files):
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir()
    for name, data in sorted(files.items()):
        Path(folder, name).mkdir() if data is False else Path(folder, name).write_bytes(data)


def try_each_step(fault, write, next_run, old):
    """`write` changes the folder `out`, which holds `old`. `next_run` writes nothing itself."""
    reset("out", old)
    write()
    new, outcomes = contents("out"), []
    for step in itertools.count():
        reset("out", old)
        if not fails(write, fault, step):
            break
        left = contents("out")
        assert any(visible(left).items() <= run.items() for run in (old, new)), step
        assert fault != "error" or left in (old, new), step
        # The run that restores can be cut short too. Many faults leave the same state for it.
        state = tuple(map(as_state, (old, new, left)))
        is_untried = visible(left) not in (old, new) and state not in RESTORED
        for later in itertools.count() if is_untried else ():
            if not fails(next_run, "errors from then on", later):
                break
            next_run()
            assert contents("out") in (old, new), (step, later)
            reset("out", left)
        next_run()
        assert contents("out") in (old, new), step
        RESTORED.add(state)
        outcomes.append(contents("out") == new)
    assert step > 5 and set(outcomes) == {False, True}


@cache
def result():
    network = dc.example("toy")
    return dc.Harvest(network).internal.holding([dc.as_community(network, ["fox"], ["clover"])])


@pytest.fixture
def quick_formats(monkeypatch):
    """Only the steps on the disk matter here."""
    monkeypatch.setattr(outputs, "note_formulas", lambda _: None)
    for name in outputs.RESULT_FILES:
        plain = outputs.FORMATS[name]._replace(write=lambda _, file, __: file.write(b"new"))
        monkeypatch.setitem(outputs.FORMATS, name, plain)
    result()


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("earlier", [0, 2, 3])
def test_a_folder_of_results(quick_formats, fault, earlier):
    old = {"notes.txt": b"mine", **dict.fromkeys(outputs.RESULT_FILES[:earlier], b"old")}
    try_each_step(
        fault,
        lambda: outputs.write_folder(result(), "out"),
        lambda: outputs.check_folder("out"),
        old,
    )


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("names", [["a.csv"], ["a.csv", "b.dircomm"]])
def test_exported_files(quick_formats, fault, names):
    files = [f"out/{name}" for name in names]
    try_each_step(
        fault,
        lambda: outputs.write_files(result(), files, Options()),
        lambda: outputs.check_files(["out/other.csv"]),
        {"notes.txt": b"mine", **dict.fromkeys(names, b"old")},
    )


def index_another():
    with replacing_store(Path("out/store").resolve()) as (new, work):
        (work / "rows").write_bytes(b"spilled")
        for name in ("offsets", "dircomm-store.json"):
            (new / name).write_bytes(b"new")


def index_in_vain():
    with suppress(ZeroDivisionError), replacing_store(Path("out/store").resolve()):
        raise ZeroDivisionError


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("earlier", [False, True])
def test_a_store(fault, earlier):
    old = {"store": False, "store/degrees": b"old", "store/dircomm-store.json": b"old"}
    try_each_step(
        fault, index_another, index_in_vain, {"notes.txt": b"mine", **(old if earlier else {})}
    )


@pytest.mark.parametrize("name", ["store", "harvest.dircomm"])
def test_a_command_restores_the_input_that_a_kill_left_aside(name, monkeypatch):
    def write():
        if name == "store":
            return index_another()
        return outputs.write_files(result(), ["out/harvest.dircomm", "out/a.dircomm"], Options())

    os.mkdir("out")
    shutil.copytree(VERSION_1, "out/store")
    dc.save(result(), "out/harvest.dircomm")
    old, restored = contents("out"), 0
    copied = outputs.FORMATS["harvest.dircomm"]._replace(
        write=lambda _, file, __: file.write(old["harvest.dircomm"])
    )
    monkeypatch.setitem(outputs.FORMATS, "harvest.dircomm", copied)
    for step in itertools.count():
        reset("out", old)
        if not fails(write, "errors from then on", step):
            break
        if not Path("out", name).exists():
            assert main(["info", f"out/{name}"]) == 0 and contents("out") == visible(
                contents("out")
            )
            restored += 1
    assert restored


def test_a_failure_in_one_folder_changes_no_other(quick_formats, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    old = {"a.csv": b"old", "more": False, "more/b.gexf": b"old"}
    reset("out", old)
    failing = outputs.FORMATS["network.gexf"]._replace(write=fail)
    monkeypatch.setitem(outputs.FORMATS, "network.gexf", failing)
    with pytest.raises(OSError, match="No space"):
        outputs.write_files(result(), ["out/a.csv", "out/more/b.gexf"], Options())
    assert contents("out") == old


def test_a_running_write_is_not_cleared_away():
    with replacing("a") as first:
        first.write(b"first")
        with replacing("b") as second:
            second.write(b"second")
    assert contents() == {"a": b"first", "b": b"second"}


def test_files_are_written_on_a_disk_without_locks(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    test_a_running_write_is_not_cleared_away()


def test_links_and_permissions_stay_and_a_file_may_be_named_twice(quick_formats):
    reset("out", {"real.csv": b"old"})
    Path("out/real.csv").chmod(0o600)
    Path("link.csv").symlink_to("out/real.csv")
    outputs.write_files(result(), ["link.csv", "out/real.csv", "b.csv"], Options())
    assert contents() == {
        "out": False,
        **dict.fromkeys(["out/real.csv", "link.csv", "b.csv"], b"new"),
    }
    assert Path("link.csv").is_symlink() and Path("out/real.csv").stat().st_mode & 0o777 == 0o600
