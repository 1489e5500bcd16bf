"""DuckDB, held to a memory budget, and the temporary files that it reads."""

import errno
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa

from dircomm_core.errors import InputError, import_extra
from dircomm_core.read.source import brief
from dircomm_core.workers import usable_cores

BATCH_ROWS = 1 << 19
LEAST_MEMORY = 700 * 10**6
_OWN_MEMORY = 400 * 10**6  # Python, its libraries and the batches in flight
_ENGINE_SHARE = 0.6  # of the rest: DuckDB's limit does not cover all that it allocates
_THREAD_MEMORY = 200 * 10**6


def parse_memory(text: str) -> int:
    """The bytes of a budget such as 2GB, 1.5G or 800MiB."""
    found = re.fullmatch(r"(\d+(?:\.\d+)?) *([MGT])(i?)B?", text.strip(), re.I | re.A)
    if not found:
        raise InputError(f"Give the memory with its unit, such as 2GB or 800MB; not {text!r}.")
    size = int(
        float(found[1]) * (1024 if found[3] else 1000) ** (2 + "MGT".index(found[2].upper()))
    )
    if size < LEAST_MEMORY:
        raise InputError(f"Indexing needs at least {LEAST_MEMORY // 10**6}MB of memory.")
    return size


class Engine:
    """Queries over Parquet files in a folder of its own, which also takes what spills."""

    def __init__(self, connection: Any, folder: Path) -> None:
        self._connection, self.folder = connection, folder

    def keep(self, name: str, query: str, *, ordered: bool = False) -> None:
        """Write a query's result to disk, as a table of this name."""
        self._connection.execute(f"SET preserve_insertion_order = {ordered}")
        self._connection.execute(f"COPY ({query}) TO {_quoted(self._path(name))} (FORMAT parquet)")
        self._register(name)

    @contextmanager
    def spool(self, name: str, **types: pa.DataType) -> Iterator["Spool"]:
        """A table of this name, filled batch by batch."""
        from pyarrow import parquet

        options = {"use_dictionary": False, "write_statistics": False, "compression": "snappy"}
        with parquet.ParquetWriter(self._path(name), pa.schema(types), **options) as writer:
            yield Spool(writer)
        self._register(name)

    def drop(self, *names: str) -> None:
        for name in names:
            self._connection.execute(f"DROP VIEW {name}")
            self._path(name).unlink()

    def row(self, query: str) -> tuple[Any, ...]:
        return self._connection.execute(query).fetchall()[0]

    def batches(self, query: str) -> Iterator[pa.RecordBatch]:
        result = self._connection.sql(query)
        reader = getattr(result, "to_arrow_reader", None) or result.fetch_arrow_reader  # older name
        yield from (batch for batch in reader(BATCH_ROWS) if batch.num_rows)

    def _path(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"

    def _register(self, name: str) -> None:
        pattern = re.sub(r"[*?\[]", r"[\g<0>]", str(self._path(name)))
        source = (
            f"read_parquet({_quoted(pattern)}, file_row_number = true, hive_partitioning = false)"
        )
        self._connection.execute(f"CREATE VIEW {name} AS FROM {source}")


class Spool:
    def __init__(self, writer: Any) -> None:
        self._writer, self.rows = writer, 0

    def add(self, columns: Mapping[str, Any]) -> None:
        schema = self._writer.schema
        table = pa.table({name: columns[name] for name in schema.names}).cast(schema)
        self._writer.write_table(table, row_group_size=1 << 17)
        self.rows += table.num_rows


def require_duckdb() -> Any:
    return import_extra("duckdb", extra="store", purpose="Building a store")


@contextmanager
def engine_in(folder: Path, memory: int) -> Iterator[Engine]:
    duckdb = require_duckdb()
    limit = int((memory - _OWN_MEMORY) * _ENGINE_SHARE)
    config = {
        "memory_limit": f"{limit}B",
        "threads": max(min(usable_cores(), limit // _THREAD_MEMORY), 1),
        "temp_directory": str(folder / "spilled"),
        "autoinstall_known_extensions": False,
    }
    try:
        with duckdb.connect(config=config) as connection:
            connection.execute("SET enable_progress_bar = false")
            yield Engine(connection, folder)
    except (duckdb.Error, OSError, RuntimeError) as error:
        # An error in a streamed result comes through Arrow, and only its words tell its kind.
        words = str(error)
        if re.search("query interrupted|INTERRUPT Error", words, re.I):
            raise KeyboardInterrupt from None
        for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            if os.strerror(code) in words:
                raise OSError(code, os.strerror(code)) from error
        if "offload" in words:  # DuckDB stops spilling before the disk is quite full
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC)) from error
        if "Out of Memory" in words:
            raise InputError("Indexing ran out of memory. Give it more with --memory.") from error
        if isinstance(error, duckdb.IOException):
            raise OSError(brief(error)) from error
        raise


def _quoted(path: str | Path) -> str:
    return "'" + str(path).replace("'", "''") + "'"
