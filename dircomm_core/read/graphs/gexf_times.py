"""When a node, an edge or a value of a dynamic GEXF file holds."""

import math
import re

from dircomm_core.read.graphs.markup import Element

Order = tuple[float, str]
_STARTS = ("start", "startopen", "timestamp")
_ENDS = ("end", "endopen", "timestamp")
_LISTS = ("timestamps", "intervals")
_LISTED_MOMENT = re.compile(r"[^\s\[\]()<>,;][^\[\]()<>,;]*")
_NAMES = frozenset((*_STARTS, *_ENDS, *_LISTS))


def is_timed(element: Element) -> bool:
    return not _NAMES.isdisjoint(element.attributes)


def order(moment: str) -> Order:
    """Moments are numbers or ISO dates, which sort as text. A blank is before them all."""
    try:
        return float(moment or "-inf"), ""
    except ValueError:
        return math.inf, moment


def start_of(element: Element) -> str:
    return min(_moments(element, _STARTS), key=order, default="")


def end_of(element: Element) -> str:
    return max(_moments(element, _ENDS), key=order, default="")


def _moments(element: Element, names: tuple[str, ...]) -> list[str]:
    moments = [element.get(name) for name in names]
    for name in _LISTS:
        moments += _LISTED_MOMENT.findall(element.get(name))
    return [moment.strip() for moment in moments if moment and "inf" not in moment.lower()]


def widen(owner: Element, part: Element) -> None:
    """Stretch the life of a node or an edge over one of its spells."""
    for name, moment_of, pick in (("start", start_of, min), ("end", end_of, max)):
        moments = filter(None, (moment_of(owner), moment_of(part)))
        owner.attributes[name] = pick(moments, key=order, default="")
