"""The network with its communities as GraphML and GEXF, written a chunk at a time."""

from collections.abc import Callable, Iterator
from typing import BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.analysis.describe.connections import inner_edges
from dircomm_core.compiled import Array
from dircomm_core.model.attributes.text import (
    TEXT,
    as_text,
    id_text,
    joined,
    name_text,
    text_bytes,
    unused_name,
)
from dircomm_core.model.harvest.result import Harvest

_CHUNK = 1 << 16
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ESCAPES |= {space: f"&#{ord(space)};" for space in "\t\n\r"}
# XML cannot hold these at all. Spelling them out keeps ids distinct.
_ESCAPES |= {
    chr(code): f"\\u{code:04x}" for code in (*range(32), 0xFFFE, 0xFFFF) if code not in (9, 10, 13)
}
_NEEDS_ESCAPE = r'[\x00-\x1f&<>"\x{FFFE}\x{FFFF}]'

Columns = dict[str, pa.Array]


def write_graphml(result: Harvest, file: BinaryIO) -> None:
    columns, ids = _node_columns(result), _escaped(id_text(result.network))
    keys = "".join(
        f'<key id="n{place}" for="node" attr.name="{name}" attr.type="{kind}"/>\n'
        for place, (name, kind) in enumerate(_declared(columns))
    )
    file.write(
        f'{_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n{keys}'
        '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
        '<key id="community" for="edge" attr.name="community" attr.type="long"/>\n'
        '<graph edgedefault="directed">\n'.encode()
    )

    def data(key: str, values: pa.Array) -> pa.Array:
        return joined(f'<data key="{key}">', _escaped(values), "</data>").fill_null("")

    for rows, values in _node_chunks(columns, data):
        file.write(text_bytes(joined('<node id="', ids[rows], '">', values, "</node>\n")))
    for _, ends, weights, owners in _edge_chunks(result, ids):
        values = joined(data("weight", weights), data("community", owners))
        file.write(text_bytes(joined("<edge ", ends, ">", values, "</edge>\n")))
    file.write(b"</graph>\n</graphml>\n")


def write_gexf(result: Harvest, file: BinaryIO) -> None:
    columns, ids = _node_columns(result), _escaped(id_text(result.network))
    labels = _escaped(columns.pop("label"))
    keys = "".join(
        f'<attribute id="n{place}" title="{name}" type="{kind}"/>\n'
        for place, (name, kind) in enumerate(_declared(columns))
    )
    file.write(
        f'{_DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
        '<graph defaultedgetype="directed" mode="static">\n'
        f'<attributes class="node" mode="static">\n{keys}</attributes>\n'
        '<attributes class="edge" mode="static">\n'
        '<attribute id="community" title="community" type="long"/>\n'
        "</attributes>\n<nodes>\n".encode()
    )

    def value(key: str, values: pa.Array) -> pa.Array:
        return joined(f'<attvalue for="{key}" value="', _escaped(values), '"/>').fill_null("")

    for rows, values in _node_chunks(columns, value):
        start = joined('<node id="', ids[rows], '" label="', labels[rows], '"><attvalues>')
        file.write(text_bytes(joined(start, values, "</attvalues></node>\n")))
    file.write(b"</nodes>\n<edges>\n")
    for numbers, ends, weights, owners in _edge_chunks(result, ids):
        start = joined('<edge id="', _escaped(numbers), '" ', ends, ' weight="', _escaped(weights))
        rest = joined('"><attvalues>', value("community", owners), "</attvalues></edge>\n")
        file.write(text_bytes(joined(start, rest)))
    file.write(b"</edges>\n</graph>\n</gexf>\n")


def _node_columns(result: Harvest) -> Columns:
    """The display name; for each role the strongest community, its name, and all; attributes."""
    network = result.network
    count = network.node_count
    roles, indices, _ = result.internal.membership_arrays()
    names = pa.array([each.name for each in result], TEXT)
    columns = {"label": name_text(network)}
    for side, role in enumerate(("source", "terminal")):
        chosen = roles // count == side
        sizes = np.bincount(roles[chosen] % count, minlength=count)
        starts, held = np.append(0, np.cumsum(sizes)), pa.array(indices[chosen])
        strongest = held.take(pa.array(starts[:-1], mask=sizes == 0))
        lists = pa.LargeListArray.from_arrays(
            starts, pc.add(held, 1).cast(TEXT), mask=pa.array(sizes == 0)
        )
        columns[f"{role}_community"] = pc.add(strongest, 1)
        columns[f"{role}_community_name"] = names.take(strongest)
        columns[f"{role}_communities"] = pc.binary_join(lists, pa.scalar(" ", TEXT))
    for name, values in network.attributes.items():
        if not name == "label" == network.internal.name_column:
            columns[unused_name(str(name), {"id", *columns})] = _typed(values)
    return columns


def _typed(values: pd.Series) -> pa.Array:
    values = values.convert_dtypes() if values.dtype == object else values
    too_long = values.dtype.kind == "u" and (values >= 2**63).any()
    return pa.array(values) if values.dtype.kind in "biuf" and not too_long else as_text(values)


def _declared(columns: Columns) -> Iterator[tuple[str, str]]:
    """Each column's escaped name, and its type as both formats spell it."""
    kinds = {pa.types.is_boolean: "boolean", pa.types.is_integer: "long"}
    kinds[pa.types.is_floating] = "double"
    for name, values in columns.items():
        kind = next((word for test, word in kinds.items() if test(values.type)), "string")
        yield name.translate(str.maketrans(_ESCAPES)), kind


def _node_chunks(
    columns: Columns, element: Callable[[str, pa.Array], pa.Array]
) -> Iterator[tuple[slice, pa.Array]]:
    for start in range(0, len(columns["source_community"]), _CHUNK):
        rows = slice(start, start + _CHUNK)
        parts = [element(f"n{place}", each[rows]) for place, each in enumerate(columns.values())]
        yield rows, joined(*parts)


def _edge_chunks(result: Harvest, ids: pa.Array) -> Iterator[tuple[pa.Array, ...]]:
    """Edge numbers, the XML attributes for both ends, weights, and the owning communities."""
    network, owners = result.network, _edge_owners(result)
    graph, weights = network.internal.graph, network.internal.edge_weights
    for start in range(0, network.edge_count, _CHUNK):
        slots = np.arange(start, min(start + _CHUNK, network.edge_count))
        sources = ids.take(np.searchsorted(graph.offsets, slots, side="right") - 1)
        targets = ids.take(graph.neighbours[slots] - network.node_count)
        yield (
            pa.array(slots),
            joined('source="', sources, '" target="', targets, '"'),
            pa.array(weights[slots] if len(weights) else np.ones(len(slots))),
            pa.array(owners[slots], mask=owners[slots] == 0),
        )


def _edge_owners(result: Harvest) -> Array:
    """The number of the first community that holds each edge, or 0."""
    owners = np.zeros(result.network.edge_count, np.int32)
    for number in range(len(result), 0, -1):
        community = result[number - 1]
        owners[
            inner_edges(result.network.internal.graph, community.internal.roles, community.edges)[1]
        ] = number
    return owners


def _escaped(values: pa.Array) -> pa.Array:
    text = values.cast(TEXT)
    if values.type == TEXT and pc.any(pc.match_substring_regex(text, _NEEDS_ESCAPE)).as_py():
        for character, escape in _ESCAPES.items():
            text = pc.replace_substring(text, character, escape)
    return text
