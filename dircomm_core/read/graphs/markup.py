"""Walking through XML, with no entity expanded and nothing fetched."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from xml.parsers import expat

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.graphs.xml_characters import CharacterMender
from dircomm_core.read.text import Text

_CHUNK_BYTES = 1 << 20


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace prefix
    attributes: dict[str, str]
    line: int
    texts: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # what its children have told it
    length: int = 0  # of its text, which is dropped beyond the limit and is an error only if used

    @property
    def text(self) -> str:
        if self.length > limits.MAX_LINE_BYTES:
            limits.check_length(self.length, f"the text that starts on line {self.line}")
        return "".join(self.texts).strip()

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default).strip()


def walk_xml(text: Text, closed: Callable[[Element, list[Element]], None]) -> list[str]:
    """Call `closed` with each finished element and its ancestors. No tree is kept.

    Returns notes on what was mended.
    """
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.check_nesting(len(stack))
        stack.append(Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber))

    def characters(data: str) -> None:
        element = stack[-1]
        if element.texts or not data.isspace():
            element.length += len(data)
            if element.length <= limits.MAX_LINE_BYTES:
                element.texts.append(data)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed(stack.pop(), stack)
    parser.CharacterDataHandler = characters
    refuse_entities(parser)
    fed, mender = 0, CharacterMender()
    skipped = None  # blank lines before the declaration, which XML forbids and editors leave
    try:
        for piece in chain((chunk.data for chunk in text.chunks(_CHUNK_BYTES)), [b""]):
            data = mender.mend(piece)
            if skipped is None:
                skipped = data[: len(data) - len(data.lstrip())].count(b"\n")
                data = data.lstrip()
            parser.Parse(data, False)
            fed += len(data)
            check_parser(parser, fed)
            limits.check_names(sum(len(element.values) for element in stack), "attributes")
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        line, reason = error.lineno + (skipped or 0), expat.ErrorString(error.code)
        raise InputError(f"line {line} is not valid XML, or it is cut short ({reason}).") from None
    return mender.notes


def refuse_entities(parser: expat.XMLParserType) -> None:
    def refuse(*_: object) -> None:
        raise InputError(f"line {parser.CurrentLineNumber} uses XML entities, which are refused.")

    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse


def check_parser(parser: expat.XMLParserType, fed: int) -> None:
    """Raise if the XML parser holds too much.

    Expat holds an unfinished tag whole, and keeps every name that it has met.
    """
    # Its position is a C long, which has 32 bits on Windows, and is -1 while it puts off parsing.
    if (position := parser.CurrentByteIndex) != -1:
        unfinished = (fed - position) % 2**32
        limits.check_length(unfinished, f"a tag or comment on line {parser.CurrentLineNumber}")
    limits.check_names(len(parser.intern), "different XML names")
