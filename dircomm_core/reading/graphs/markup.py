"""Walking through XML, with no entity expanded and nothing fetched."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from dircomm_core.errors import InputError
from dircomm_core.reading import limits
from dircomm_core.reading.text import Text


@dataclass(slots=True)
class Element:
    tag: str  # without its namespace prefix
    attributes: dict[str, str]
    line: int
    texts: list[str] = field(default_factory=list)
    values: dict[str, str] = field(default_factory=dict)  # what its children have told it

    @property
    def text(self) -> str:
        return "".join(self.texts).strip()

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default).strip()


def walk_xml(text: Text, closed: Callable[[Element, list[Element]], None]) -> None:
    """Call `closed` with each finished element and its ancestors. No tree is kept."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.check_nesting(len(stack))
        stack.append(Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber))

    def characters(data: str) -> None:
        if stack[-1].texts or not data.isspace():
            stack[-1].texts.append(data)

    def refuse_entities(*_: object) -> None:
        raise InputError(f"line {parser.CurrentLineNumber} uses XML entities, which are refused.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed(stack.pop(), stack)
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entities
    skipped = None  # blank lines before the declaration, which XML forbids and editors leave
    try:
        for chunk in text.chunks():
            data = chunk.data
            if skipped is None:
                data = data.lstrip()
                skipped = chunk.data[: len(chunk.data) - len(data)].count(b"\n")
            parser.Parse(data, False)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        line, reason = error.lineno + (skipped or 0), expat.ErrorString(error.code)
        raise InputError(f"line {line} is not valid XML, or it is cut short ({reason}).") from None
