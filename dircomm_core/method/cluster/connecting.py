"""Reaching a scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from dircomm_core.errors import InputError, import_extra

CONNECT_SECONDS = 10.0


def require_dask() -> ModuleType:
    return import_extra("distributed", extra="cluster", purpose="Harvesting on a cluster")


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at this address, or None without one."""
    if address is None:
        yield None
        return
    distributed = require_dask()
    advice = "Give the address that `dask scheduler` prints, such as tcp://HOST:8786."
    if not address.rpartition(":")[2].isdecimal():
        raise InputError(f"{address!r} is not the address of a scheduler. {advice}")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}. {advice}") from error
    # It would log a traceback for a lost scheduler, which the harvest reports in one line.
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with client:
            yield client
    finally:
        logger.setLevel(level)
