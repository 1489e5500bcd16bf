"""Serves the HoloViews plots on a page of plain Panel, for test_holoviews.py."""

import numpy as np
import panel as pn

import dircomm_core as dc
from dircomm_app.shell.server import free_port
from dircomm_core.pictures.live.scatters import Scatters

NAME = '<img src=x onerror="console.error(1)"> $$x$$'


def harvested():
    """Two blocks, of 6 by 3 and 4 by 3."""
    matrix = np.zeros((16, 16))
    matrix[:6, 10:13] = matrix[6:10, 13:] = matrix[0, 13] = 1
    return dc.harvest(matrix).renamed(1, NAME)


def named(view, name):
    return view.opts(hooks=[lambda plot, _: plot.state.update(name=name)])


def page(result):
    table = result.to_frame()
    scatters = Scatters(lambda at: scatters.param.update(selected=table.loc[[at]]), harvest=table)
    return pn.Column(
        pn.Row(named(dc.view_matrix(result), "matrix"), named(dc.view_scatter(result)[0], "view")),
        pn.Row(*scatters.panes(), width=600, height=200),
        named(dc.view_map(result), "map"),
    )


if __name__ == "__main__":
    result = harvested()
    port = free_port("127.0.0.1")
    address = f"127.0.0.1:{port}"
    options = {"address": "127.0.0.1", "websocket_origin": address, "show": False, "verbose": False}
    server = pn.serve(lambda: page(result), port=port, start=False, **options)
    server.start()
    print(f"http://{address}/", flush=True)
    server.io_loop.start()
