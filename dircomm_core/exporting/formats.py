"""The one table of what can be exported, for the library, the command line and the app."""

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Any, BinaryIO, NamedTuple

from dircomm_core.errors import InputError
from dircomm_core.exporting import graphs, pages, pictures, tables
from dircomm_core.exporting.options import Options, view_from_keywords
from dircomm_core.method.path.growing import Path
from dircomm_core.model.harvest.hierarchy import Hierarchy, chosen_level
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.saved import write_saved
from dircomm_core.storage.saving.atomic import replacing


class Format(NamedTuple):
    """A file that can be made. `needs` names the option that a menu must have to offer it."""

    filename: str
    title: str
    group: str
    write: Callable[[Any, BinaryIO, Options], None]
    needs: str | None = None

    @property
    def holds_levels(self) -> bool:
        """Whether it takes a whole hierarchy as well as one harvest."""
        return self.filename.endswith((".csv", ".parquet", ".dircomm"))

    @property
    def draws_levels(self) -> bool:
        """Whether it shows a hierarchy, as the harvest's own level among the others."""
        return self.filename.startswith(("matrix.", "map.")) or self.filename.endswith(".html")


def _csv(table: Callable[..., Any], result: Harvest, file: BinaryIO, options: Options) -> None:
    tables.write_csv(table(result), file, spreadsheet=options.spreadsheet)


def _parquet(table: Callable[..., Any], result: Harvest, file: BinaryIO, _: Options) -> None:
    tables.write_parquet(table(result), file)


def _timeline(
    write: Callable[..., None], result: Harvest, file: BinaryIO, options: Options
) -> None:
    table = partial(tables.timeline_table, options.view.date_attribute, options.view.period_length)
    write(table, result, file, options)


def _flows(write: Callable[..., None], result: Harvest, file: BinaryIO, options: Options) -> None:
    edges = options.window_edges(chosen_level(result).network)
    write(partial(tables.flows_table, edges=edges), result, file, options)


def _plain(write: Callable[..., None], result: Harvest, file: BinaryIO, _: Options) -> None:
    write(result, file)


_TABLES = {
    "memberships": tables.memberships_table,
    "communities": tables.communities_table,
    "flows": tables.flows_table,
    "bridges": tables.bridges_table,
}
_FIGURES = [
    ("matrix", "Matrix", pictures.write_matrix, None),
    ("scatter", "Scatters", pictures.write_scatter, None),
    ("timeline", "Timeline", pictures.write_timeline, "dates"),
    ("map", "Map", pictures.write_map, None),
    ("categories", "Categories", pictures.write_categories, "attribute"),
    ("path", "Path", pictures.write_path, "path"),
]
_LISTED = [
    Format("harvest.dircomm", "Everything, to open again", "Keep", partial(_plain, write_saved)),
    Format("report.html", "Report (HTML)", "Keep", pictures.write_report),
    *(
        Format(
            f"{name}.{kind.lower()}",
            f"{name.title()} ({kind})",
            "Tables",
            partial(_flows, write) if name == "flows" else partial(write, table),
        )
        for kind, write in (("CSV", _csv), ("Parquet", _parquet))
        for name, table in _TABLES.items()
    ),
    Format("timeline.csv", "Timeline (CSV)", "Tables", partial(_timeline, _csv), "dates"),
    Format(
        "timeline.parquet", "Timeline (Parquet)", "Tables", partial(_timeline, _parquet), "dates"
    ),
    Format("network.gexf", "Network (GEXF)", "Network", partial(_plain, graphs.write_gexf)),
    Format(
        "network.graphml", "Network (GraphML)", "Network", partial(_plain, graphs.write_graphml)
    ),
    *(
        Format(
            f"{name}.{kind}", f"{title} ({kind.upper()})", "Figures", partial(write, kind), needs
        )
        for name, title, write, needs in _FIGURES
        for kind in ("png", "svg", "pdf")
    ),
    Format(
        "path.gif", "Path (animated GIF)", "Figures", partial(pictures.write_path, "gif"), "path"
    ),
]
FORMATS = {each.filename: each for each in _LISTED}
# Not among them, so that no file's name can bring a script into a report.
INTERACTIVE = Format("interactive.html", "Interactive page (HTML)", "Keep", pages.write_page)


def format_for(file: str | os.PathLike[str], interactive: bool = False) -> Format:
    """The suffix chooses the format. Where several fit, so does a word in the name."""
    name = PurePath(os.fspath(file).lower())
    if interactive and name.suffix == ".html":
        return INTERACTIVE
    fitting = {
        PurePath(known).stem: each for known, each in FORMATS.items() if known.endswith(name.suffix)
    }
    if not fitting or not name.suffix:
        suffixes = ", ".join(dict.fromkeys(PurePath(known).suffix for known in FORMATS))
        raise InputError(f"Cannot tell what to write to {file}. End its name in one of {suffixes}.")
    if named := re.findall(f"(?<![a-z])({'|'.join(fitting)})s?(?![a-z])", name.stem):
        return fitting[named[-1]]
    return next(iter(fitting.values()))


def export(
    result: Harvest | Hierarchy,
    file: str | os.PathLike[str],
    *,
    spreadsheet: bool = False,
    attribute: str | None = None,
    path: Path | None = None,
    theme: str = "light",
    interactive: bool = False,
    date: str | None = None,
    period: str | int | None = None,
) -> None:
    """Write a table, the network, a figure or a report. The file's name says which.

    | suffix | holds; a word in the name chooses, or else the first |
    |---|---|
    | `.csv`, `.parquet` | `memberships`, `communities`, `flows`, `bridges`, `timeline` |
    | `.gexf`, `.graphml` | the network with its attributes and communities |
    | `.png`, `.svg`, `.pdf` | `matrix`, `scatter`, `map`, `timeline`, `categories`, `path` |
    | `.gif` | a path, animated |
    | `.html` | a report that opens offline, or with `interactive` the explorer |
    | `.dircomm` | everything, as `save` writes it |

    Args:
        result: The harvest. Tables, `.dircomm` and `.html` files, the matrix and the map also
            take a whole hierarchy.
        file: Such as `"memberships.parquet"` or `"cora-scatter.pdf"`. It is replaced atomically.
        spreadsheet: In CSV, put an apostrophe before text that would run as a formula.
        attribute: The node attribute that colours the scatter and gives the categories.
        path: The path to draw. By default, that of the largest community.
        theme: `"light"` or `"dark"`, for figures and HTML.
        interactive: Write the explorer as one HTML file, with `path` and the harvest's scenes.
            It holds the nodes' names, and first says which, as a warning of the logger `dircomm`.
        date: The node attribute with dates, for timelines. By default, the likeliest.
        period: The length of a timeline's periods, such as `"month"`.
    """
    chosen = format_for(file, interactive)
    if interactive and chosen is not INTERACTIVE:
        raise InputError(f"Only an .html file can be interactive, and {file} is none.")
    if isinstance(result, Hierarchy) and not chosen.holds_levels:
        if not chosen.draws_levels:
            raise InputError(f"{file} can show only one level. Choose it, as in levels[0].")
        result = chosen_level(result)
    if not isinstance(result, Harvest | Hierarchy):
        raise InputError(f"export takes the result of a harvest, not a {type(result).__name__}.")
    view = view_from_keywords(theme, attribute, date, period)
    with replacing(file) as opened:
        chosen.write(result, opened, Options(spreadsheet, view, path))
