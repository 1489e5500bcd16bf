"""How large an input may be. docs/formats.md states the same figures."""

from dircomm_core.errors import InputError

MAX_UPLOAD_BYTES = 2**30
# A packed file may always unpack to the first size, and beyond it by the ratio, up to the last.
FREE_UNPACKED_BYTES = 2**28
MAX_UNPACK_RATIO = 100
MAX_UNPACKED_BYTES = 2**36
MAX_PACKING_DEPTH = 4
MAX_ARCHIVE_MEMBERS = 10_000
MAX_LISTING_BYTES = 2**24 + 2**23  # an archive's names and headers
MAX_LINE_BYTES = 2**23  # also for any other piece that is parsed whole, such as a tag or a cell
MAX_COLUMNS = 100_000
MAX_NESTING = 100
MAX_NODE_ATTRIBUTES = 2000
# A declared node costs memory but no bytes in the file, so the edges must vouch for the rest.
MAX_SPARE_NODES = 5_000_000
CELL_BYTES = 8  # what a cell takes in memory, even when empty
_FREE_ATTRIBUTES = 10


def unpacked_limit(packed_bytes: int) -> int:
    return min(max(FREE_UNPACKED_BYTES, MAX_UNPACK_RATIO * packed_bytes), MAX_UNPACKED_BYTES)


def check_unpacked(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"it unpacks to more than {limit >> 20:,} MB, the limit for a packed file of its size. "
            "Unpack it yourself and open the result."
        )


class Allowance:
    """Counts what a format stores once but memory holds many times, against the unpacked limit."""

    def __init__(self, limit: int, what: str, advice: str) -> None:
        self._limit, self._what, self._advice = limit, what, advice
        self._spent = 0

    def spend(self, size: int) -> None:
        self._spent += size
        if self._spent > self._limit:
            raise InputError(
                f"{self._what} would take more than {self._limit >> 20:,} MB of memory, the limit "
                f"for a file of its size. {self._advice}"
            )


def check_attribute_cells(nodes: int, attributes: int, limit: int) -> None:
    """Each attribute takes a cell for every node, however few nodes have it."""
    what = f"{attributes:,} attributes for each of {nodes:,} nodes"
    cells = nodes * (attributes - _FREE_ATTRIBUTES)
    Allowance(limit, what, "Leave some attributes out.").spend(CELL_BYTES * cells)


def check_length(size: int, what: str) -> None:
    if size > MAX_LINE_BYTES:
        raise InputError(f"{what} is longer than {MAX_LINE_BYTES >> 20} MB, which is the limit.")


def check_names(count: int, kind: str) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"it has more than {MAX_COLUMNS:,} {kind}, which is the limit.")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"it is nested more than {MAX_NESTING} levels deep, which is the limit.")


def check_declared_nodes(nodes: int, edges: int) -> None:
    if nodes > MAX_SPARE_NODES + 2 * edges:
        raise InputError(
            f"it declares {nodes:,} nodes for {edges:,} edges. The limit is "
            f"{MAX_SPARE_NODES:,} nodes, and two more for each edge."
        )


def check_file_count(count: int) -> None:
    if count > MAX_ARCHIVE_MEMBERS:
        raise InputError(f"it holds more than {MAX_ARCHIVE_MEMBERS:,} files, the limit.")
