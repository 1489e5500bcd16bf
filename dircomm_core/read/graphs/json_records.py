"""An entry of a JSON file as a flat record, and its values as text."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from dircomm_core.read.graphs.json_pieces import LongArray, LongObject, check_held

Record = dict[str, Any]
Records = Callable[[], Iterator[Record]]  # each call starts from the first again
ARRAY, OBJECT = (list, LongArray), (dict, LongObject)
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_ELEMENT_KEYS = {
    *("data", "group", "position", "renderedPosition", "classes", "style", "css", "scratch"),
    *("selected", "selectable", "locked", "grabbed", "grabbable", "pannable", "removed"),
}


def as_record(entry: Any, keys: tuple[str, ...] = ()) -> Record:
    """An entry as a flat dict. A bare value or list fills `keys` in turn."""
    if not isinstance(entry, dict):
        check_held(entry)
        return dict(zip(keys, entry if isinstance(entry, list) else [entry], strict=False))
    for wrapper in ("data", "attributes", "metadata"):
        if isinstance(entry.get(wrapper), dict):
            entry = entry[wrapper] | {name: got for name, got in entry.items() if name != wrapper}
    return entry


def is_element(entry: Any) -> bool:
    """Whether an entry is a node or an edge as Cytoscape.js writes them."""
    is_wrapped = isinstance(entry, dict) and isinstance(entry.get("data"), dict)
    return is_wrapped and _ELEMENT_KEYS.issuperset(entry)


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return f"[{', '.join(map(as_text, value))}]"
    text = value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else _LONE_SURROGATE.sub("\ufffd", text)
