"""The parts of a workbook, measured on their way to openpyxl, which keeps most of what it reads."""

import io
import zipfile
from typing import IO, Any
from xml.parsers import expat

from dircomm_core.read import limits
from dircomm_core.read.graphs.markup import check_parser, refuse_entities

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_ROW, _SHARED_STRING = f"{_MAIN} row", f"{_MAIN} si"
# Roughly what openpyxl holds for an element, for an attribute, and for a finished row or string.
_ELEMENT_BYTES, _ATTRIBUTE_BYTES, _RECORD_BYTES = 300, 50, 100
_STEP = 1 << 20


class MeasuredParts(zipfile.ZipFile):
    def __init__(self, stream: IO[bytes], limit: int) -> None:
        super().__init__(stream)
        self._limit = limit

    def open(self, name: Any, *arguments: Any, **options: Any) -> Any:
        return _Part(super().open(name, *arguments, **options), str(name), self._limit)


class _Part(io.BufferedIOBase):
    def __init__(self, stream: IO[bytes], name: str, limit: int) -> None:
        self._stream = stream
        self._allowance = limits.Allowance(
            limit, f"the XML of its part {name[:60]!r}", "Save the sheet as CSV."
        )
        self._record: str | None = None  # the element that openpyxl drops once it has read it
        self._marks: list[int] = []  # what was held when each open record began
        self._held = self._charged = self._fed = 0
        self._is_xml = True
        self._parser = expat.ParserCreate(namespace_separator=" ")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        refuse_entities(self._parser)

    def read(self, size: int | None = -1) -> bytes:
        if size is None or size < 0:
            return b"".join(iter(lambda: self._measured(_STEP), b""))
        return self._measured(size)

    def close(self) -> None:
        self._stream.close()
        self._parser.StartElementHandler = self._parser.EndElementHandler = None
        super().close()

    def _measured(self, size: int) -> bytes:
        data = self._stream.read(size)
        if self._is_xml:
            self._fed += len(data)
            try:
                self._parser.Parse(data, False)
                check_parser(self._parser, self._fed)
            except expat.ExpatError:  # a picture, or damage at which openpyxl will stop too
                self._is_xml = False
        self._allowance.spend(self._held - self._charged)
        self._charged = self._held
        return data

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._record is None:
            self._record = {f"{_MAIN} worksheet": _ROW, f"{_MAIN} sst": _SHARED_STRING}.get(tag, "")
        if tag == self._record:
            self._marks.append(self._held)
        self._held += _ELEMENT_BYTES + _ATTRIBUTE_BYTES * len(attributes)

    def _end(self, tag: str) -> None:
        if tag == self._record:
            self._held = self._marks.pop() + _RECORD_BYTES
