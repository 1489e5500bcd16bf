"""The objects of a JSON list, of JSON Lines, or of an API's pages, one at a time.

Unlike a parser of whole documents, it finds its way again after a broken object.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from dircomm_core.read import limits
from dircomm_core.read.records.work import Broken
from dircomm_core.read.text import Text

Entry = dict[str, Any]
_WRAPPERS = ("results", "items", "data", "message")  # where APIs put their records
_WRAPPER = re.compile(r'"(?:results|items|data)"\s*:\s*\[')
_BETWEEN = re.compile(r"(?:[\s\[\],]++|null)*+")
_WINDOW = 1 << 16
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_DECODER = json.JSONDecoder(strict=False, parse_int=str)


class _Cursor:
    def __init__(self, text: Text) -> None:
        self._chunks = text.chunks(1 << 18)
        self._buffer, self._place = "", 0
        self.line, self.starts_line = 1, True

    def peek(self, size: int) -> str:
        """The next characters; fewer than `size` only at the end."""
        if (held := len(self._buffer) - self._place) < size:
            pieces = [self._buffer[self._place :]]
            while held < size and (chunk := next(self._chunks, None)):
                pieces.append(chunk.data.decode())
                held += len(pieces[-1])
            self._buffer, self._place = "".join(pieces), 0
        return self._buffer[self._place : self._place + size]

    def advance(self, size: int) -> None:
        if size:
            self.line += self._buffer.count("\n", self._place, self._place + size)
            self._place += size
            self.starts_line = self._buffer[self._place - 1] == "\n"

    def to_object(self) -> int | None:
        """Go to the next opening brace. Returns the line of any stray text on the way."""
        stray = None
        while ahead := self.peek(1024):
            gap, brace, _ = ahead.partition("{")
            between = _BETWEEN.match(gap)
            if between and between.end() < len(gap) and gap[between.end() :] not in "null":
                stray = stray or self.line + gap.count("\n", 0, between.end())
            self.advance(len(gap))
            if brace:
                break
        return stray

    def decode(self) -> tuple[Entry | None, int]:
        """The object that starts here and its length, or None and how far it is valid."""
        size = _WINDOW
        while True:
            window = self.peek(size)
            try:
                entry, end = _DECODER.raw_decode(window)
            except RecursionError:
                limits.check_nesting(limits.MAX_NESTING + 1)
            except json.JSONDecodeError as error:
                wants_more = error.msg.startswith("Unterminated") or error.pos > size - 16
                if len(window) < size or not wants_more:
                    return None, error.pos
                if size > limits.MAX_LINE_BYTES:
                    return None, size
                size = min(8 * size, limits.MAX_LINE_BYTES + 1)
            else:
                _check_nesting(entry, window[:end])
                return entry, end


def json_entries(
    text: Text, is_record: Callable[[Entry], bool], is_whole: Callable[[Entry], bool]
) -> Iterator[tuple[int, Entry] | Broken]:
    """Each record with its line. `is_whole` tells a record from a work that one mentions."""
    cursor = _Cursor(text)
    is_lost = in_wrapper = False
    while True:
        stray = cursor.to_object()
        if stray and not (is_lost or in_wrapper):
            yield Broken(stray, "is not valid JSON")
        if not cursor.peek(1):
            return
        is_lost &= not cursor.starts_line
        entry, size = cursor.decode()
        if entry is not None:
            found = [each for each in _unwrapped(entry, is_record) if not is_lost or is_whole(each)]
            yield from ((cursor.line, each) for each in found)
            if not (found or is_lost or in_wrapper or any(name in entry for name in _WRAPPERS)):
                yield Broken(cursor.line, "is not a record of this database")
            is_lost &= not found
        elif wrapper := _WRAPPER.search(cursor.peek(min(size, _WINDOW))):
            size, in_wrapper = wrapper.end(), True
        else:
            limits.check_length(size, f"the record on line {cursor.line}")
            if not is_lost:
                yield Broken(cursor.line, "is not valid JSON, or is cut short")
            size, is_lost = 1, True
        cursor.advance(size)


def _unwrapped(value: Any, is_record: Callable[[Entry], bool]) -> Iterator[Entry]:
    if isinstance(value, list):
        for item in value:
            yield from _unwrapped(item, is_record)
    elif isinstance(value, dict):
        if is_record(value):
            yield value
        else:
            yield from _unwrapped([value.get(name) for name in _WRAPPERS], is_record)


def _check_nesting(entry: Entry, written: str) -> None:
    # Counting brackets is quick, but those in strings count too, so it only says when to look.
    brackets = np.frombuffer(written.encode().translate(None, _NOT_BRACKETS), np.uint8)
    if len(brackets) <= limits.MAX_NESTING:
        return
    if np.cumsum(np.where(brackets & 2, 1, -1)).max() > limits.MAX_NESTING:
        level: list[Any] = [entry]
        for depth in range(1, limits.MAX_NESTING + 2):
            if level := [each for each in level if isinstance(each, dict | list)]:
                limits.check_nesting(depth)
            level = [
                item for each in level for item in (each.values() if type(each) is dict else each)
            ]
