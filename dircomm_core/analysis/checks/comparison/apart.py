"""A call in a process of its own. Infomap and Leiden hold the GIL, and cannot be interrupted."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from dircomm_core.errors import InputError
from dircomm_core.workers import StoppedError

Result = TypeVar("Result")
_POLL_SECONDS = 0.05
_SCRIPT = "from dircomm_core.analysis.checks.comparison.apart import answer; answer()"


def call_apart(stop: threading.Event, function: Callable[..., Result], *arguments: Any) -> Result:
    """`function(*arguments)`. Setting `stop` ends the process, and raises `StoppedError`."""
    # Files without names, so that nothing stays behind however this ends.
    with tempfile.TemporaryFile() as question, tempfile.TemporaryFile() as reply:
        pickle.dump((function, arguments), question, pickle.HIGHEST_PROTOCOL)
        question.seek(0)
        # Not multiprocessing, which would run the caller's main script again.
        command, here = [sys.executable, "-c", _SCRIPT], Path(__file__).parents[4]
        with subprocess.Popen(command, stdin=question, stdout=reply, cwd=here) as child:
            end = weakref.finalize(child, child.kill)  # also when Python exits
            try:
                while child.poll() is None:
                    if stop.wait(_POLL_SECONDS):
                        raise StoppedError
            finally:
                end()
        if child.returncode:
            raise InputError(
                f"The comparison's process ended with the code {child.returncode}. "
                "The machine may have too little memory for it."
            )
        reply.seek(0)
        outcome = pickle.load(reply)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def answer() -> None:
    """The other process's side."""
    with suppress(KeyboardInterrupt):  # Ctrl-C reaches both processes, and the first one reports it
        reply = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # or what a package prints would spoil the reply
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            outcome = function(*arguments)
        except (InputError, MemoryError) as error:
            outcome = error
        with reply:
            pickle.dump(outcome, reply, pickle.HIGHEST_PROTOCOL)
        return
    sys.exit(130)
