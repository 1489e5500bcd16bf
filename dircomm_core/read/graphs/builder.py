"""Collects the nodes and edges that a parser meets, one at a time."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_name_column, weight_candidates, weight_rank
from dircomm_core.model.network.report import counted
from dircomm_core.read import limits
from dircomm_core.read.attributes import text_column, typed_column
from dircomm_core.read.graphs.signs import signed_weights
from dircomm_core.read.ids import text_index
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import listed, quoted
from dircomm_core.read.times import find_time_style, parse_times
from dircomm_core.read.weights import Where, is_number


@dataclass
class _Column:
    """The values of one attribute, and the positions of the nodes or edges that have it."""

    places: "array[int]" = field(default_factory=lambda: array("i"))
    values: list[str] = field(default_factory=list)

    def add(self, place: int, value: str) -> None:
        self.places.append(place)
        self.values.append(value)


class GraphBuilder:
    def __init__(
        self, format_name: str, options: ReadOptions, limit: int, unit: str = "line"
    ) -> None:
        self.format, self._options, self._unit = format_name, options, unit
        self._limit = limit
        # A default is written once, and every node or edge gets it.
        self._kept = limits.Allowance(limit, "its attributes", "Leave some of them out.")
        self.text_attributes: set[str] = set()  # declared as text, so never turned into numbers
        self.notes: list[str] = []
        self._places: dict[str, int] = {}
        self._declared: set[int] = set()
        self._node_columns: dict[str, _Column] = {}
        self._edge_columns: dict[str, _Column | None] = {}  # None: neither weight nor time
        self._ends, self._lines, self._undirected = array("i"), array("q"), array("b")

    def place(self, node: str) -> int:
        return self._places.setdefault(node, len(self._places))

    def add_node(self, node: str | None, line: int, values: Mapping[str, str]) -> None:
        if not node:
            raise InputError(f"{self._unit} {line} has a node without an id.")
        place = self.place(node)
        if place in self._declared:
            raise InputError(f"{self._unit} {line} declares the node {quoted(node)} again.")
        self._declared.add(place)
        for name, value in values.items():
            if name not in self._node_columns:
                self._add_node_column(name)
            self._kept.spend(limits.CELL_BYTES + len(value))
            self._node_columns[name].add(place, value)

    def _add_node_column(self, name: str) -> None:
        if len(self._node_columns) >= (most := limits.MAX_NODE_ATTRIBUTES):
            raise InputError(f"it has more than {most:,} node attributes, which is the limit.")
        self._node_columns[name] = _Column()

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        line: int,
        values: Mapping[str, str] | None = None,
        undirected: bool = False,
    ) -> None:
        if not source or not target:
            raise InputError(f"{self._unit} {line} has an edge without a source or a target.")
        for name, value in (values or {}).items():
            if name not in self._edge_columns:
                self._edge_columns[name] = (
                    _Column() if self._may_be_weight(name) or self._is_time(name) else None
                )
                limits.check_names(len(self._edge_columns), "edge attributes")
            if (column := self._edge_columns[name]) is not None and value != "":
                self._kept.spend(limits.CELL_BYTES + len(value))
                column.add(len(self._lines), value)
        self._ends.append(self.place(source))
        self._ends.append(self.place(target))
        self._lines.append(line)
        self._undirected.append(undirected)

    def finish(self, *, declares_nodes: bool = True, names: tuple[str, ...] = ()) -> Parsed:
        """The graph. If ids are mere numbering, the attributes in `names` may replace them."""
        ends = np.frombuffer(self._ends, np.int32)
        labels = text_index(list(self._places))
        undirected = np.frombuffer(self._undirected, bool)
        weights = self._weights()
        parsed = Parsed(self.format, labels, ends[0::2], ends[1::2], weights, undirected)
        parsed.notes, parsed.times = self.notes, self._times()
        if declares_nodes and 0 < len(self._declared) < len(labels):
            strays = labels.delete(list(self._declared))
            parsed.notes.append(
                f"{counted(len(strays), 'node')} in edges but not declared: {listed(strays)}."
            )
        self._add_attributes(parsed, names)
        return parsed

    def _add_attributes(self, parsed: Parsed, names: tuple[str, ...]) -> None:
        limits.check_attribute_cells(len(parsed.labels), len(self._node_columns), self._limit)
        shown = find_name_column(list(self._node_columns))
        columns = {}
        for name, column in self._node_columns.items():
            as_text = name in (shown, *names) or name in self.text_attributes
            values = (text_column if as_text else typed_column)(
                pa.array(column.values, pa.string())
            )
            columns[name] = values.set_axis(np.frombuffer(column.places, np.int32))
        parsed.attributes = pd.DataFrame(columns, index=pd.RangeIndex(len(parsed.labels)))
        parsed.name_column = shown
        for name in names:
            if name in columns and use_as_labels(parsed, name):
                break

    def _may_be_weight(self, name: str) -> bool:
        if self._options.weight is not None:
            return name.casefold() == str(self._options.weight).casefold()
        return not self._options.ignore_weights and weight_rank(name) is not None

    def _is_time(self, name: str) -> bool:
        wanted = self._options.time
        return wanted is not None and name.casefold() == str(wanted).casefold()

    def _filled_columns(self) -> dict[str, _Column]:
        return {name: got for name, got in self._edge_columns.items() if got and got.values}

    def _no_attribute(self, option: str, name: object) -> InputError:
        known = listed(list(self._edge_columns), 20) or "none"
        return InputError(
            f"the {option} option names no edge attribute: {quoted(name)}. "
            f"The attributes are: {known}."
        )

    def _where(self, column: _Column) -> Where:
        return lambda place: f"{self._unit} {self._lines[column.places[place]]}"

    def _times(self) -> Array | None:
        if self._options.time is None:
            return None
        filled = self._filled_columns()
        name = next(filter(self._is_time, filled), None)
        if name is None:
            raise self._no_attribute("time", self._options.time)
        column, times = filled[name], np.full(len(self._lines), "NaT", "datetime64[s]")
        cells = pa.array(column.values, pa.string())
        style = find_time_style(cells, self._options.day_first)
        times[np.frombuffer(column.places, np.int32)] = parse_times(
            cells, self._where(column), style
        )
        self.notes.append(f"The edge attribute {quoted(name)} is the time, as {style or 'dates'}.")
        if style and style.is_early:
            self.notes.append("Warning: the times are so small that they may count something else.")
        return times

    def _weights(self) -> Array | None:
        filled = self._filled_columns()
        names = [name for name in filled if self._may_be_weight(name)]
        if self._options.weight is None:
            ranked = (names[place] for place in weight_candidates(names))
            names = [n for n in ranked if weight_rank(n) == 0 or _are_numbers(filled[n].values)]
        elif not names:
            raise self._no_attribute("weight", self._options.weight)
        others = (name for name in self._edge_columns if not self._is_time(name))
        if unused := [name for name in others if name not in names[:1]]:
            self.notes.append(f"Edge attributes not used: {listed(unused, 12)}.")
        if not names:
            return None
        column, weights = filled[names[0]], np.ones(len(self._lines))
        weights[np.frombuffer(column.places, np.int32)] = signed_weights(
            pa.array(column.values, pa.string()),
            self._where(column),
            self._options.signs,
            self._options.decimal,
        )
        note = f"The edge attribute {quoted(names[0])} is the weight."
        if missing := len(weights) - len(column.values):
            note += f" {counted(missing, 'edge')} without it got the weight 1."
        self.notes.append(note)
        return weights


def _are_numbers(values: list[str]) -> bool:
    start = values[:100]
    return is_number(start[0]) or 2 * sum(map(is_number, start)) >= len(start)


def use_as_labels(parsed: Parsed, name: str) -> bool:
    """Replace a file's own numbering by a text attribute, if each node has a different one."""
    values = parsed.attributes[name]
    if values.isna().any() or not values.is_unique:
        return False
    parsed.other_ids, parsed.labels = parsed.labels, pd.Index(values.array)
    if not parsed.labels.equals(parsed.other_ids):
        parsed.notes.append(f"The node attribute {quoted(name)} gives the ids.")
    return True
