"""Database exports: how well references are matched, and the time and memory of a large reading.

`matching` hides every DOI in the real samples, matches, and takes the hidden DOIs for the truth.
`speed` reads generated exports in a process of its own, so that its peak memory is its own.
"""

import argparse
import re
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import dircomm_core as dc
from benchmarks.datasets import ABSENT, SHARED
from benchmarks.generated_records import WRITERS, Literature
from benchmarks.reading import in_new_process
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import unpack
from dircomm_core.read.records.collection import Collection
from dircomm_core.read.records.matching import match
from dircomm_core.read.records.recognising import open_export
from dircomm_core.read.records.work import Export, Record
from dircomm_core.read.source import Source

SAMPLES = {
    "Web of Science, three small files": ["wos-plain.txt", "wos.bib", "wos-2026.txt"],
    "Scopus CSV, old and 2023 styles": ["scopus-old-style.csv", "scopus-2023-style.csv"],
    "Web of Science, 500 records": ["wos-plain-bit-pattern.txt"],
    "Scopus RIS, 836 records": ["scopus-2020.ris"],
    "The last two together": ["wos-plain-bit-pattern.txt", "scopus-2020.ris"],
}
_DOI = re.compile(r", DOI .*|(?i:https?://(?:dx\.)?doi\.org/|doi:? ?)?\b10\.\d{4,9}(?:/|%2[fF])\S+")


def without_dois(export: Export, hidden: list[list[str]]) -> Iterator[Record]:
    """The records, with the DOIs of each and of its references moved to `hidden`."""
    for record in export.entries():
        if isinstance(record, Record):
            cited = [export.parse_reference(text).doi for text in record.references]
            hidden.append([record.work.doi, *cited])
            work = record.work._replace(doi="", text=_DOI.sub("", record.work.text))
            yield Record(record.line, work, [_DOI.sub("", text) for text in record.references])


def match_without_dois(paths: list[Path]) -> pd.DataFrame:
    """A row for each record or reference that had one DOI, with the work that it was given to."""
    collection, hidden = Collection(), []
    for path in paths:
        export = open_export(unpack(Source.from_path(path)), ReadOptions())
        collection.add(export, without_dois(export, hidden))
    described = collection.finish()
    rows = np.concatenate([described.records, described.references])
    mentions = pd.DataFrame(
        {
            "doi": [dois[0] for dois in hidden] + [doi for dois in hidden for doi in dois[1:]],
            "work": match(described).best[rows],
            "text": described.columns["text"].take(rows).to_pylist(),
            "database": described.origin[rows],
        }
    )
    return mentions[(mentions.doi != "") & ~mentions.doi.str.contains(" ")]


def pair_scores(mentions: pd.DataFrame, differing: str | None = None) -> tuple[int, float, float]:
    """True pairs, precision and recall; of the pairs that differ in a column, if one is named."""

    def same(*columns: str) -> int:
        sizes = mentions.groupby(list(columns)).size()
        return int((sizes * (sizes - 1) // 2).sum())

    true, found, right = (
        same(*columns) - (same(*columns, differing) if differing else 0)
        for columns in (["doi"], ["work"], ["doi", "work"])
    )
    return true, right / max(found, 1), right / max(true, 1)


def report_matching() -> None:
    if not (SHARED / "records").exists():
        print(ABSENT)
        return
    print("| sample | pairs | true pairs | precision | recall |\n|---|---|---|---|---|")
    for name, files in SAMPLES.items():
        mentions = match_without_dois([SHARED / "records" / f"{file}.gz" for file in files])
        kinds = {"all": None, "written differently": "text", "across databases": "database"}
        for kind, differing in kinds.items():
            true, precision, recall = pair_scores(mentions, differing)
            if true:
                print(f"| {name} | {kind} | {true:,} | {precision:.4f} | {recall:.4f} |")


def write_export(path: Path, kind: str, records: int) -> int:
    literature = Literature(records)
    with path.open("w", encoding="utf-8") as file:
        file.writelines(WRITERS[kind](literature))
    return literature.work_count


def measure(path: Path) -> tuple[float, float, float, int, int]:
    """Seconds, CPU seconds, peak gigabytes, nodes and edges."""
    start, cpu_start = time.perf_counter(), time.process_time()
    network = dc.read_network(path)
    seconds, cpu = time.perf_counter() - start, time.process_time() - cpu_start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak /= 1e9 if sys.platform == "darwin" else 1e6
    return seconds, cpu, peak, network.node_count, network.edge_count


def report_speed(records: int, kinds: list[str]) -> None:
    print(f"{records:,} records, {records * Literature.REFERENCES:,} references\n")
    print("| export | file, MB | seconds | CPU seconds | peak, GB | nodes / true works | edges |")
    print("|---|---|---|---|---|---|---|")
    for kind in kinds:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "export.txt"
            works = in_new_process(write_export, path, kind, records)
            seconds, cpu, peak, nodes, edges = in_new_process(measure, path)
            print(
                f"| {kind} | {path.stat().st_size / 1e6:.0f} | {seconds:.1f} | {cpu:.1f} "
                f"| {peak:.2f} | {nodes:,} / {works:,} | {edges:,} |",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("matching", "speed"))
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--kinds", nargs="+", choices=WRITERS, default=list(WRITERS))
    arguments = parser.parse_args()
    if arguments.only != "speed":
        report_matching()
    if arguments.only != "matching":
        report_speed(arguments.records, arguments.kinds)


if __name__ == "__main__":
    main()
