"""How a choice on screen is checked, and how it is written to a link and to a file."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from dircomm_core.analysis.time.periods import Span
from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.lookup import find_labels
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.storage.saving.archive import entry, require
from dircomm_core.storage.saving.columns import Record

Fields = dict[str, list[str]]  # the query of a link
LARGEST = 2**40  # far past any row or step, and safe in NumPy and in a browser


class MissingError(Exception):
    """A link refers to members that this harvest lacks. The message says so to the visitor."""


class Context(NamedTuple):
    """What the choices of a view refer to."""

    result: Harvest  # the communities on screen
    selected: int | None  # a position in it


def first(fields: Fields, name: str) -> str:
    return next(iter(fields.get(name, ())), "")


class Codec:
    """The forms of one choice. The methods never see its default, which is not written.

    Args:
        link: Its name in a link.
        key: Its name in a file, if that is another.
    """

    kind: type = str  # in JSON

    def __init__(self, link: str, key: str | None = None) -> None:
        self.link, self.key = link, key or link

    def checked(self, value: Any) -> Any:
        """The value, as a browser or a file gave it. Raises `InputError` if it cannot be one."""
        if type(value) is not self.kind or not self.allows(value):
            raise InputError(f"{str(value)[:60]!r} is no possible {self.link}.")
        return value

    def allows(self, value: Any) -> bool:
        return True

    def to_link(self, value: Any, context: Context) -> Fields:
        return {self.link: [str(value)]}

    def from_link(self, fields: Fields, context: Context) -> Any:
        """Raises `LookupError` if the link lacks it, and `ValueError` if it makes no sense."""
        return self.checked(self.kind(fields[self.link][0]))

    def to_record(self, value: Any, communities: list[Community]) -> Record:
        """Its fields in a file. A community is appended to `communities`, and named by place."""
        return {self.key: self.kind(value)}

    def from_record(self, record: Record, communities: Harvest) -> Any:
        """None if the record lacks it, or has a word that only a later dircomm knows."""
        value = entry(record, self.key, self.kind, None)
        return value if value is not None and self.allows(value) else None

    def pinned(self, value: Any, context: Context) -> Any:
        """The value in a form that outlasts the harvest."""
        return value

    def placed(self, value: Any, result: Harvest) -> Any:
        """What shows the same in this harvest, or None if nothing does."""
        return value


class Word(Codec):
    """One of a few words."""

    def __init__(self, link: str, words: Collection[str], key: str | None = None) -> None:
        super().__init__(link, key)
        self.words = words

    def allows(self, value: str) -> bool:
        return value in self.words


class Flag(Codec):
    kind = bool

    def to_link(self, value: bool, context: Context) -> Fields:
        return {self.link: ["yes" if value else "no"]}

    def from_link(self, fields: Fields, context: Context) -> bool:
        return {"yes": True, "no": False}[fields[self.link][0]]


class Integer(Codec):
    kind = int

    def allows(self, value: int) -> bool:
        return abs(value) < LARGEST


class Attribute(Codec):
    """The name of a node attribute."""

    def placed(self, value: str, result: Harvest) -> str | None:
        return value if value in result.network.attributes.columns else None


class TimeWindow(Codec):
    """Such as "2005..2010"."""

    def checked(self, value: Any) -> str:
        return Span.parse(str(value)).text

    def allows(self, value: str) -> bool:
        try:
            return bool(Span.parse(value))
        except InputError:
            return False


class Node(Codec):
    """A node's number. A link has its id."""

    kind = int

    def to_link(self, value: int, context: Context) -> Fields:
        return {self.link: [str(context.result.network.labels[value])]}

    def from_link(self, fields: Fields, context: Context) -> int:
        return node_named(context.result.network, fields[self.link][0])

    def from_record(self, record: Record, communities: Harvest) -> int | None:
        node = entry(record, self.key, int, None)
        require(0 <= (node or 0) < communities.network.node_count, "the node is unknown")
        return node


class Area(Codec):
    """A `Window`. In a link, it is cut to the sides from `least` to `most`."""

    kind = Window

    def __init__(self, link: str, key: str, least: int = 0, most: int = LARGEST - 1) -> None:
        super().__init__(link, key)
        self._bounds = Window(least, most, least, most)

    def to_link(self, value: Window, context: Context) -> Fields:
        return {self.link: [joined(value)]}

    def from_link(self, fields: Fields, context: Context) -> Window:
        window = Window(*map(int, fields[self.link][0].split("_"))).within(self._bounds)
        require(min(window.shape) > 0, "the window is empty")
        return window

    def to_record(self, value: Window, communities: list[Community]) -> Record:
        return {self.key: [*map(int, value)]}

    def from_record(self, record: Record, communities: Harvest) -> Window | None:
        if (sides := entry(record, self.key, list, None)) is None:
            return None
        is_whole = all(type(side) is int and abs(side) < LARGEST for side in sides)
        require(is_whole and len(sides) == 4, f"the {self.key} is not four whole numbers")
        return Window(*sides)


def joined(parts: Sequence[object]) -> str:
    return "_".join(map(str, parts))


def node_named(network: Network, text: str) -> int:
    """The number of the node whose id reads so. Ids that are text stay text."""
    label = int(text) if network.labels.dtype.kind in "iu" else text
    return int(find_labels(network.labels, [label])[0])
