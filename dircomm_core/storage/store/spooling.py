"""From edge files to temporary tables, read and checked just as `read_network` does."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.read.detect import Document, Rows, detect
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import unpack
from dircomm_core.read.source import FilePath, Source, blame, quoted
from dircomm_core.read.tables.edge_rows import EdgeBatch
from dircomm_core.read.tables.edges import EdgeTable, compacted
from dircomm_core.storage.store.engine import Engine


@dataclass
class EdgeFile:
    name: str
    inner: Source
    content: Rows
    table: EdgeTable

    @property
    def notes(self) -> list[str]:
        packed = [f"The network is {quoted(self.inner.name)} in the archive."]
        return [
            f"Read as {self.table.format}.",
            *packed * bool(self.inner.siblings),
            *self.table.notes,
        ]

    def batches(self) -> Iterator[EdgeBatch]:
        """Only the reading is blamed on the file: a full disk is not its fault."""
        with blame(self.name):
            yield from self.table.map_batches(compacted)


@dataclass
class Spooled:
    """What is known once every row has been read."""

    files: list[EdgeFile]
    query: str = ""  # of source, target and the `extras`
    extras: dict[str, pa.DataType] = field(default_factory=dict)
    rows: int = 0
    undirected: int = 0
    numeric: bool = True  # every id is a plain integer, and is spooled as one

    @property
    def weighted(self) -> bool:
        return self.files[0].table.layout.weight is not None

    @property
    def two_mode(self) -> bool:
        return self.files[0].table.layout.two_mode

    @property
    def notes(self) -> list[str]:
        """The first file's, and each further one under the name of the first file that has it."""
        notes = {note: note for note in self.files[0].notes}
        for file in self.files[1:]:
            for note in file.notes:
                notes.setdefault(note, f"{file.name}: {note}")
        joined = [f"The edges of {len(self.files):,} files were joined."] * (len(self.files) > 1)
        return [*joined, *notes.values()]


def open_files(
    paths: Sequence[FilePath], options: ReadOptions, progress: Callable[[float], object]
) -> list[EdgeFile]:
    """Find every file's layout first, so that a fault in the last does not come after hours."""
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("A file is named twice, so its edges would count twice.")
    _check_options(options)
    files = []
    for place, path in enumerate(paths):
        file = Source.from_path(path, _share_of(place, len(paths), progress))
        with blame(file.name):
            inner = unpack(file, options.part)
            # Programs that write a table in parts often leave some of them empty.
            if len(paths) > 1 and not inner.head(1):
                continue
            content = detect(inner, options)
            if isinstance(content, Document):
                raise InputError(f"it is {content.format}, not a table with an edge in each row.")
            if len(paths) == 1 or content.head.body:
                table = EdgeTable(content.table, content.head, options)
                files.append(EdgeFile(file.name, inner, content, table))
    if not files:
        raise InputError("The files have no edges.")
    for other in files[1:]:
        _check_alike(files[0], other)
    return files


def spool_edges(engine: Engine, files: list[EdgeFile]) -> Spooled:
    spooled, layouts = Spooled(files), [file.table.layout for file in files]
    extras = spooled.extras
    if spooled.weighted:
        extras.update(weight=pa.float64(), position=pa.int64())
    if any(layout.undirected or layout.direction is not None for layout in layouts):
        extras.update(mirrored=pa.bool_())
    # An id's place is where `read_network` meets it: a batch's sources, then its targets.
    places = {"source_place": pa.int64(), "target_place": pa.int64()}
    rest = {**places, **extras}
    with (
        engine.spool("numeric_rows", source=pa.int64(), target=pa.int64(), **rest) as numbers,
        engine.spool("text_rows", source=pa.string(), target=pa.string(), **rest) as texts,
        engine.spool("lone_ids", id=pa.string(), side=pa.uint8()) as lone,
    ):
        for file in files:
            for batch in file.batches():
                numeric = all(isinstance(ids, np.ndarray) for ids in batch[:2])
                columns = _columns(batch, spooled.rows)
                (numbers if numeric else texts).add(columns)
                spooled.rows += len(batch.sources)
                spooled.undirected += int(np.count_nonzero(columns["mirrored"]))
                for side, ids in enumerate(batch.lone, 1):
                    lone.add({"id": ids, "side": np.full(len(ids), side)})
                    spooled.numeric &= isinstance(ids, np.ndarray)
    spooled.numeric &= not texts.rows
    as_text = "SELECT * REPLACE (source::TEXT AS source, target::TEXT AS target) FROM numeric_rows"
    spooled.query = "numeric_rows" if spooled.numeric else f"(FROM text_rows UNION ALL {as_text})"
    return spooled


def _columns(batch: EdgeBatch, first: int) -> dict[str, Any]:
    count = len(batch.sources)
    positions = np.arange(first, first + count)
    return {
        "source": batch.sources,
        "target": batch.targets,
        "source_place": positions + first,
        "target_place": positions + first + count,
        "weight": batch.weights,
        "position": positions,
        "mirrored": np.full(count, batch.undirected),
    }


def _check_options(options: ReadOptions) -> None:
    if options.time is not None:
        raise InputError(
            "A store keeps no times. Leave the time option out, or open the file without a store."
        )
    if options.only_records or options.min_cited != 1:
        raise InputError(
            "The only records and min cited options are for database exports, and a store is "
            "built from edge tables."
        )


def _check_alike(first: EdgeFile, other: EdgeFile) -> None:
    one, two = first.table.layout, other.table.layout
    if one.posts is not None or two.posts is not None:
        raise InputError(
            f"A post in {first.name} may answer one in {other.name}. Join the files into one."
        )
    if (one.weight is None) != (two.weight is None):
        raise InputError(
            f"Of {first.name} and {other.name}, only one has weights. Choose the column with the "
            "weight option, or ignore the weights."
        )
    if one.two_mode != two.two_mode:
        raise InputError(f"Of {first.name} and {other.name}, only one is a two-mode network.")


def _share_of(
    place: int, count: int, progress: Callable[[float], object]
) -> Callable[[float], object]:
    return lambda share: progress((place + share) / count)
