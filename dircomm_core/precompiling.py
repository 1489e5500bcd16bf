"""Filling numba's disk cache from a second process, on the first start of a server.

Compiling holds the GIL. In a process of its own it neither slows the server nor waits for it.
"""

import subprocess
import sys
import threading
from functools import cache
from pathlib import Path
from typing import Any

from dircomm_core.path.trace import trace_path

# The path's kernels go first: they take longest, and the server compiles some others meanwhile.
_SCRIPT = """
import dircomm_core as dc
network = dc.example("fans")
dc.grow(network, "jazz star 1")
dc.harvest(network, refine=False).to_frame()
print(flush=True)
dc.harvest(network)
"""
_POLL_SECONDS = 0.05
_pending: dict[str, threading.Event] = {}


@cache
def start() -> None:
    """Begin, unless there are kernels on disk. If this fails, kernels compile when first used."""
    compiled: Any = trace_path
    if not hasattr(compiled, "stats") or any(Path(compiled.stats.cache_path).glob("trace.*.nbi")):
        return
    _pending.update(harvesting=threading.Event(), refining=threading.Event())
    threading.Thread(target=_follow, name="dircomm-precompile", daemon=True).start()


def running() -> bool:
    return not all(done.is_set() for done in _pending.values())


def wait_for(stage: str, stop: threading.Event) -> None:
    """Until the kernels of "harvesting" or "refining" are on disk, or no more are coming."""
    while stage in _pending and not _pending[stage].wait(_POLL_SECONDS) and not stop.is_set():
        pass


def _follow() -> None:
    try:
        command = [sys.executable, "-P", "-c", _SCRIPT]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            next(iter(child.stdout or ()), None)
            _pending["harvesting"].set()
    finally:
        for done in _pending.values():
            done.set()
