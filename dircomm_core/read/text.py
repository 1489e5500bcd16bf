"""The one place where bytes become text. Everything after it sees UTF-8."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.options import checked_encoding
from dircomm_core.read.source import Source, quoted

BLOCK_BYTES = 1 << 22
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]
_FALLBACK = "cp1252"
# What other code pages look like when taken for Windows-1252: whole words of accented letters,
# or signs in the middle of a word.
_NOT_WESTERN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{4}"
    rb"|[A-Za-z][\x82-\x84\x86-\x89\x8b\xa1\xa3-\xa6\xa8\xaf\xb1\xb3\xb6\xb8\xb9\xbc\xbe\xbf][a-z]"
)
_LIKE_UTF8 = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_ADVICE = "Name its encoding, such as windows-1252 or shift-jis, with the encoding option."


class Block(NamedTuple):
    """Whole lines of UTF-8, and the number of the first."""

    line: int
    data: bytes


class Text:
    """A source read as text, in the encoding that it marks, that the user gave, or that fits."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self.source = source
        head = source.head(1024)
        self._encoding = _marked_encoding(head) or encoding or _declared_encoding(head)
        self._guess_note: str | None = None

    @property
    def notes(self) -> list[str]:
        """What was guessed in the part read so far."""
        return [self._guess_note] if self._guess_note else []

    def start(self) -> str:
        """The first characters, for telling formats apart. Bad bytes are let through."""
        head = self.source.head().decode(self._encoding or "utf-8", "replace")
        return head.lstrip("\ufeff")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, trimmed, with its number."""
        for block in self.blocks():
            for number, line in enumerate(block.data.splitlines(), block.line):
                if trimmed := line.decode().strip():
                    yield number, trimmed

    def blocks(self, size: int | None = None) -> Iterator[Block]:
        """The text in pieces of about `size` bytes, cut between lines and outside quotes."""
        line, rest = 1, b""
        for chunk in self.chunks(size):
            data = rest + chunk.data
            if not _line_end(data, limits.MAX_LINE_BYTES + 1):
                limits.check_length(len(data), f"line {line}")
            cut = _outside_quotes(data, _line_end(data, len(data)))
            rest = data[cut:]
            if cut:
                yield Block(line, data[:cut])
                line = chunk.next_line - count_lines(rest)
        if rest := rest.rstrip(b"\x1a"):  # the end-of-file mark of DOS
            yield Block(line, rest + b"\n")

    def chunks(self, size: int | None = None) -> Iterator["_Chunk"]:
        """The text in pieces that may end anywhere between two characters."""
        decoder = _Decoder(self._encoding)
        line, after_return = 1, False
        with self.source.open() as stream:
            while raw := stream.read(size or BLOCK_BYTES):
                data = decoder.to_utf8(raw, line)
                self._guess_note = decoder.note or self._guess_note
                if b"\0" in data:
                    line += count_lines(data[: data.index(b"\0")])
                    raise InputError(f"line {line} holds binary data, not text.")
                if data:
                    line += count_lines(data) - (after_return and data.startswith(b"\n"))
                    after_return = data.endswith(b"\r")
                    yield _Chunk(data, line)
        decoder.to_utf8(b"", line)


class _Chunk(NamedTuple):
    data: bytes
    next_line: int


class _Decoder:
    """Decodes a stream. With no encoding given, its first byte beyond ASCII decides."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding or "utf-8"
        self._undecided = encoding is None
        self._decoder = codecs.getincrementaldecoder(self._encoding)()
        self.note: str | None = None

    def to_utf8(self, raw: bytes, line: int) -> bytes:
        """Decode the next bytes, which start on `line`. No bytes means the end."""
        held = self._decoder.getstate()[0]
        if self._encoding in ("utf-8", _FALLBACK) and not held and raw.isascii():
            return raw
        try:
            text = self._decoder.decode(raw, final=not raw)
        except UnicodeDecodeError as error:
            sound = error.object[: error.start]
            if self._undecided and sound.isascii() and raw and not _LIKE_UTF8.search(raw):
                self._fall_back(held + raw, line)
                return self.to_utf8(held + raw, line)
            line += count_lines(sound.decode(self._encoding, "replace").encode())
            name = "UTF-8 or Windows-1252" if self.note else self._encoding.upper()
            raise InputError(f"line {line} is not valid {name}. {_ADVICE}") from None
        if self.note and (odd := _NOT_WESTERN.search(raw) or _LIKE_UTF8.search(raw)):
            line += count_lines(raw[: odd.start()])
            raise InputError(f"line {line} fits neither UTF-8 nor Windows-1252. {_ADVICE}")
        self._undecided = self._undecided and text.isascii()
        return text.replace("\ufeff", "").encode()

    def _fall_back(self, raw: bytes, line: int) -> None:
        self._encoding, self._undecided = _FALLBACK, False
        self._decoder = codecs.getincrementaldecoder(_FALLBACK)()
        first = int(np.argmax(np.frombuffer(raw, np.uint8) > 127))
        start = max(_line_end(raw, first), first - 20)
        example = raw[start : first + 20].splitlines()[0].decode(_FALLBACK, "replace")
        self.note = (
            f"The text is not UTF-8 and was read as Windows-1252: line "
            f"{line + count_lines(raw[:first])} has {quoted(example)}. "
            "If that looks wrong, set the encoding option."
        )


def count_lines(data: bytes) -> int:
    """The number of line ends: LF, CRLF or CR."""
    codes = np.frombuffer(data, np.uint8)
    feeds = codes == 10
    if b"\r" not in data:
        return int(np.count_nonzero(feeds))
    returns = codes == 13
    return int(np.count_nonzero(feeds | returns) - np.count_nonzero(returns[:-1] & feeds[1:]))


def _line_end(data: bytes, before: int) -> int:
    """Where the last whole line of `data[:before]` ends. A final CR may be half of a CRLF."""
    feed = data.rfind(b"\n", 0, before)
    return max(feed, data.rfind(b"\r", feed + 1, max(min(before, len(data)) - 1, 0))) + 1


def _outside_quotes(data: bytes, cut: int) -> int:
    """Move a cut back to where the quotes before it pair up, so as not to split a cell."""
    if b'"' not in data:
        return cut
    earlier, odd = cut, np.count_nonzero(np.frombuffer(data, np.uint8, cut) == 34) % 2
    for _ in range(1000):
        if not odd:
            # A cell this long is a stray quote, such as an inch mark.
            return earlier if cut - earlier < limits.MAX_LINE_BYTES // 8 else cut
        start = _line_end(data, data.rfind(b'"', 0, earlier) + 1)
        odd ^= data.count(b'"', start, earlier) % 2
        earlier = start
    return cut


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # UTF-16 without a mark: the separators and line ends give it zero bytes on one side.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 16, 8 * min(even, odd), 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared_encoding(head: bytes) -> str | None:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", head)
    # A file saved again keeps its declaration of Unicode, so there the bytes decide.
    if declared is None or re.match(rb"(?i)utf|(us-)?ascii", declared[1]):
        return None
    return checked_encoding(declared[1].decode())
