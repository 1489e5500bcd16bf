"""The parts of the page, and the file that holds them."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import jinja2

import dircomm_core as dc
from dircomm_app.offline.contents import Contents
from dircomm_app.offline.notices import disclosure
from dircomm_app.offline.packing import pack
from dircomm_app.offline.parts import communities, finder, frame, levels, matrix, path, talk, time
from dircomm_app.offline.parts.map import charts, flows, map_part
from dircomm_app.views.common.assets import modules, stylesheet
from dircomm_app.views.frame.theme import theme_css
from dircomm_core.exporting.options import Options
from dircomm_core.pictures.geometry.palette import THEMES

_HERE = Path(__file__).parent


class Part(NamedTuple):
    """A view's script and styles, driven by `parts/NAME.js` with what `data` gives.

    `parts/frame.js` and `parts/tabs.js` say where each goes.
    """

    name: str
    view: str  # its files in the app's package, without their suffix
    data: Callable[[Contents], Any] = lambda _: None
    shared_styles: tuple[str, ...] = ()  # as in its `View`

    @property
    def script(self) -> str:
        return f"{self.view}.js"

    @property
    def driver(self) -> str:
        return f"offline/parts/{self.name}.js"

    @property
    def styles(self) -> list[str]:
        shared = (f"views/common/{name}.css" for name in ("base", *self.shared_styles))
        names = [*shared, f"{self.view}.css", "offline/runtime/views.css"]
        return [name for name in names if (_HERE.parent / name).exists()]


PARTS = [
    Part("frame", "views/frame/frame"),
    Part("header", "views/frame/header", frame.header),
    Part("switch", "views/frame/switch", frame.switch),
    Part("levels", "views/matrix/levels", levels.choices),
    Part("tabs", "views/frame/tabs"),
    Part("about", "offline/parts/about", frame.about),
    Part("finder", "views/nodes/finder", finder.finder),
    Part("matrix", "views/matrix/matrix", matrix.matrix, ("dialog", "unsaved_work")),
    Part("map", "views/map/map", map_part),
    Part("flows", "views/map/flows", flows, ("parts",)),
    Part("window", "views/time/window"),
    Part("timeline", "views/time/timeline", time.charts),
    Part("scatters", "views/communities/scatters", communities.scatters),
    Part("table", "views/communities/table", communities.table),
    Part("selected", "views/communities/selected", communities.selected, ("parts",)),
    Part("node", "views/nodes/node", shared_styles=("parts",)),
    Part("categories", "views/communities/categories", communities.categories, ("parts",)),
    Part("path", "views/path/path", path.path),
    Part("scenes", "offline/parts/scenes"),
    Part("narrator", "views/talk/narrator", shared_styles=("../talk/caption",)),
    Part("presenting", "views/talk/presenting", shared_styles=("tools",)),
]


class Page:
    """A page that is planned. `notice` says which names it will contain."""

    def __init__(self, result: dc.Harvest, options: Options) -> None:
        self._contents = Contents(result, options)
        self.notice = disclosure(self._contents)

    def write(self, file: BinaryIO) -> None:
        contents = self._contents
        sheets = {name: stylesheet(_HERE.parent / name) for part in PARTS for name in part.styles}
        sheets["views/frame/frame.css"] += theme_css(".explorer")
        parts = {part.name: {"styles": part.styles, "data": part.data(contents)} for part in PARTS}
        shared = {
            **contents.shared(),
            "charts": charts(contents),
            "start": {"step": contents.paths[0].start if contents.paths else 0}
            | talk.page_fields(contents, contents.start),
            "talk": talk.talk(contents),
            "calendars": time.calendars(contents),
            "excerpts": time.excerpts(contents),
            "levels": levels.levels(contents),
        }
        data = pack({"shared": shared, "parts": parts, "sheets": sheets})
        scripts = [name for part in PARTS for name in (part.script, part.driver)]
        environment = jinja2.Environment(
            autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
        )
        text = environment.from_string((_HERE / "page.html").read_text("utf-8")).render(
            title=contents.network.name,
            palette=THEMES[contents.theme],
            data=data,
            # Modules inherit a nonce, but no hash. No text can hold the hash of itself.
            nonce=hashlib.sha256(data.encode()).hexdigest(),
            imports=modules(["offline/runtime/main.js", *scripts]),
            parts=PARTS,
        )
        file.write(text.encode(errors="replace"))
