"""The menu of files made from what is on screen."""

import base64
from typing import Any

from dircomm_app.views.base import View, script, styles
from dircomm_core.exporting import export_bytes

FILES = {
    "communities.csv": "One row a community, with its measures",
    "memberships.csv": "One row a node, role and community",
}


class Downloads(View):
    watches = ("board",)
    _esm = script("downloads")
    _stylesheets = styles("downloads")

    def describe(self) -> dict[str, Any]:
        return {"files": FILES, "ready": self._workspace.board is not None}

    def do_download(self, name: str) -> None:
        board = self._workspace.board
        if board is not None and name in FILES:
            self._workspace.jobs.start(
                f"download {name}",
                lambda _: base64.b64encode(export_bytes(board.result, name, spreadsheet=True)),
                lambda data: self._send_msg({"name": name, "data": data.decode()}),
                f"Writing {name}",
            )
