"""How kernels are compiled, and where they are cached."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

TEMPORARY_PREFIX = "dircomm-kernels-"

# In a kernel, a cast that spares the callee a second compilation for an int32 or a literal.
as_int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def _compiler(**options: bool | str) -> Callable[[Function], Function]:
    # Never `parallel=True`: two threads inside such code can abort the process.
    njit: Any = numba.njit  # its type stubs lack the options that cut compile time
    return njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)


def can_cache(source_file: str) -> bool:
    """Whether numba has a place for a file's kernels: a chosen one, beside it, or in the home."""
    probe = FunctionType((lambda: None).__code__.replace(co_filename=source_file), {})
    try:
        _compiler(cache=True)(probe)
    except RuntimeError:
        return False
    return True


@cache
def use_temporary_cache() -> str | None:
    """Cache later kernels in a folder that lasts as long as this process, if one can be made.

    It is new and private, since whoever can write to a cache can run code through it.
    """
    try:
        folder = tempfile.mkdtemp(prefix=TEMPORARY_PREFIX)
    except OSError:
        return None
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    vars(numba.config)["CACHE_DIR"] = folder
    return folder


@cache
def _is_cached(source_file: str) -> bool:
    if not can_cache(source_file) and (folder := use_temporary_cache()):
        os.environ["NUMBA_CACHE_DIR"] = folder  # so that child processes share the kernels
    return can_cache(source_file)


def kernel(function: Function) -> Function:
    """Compile with numba, cached on disk and free of the GIL."""
    return _compiler(cache=_is_cached(function.__code__.co_filename))(function)


def hot_kernel(function: Function) -> Function:
    """A kernel that makes no array, compiled without reference counting.

    Counting is atomic, so in an inner loop it makes threads that share a graph wait for each other.
    """
    return _compiler(cache=_is_cached(function.__code__.co_filename), _nrt=False)(function)


def step(function: Function) -> Function:
    """A part of a kernel that Python cannot call, which makes the first compilation faster."""
    return _compiler(no_cpython_wrapper=True)(function)


def inlined_step(function: Function) -> Function:
    """A step that is pasted into its caller, so that what it calls is optimized one time less."""
    return _compiler(inline="always")(function)


def hot_step(function: Function) -> Function:
    """A step that makes no array (see `hot_kernel`). It is inlined, as a call copies its tuples."""
    return _compiler(no_cpython_wrapper=True, _nrt=False, forceinline=True)(function)
