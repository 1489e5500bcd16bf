"""From exports to a citation network: gather, match, choose the works, and report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.records.citations import Citations, find_citations
from dircomm_core.read.records.collection import Collection, Tally
from dircomm_core.read.records.matching import match
from dircomm_core.read.records.nodes import IN_FILES, ONLY_CITED, ONLY_CITING, Nodes
from dircomm_core.read.records.recognising import open_export
from dircomm_core.read.records.work import Broken, Export, Record
from dircomm_core.read.source import Source, blame, listed, quoted

_SAMPLE_RECORDS = 40
_MOST_SAMPLED = 5000  # in search of a first reference


class _File(NamedTuple):
    name: str
    export: Export
    tally: Tally


def read_records(sources: Sequence[Source], options: ReadOptions) -> Parsed:
    """One network from unpacked exports of any databases, whatever their order."""
    collection, files = Collection(), []
    for source in sorted(sources, key=lambda source: source.name):
        with blame(source.name):
            export = _open(source, options)
            # Without references, a file is of use only to describe the works that others cite.
            is_useful = export.may_have_references or len(sources) > 1
            tally = collection.add(export, export.entries() if is_useful else ())
        files.append(_File(source.name, export, tally))
    _require_references(files)
    parsed = _network(collection, files, options)
    if not len(parsed.sources):
        with blame(files[0].name if len(files) == 1 else counted(len(files), "file")):
            raise InputError(_why_no_edges(options))
    return parsed


def sample_records(source: Source, options: ReadOptions) -> Parsed:
    """The network of an export's first records, with all the works that they cite."""
    collection = Collection()
    with blame(source.name):
        export = _open(source, options)
        tally = collection.add(export, _first_entries(export))
    files = [_File(source.name, export, tally)]
    if tally.records + tally.broken < _MOST_SAMPLED:
        _require_references(files)
    return _network(collection, files, replace(options, only_records=False, min_cited=1))


def _open(source: Source, options: ReadOptions) -> Export:
    export = open_export(source, options)
    if export is None:
        raise InputError("it is not an export of a bibliographic database.")
    return export


def _first_entries(export: Export) -> Iterator[Record | Broken]:
    has_references = False
    for count, entry in enumerate(export.entries() if export.may_have_references else (), 1):
        yield entry
        has_references |= isinstance(entry, Record) and bool(entry.references or entry.cited_by)
        if count >= (_SAMPLE_RECORDS if has_references else _MOST_SAMPLED):
            return


def _require_references(files: list[_File]) -> None:
    if any(file.tally.references for file in files):
        return
    name, export, tally = files[0]
    others = " The other files have none either." if len(files) > 1 else ""
    with blame(name):
        if tally.broken and not tally.records:
            raise InputError(f"it is {export.format} with no whole record: {_faults(files[0])}.")
        if export.may_have_references and not tally.records:
            raise InputError(f"it is {export.format} with no records.")
        raise InputError(
            f"it is {export.format} without references, so it holds no network.{others} "
            f"{export.database.advice}"
        )


def _why_no_edges(options: ReadOptions) -> str:
    if options.only_records:
        return "no record cites another, so the only records option leaves no edges."
    if options.min_cited > 1:
        return f"no work is cited by {options.min_cited:,} records. Lower the min cited option."
    return "none of the references names a work."


def _network(collection: Collection, files: list[_File], options: ReadOptions) -> Parsed:
    described = collection.finish()
    matches = match(described)
    citations = find_citations(described, matches)
    standings = np.full(len(matches.best), -1, np.int8)
    standings[citations.citing] = ONLY_CITING
    standings[citations.cited] = ONLY_CITED
    standings[matches.best[described.records]] = IN_FILES
    is_kept = _kept_works(standings, citations, options)
    is_edge = is_kept[citations.citing] & is_kept[citations.cited]
    nodes = Nodes(described, matches, np.flatnonzero(is_kept))
    labels, attributes = nodes.describe(standings[is_kept])
    places = np.cumsum(is_kept, dtype=np.int32) - 1
    notes = [
        *_record_notes(files, standings, citations),
        _merge_note(nodes),
        *_option_notes(int(np.count_nonzero((standings >= 0) & ~is_kept)), options),
        *_file_notes(files),
    ]
    return Parsed(
        " and ".join(sorted({file.export.format for file in files})),
        labels,
        places[citations.citing[is_edge]],
        places[citations.cited[is_edge]],
        attributes=attributes,
        name_column="label",
        notes=notes,
    )


