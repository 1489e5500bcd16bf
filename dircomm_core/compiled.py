"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile with numba, cached on disk and free of the GIL.

    Kernels never use `parallel=True`: two threads inside such code can abort the process.
    """
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def hot_kernel(function: Function) -> Function:
    """A kernel that makes no array, compiled without reference counting.

    Counting is atomic, so in an inner loop it makes threads that share a graph wait for each other.
    """
    options = {"cache": True, "nogil": True, "error_model": "numpy", "_nrt": False}
    return cast(Function, numba.njit(**options)(function))
