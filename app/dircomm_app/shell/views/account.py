"""Who is logged in."""

from html import escape

import panel as pn

_STYLE = """
div { display: flex; justify-content: space-between; gap: 0.6em; color: var(--muted); }
bdi { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
a { flex: none; color: var(--accent); }
:host { font: inherit; }
"""


def account(name: str) -> pn.pane.HTML:
    text = f'<div><bdi>{escape(name)}</bdi><a href="logout">Log out</a></div>'
    return pn.pane.HTML(text, stylesheets=[_STYLE], margin=0, sizing_mode="stretch_width")
