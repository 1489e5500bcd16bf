"""Serves someone else's Panel page with two explorers, and an explorer alone."""

import panel as pn

import dircomm_core as dc
from dircomm_app.shell.server import free_port


def page(result):
    first, second = dc.explore(result), dc.explore(result.network, theme="dark", height=600)
    choose = pn.widgets.Button(name="Choose the second")
    choose.on_click(lambda _: setattr(second, "selection", 1))
    told = pn.bind("selected: {} and {}".format, first.param.selection, second.param.selection)
    return pn.Column(
        pn.Row(pn.widgets.TextInput(placeholder="Notes"), choose, pn.pane.Str(told)),
        pn.Column(first, css_classes=["first"]),
        pn.Column(second, css_classes=["second"]),
        sizing_mode="stretch_width",
    )


if __name__ == "__main__":
    result = dc.harvest(dc.example("toy"))
    pn.config.raw_css.append("html { font-size: 10px; } body { background: rgb(255, 250, 240); }")
    port = free_port("127.0.0.1")
    address = f"127.0.0.1:{port}"
    pages = {"/": lambda: page(result), "/alone": dc.explore(result)}
    options = {"address": "127.0.0.1", "websocket_origin": address, "show": False, "verbose": False}
    server = pn.serve(pages, port=port, title="Theirs", start=False, **options)
    server.start()
    print(f"http://{address}/", flush=True)
    server.io_loop.start()
