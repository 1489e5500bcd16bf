"""A network in a folder of memory-mapped files. docs/large-networks.md specifies it."""

from dircomm_core.storage.store.manifest import is_store
from dircomm_core.storage.store.opening import open_store

__all__ = ["is_store", "open_store"]
