"""Make the Debian example from a package index: `python assets/make_debian_example.py Packages`.

The same index always gives the same bytes. examples/README.md says what counts as an edge.
"""

import argparse
import csv
import gzip
import io
import lzma
import re
from collections.abc import Iterator
from pathlib import Path

_OPENERS = {".gz": gzip.open, ".xz": lzma.open}
_FIELD = re.compile(r"^(Package|Section|Depends|Pre-Depends):(.*(?:\n[ \t].*)*)", re.MULTILINE)
# A name opens a relation or an alternative; a version or an architecture may follow it.
_RELATED_NAME = re.compile(r"(?:^|[,|])\s*([a-z0-9][a-z0-9+.-]*)")


def stanzas(index: Path) -> Iterator[dict[str, str]]:
    with _OPENERS.get(index.suffix, open)(index, "rt", encoding="utf-8") as file:  # type: ignore[operator]
        for stanza in file.read().split("\n\n"):
            fields = {name: value.strip() for name, value in _FIELD.findall(stanza)}
            if "Package" in fields:
                yield fields


def package_rows(index: Path) -> list[tuple[str, str, str]]:
    """Each package's name, section and dependencies. Of several versions, the last one counts."""
    packages = {fields["Package"]: fields for fields in stanzas(index)}
    rows = []
    for name, fields in sorted(packages.items()):
        relations = f"{fields.get('Depends', '')},{fields.get('Pre-Depends', '')}"
        needed = {other for other in _RELATED_NAME.findall(relations) if other in packages}
        rows.append((name, fields.get("Section", ""), " ".join(sorted(needed - {name}))))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", type=Path, help="a Packages file: plain, .gz or .xz")
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).parent / "examples/debian.csv.gz"
    )
    arguments = parser.parse_args()
    rows = package_rows(arguments.index)
    if not rows:
        parser.error(f"{arguments.index} lists no package")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([("package", "section", "depends"), *rows])
    arguments.out.write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))
    print(f"{len(rows):,} packages, {sum(len(row[2].split()) for row in rows):,} edges")


if __name__ == "__main__":
    main()
