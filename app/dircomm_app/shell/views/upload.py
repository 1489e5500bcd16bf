"""Opening a visitor's own file: the upload, and the preview in which it is settled."""

import base64
from typing import Any

import numpy as np

import dircomm_core as dc
from dircomm_app.shell.visit import Visit
from dircomm_app.state.transfers import CHUNK_BYTES
from dircomm_app.views.common.view import View
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.network.report import counted
from dircomm_core.read import Preview
from dircomm_core.read.options import FORMATS, SEPARATOR_NAMES, SIGNS
from dircomm_core.read.records.merges import BETWEEN_TEXTS, merged_texts
from dircomm_core.read.source import quoted

_CELL_CHARACTERS = 200
_SHOWN_MERGES, _SHOWN_TEXTS = 30, 6
# A field with `choices` is a menu; any other takes text. Left empty, it is found from the file.
_FIELDS: dict[str, dict[str, Any]] = {
    "header": {"label": "Header", "choices": {"Yes": True, "No": False}},
    "separator": {"label": "Separator", "choices": {k.title(): k for k in SEPARATOR_NAMES}},
    "decimal": {"label": "Decimal mark", "choices": {"Point": ".", "Comma": ","}},
    "format": {"label": "Format", "choices": {name: name for name in FORMATS}},
    "signs": {"label": "Signed weights", "choices": {f"Keep {each}": each for each in SIGNS}},
    "day_first": {"label": "Order in dates", "choices": {"Day first": True, "Month first": False}},
    "list_separator": {"label": "Between list items"},
    "encoding": {"label": "Encoding"},
    "part": {"label": "Part or sheet"},
    "node_id": {"label": "Node id column"},
    "node_name": {"label": "Node name column"},
}
# Each has its label, and its value when ticked.
_SWITCHES = {
    "ignore_weights": ("Ignore weights", True),
    "keep_self_loops": ("Keep self-loops", True),
    "sum_repeats": ("Count a repeated edge once", False),
    "two_mode": ("Two-mode: equal ids in the two columns are different nodes", True),
}
_OPTIONS = {
    *_FIELDS,
    *_SWITCHES,
    "source",
    "target",
    "weight",
    "time",
    "reverse",
    "only_records",
    "min_cited",
}


class Upload(View):
    """The browser sends a chunk, and waits to be asked for the next."""

    shared_styles = ("dialog", "unsaved_work")

    def __init__(self, visit: Visit) -> None:
        self._opening = visit.opening
        self._visit = visit
        super().__init__(visit.shown)

    def describe(self) -> dict[str, Any] | None:
        opening = self._opening
        if not opening.uploads or self._visit.tour is not None:
            return None
        result, shown = opening.result, opening.preview
        nodes = opening.uploads.get("nodes")
        return {
            "name": opening.title,
            "files": [each.name for each in opening.files],
            "nodes": nodes and nodes.name,
            "saved": isinstance(result, dc.Harvest),
            "preview": None if shown is None else _described(shown),
            "options": opening.options,
            "fields": _FIELDS,
            "switches": _SWITCHES,
            "progress": self._progress(),
            "sent": opening.is_sent,
            "problem": opening.problem,
            "confirmed": opening.confirmed,
            "loss": self._workspace.loss(),
            **_report(result),
        }

    def _progress(self) -> tuple[str, float] | None:
        for upload in self._opening.uploads.values():
            if not upload.complete:
                text = f"Sending {upload.received / 1e6:,.0f} of {upload.size / 1e6:,.0f} MB"
                return text if upload.size > 1e6 else "Sending", upload.received / upload.size
        share = self._opening.share
        if share is None:
            return None
        if self._opening.waiting:
            return self._opening.waiting, 0
        return "Reading the whole file" if share < 0.99 else "Building the network", share

    def do_begin(self, slot: str, name: str, size: int, turn: int, more: bool = False) -> None:
        self._visit.touched = True
        self._workspace.activity.error = ""
        self._opening.begin(str(slot), str(name), max(int(size), 0), bool(more))
        self._ask(turn, slot in self._opening.uploads)

    def do_chunk(self, slot: str, offset: int, data: str, turn: int) -> None:
        self._ask(turn, self._opening.receive(slot, offset, base64.b64decode(data)))

    def do_unreadable(self, name: str) -> None:
        self._opening.drop_unfinished()
        self._workspace.activity.fail(
            f"The browser cannot read {name}. Is it a folder, or was it moved?"
        )

    def do_pick(self, place: int) -> None:
        """Take one of the choices that the preview offers."""
        shown = self._opening.preview
        if shown is not None and 0 <= place < len(shown.choices):
            self._opening.choose(shown.choices[place].options)

    def do_options(self, **changes: Any) -> None:
        self._opening.choose({name: changes[name] for name in changes.keys() & _OPTIONS})

    def do_drop_nodes(self) -> None:
        self._opening.drop_nodes()

    def do_confirm(self) -> None:
        self._opening.confirm()

    def do_cancel(self) -> None:
        self._opening.cancel()

    def _ask(self, turn: int, wanted: bool) -> None:
        self.tell({"turn": turn, "bytes": CHUNK_BYTES if wanted else 0})


def _described(shown: Preview) -> dict[str, Any]:
    return {
        "format": shown.format,
        "isTable": shown.is_table,
        "columns": shown.columns,
        "rows": [[str(cell)[:_CELL_CHARACTERS] for cell in row] for row in shown.rows],
        "source": shown.source,
        "target": shown.target,
        "weight": shown.weight,
        "time": shown.time,
        "isExport": shown.is_export,
        "choices": [(each.title, each.example) for each in shown.choices],
        "example": shown.example,
        "notes": shown.notes,
    }


def _report(result: dc.Network | dc.Harvest | None) -> dict[str, Any]:
    if result is None:
        return {"size": None, "report": None, "example": None, "merges": []}
    network = result.network if isinstance(result, dc.Harvest) else result
    size = [counted(network.node_count, "node"), counted(network.edge_count, "edge")]
    if isinstance(result, dc.Harvest):
        size.append(count_in_words(result))
    return {
        "size": " · ".join(size),
        "report": network.report.lines(),
        "example": _edge(network),
        "merges": _merges(network),
    }


def _merges(network: dc.Network) -> list[list[str]]:
    """The texts of the works whose references differed most often."""
    texts = merged_texts(network.attributes)
    most = texts.iloc[np.argsort(-texts.str.len().to_numpy(), kind="stable")[:_SHOWN_MERGES]]
    return [
        [text[:_CELL_CHARACTERS] for text in each.split(BETWEEN_TEXTS)[:_SHOWN_TEXTS]]
        for each in most
    ]


def _edge(network: dc.Network) -> str:
    """One edge in words, for a file whose preview shows none."""
    source, target = map(quoted, network.internal.display_names(network.internal.first_edge()))
    return f"{source} points at {target}."
