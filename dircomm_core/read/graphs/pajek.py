"""Pajek's .net: numbered vertices, then links as pairs, lists or a matrix. Infomap extends it."""

import re
from array import array

import numpy as np
import pandas as pd
import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.read.graphs.builder import use_as_labels
from dircomm_core.read.graphs.pajek_relations import Relations
from dircomm_core.read.graphs.pajek_vertices import Vertices
from dircomm_core.read.graphs.signs import signed_weights
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import base_name
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import quoted
from dircomm_core.read.text import Text
from dircomm_core.read.weights import is_number

_PAIR_SECTIONS = ("arcs", "edges", "links", "bipartite")
_LIST_SECTIONS = ("arcslist", "edgeslist")
# Infomap's layers: the words of a line that are its source, target and weight.
_LAYER_SECTIONS = {"intra": (1, 2, 3), "multilayer": (1, 3, 4), "multiplex": (1, 3, 4)}
_LINK_SECTIONS = (*_PAIR_SECTIONS, *_LIST_SECTIONS, *_LAYER_SECTIONS, "matrix")
_VALUE_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_OTHER_SECTIONS = ("network", "description", "states", "inter")
_REMARKS = {
    "links": "Infomap's *Links do not state a direction, and were read as arcs.",
    "states": "Each of Infomap's states stands for its physical node.",
    "inter": "The *Inter links, from a node to itself in another layer, are not used.",
}
_MOST_NOTES = 100


def read_pajek(text: Text, options: ReadOptions) -> Parsed:
    names_file = options.part in (text.source.name, base_name(text.source))
    reader = _Reader(Relations(None if names_file else options.part))
    for number, line in text.lines():
        if line.startswith("*"):
            reader.start_section(line, number)
        elif not line.startswith(("%", "#")):
            reader.add(line, number)
    return reader.finish(options)


