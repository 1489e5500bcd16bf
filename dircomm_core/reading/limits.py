"""How large an input may be. docs/formats.md states the same figures."""

from dircomm_core.errors import InputError

MAX_UPLOAD_BYTES = 2**30
# A packed file may always unpack to the first size, and beyond it by the ratio, up to the last.
FREE_UNPACKED_BYTES = 2**28
MAX_UNPACK_RATIO = 100
MAX_UNPACKED_BYTES = 2**36
MAX_PACKING_DEPTH = 4
MAX_ARCHIVE_MEMBERS = 10_000
MAX_LINE_BYTES = 2**23
MAX_COLUMNS = 100_000
MAX_NESTING = 100
MAX_NODE_ATTRIBUTES = 2000  # each takes a cell for every node, however few nodes have it
# A declared node costs memory but no bytes in the file, so the edges must vouch for the rest.
MAX_SPARE_NODES = 5_000_000


def unpacked_limit(packed_bytes: int) -> int:
    return min(max(FREE_UNPACKED_BYTES, MAX_UNPACK_RATIO * packed_bytes), MAX_UNPACKED_BYTES)


def check_unpacked(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"it unpacks to more than {limit >> 20:,} MB, the limit for a packed file of its size. "
            "Unpack it yourself and open the result."
        )


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"it is nested more than {MAX_NESTING} levels deep, which is the limit.")


def check_declared_nodes(nodes: int, edges: int) -> None:
    if nodes > MAX_SPARE_NODES + 2 * edges:
        raise InputError(
            f"it declares {nodes:,} nodes for {edges:,} edges. The limit is "
            f"{MAX_SPARE_NODES:,} nodes, and two more for each edge."
        )
