"""An invented literature, written as Web of Science and Scopus would export it."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

_SYLLABLES = ["".join(pair) for pair in product("bcdfghklmnprstvwz", "aeiou")]
_WORDS = ["".join(parts) + "n" for parts in product(_SYLLABLES, repeat=2)]
_NAMES = [word.title() for word in _WORDS]
_ABSTRACT = " ".join(_WORDS[:170])


class Literature:
    """A few works are cited very often and most once. A fifth of references are variants."""

    REFERENCES = 40

    def __init__(self, records: int) -> None:
        random = np.random.default_rng(0)
        shape, works = (records, self.REFERENCES), records * self.REFERENCES
        self.cited = (random.random(shape) ** 4 * works).astype(np.int64)
        self.is_variant = random.random(shape) < 0.2
        self.records = random.choice(works // 4, records, replace=False)
        self.work_count = len(np.union1d(self.cited, self.records))
        # Squaring makes some surnames far more common than others.
        names = (random.random(works) ** 2 * len(_NAMES)).astype(int)
        bounds = [(0, 26), (1980, 2025), (0, 3000), (1, 200), (2, 3000), (0, 7000), (0, 7000)]
        drawn = [random.integers(*bound, works, np.int16) for bound in bounds]
        self._facts = np.column_stack([names.astype(np.int16), *drawn])

    def lists(self, write: Callable[..., str]) -> Iterator[tuple[tuple, list[str]]]:
        """Each record's facts, and its references as `write` words them."""
        for record, cited, variants in zip(self.records, self.cited, self.is_variant, strict=True):
            rows = zip(cited.tolist(), self._facts[cited].tolist(), variants.tolist(), strict=True)
            own = _spelled(int(record), self._facts[record].tolist())
            yield own, [write(variant, *_spelled(work, facts)) for work, facts, variant in rows]


def _spelled(work: int, facts: list[int]) -> tuple:
    name, initial, year, journal, volume, page, one, other = facts
    title = (
        f"{_NAMES[one]} {_WORDS[other]} of {_WORDS[page]} in {_WORDS[journal]} and {_WORDS[name]}"
    )
    return (
        f"{_NAMES[name]} {chr(65 + initial)}",
        f"{_NAMES[one]} A., {_NAMES[other]} B.C., {_NAMES[page]} D.",
        f"{title} under conditions of {_WORDS[volume]}",
        year,
        f"J {_NAMES[journal]} {_NAMES[2 * journal]}",
        volume,
        page,
        f"10.{1000 + journal}/j.{year}.{work}",
    )


def _wos_reference(variant, author, _team, _title, year, venue, volume, page, doi) -> str:
    text = f"{author}, {year}, {venue.upper()}, V{volume}, P{page}"
    return text.upper() if variant else f"{text}, DOI {doi}"


def _scopus_reference(variant, author, team, title, year, venue, volume, page, _doi) -> str:
    if variant:
        return f"{author}., Et al., {venue}., {volume}, pp. {page}, ({year})"
    return f"{author}., {team}, {title}, {venue}, {volume}, 3, pp. {page}-{page + 9}, ({year})"


def _wos(literature: Literature) -> Iterator[str]:
    yield "FN Clarivate Analytics Web of Science\nVR 1.0\n"
    for number, (own, references) in enumerate(literature.lists(_wos_reference)):
        author, _, title, year, venue, volume, page, doi = own
        cited = "\n   ".join(references)
        yield (
            f"PT J\nAU {author.replace(' ', ', ')}\nTI {title}\nSO {venue}\n"
            f"DE {title[:30].replace(' ', '; ')}\nAB {_ABSTRACT}\nCR {cited}\nPY {year}\n"
            f"VL {volume}\nBP {page}\nDI {doi}\nUT WOS:{number:015}\nER\n\n"
        )
    yield "EF\n"


def _scopus(literature: Literature) -> Iterator[str]:
    yield "Authors,Title,Year,Source title,Volume,Page start,DOI,Abstract,References,EID\n"
    for number, (own, references) in enumerate(literature.lists(_scopus_reference)):
        author, team, *facts = own
        authors = f"{author}., {team}".replace(",", ";")
        cells = [authors, *facts, _ABSTRACT, "; ".join(references), f"2-s2.0-{number}"]
        yield ",".join(f'"{cell}"' for cell in cells) + "\n"


WRITERS = {"wos": _wos, "scopus": _scopus}
