"""The vertices of a Pajek file, numbered from 1 as Pajek does, or freely as Infomap allows."""

import re

import pandas as pd
import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.attributes import text_column
from dircomm_core.read.ids import numbered_labels, text_index
from dircomm_core.read.source import quoted

_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S+))?')


class Vertices:
    def __init__(self, count: int | None = None) -> None:
        self.count = count  # None: the file does not say, and a link may bring a new vertex
        self._names: dict[int, str] = {}
        self._first = 1
        self._places: dict[int, int] | None = {} if count is None else None  # of free numbers
        self._stray: tuple[str, int] | None = None  # the first beyond the count, and its line

    def declare(self, line: str, number: int) -> None:
        found = _VERTEX.match(line)
        assert found
        vertex = self._number(found[1], number)
        if vertex == 0 and not self._names:
            self._first = 0  # not Pajek's way, but some programs'
        if vertex in self._names:
            raise InputError(f"line {number} declares the vertex {found[1]} again.")
        self._names[vertex] = (found[2] or found[3] or "").strip()
        if self.count is None:
            self.place(found[1], number)
        elif len(self._names) > self.count:
            raise self._unknown(found[1], number)
        elif not 0 <= vertex - self._first < self.count:
            self._stray = self._stray or (found[1], number)

    def end_declarations(self) -> None:
        """Numbers beyond the count are free ones if every vertex is declared, and else a fault."""
        if self._stray is not None and self._places is None:
            if len(self._names) != self.count:
                raise self._unknown(*self._stray)
            self._places = {vertex: place for place, vertex in enumerate(self._names)}

    def place(self, word: str, number: int) -> int:
        vertex = self._number(word, number)
        if self._places is None:
            if 0 <= vertex - self._first < (self.count or 0):
                return vertex - self._first
        elif self.count is None or vertex in self._places:
            return self._places.setdefault(vertex, len(self._places))
        raise self._unknown(word, number)

    def labels(self, links: int) -> pd.Index:
        if self._places is not None:
            return text_index(list(map(str, self._places)))
        limits.check_declared_nodes(self.count or 0, links)
        return numbered_labels(self.count or 0, self._first)

    def names(self) -> pd.Series | None:
        """By the place of each vertex that is declared."""
        if not any(self._names.values()):
            return None
        places = [self.place(str(vertex), 0) for vertex in self._names]
        return text_column(pa.array(list(self._names.values()), pa.string())).set_axis(places)

    def _number(self, word: str, number: int) -> int:
        if not (word.isdecimal() and len(word) < 19):
            raise self._unknown(word, number)
        return int(word)

    def _unknown(self, word: str, number: int) -> InputError:
        if self.count is None:
            rule = "vertices are numbers"
        elif self._places is None:
            rule = f"vertices are numbers from 1 to {self.count}"
        else:
            rule = "it is not declared"
        return InputError(f"line {number} has the vertex {quoted(word)}, but {rule}.")