def _kept_works(standings: Array, citations: Citations, options: ReadOptions) -> Array:
    if options.only_records:
        return standings == IN_FILES
    if options.min_cited == 1:
        return standings >= 0
    times_cited = np.bincount(citations.cited, minlength=len(standings))
    return (standings == IN_FILES) | (times_cited >= options.min_cited)


def _record_notes(files: list[_File], standings: Array, citations: Citations) -> Iterator[str]:
    records, references = (
        sum(getattr(file.tally, name) for file in files) for name in ("records", "references")
    )
    distinct, cited, citing = np.bincount(standings[standings >= 0], minlength=3).tolist()
    among = f" in {counted(len(files), 'file')}" if len(files) > 1 else ""
    yield (
        f"{counted(records, 'record')}{among}, with {counted(references, 'reference')}. "
        "A record points at the works that it cites."
    )
    if records > distinct:
        yield (
            f"{counted(records - distinct, 'duplicate record')} merged, which leaves "
            f"{counted(distinct, 'work')} with a record."
        )
    inside = np.count_nonzero(standings[citations.cited] + standings[citations.citing] == IN_FILES)
    yield (
        f"{counted(int(inside), 'citation')} between records, and "
        f"{counted(cited, 'cited work')} without a record."
    )
    if citing:
        yield f"{counted(citing, 'work')} without a record came from lists of citing works."
    if citations.placeholders:
        yield f"{counted(citations.placeholders, 'reference')} left out for naming no work."


def _merge_note(nodes: Nodes) -> str:
    if not nodes.merged_works:
        return "No differently written references were merged."
    return (
        f"{nodes.merged_texts:,} differently written references merged into "
        f"{counted(nodes.merged_works, 'work')}. The attribute 'cited as' lists their texts."
    )


def _option_notes(dropped: int, options: ReadOptions) -> Iterator[str]:
    left_out = f"{counted(dropped, 'work')} without a record left out"
    if options.only_records:
        yield f"{left_out}."
    elif options.min_cited > 1:
        yield f"{left_out}, as fewer than {options.min_cited:,} records cite each."


def _file_notes(files: list[_File]) -> Iterator[str]:
    lacking: dict[str, list[str]] = {}
    for file in files:
        where = f"{file.name}: " if len(files) > 1 else ""
        yield from (where + note for note in file.export.notes())
        if file.tally.broken:
            left_out = f"{counted(file.tally.broken, 'broken record')} left out"
            yield f"Warning: {where}{left_out}: {_faults(file)}."
        if not file.tally.references:
            lacking.setdefault(file.export.database.advice, []).append(file.name)
    for advice, names in lacking.items():
        yield f"Warning: there are no references in {listed(names)}. {advice}"
    with_references = {file.export.database for file in files if file.tally.references}
    if len(with_references) > 1:
        for database in sorted(with_references):
            if not database.describes_references:
                yield (
                    f"Warning: the references in {database.export} are only ids. A work without a "
                    "record is a second node if another database's records cite it too."
                )


def _faults(file: _File) -> str:
    faults = [
        f"the record on {file.export.unit} {broken.line}"
        + (f" ({quoted(broken.title)})" if broken.title else "")
        + f" {broken.fault}"
        for broken in file.tally.first_broken
    ]
    more = file.tally.broken - len(faults)
    return "; ".join(faults) + (f"; and {more:,} more" if more else "")
