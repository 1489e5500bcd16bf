"""Which files make the network, of all that a list, a folder or an archive holds."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from dircomm_core.errors import Choice, ChoiceError, InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read import limits, records
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import (
    base_name,
    choose,
    is_clutter,
    is_named_like_a_network,
    is_paperwork,
    likely_networks,
    opened,
    unpack,
)
from dircomm_core.read.source import FilePath, Progress, Source, blame, listed

Paths = FilePath | Iterable[FilePath]
ALL_PARTS = "*"
_STORE_FILES = {"offsets", "neighbours", "degrees"}
_NODE_TABLE = re.compile(r"(?<![a-z])(node(s|list|table)?|vert(ex|ices))(?![a-z])|^ent\.", re.I)


@dataclass
class Gathered:
    """Unpacked files that are all database exports, or none."""

    name: str
    files: list[Source]
    export_format: str | None = None  # of the first, in words
    nodes: Source | None = None  # a node table that was listed with the others
    notes: list[str] = field(default_factory=list)

    @property
    def are_records(self) -> bool:
        return self.export_format is not None


def as_paths(given: Paths) -> list[FilePath]:
    """Each file once, in the order given."""
    if isinstance(given, str | bytes | os.PathLike) or not isinstance(
        given, list | tuple | set | Iterator
    ):
        return [given]  # type: ignore[list-item]  # `Source.from_path` refuses what is no path
    paths = list(given)
    if not paths:
        raise InputError("The list of files is empty.")
    for path in paths:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Give the paths of files, not a {type(path).__name__}.")
    return list({os.path.realpath(os.path.expanduser(each)): each for each in paths}.values())


def gather(
    paths: list[FilePath], options: ReadOptions, progress: Progress | None = None
) -> Gathered:
    watch = _Watch(progress)
    if len(paths) == 1:
        return _gather_one(paths[0], options, watch)
    named = [watch.source(each) if not _is_folder(each) else None for each in paths]
    plain = [each for each in named if each and _may_be_no_network(each, options)]
    tables = [each for each in plain if _NODE_TABLE.search(each.name)]
    nodes = tables[0] if len(tables) == 1 else None
    papers = [each for each in plain if each not in tables]
    parts = [
        _gather_one(path, options, watch) if source is None else _gather_source(source, options)
        for path, source in zip(paths, named, strict=True)
        if source is None or source not in (nodes, *papers)
    ]
    if not parts:
        raise InputError(
            f"None of {listed([each.name for each in named if each], 12)} holds edges."
        )
    whole = _together(parts)
    whole.nodes = nodes
    if papers:
        whole.notes.append(f"Not used: {listed([each.name for each in papers], 12)}.")
    return whole


def _may_be_no_network(source: Source, options: ReadOptions) -> bool:
    named = is_paperwork(source) or is_clutter(source.name) or _NODE_TABLE.search(source.name)
    return bool(named) and not export_format(source, options)


def _together(parts: list[Gathered]) -> Gathered:
    parts.sort(key=lambda each: each.name)
    exports, others = (
        [each.name for each in parts if each.are_records == kind] for kind in (True, False)
    )
    if exports and others:
        raise InputError(
            f"Database exports ({listed(exports)}) cannot be joined with other files "
            f"({listed(others)}), whose ids mean something else. Open them apart."
        )
    more = f" and {counted(len(parts) - 1, 'more file')}" if len(parts) > 1 else ""
    files = [file for each in parts for file in each.files]
    notes = [note for each in parts for note in each.notes]
    return Gathered(parts[0].name + more, files, parts[0].export_format, notes=notes)


def _gather_one(path: FilePath, options: ReadOptions, watch: "_Watch") -> Gathered:
    if not _is_folder(path):
        return _gather_source(watch.source(path), options)
    folder = Path(os.path.expanduser(path))
    name = folder.resolve().name
    with blame(name):
        members = [
            replace(watch.source(file), name=file.relative_to(folder).as_posix())
            for file in sorted(_files_in(folder))
        ]
        return _among(name, members, options, "folder")


def _gather_source(source: Source, options: ReadOptions) -> Gathered:
    with blame(source.name):
        inner = opened(source)
        if isinstance(inner, list):
            return _among(source.name, inner, options, "archive")
        return Gathered(source.name, [inner], export_format(inner, options))


def _among(name: str, members: list[Source], options: ReadOptions, holder: str) -> Gathered:
    """The network in a folder or an archive."""
    members = [each for each in members if not is_clutter(each.name)]
    if not members:
        raise InputError(f"the {holder} holds no file.")
    if {each.name for each in members} >= _STORE_FILES:
        raise InputError("it is a damaged or packed store, which opens only as a whole folder.")
    if options.part in (None, ALL_PARTS):
        if exports := _exports_among(name, members, options):
            return exports
        likely = likely_networks(members)
        if len(likely) > 1:
            if options.part is None and not _are_numbered(likely):
                raise _which_part(likely, members, holder)
            others = tuple(each for each in members if each not in likely)
            files = [unpack(replace(each, siblings=others)) for each in likely]
            return Gathered(name, files)
    part = None if options.part == ALL_PARTS else options.part
    file = unpack(choose(members, part, holder), part)
    notes = [f"The network is {listed([file.name])} in the {holder}."] if file.siblings else []
    return Gathered(name, [file], export_format(file, options), notes=notes)


def _exports_among(name: str, members: list[Source], options: ReadOptions) -> Gathered | None:
    look = export_format if len(members) == 1 else _format_unless_damaged
    found = {each.name: look(each, options) for each in members}
    exports = [each for each in members if found[each.name]]
    others = [each for each in members if not found[each.name] and not is_paperwork(each)]
    # A data set often comes with a bibliography, or with the exports that it was made from.
    if not exports or any(map(is_named_like_a_network, others)):
        return None
    if others and not any(_has_references(each, options) for each in exports):
        return None
    unused = [each.name for each in others]
    notes = [f"Warning: not used, as no database export: {listed(unused, 12)}."] if unused else []
    return Gathered(name, list(map(unpack, exports)), found[exports[0].name], notes=notes)


def export_format(source: Source, options: ReadOptions) -> str | None:
    if (options.format, options.source, options.target) != (None, None, None):
        return None
    try:
        return records.recognise(unpack(source), options)
    except InputError:  # if the file is needed, reading it will tell the fault
        return None


def _format_unless_damaged(source: Source, options: ReadOptions) -> str | None:
    """As `export_format`, but a damaged file raises nothing, so that the others are still read."""
    with suppress(InputError), blame(source.name):
        return export_format(source, options)
    return None


def _has_references(export: Source, options: ReadOptions) -> bool:
    try:
        records.sample_records(unpack(export), options)
    except InputError:
        return False
    return True


def _are_numbered(files: list[Source]) -> bool:
    """Whether their names differ only in numbers, as the parts of one table do."""
    return len({re.sub(r"\d+", "0", each.name) for each in files}) == 1


def _which_part(likely: list[Source], members: list[Source], holder: str) -> ChoiceError:
    choices = [Choice(f"Only {base_name(each)}", {"part": each.name}) for each in likely]
    return ChoiceError(
        f"the {holder} holds {listed([each.name for each in members], 12)}. Choose the network "
        f"with the part option, or set that to {ALL_PARTS} to join {len(likely):,} of them.",
        [Choice("All of them as one network", {"part": ALL_PARTS}), *choices],
    )


def _is_folder(path: FilePath) -> bool:
    return isinstance(path, str | os.PathLike) and os.path.isdir(os.path.expanduser(path))


def _files_in(folder: Path) -> list[Path]:
    files: list[Path] = []
    for root, folders, names in os.walk(folder):
        folders[:] = [each for each in folders if not each.startswith(".")]
        files += (file for each in names if (file := Path(root, each)).is_file())
        limits.check_file_count(len(files))
    return files


class _Watch:
    """Reports the reading of several files as one share, from 0 to 1."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._total, self._done = progress, 0, 0.0

    def source(self, path: FilePath) -> Source:
        progress, read = self._progress, 0.0

        def note(share: float) -> None:
            nonlocal read
            self._done, read = self._done + (share - read) * size, share
            assert progress is not None
            progress(min(max(self._done / self._total, 0), 1))

        source = Source.from_path(path, progress and note)
        size = os.path.getsize(os.path.expanduser(path))
        self._total += size
        return source
