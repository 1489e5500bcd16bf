"""What commands write: a folder of results, and tables on stdout."""

import argparse
import os
import sys
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from dircomm_core.errors import InputError
from dircomm_core.exporting.formats import FORMATS, format_for
from dircomm_core.exporting.options import Options
from dircomm_core.exporting.tables import has_formulas
from dircomm_core.method.harvesting.estimates import estimates_in_words
from dircomm_core.model.harvest.counting import count_in_words, listed_positions
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.report import counted
from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.read import ReadOptions
from dircomm_core.read.gathering import export_format
from dircomm_core.read.source import Source
from dircomm_core.storage.saving.atomic import check_writable, replacing_together
from dircomm_core.storage.saving.references import stays_in_store
from dircomm_core.storage.store import is_store

RESULT_FILES = ("communities.csv", "memberships.csv", "harvest.dircomm")
_LISTED_COMMUNITIES = 10
_LONGEST_CELL = 60


def note(text: str) -> None:
    print(text, file=sys.stderr)


def add_spreadsheet_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--spreadsheet",
        action="store_true",
        help="in CSV, put an apostrophe before text that would run as a formula",
    )


def add_theme_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--theme", choices=THEMES, default="light", help="of pictures (light)")


def check_folder(folder: str | Path, inputs: Iterable[str | None] = ()) -> None:
    """Fail before the long work if the results could not be written. Nothing is made yet."""
    _check_outside_stores(folder)
    nearest = Path(folder).absolute()
    while not os.path.lexists(nearest):
        nearest = nearest.parent
    if not nearest.is_dir():
        raise InputError(f"Cannot write into {folder}: {nearest} is not a folder.")
    if not Path(folder).exists():
        if not os.access(nearest, os.W_OK):
            raise InputError(f"Cannot make the folder {folder}: {nearest} is not writable.")
        return
    check_files([Path(folder, name) for name in RESULT_FILES], inputs)


def check_files(files: Iterable[str | Path], inputs: Iterable[str | None] = ()) -> None:
    """Fail if a file cannot be written, or if it is one that the command reads."""
    read = {os.path.realpath(path) for path in inputs if path is not None}
    for file in files:
        _check_outside_stores(file)
        check_writable(file)
        if os.path.isfile(file) and (found := export_format(Source.from_path(file), ReadOptions())):
            raise InputError(
                f"Writing {file} would replace {found}. To read several files, name their folder."
            )
        if os.path.realpath(file) in read:
            raise InputError(f"Writing {file} would replace the input. Choose another place.")


def _check_outside_stores(path: str | Path) -> None:
    place = Path(os.path.realpath(path))
    if any(map(is_store, (place, *place.parents))):
        raise InputError(f"Cannot write {path}: a store is never written to. Choose another place.")


def write_folder(
    result: Harvest | Hierarchy, folder: str | Path, *, spreadsheet: bool = False
) -> None:
    """Write the result files. None replaces an older one until all are complete."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    with replacing_together() as drafts:
        for name in RESULT_FILES:
            with drafts.open(Path(folder, name)) as file:
                FORMATS[name].write(result, file, Options(spreadsheet))
    note(f"Wrote {', '.join(RESULT_FILES)} in {folder}")
    if isinstance(result, Hierarchy):
        result = result[result.position]
    _note_store(result, "harvest.dircomm")
    if not spreadsheet:
        note_formulas(result)


def write_files(
    result: Harvest, files: Iterable[str], options: Options, interactive: bool = False
) -> None:
    """Write each file in the format that its name asks for; none until all are complete."""
    written, options = [], options._replace(announce=note)
    with replacing_together() as drafts:
        for path in files:
            chosen = format_for(path, interactive)
            with warnings.catch_warnings(record=True) as caught, drafts.open(path) as file:
                chosen.write(result, file, options)
            written.append((path, chosen, caught))
    for path, chosen, caught in written:
        note(f"Wrote {path}: {chosen.title}")
        if chosen is FORMATS["harvest.dircomm"]:
            _note_store(result, path)
        messages = {str(warning.message) for warning in caught}
        glyphs = {message for message in messages if message.startswith("Glyph")}
        for message in messages - glyphs:
            note(message)
        if glyphs and chosen.group == "Figures":
            note("Some letters are in no installed font, and show as boxes. See docs/sharing.md.")


def _note_store(result: Harvest, saved: str) -> None:
    if stays_in_store(result.network):
        note(
            f"{saved} does not copy the network: it needs the store {result.network.internal.store}"
        )


def note_formulas(result: Harvest) -> None:
    if has_formulas(result):
        note(
            "Some ids or names start with =, +, - or @, which a spreadsheet runs as a formula. "
            "They were written exactly; --spreadsheet writes them safe to open there."
        )


def print_summary(result: Harvest) -> None:
    """The counts, and the largest communities."""
    found = f"{count_in_words(result)} {'holds' if len(result) == 1 else 'hold'}"
    print(f"{found} {result.coverage:.1%} of {counted(result.network.edge_count, 'edge')}.")
    if estimates := estimates_in_words(result):
        print(*estimates)
    if len(result):
        listed = result.to_frame().iloc[listed_positions(result)]
        table = listed.nlargest(_LISTED_COMMUNITIES, "size").sort_index()
        print()
        print_table(table[["community", "sources", "terminals", "edges", "conductance", "name"]])
        if len(listed) > len(table):
            print(f"... and {len(listed) - len(table):,} more.")


def print_table(table: pd.DataFrame, longest: int = _LONGEST_CELL) -> None:
    """Aligned columns for people to read: numbers to the right, text to the left."""
    columns = [
        _aligned(
            [str(name), *(_cell(each, longest) for each in values)],
            right=values.dtype.kind in "iuf",
        )
        for name, values in table.items()
    ]
    for row in zip(*columns, strict=True):
        print("  ".join(row).rstrip())


def printable(text: str) -> str:
    """Text that cannot break a line or steer the terminal."""
    return "".join(
        ascii(character)[1:-1] if unicodedata.category(character) in ("Cc", "Cs") else character
        for character in text
    )


def _cell(value: object, longest: int) -> str:
    if isinstance(value, float):
        return "-" if pd.isna(value) else f"{value:.3f}"
    text = f"{value:,}" if isinstance(value, int) else printable(str(value))
    return text if len(text) <= longest else text[: longest - 3] + "..."


def _aligned(cells: Sequence[str], *, right: bool) -> list[str]:
    width = max(map(len, cells))
    return [cell.rjust(width) if right else cell.ljust(width) for cell in cells]