class _Reader:
    def __init__(self, relations: Relations) -> None:
        self._relations = relations
        self._section = ""
        self._vertices = Vertices()
        self._has_begun = False  # with its vertices or its links
        self._first_mode = 0  # the size of the first mode, in a two-mode network
        self._matrix_cells = 0
        self._states: dict[str, int] = {}
        self._ends, self._lines, self._undirected = array("q"), array("q"), array("b")
        self._weights: list[str] = []
        self._notes: list[str] = []

    def start_section(self, line: str, number: int) -> None:
        self._end_section()
        words = line[1:].lower().split() or [""]
        name = words[0].partition(":")[0].replace("nodes", "vertices")
        if name == "vertices" and self._section == "values":
            return
        if name == "vertices":
            self._start_vertices(words[1:3], number)
        elif name in _VALUE_SECTIONS:
            self._note(f"The {name} at line {number} is not used.")
            name = "values"
        elif name == "matrix" and self._vertices.count is None:
            raise InputError(f"line {number} starts a matrix before the number of vertices.")
        elif name in _LINK_SECTIONS:
            self._has_begun = True
            self._relations.start_section(line, name == "matrix")
        elif name not in _OTHER_SECTIONS:
            if not self._section and not name.isalpha():  # a title between stars
                return
            raise InputError(f"line {number} starts a section that is not known: {quoted(name)}.")
        if name in _REMARKS:
            self._note(_REMARKS[name])
        self._section = name

    def _start_vertices(self, words: list[str], number: int) -> None:
        if self._has_begun:
            raise InputError(f"line {number} starts a second network. Save them apart.")
        self._has_begun = True
        if words:
            sizes = [int(word) for word in words if re.fullmatch(r"[0-9]{1,18}", word)]
            if not sizes or sizes[-1] > sizes[0]:
                raise InputError(f"line {number} does not give the number of vertices.")
            self._vertices, self._first_mode = Vertices(sizes[0]), sum(sizes[1:])

    def _end_section(self) -> None:
        self._vertices.end_declarations()
        rows, columns = self._matrix_shape()
        if self._section == "matrix" and self._matrix_cells < rows * columns:
            raise InputError(
                f"its {rows} × {columns} matrix has only {self._matrix_cells} entries."
            )
        self._matrix_cells = 0

    def _note(self, note: str) -> None:
        if len(self._notes) < _MOST_NOTES and note not in self._notes:
            self._notes.append(note)

    def add(self, line: str, number: int) -> None:
        words, relation = line.split(), None
        if words[0].endswith(":") and self._section != "matrix":
            relation, words = words[0][:-1], words[1:] or [""]
        if self._section in _PAIR_SECTIONS:
            self._add_pair(words, number, relation)
        elif self._section == "vertices":
            self._vertices.declare(line, number)
        elif self._section in _LIST_SECTIONS:
            source, *targets = (self._place(word.lstrip("-"), number) for word in words)
            for target in targets:
                self._link(source, target, "1", number, relation)
        elif self._section == "matrix":
            self._add_matrix_cells(words, number)
        elif self._section in _LAYER_SECTIONS:
            pair = [words[place] for place in _LAYER_SECTIONS[self._section] if place < len(words)]
            self._add_pair(pair, number, words[0])
        elif self._section == "states":
            if len(words) < 2:
                raise InputError(f"line {number} has a state without its physical node.")
            self._states[words[0]] = self._vertices.place(words[1], number)
        elif not self._section and not self._notes:
            self._note(f"The title at the top is skipped: {quoted(line)}.")

    def _place(self, word: str, number: int) -> int:
        if not self._states:
            return self._vertices.place(word, number)
        if word not in self._states:
            raise InputError(f"line {number} has the state {quoted(word)}, but it is not declared.")
        return self._states[word]

    def _add_pair(self, words: list[str], number: int, relation: str | None) -> None:
        if len(words) < 2:
            raise InputError(f"line {number} has only one id, and an edge needs two.")
        # A third word that is not a number starts the drawing options.
        weight = words[2] if len(words) > 2 and is_number(words[2]) else "1"
        source, target = self._place(words[0], number), self._place(words[1], number)
        self._link(source, target, weight, number, relation)

    def _matrix_shape(self) -> tuple[int, int]:
        count = self._vertices.count or 0
        return (self._first_mode or count), count - self._first_mode

    def _add_matrix_cells(self, words: list[str], number: int) -> None:
        rows, columns = self._matrix_shape()
        if self._matrix_cells + len(words) > rows * columns:
            raise InputError(f"line {number} goes beyond the {rows} × {columns} matrix.")
        for cell, word in enumerate(words, self._matrix_cells):
            if word.strip("0."):
                self._link(cell // columns, self._first_mode + cell % columns, word, number, None)
        self._matrix_cells += len(words)

    def _link(self, source: int, target: int, weight: str, line: int, relation: str | None) -> None:
        if self._relations.keeps(relation):
            self._ends.extend((source, target))
            self._lines.append(line)
            self._undirected.append(self._section.startswith("edges"))
            self._weights.append(weight)

    def finish(self, options: ReadOptions) -> Parsed:
        self._end_section()
        labels = self._vertices.labels(len(self._lines))
        ends = np.frombuffer(self._ends, np.int64).astype(np.int32)
        parsed = Parsed("Pajek", labels, ends[0::2], ends[1::2])
        parsed.undirected = np.frombuffer(self._undirected, bool)
        parsed.notes = self._notes + self._relations.notes()
        if not options.ignore_weights and any(weight != "1" for weight in self._weights):
            cells = pa.array(self._weights, pa.string())
            parsed.weights = signed_weights(
                cells, lambda place: f"line {self._lines[place]}", options.signs, options.decimal
            )
            parsed.notes.append("The value of each link is its weight.")
        if (names := self._vertices.names()) is not None:
            parsed.name_column = parsed.add_attribute("label", names)
            use_as_labels(parsed, "label")
        if self._first_mode:
            modes = np.where(np.arange(len(labels)) < self._first_mode, "first", "second")
            parsed.add_attribute("mode", pd.Series(modes))
            parsed.two_mode = True
            parsed.notes.append(f"Two-mode: the first {self._first_mode:,} vertices are one kind.")
        return parsed
