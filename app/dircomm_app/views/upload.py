"""Opening a visitor's own file."""

import tempfile
from functools import partial
from pathlib import Path

import panel as pn
import param

import dircomm_core as dc
from dircomm_app.catalogue import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import styles

MOST_MEGABYTES = 500


def upload_view(workspace: Workspace) -> pn.viewable.Viewable:
    """A drop zone that is replaced after each file, so that it is always ready for the next."""
    holder = pn.Column(sizing_mode="stretch_width", margin=0)

    def renew() -> None:
        dropper = pn.widgets.FileDropper(
            max_file_size=f"{MOST_MEGABYTES}MB",
            chunk_size=2_000_000,
            previews=[],
            sizing_mode="stretch_width",
            margin=0,
            stylesheets=styles("upload")[1:],
        )
        dropper.param.watch(receive, "value")
        holder[:] = [dropper]

    def receive(event: param.parameterized.Event) -> None:
        for name, content in event.new.items():
            workspace.open(Offer(name, partial(read_upload, name, [content])))
        renew()

    renew()
    return holder


def read_upload(name: str, held: list[bytes | str]) -> dc.Network:
    """Read a file's content, taken out of `held` so that it is freed once it is read."""
    content = held.pop()
    data = content.encode() if isinstance(content, str) else content
    if len(data) > MOST_MEGABYTES * 1_000_000:
        raise dc.InputError(f"{name} is over {MOST_MEGABYTES} MB: name it on the command line.")
    with tempfile.TemporaryDirectory(prefix="dircomm-") as folder:
        path = Path(folder) / (Path(name).name.strip(".") or "upload")
        path.write_bytes(data)
        return dc.read_network(path)
