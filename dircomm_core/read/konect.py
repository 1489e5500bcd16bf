"""The `ent.*` files of a KONECT archive, in which line i describes node i."""

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import NAME_WORDS
from dircomm_core.read import limits
from dircomm_core.read.attributes import text_column, typed_column
from dircomm_core.read.ids import numbered_labels, text_index
from dircomm_core.read.nodes import NodeTable, table_allowance
from dircomm_core.read.options import WHITESPACE
from dircomm_core.read.packing import base_name
from dircomm_core.read.parsed import MODES, Parsed
from dircomm_core.read.source import Source
from dircomm_core.read.tables.dialect import split_line
from dircomm_core.read.text import Text

_LINE_BYTES = 64  # what a line takes in memory beside its text


def is_entity_file(source: Source) -> bool:
    return base_name(source).startswith("ent.")


def read_entities(source: Source, parsed: Parsed) -> NodeTable:
    name, text = base_name(source), Text(source, None)
    lines, kept = list[str](), table_allowance(source.limit)
    for block in text.blocks():
        some = block.data.splitlines()
        kept.spend(_LINE_BYTES * len(some))
        lines += (line.decode().strip() for line in some)
    while lines and not lines[-1]:
        lines.pop()
    if not lines:
        raise InputError("it is empty.")
    if lines[0].startswith("ent dat."):
        titles = [title.removeprefix("dat.") for title in lines[0].split()[1:]]
        limits.check_names(len(titles), "columns")
        kept.spend(2 * limits.CELL_BYTES * len(lines) * len(titles))
        width, blanks = len(titles) + 1, [""] * len(titles)
        rows = [(split_line(line, WHITESPACE) + blanks)[:width] for line in lines[1:] if line]
        ids = text_index([row[0] for row in rows])
        cells = {title: [row[place] for row in rows] for place, title in enumerate(titles, 1)}
    else:
        # The name is ent.NETWORK.ENTITY.ATTRIBUTE.
        ids = numbered_labels(len(lines), 1)
        cells = {".".join(name.split(".")[2:]) or name: lines}
    if parsed.two_mode and parsed.other_ids is not None:
        ids = f"{_mode_of(len(ids), parsed)}:" + ids
    shown = next((title for title, values in cells.items() if _are_names(title, values)), None)
    columns = {
        title: (text_column if title == shown else typed_column)(pa.array(values, pa.string()))
        for title, values in cells.items()
    }
    notes = [f"{name}: {note}" for note in text.notes]
    return NodeTable(name, ids, columns, source.limit, shown, notes)


def _are_names(title: str, values: list[str]) -> bool:
    # `class.name` is a category, however it is called.
    return title.rpartition(".")[2] in NAME_WORDS and len(set(values)) >= 0.8 * len(values)


def _mode_of(count: int, parsed: Parsed) -> str:
    """Return the side of a two-mode network that a file of `count` lines describes.

    Nothing but its length tells.
    """
    fitting = [mode for mode in MODES if (parsed.attributes["mode"] == mode).sum() == count]
    if len(fitting) != 1:
        raise InputError("its length does not tell which kind of node it describes.")
    return fitting[0]
