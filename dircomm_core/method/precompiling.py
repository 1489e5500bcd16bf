"""Filling numba's disk cache from a second process, on the first start of a server.

Compiling holds the GIL. In a process of its own it neither slows the server nor waits for it.
"""

import atexit
import subprocess
import sys
import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from dircomm_core.compiled import TEMPORARY_PREFIX, can_cache, use_temporary_cache
from dircomm_core.method.path.continuation.walk import walk_sparsities

# In the order in which a first visit needs them. Each line of output ends a stage.
_SCRIPT = """
import dircomm_core as dc
network = dc.example("fans")
dc.harvest(network, refine=False).to_frame()
print(flush=True)
dc.harvest(network)
print(flush=True)
dc.grow(network, "jazz star 1")
"""
_POLL_SECONDS = 0.05
_pending: dict[str, threading.Event] = {}


@cache
def start() -> None:
    """Begin, unless there are kernels on disk. If this fails, kernels compile when first used."""
    _provide_for_datashader()
    compiled: Any = walk_sparsities
    folder = compiled.stats.cache_path if hasattr(compiled, "stats") else None
    if folder is None or any(Path(folder).glob("walk.*.nbi")):
        return
    try:
        child = _launch()
    except OSError:
        return
    if TEMPORARY_PREFIX in folder:
        atexit.register(_end, child)  # or it would make the removed folder again, open to others
    _pending.update(harvesting=threading.Event(), refining=threading.Event())
    threading.Thread(target=_follow, args=(child,), name="dircomm-precompile", daemon=True).start()


def running() -> bool:
    return not all(done.is_set() for done in _pending.values())


def wait_for(stage: str, stop: threading.Event) -> None:
    """Until the kernels of "harvesting" or "refining" are on disk, or no more are coming."""
    while stage in _pending and not _pending[stage].wait(_POLL_SECONDS) and not stop.is_set():
        pass


def _provide_for_datashader() -> None:
    """Its import fails with nowhere to cache, and it may be read-only even where we are not."""
    package = find_spec("datashader")
    if package is not None and package.origin is not None and not can_cache(package.origin):
        use_temporary_cache()


def _launch() -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", "-c", _SCRIPT]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def _end(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    child.wait()


def _follow(child: subprocess.Popen[bytes]) -> None:
    try:
        with child:
            for stage, _ in zip(("harvesting", "refining"), child.stdout or (), strict=False):
                _pending[stage].set()
    finally:
        for done in _pending.values():
            done.set()
