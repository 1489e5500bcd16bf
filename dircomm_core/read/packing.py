"""Finding the network's file inside gz, bz2, xz, zip and tar."""

import bz2
import copy
import gzip
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import IO, Any, cast

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.source import Source, foreign_parser, listed, quoted

_COMPRESSIONS: list[tuple[bytes, Callable[[Any], Any]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    (rb"\xfd7zXZ\0", lzma.open),
]
ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_WITH_PARTS = (".xlsx", ".zip", ".tar", ".net", ".paj")
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.][^/]*$|Thumbs\.db$)")
_PAPERWORK = re.compile(
    r"^(readme|licen[cs]e|copying|citation|meta\.|ent\.)|\.(md|pdf|html?|bib|png|jpe?g|py|r)$", re.I
)
_NODE_TABLE = re.compile(r"node|vert(ex|ices)|label|attribute", re.I)
# Among several files, the first of these that fits exactly one marks the network.
_NETWORK_NAMES = [
    re.compile(pattern, re.I)
    for pattern in (r"^out\.", r"\.(gml|graphml|gexf|net|paj|mtx|sif)$", r"edge|link|arcs")
]


def unpack(source: Source, part: str | None = None) -> Source:
    """The file that holds the network, however it is wrapped. `part` names it in an archive."""
    while isinstance(inner := opened(source), list):
        source = choose(inner, part)
    return inner


def opened(source: Source) -> Source | list[Source]:
    """A file out of its compression; or the files in it, if it is an archive."""
    while source.depth <= limits.MAX_PACKING_DEPTH:
        head = source.head(512)
        opener = next((open_ for magic, open_ in _COMPRESSIONS if re.match(magic, head)), None)
        if opener:
            name = re.sub(r"\.(gz|bz2|xz)$", "", source.name, flags=re.I)
            source = source.inside(name, opener)
        elif head.startswith(ZIP_MAGIC):
            source = source.seekable()
            return source if zip_document(source) else _zip_members(source)
        elif head[257:262] == b"ustar" and b"\0" in head:
            return _tar_members(source)
        else:
            return source
    raise InputError(f"it is packed more than {limits.MAX_PACKING_DEPTH} times over, the limit.")


def zip_document(source: Source) -> str | None:
    """The format of a zip that is one document, and not an archive of files."""
    entries = _zip_entries(source)
    names = [entry.filename for entry in entries]
    is_workbook = "xl/workbook.xml" in names
    if is_workbook or (names and all(name.endswith(".npy") for name in names)):
        # Their own libraries open the parts, and would unpack other methods with no bound.
        if {entry.compress_type for entry in entries} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise InputError("its parts are packed by a method other than deflate. Save it again.")
        return "xlsx" if is_workbook else "npz"
    if "[Content_Types].xml" in names or "META-INF/manifest.xml" in names:
        raise InputError("it is an office document of a kind not read. Save it as xlsx or CSV.")
    return None


def base_name(source: Source) -> str:
    return source.name.rpartition("/")[2]


def node_table_beside(source: Source) -> Source | None:
    """The one other file of the archive that is named like a node table."""
    tables = [
        other
        for other in source.siblings
        if _NODE_TABLE.search(base_name(other)) and not is_paperwork(other)
        if re.search(r"\.(csv|tsv|txt|parquet|xlsx)(\.gz)?$", other.name, re.I)
    ]
    return tables[0] if len(tables) == 1 else None


def is_clutter(name: str) -> bool:
    return bool(_CLUTTER.search(name))


def is_paperwork(source: Source) -> bool:
    return bool(_PAPERWORK.search(base_name(source)))


def is_named_like_a_network(source: Source) -> bool:
    return any(pattern.search(base_name(source)) for pattern in _NETWORK_NAMES)


def choose(members: list[Source], part: str | None, holder: str = "archive") -> Source:
    members = [member for member in members if not is_clutter(member.name)]
    if not members:
        raise InputError("the archive holds no file.")
    named = [member for member in members if part in (member.name, base_name(member))]
    found = named or likely_networks(members)
    names = listed([member.name for member in members], 12)
    if part is not None and not named and not found[0].name.endswith(_WITH_PARTS):
        raise InputError(f"the {holder} has no file {quoted(part)}. It holds {names}.")
    if len(found) > 1:
        raise InputError(f"the {holder} holds {names}. Choose the network with the part option.")
    return replace(found[0], siblings=tuple(other for other in members if other is not found[0]))


def likely_networks(members: list[Source]) -> list[Source]:
    found = [member for member in members if not is_paperwork(member)] or members
    for pattern in _NETWORK_NAMES:
        fitting = [member for member in found if pattern.search(base_name(member))]
        if fitting:
            return fitting
    return [member for member in found if not _NODE_TABLE.search(base_name(member))] or found


class _Listing:
    """An archive's stream while it is listed. zipfile and tarfile keep all that they read then."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._left = stream, limits.MAX_LISTING_BYTES
        self.seek, self.tell = stream.seek, stream.tell

    def read(self, size: int = -1) -> bytes:
        self._left -= max(size, 0)  # only the last bytes of a zip are read without a size
        if self._left < 0:
            megabytes = limits.MAX_LISTING_BYTES >> 20
            raise InputError(f"its list of files is longer than {megabytes} MB, the limit.")
        return self._stream.read(size)


def _listing(stream: IO[bytes]) -> IO[bytes]:
    return cast(IO[bytes], _Listing(stream))


def _zip_entries(source: Source) -> list[zipfile.ZipInfo]:
    with source.open() as stream, foreign_parser("a zip archive"):
        entries = zipfile.ZipFile(_listing(stream)).infolist()
    limits.check_file_count(len(entries))
    limits.check_unpacked(sum(entry.file_size for entry in entries), source.limit)
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError("the archive needs a password. Unpack it yourself and open the result.")
    return [entry for entry in entries if entry.filename and not entry.is_dir()]


def _zip_members(source: Source) -> list[Source]:
    def open_member(entry: zipfile.ZipInfo, stream: IO[bytes]) -> Any:
        with foreign_parser("a zip archive"):
            if entry.compress_type != zipfile.ZIP_BZIP2:
                return zipfile.ZipFile(stream).open(entry)
            # zipfile would unpack bzip2 with no bound, so it only hands over the packed bytes.
            packed = copy.copy(entry)
            packed.compress_type, packed.file_size = zipfile.ZIP_STORED, entry.compress_size
            del packed.CRC
            return bz2.open(zipfile.ZipFile(stream).open(packed))

    def member(entry: zipfile.ZipInfo) -> Source:
        # Asked for n bytes of LZMA, zipfile unpacks all that n packed bytes hold.
        step = 1 << 12 if entry.compress_type == zipfile.ZIP_LZMA else 1 << 20
        return source.inside(entry.filename, partial(open_member, entry), step)

    return list(map(member, _zip_entries(source)))


def _tar_members(source: Source) -> list[Source]:
    @contextmanager
    def open_member(entry: tarfile.TarInfo, stream: IO[bytes]) -> Iterator[Any]:
        with tarfile.open(fileobj=stream, mode="r:") as archive:
            yield archive.extractfile(entry)

    members = []
    with (
        source.open() as stream,
        foreign_parser("a tar archive"),
        tarfile.open(fileobj=_listing(stream), mode="r:") as archive,
    ):
        for count, entry in enumerate(archive, 1):
            limits.check_file_count(count)
            entry.pax_headers = {}  # each entry has its own copy of the archive's
            limits.check_unpacked(entry.offset_data + entry.size, source.limit)
            if entry.isfile():
                members.append(source.inside(entry.name, partial(open_member, entry)))
    return members
