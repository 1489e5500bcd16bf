"""Pajek's .net: numbered vertices, then arcs and edges as pairs, lists or a matrix."""

import re
from array import array

import numpy as np
import pandas as pd
import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.reading import limits
from dircomm_core.reading.attributes import text_column
from dircomm_core.reading.graphs.builder import use_as_labels
from dircomm_core.reading.ids import numbered_labels
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.source import quoted
from dircomm_core.reading.text import Text
from dircomm_core.reading.weights import is_number, parse_weights

_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S+))?')
_LINK_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_VALUE_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_MOST_NOTES = 100


def read_pajek(text: Text, options: ReadOptions) -> Parsed:
    reader = _Reader()
    for number, line in text.lines():
        if line.startswith("*"):
            reader.start_section(line[1:].lower().split() or [""], number)
        elif not line.startswith(("%", "#")):
            reader.add(line, number)
    return reader.finish(options)


class _Reader:
    def __init__(self) -> None:
        self._section = ""
        self._count: int | None = None
        self._first_mode = 0  # the size of the first mode, in a two-mode network
        self._first_id = 1
        self._matrix_cells = 0
        self._names: dict[int, str] = {}
        self._ends, self._lines, self._undirected = array("q"), array("q"), array("b")
        self._weights: list[str] = []
        self._notes: list[str] = []

    def start_section(self, words: list[str], number: int) -> None:
        self._check_matrix()
        name, self._matrix_cells = words[0].partition(":")[0], 0
        if name == "vertices" and self._section == "values":
            return
        if name == "vertices":
            if self._count is not None:
                raise InputError(f"line {number} starts a second network. Save them apart.")
            sizes = [int(word) for word in words[1:3] if re.fullmatch(r"[0-9]{1,18}", word)]
            if not sizes or sizes[-1] > sizes[0]:
                raise InputError(f"line {number} does not give the number of vertices.")
            self._count, self._first_mode = sizes[0], sum(sizes[1:])
        elif name in _VALUE_SECTIONS:
            if len(self._notes) < _MOST_NOTES:
                self._notes.append(f"The {name} at line {number} is not used.")
            name = "values"
        elif name in _LINK_SECTIONS and self._count is None:
            raise InputError(f"line {number} starts the {name} before any *Vertices line.")
        elif name not in (*_LINK_SECTIONS, "network", "description"):
            raise InputError(f"line {number} starts a section that is not known: {quoted(name)}.")
        self._section = name

    def add(self, line: str, number: int) -> None:
        if self._section == "vertices":
            self._add_vertex(line, number)
            return
        words = line.split()
        if words[0].endswith(":") and self._section != "matrix":  # the number of a relation
            words = words[1:] or [""]
        if self._section in ("arcs", "edges"):
            if len(words) < 2:
                raise InputError(f"line {number} has only one id, and an edge needs two.")
            # A third word that is not a number starts the drawing options.
            weight = words[2] if len(words) > 2 and is_number(words[2]) else "1"
            self._link(
                self._vertex(words[0], number), self._vertex(words[1], number), weight, number
            )
        elif self._section in ("arcslist", "edgeslist"):
            source, *targets = (self._vertex(word.lstrip("-"), number) for word in words)
            for target in targets:
                self._link(source, target, "1", number)
        elif self._section == "matrix":
            self._add_matrix_cells(words, number)

    def _add_vertex(self, line: str, number: int) -> None:
        found = _VERTEX.match(line)
        assert found
        if found[1] == "0" and not self._names:
            self._first_id = 0  # not Pajek's way, but some programs'
        vertex = self._vertex(found[1], number)
        if vertex in self._names:
            raise InputError(f"line {number} declares the vertex {found[1]} again.")
        self._names[vertex] = (found[2] or found[3] or "").strip()

    def _vertex(self, word: str, number: int) -> int:
        vertex = int(word) - self._first_id if word.isdecimal() and len(word) < 19 else -1
        if not 0 <= vertex < (self._count or 0):
            raise InputError(
                f"line {number} has the vertex {quoted(word)}, "
                f"but vertices are numbers from 1 to {self._count}."
            )
        return vertex

    def _matrix_shape(self) -> tuple[int, int]:
        count = self._count or 0
        return (self._first_mode or count), count - self._first_mode

    def _add_matrix_cells(self, words: list[str], number: int) -> None:
        rows, columns = self._matrix_shape()
        if self._matrix_cells + len(words) > rows * columns:
            raise InputError(f"line {number} goes beyond the {rows} × {columns} matrix.")
        for cell, word in enumerate(words, self._matrix_cells):
            if word.strip("0."):
                self._link(cell // columns, self._first_mode + cell % columns, word, number)
        self._matrix_cells += len(words)

    def _check_matrix(self) -> None:
        rows, columns = self._matrix_shape()
        if self._section == "matrix" and self._matrix_cells < rows * columns:
            raise InputError(
                f"its {rows} × {columns} matrix has only {self._matrix_cells} entries."
            )

    def _link(self, source: int, target: int, weight: str, number: int) -> None:
        self._ends.extend((source, target))
        self._lines.append(number)
        self._undirected.append(self._section.startswith("edges"))
        self._weights.append(weight)

    def finish(self, options: ReadOptions) -> Parsed:
        self._check_matrix()
        count = self._count or 0
        limits.check_declared_nodes(count, len(self._lines))
        ends = np.frombuffer(self._ends, np.int64).astype(np.int32)
        parsed = Parsed("Pajek", numbered_labels(count, self._first_id), ends[0::2], ends[1::2])
        parsed.undirected, parsed.notes = np.frombuffer(self._undirected, bool), self._notes
        if not options.ignore_weights and any(weight != "1" for weight in self._weights):
            cells = pa.array(self._weights, pa.string())
            parsed.weights = parse_weights(
                cells, lambda place: f"line {self._lines[place]}", options.decimal
            )
            parsed.notes.append("The value of each link is its weight.")
        if any(self._names.values()):
            names = text_column(pa.array(list(self._names.values()), pa.string()))
            parsed.name_column = parsed.add_attribute("label", names.set_axis(list(self._names)))
            use_as_labels(parsed, "label")
        if self._first_mode:
            modes = np.where(np.arange(count) < self._first_mode, "first", "second")
            parsed.add_attribute("mode", pd.Series(modes))
            parsed.two_mode = True
            parsed.notes.append(f"Two-mode: the first {self._first_mode:,} vertices are one kind.")
        return parsed
