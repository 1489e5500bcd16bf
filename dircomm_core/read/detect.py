"""Finding a file's format from its content, and the reader for it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from dircomm_core.errors import InputError
from dircomm_core.read.graphs.gexf import read_gexf
from dircomm_core.read.graphs.gml import read_gml
from dircomm_core.read.graphs.graphml import read_graphml
from dircomm_core.read.graphs.node_link import read_node_link
from dircomm_core.read.graphs.pajek import read_pajek
from dircomm_core.read.graphs.signs import keep_sign
from dircomm_core.read.graphs.tgf import looks_like_tgf, read_tgf
from dircomm_core.read.options import ADJACENCY_LIST, ReadOptions
from dircomm_core.read.packing import ZIP_MAGIC, base_name, zip_document
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import Source
from dircomm_core.read.tables.header import Head, find_head
from dircomm_core.read.tables.json_table import find_json_table
from dircomm_core.read.tables.layout import konect_kind
from dircomm_core.read.tables.matrix import read_matrix
from dircomm_core.read.tables.matrix_layout import find_matrix
from dircomm_core.read.tables.parquet import ParquetTable
from dircomm_core.read.tables.sif import looks_like_sif, read_sif
from dircomm_core.read.tables.sparse import read_matrix_market, read_npz
from dircomm_core.read.tables.table import Table
from dircomm_core.read.tables.text_table import TextTable
from dircomm_core.read.tables.workbook import Workbook
from dircomm_core.read.text import Text

_ROW_FORMATS = ("edges", ADJACENCY_LIST)
_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_COMMENTS = r"(?:\s++|[#%][^\r\n]*+)*+"
_GML_PAIRS = r'(?:\w++\s++(?:"[^"]*+"|[\w.+-]++)' + _COMMENTS + "){0,20}?"
_JSON_NUMBER = r"(-?\d[\d.e+-]*|null|NaN|-?Infinity)"
_JSON = (
    r'(\s++|//[^\n]*+)*+([\[\s]*\{\s*"[^"]*"\s*:'
    rf'|\[\s*\[\s*(["\[]|{_JSON_NUMBER}\s*,)'
    r"|(\[\s*\]|\{\s*\})\s*$)"
)
_PAJEK = (
    rf"{_COMMENTS}(\*(vertices\s+\d|network\b(?=.*\*vertices))"
    # Infomap needs neither the vertices nor their number.
    r"|\*(vertices|nodes|links|arcs|edges|bipartite|states|multilayer|multiplex|intra)"
    rf"[ \t\d]*[\r\n]{_COMMENTS}\d"
    # Lines of a title may come first.
    r"|([^\r\n]*+\s++){1,20}?\*vertices[ \t]+\d+[ \t\d]*[\r\n])"
)
# For each format: its name, how its text starts, and its reader.
_TEXT_FORMATS: dict[str, tuple[str, str, Callable[[Text, ReadOptions], Parsed]]] = {
    "graphml": ("GraphML", rf"{_PROLOGUE}<(!DOCTYPE\s+|\w+:)?graphml\b", read_graphml),
    "gexf": ("GEXF", rf"{_PROLOGUE}<(!DOCTYPE\s+|\w+:)?gexf\b", read_gexf),
    "matrix-market": ("Matrix Market", r"\s*%+\s*MatrixMarket\s", read_matrix_market),
    "pajek": ("Pajek", _PAJEK, read_pajek),
    "gml": ("GML", rf"{_COMMENTS}{_GML_PAIRS}graph\s*\[\s*[\w#\]]", read_gml),
    "json": ("node-link JSON", _JSON, read_node_link),
    "sif": ("Cytoscape SIF", r"(?!)", read_sif),
    "tgf": ("TGF", r"(?!)", read_tgf),
}
_OTHER_TEXT = {
    "a web page": rf"{_PROLOGUE}<(!DOCTYPE\s+)?html\b",
    "XML that is neither GraphML nor GEXF": r"\s*<(\?xml|!DOCTYPE|!--|\w+\s+xmlns)",
    "a Graphviz DOT file": r'(\s++|//[^\n]*+)*+(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{\s',
    "a UCINET DL file": r"\s*dl[\s,]+n[rc]?\s*=",
    "a GDF file": r"\s*nodedef>",
    "a Git LFS pointer to the real file": r"version https://git-lfs",
}
_OTHER_BINARY = {
    "an old or encrypted Excel workbook": rb"\xd0\xcf\x11\xe0",
    "a PDF document": rb"%PDF-\d",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a Python pickle, which could run code": rb"\x80[\x02-\x05]",
    "a NumPy array": rb"\x93NUMPY",
    "a 7z, RAR or Zstandard archive": rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd",
    "an HDF5, MATLAB, Feather or SQLite file": rb"\x89HDF|MATLAB \d|ARROW1\0|SQLite format 3\0",
}
_ADVICE = "Save the network as CSV, xlsx, Parquet, GraphML, GEXF, GML, Pajek or node-link JSON."


@dataclass(frozen=True)
class Rows:
    """A table with an edge in each row, whose columns are yet to be chosen."""

    table: Table
    head: Head
    node_sheet: Table | None = None


@dataclass(frozen=True)
class Document:
    """A file whose format says where the edges are."""

    format: str
    read: Callable[[], Parsed]


def detect(source: Source, options: ReadOptions) -> Rows | Document:
    """What an unpacked source is. Only its start is read."""
    binary = _binary_format(source)
    if binary == "npz":
        return _document("a SciPy sparse matrix", partial(read_npz, source), options)
    if binary == "parquet":
        return _arrange(ParquetTable(source), options)
    if binary == "xlsx":
        book = Workbook(source)
        sheet = book.edge_sheet(None if options.part == base_name(source) else options.part)
        return _arrange(sheet, options, book.node_sheet())
    text = Text(source, options.encoding)
    found = options.format or _text_format(text, options)
    if found == "json" or (found in (*_ROW_FORMATS, "matrix") and re.match(_JSON, text.start())):
        if (table := find_json_table(text, options)) is not None:
            return _arrange(table, options)
        found = "json"
    if found not in _TEXT_FORMATS:
        arranged = _arrange(TextTable(text, options.separator), options)
        if isinstance(arranged, Document) or _wants_edges(options):
            return arranged
        if not looks_like_sif(arranged.table, arranged.head):
            return arranged
        found = "sif"
    name, _, reader = _TEXT_FORMATS[found]
    return _document(name, partial(_read_text, reader, text), options)


def open_node_table(source: Source, options: ReadOptions) -> Table:
    binary = _binary_format(source)
    if binary == "parquet":
        return ParquetTable(source)
    if binary == "xlsx":
        book = Workbook(source)
        return book.node_sheet() or book.first_table()
    if binary or _text_format(Text(source, options.encoding), options):
        raise InputError("it is not a table. A node table is CSV, TSV, xlsx or Parquet.")
    # The encoding option describes the edges' file. This one may well be in UTF-8 all the same.
    start = source.head().decode("utf-8", "replace")[:-1]
    is_utf8 = not start.isascii() and "\ufffd" not in start
    return TextTable(Text(source, None if is_utf8 else options.encoding), None)


def _document(name: str, reader: Callable[[ReadOptions], Parsed], options: ReadOptions) -> Document:
    def read() -> Parsed:
        # Weights that are to be ignored must still be read for their signs.
        parsed = reader(replace(options, ignore_weights=False) if options.signs else options)
        if options.time is not None and parsed.times is None:
            raise InputError(
                f"it is {name}, whose edges have no attributes, so the time option does not apply."
            )
        if options.signs is not None:
            keep_sign(parsed, options.signs)
        return parsed

    return Document(name, read)


def _read_text(
    reader: Callable[[Text, ReadOptions], Parsed], text: Text, options: ReadOptions
) -> Parsed:
    parsed = reader(text, options)
    parsed.notes[:0] = text.notes
    return parsed


def _wants_edges(options: ReadOptions) -> bool:
    chosen = (options.source, options.target, options.weight)
    return options.format in _ROW_FORMATS or (
        options.format is None and chosen != (None, None, None)
    )


def _arrange(table: Table, options: ReadOptions, nodes: Table | None = None) -> Rows | Document:
    if not _wants_edges(options) and not konect_kind(table):
        turned = table.labels_first() if isinstance(table, ParquetTable) else table
        matrix = find_matrix(turned, options)
        if matrix is not None:
            name = f"an adjacency matrix in {table.format}"
            return _document(name, partial(read_matrix, turned, matrix), options)
    return Rows(table, find_head(table, options.header), nodes)


def _binary_format(source: Source) -> str | None:
    head = source.head(64)
    if head.startswith(ZIP_MAGIC):
        return zip_document(source)
    if head.startswith(b"PAR1") and re.search(rb"[\0-\x08\x15]", head):
        return "parquet"
    for kind, magic in _OTHER_BINARY.items():
        if re.match(magic, head):
            raise InputError(f"it is {kind}, and is not read. {_ADVICE}")
    return None


def _text_format(text: Text, options: ReadOptions) -> str | None:
    start = text.start()
    for found, (_, pattern, _) in _TEXT_FORMATS.items():
        if re.match(pattern, start, re.I | re.S):
            return found
    for kind, pattern in _OTHER_TEXT.items():
        if re.match(pattern, start, re.I | re.S):
            raise InputError(f"it is {kind}, and is not read. {_ADVICE}")
    if options.source is None and options.target is None and looks_like_tgf(text):
        return "tgf"
    # A short SIF file is just like an edge list with a third column, so here the name counts.
    return (
        "sif" if text.source.name.lower().endswith(".sif") and not _wants_edges(options) else None
    )
