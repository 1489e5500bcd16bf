"""JSON in pieces, so that a long array or object is never held whole.

The json module parses each piece. Streaming parsers would not do: they refuse the NaN that networkx
writes, and do not give a number's digits as written.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.text import Text

_CHUNK_BYTES = 1 << 18
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_STEPS = np.zeros(256, np.int8)
_STEPS[list(b"[{")], _STEPS[list(b"]}")] = 1, -1


class Number(str):
    """A JSON number with its digits as written."""

    __slots__ = ()


_number = lru_cache(1 << 10)(Number)
_DECODER = json.JSONDecoder(parse_int=_number, parse_float=_number, parse_constant=_number)


@dataclass(frozen=True)
class _Long:
    """A value that is read from the file each time that it is walked, and skipped if never."""

    text: Text
    start: int  # the bytes up to and with its opening bracket
    line: int


class LongArray(_Long):
    def __iter__(self) -> Iterator[Any]:
        for piece in _pieces(self, "[]"):
            yield from piece


class LongObject(_Long):
    def items(self) -> Iterator[tuple[str, Any]]:
        for piece in _pieces(self, "{}"):
            yield from piece.items()


def load_json(text: Text) -> Any:
    """The document. In it, a `LongArray` or `LongObject` stands for what is too long to hold."""
    (document,) = _pieces(_Long(text, 0, 1), "")
    return document


def load_line(line: str, number: int) -> Any:
    """One line of JSON Lines."""
    if line.count("[") + line.count("{") > limits.MAX_NESTING:
        codes = np.frombuffer(_STRING.sub("", line).encode(), np.uint8)
        limits.check_nesting(int(np.cumsum(_STEPS.take(codes), dtype=np.int32).max(initial=0)))
    try:
        return _DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise _invalid(number, error.msg) from None


def check_held(value: Any) -> None:
    if isinstance(value, _Long):
        limits.check_length(limits.MAX_LINE_BYTES + 1, f"the entry on line {value.line}")


def _pieces(container: _Long, brackets: str) -> Iterator[Any]:
    """Runs of a container's members, parsed. With no brackets, it is the whole document."""
    run, position, is_first = _Run(container, brackets), container.start, True
    for data, depths, commas in _scanned(container.text, container.start):
        closing = np.flatnonzero(depths < 0)[:1].tolist()
        end = closing[0] if closing else len(data)
        cuts = np.flatnonzero(commas[:end])
        # The first cut ends a member that may be long. Those after it are short.
        stops = {*cuts[:1].tolist(), *cuts[-1:].tolist(), *closing} if brackets else set()
        begin = 0
        for stop in sorted(stops):
            run.add(data[begin:stop], depths[begin:stop])
            is_last = stop == end
            if is_last and data[stop] != ord(brackets[1]):
                raise _invalid(run.last_line, "Expecting ',' delimiter")
            piece = run.parsed()
            if not piece and not (is_first and is_last):
                raise _invalid(run.last_line, "Expecting value")
            yield piece
            if is_last:
                return
            begin, is_first = stop + 1, False
            run = _Run(_Long(container.text, position + begin, run.last_line), brackets)
        run.add(data[begin:], depths[begin:])
        position += len(data)
    yield run.parsed()


class _Run:
    """Members of a container. Of a long one only the shell is kept, such as `"links": []`."""

    def __init__(self, place: _Long, brackets: str) -> None:
        self._place, self._brackets = place, brackets
        self._whole: bytearray | None = bytearray()
        self._shell = bytearray()
        self.last_line = place.line

    def add(self, data: bytes, depths: Array) -> None:
        self.last_line += data.count(b"\n")
        self._shell += np.frombuffer(data, np.uint8)[depths <= 0].tobytes()
        limits.check_length(len(self._shell), f"the value on line {self._place.line}")
        if self._whole is not None:
            self._whole += data
            if len(self._whole) > limits.MAX_LINE_BYTES:
                self._whole = None

    def parsed(self) -> Any:
        text = (self._shell if self._whole is None else self._whole).decode()
        try:
            piece = _DECODER.decode(self._brackets[:1] + text + self._brackets[1:])
        except json.JSONDecodeError as error:
            line = self.last_line if self._whole is None else self._place.line + error.lineno - 1
            raise _invalid(line, error.msg) from None
        if self._whole is not None:
            return piece
        long = self._long_value()
        if self._brackets == "{}":
            return dict.fromkeys(piece, long)
        return [long] if self._brackets else long

    def _long_value(self) -> _Long:
        before = self._shell.rstrip()[:-1]
        kind = LongArray if before.endswith(b"[") else LongObject
        place = self._place
        return kind(place.text, place.start + len(before), place.line + before.count(b"\n"))


def _scanned(text: Text, start: int) -> Iterator[tuple[bytes, Array, Array]]:
    """Chunks from `start` on, with each byte's depth, and which bytes are commas at depth 0.

    Brackets are at the depth of what surrounds them.
    """
    depth, in_string, escaping = 0, False, b""
    for chunk in text.chunks(_CHUNK_BYTES):
        data, start = chunk.data[start:], max(start - len(chunk.data), 0)
        if not data:
            continue
        plain = (escaping + data).replace(b"\\\\", b"__").replace(b'\\"', b"__")[len(escaping) :]
        codes = np.frombuffer(plain, np.uint8)
        outside = np.logical_xor.accumulate(codes == ord('"')) == in_string
        steps = _STEPS.take(codes) * outside
        depths = np.cumsum(steps, dtype=np.int32) + depth
        limits.check_nesting(int(depths.max()))
        depth, in_string = int(depths[-1]), not outside[-1]
        escaping = b"\\" if plain.endswith(b"\\") else b""
        depths -= steps > 0
        yield data, depths, (codes == ord(",")) & outside & (depths == 0)


def _invalid(line: int, reason: str) -> InputError:
    return InputError(f"line {line} is not valid JSON, or it is cut short ({reason}).")
