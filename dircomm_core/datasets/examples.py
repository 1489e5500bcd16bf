"""The example networks that ship with the package."""

from collections.abc import Callable, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.datasets.literature import literature
from dircomm_core.errors import InputError
from dircomm_core.model.network.build import build_network
from dircomm_core.model.network.model import Network


class Example(NamedTuple):
    title: str
    description: str  # what an edge means, in plain words
    node: str  # a good terminal to grow from


EXAMPLES = {
    "debian": Example(
        "Debian packages", "Each package points at the packages that it depends on.", "python3"
    ),
    "fans": Example(
        "Fans and stars",
        "Each fan points at the stars that they follow. Generated: some belong to two genres.",
        "jazz star 1",
    ),
    "literature": Example(
        "A generated literature",
        "Each paper points at the papers that it cites. Generated: none of them exists.",
        "paper 0323",
    ),
    "toy": Example("Toy food web", "Each animal points at what it eats.", "clover"),
}

# Each genre's fans and stars.
_GENRES = {
    "pop": (520, 40),
    "rock": (380, 32),
    "hip-hop": (290, 26),
    "jazz": (210, 22),
    "techno": (150, 18),
    "folk": (110, 14),
    "opera": (70, 10),
}
_TWO_GENRE_SHARE = 0.12
_CROSSOVER_STARS = (("pop", "hip-hop"), ("rock", "folk"), ("jazz", "hip-hop"), ("techno", "pop"))
_FOLLOWS_IN_GENRE, _STRAY_FOLLOWS = 7, 0.7


def example(name: str) -> Network:
    """An example network: `"debian"`, `"fans"`, `"literature"` or `"toy"`.

    Example:
        >>> example("toy")
        <Network 'Toy food web': 10 nodes, 24 edges>
    """
    makers: dict[str, Callable[[], Network]] = {
        "debian": _debian,
        "fans": _fans,
        "literature": _literature,
        "toy": _toy,
    }
    if not isinstance(name, str) or name not in makers:
        raise InputError(f"There is no example {name!r}. The examples are: {', '.join(EXAMPLES)}.")
    return makers[name]()


def _debian() -> Network:
    table = pd.read_csv(_example_file("debian.csv.gz"), index_col="package", na_filter=False)
    needed = table["depends"].str.split().explode().dropna()
    return _named_network("debian", needed.index, needed, table[["section"]])


def _example_file(name: str) -> Path:
    """A wheel has the files inside the package; a checkout has them in assets/."""
    package = Path(__file__).parents[1]
    installed = package / "example_files" / name
    return installed if installed.exists() else package.parent / "assets" / "examples" / name


def _fans() -> Network:
    random = np.random.RandomState(0)  # unlike a Generator's, its stream is the same for ever
    stars = {
        genre: [f"{genre} star {rank + 1}" for rank in range(count)]
        for genre, (_, count) in _GENRES.items()
    }
    genres = {star: [genre] for genre in stars for star in stars[genre]}
    every_star = list(genres)
    for home, guest in _CROSSOVER_STARS:
        genres[stars[home][1]].append(guest)
        stars[guest].insert(2, stars[home][1])
    first_genres = np.repeat(list(_GENRES), [fans for fans, _ in _GENRES.values()])
    for number, genre in enumerate(random.permutation(first_genres).tolist(), 1):
        liked = genres[f"fan {number:04}"] = [genre]
        if random.random() < _TWO_GENRE_SHARE:
            liked.append(str(random.choice([other for other in _GENRES if other != genre])))

    edges = []
    for follower, liked in genres.items():
        followed = list(random.choice(every_star, random.poisson(_STRAY_FOLLOWS)))
        for genre in liked:
            fame = 1 / np.sqrt(np.arange(1, len(stars[genre]) + 1))
            count = min(3 + random.poisson(_FOLLOWS_IN_GENRE - 3), len(fame))
            followed += list(random.choice(stars[genre], count, False, fame / fame.sum()))
        edges += [(follower, str(star)) for star in dict.fromkeys(followed) if star != follower]
    rows = [(liked[0], liked[1] if len(liked) > 1 else None) for liked in genres.values()]
    table = pd.DataFrame(rows, index=list(genres), columns=["genre", "second genre"])
    sources, targets = zip(*edges, strict=True)
    return _named_network("fans", sources, targets, table)


def _literature() -> Network:
    papers, *ends = literature()
    title, description, _ = EXAMPLES["literature"]
    return build_network(
        papers.index,
        *ends,
        attributes=papers,
        name_column="title",
        name=title,
        notes=(description,),
    )


def _toy() -> Network:
    kinds = {
        "plant": ["berries", "clover", "seeds"],
        "grazer": ["deer", "mouse", "snail", "vole"],
        "hunter": ["badger", "crow", "fox"],
    }
    grazing = product(kinds["grazer"], kinds["plant"])
    hunting = product(kinds["hunter"], ["mouse", "snail", "vole"])
    strays = [("fox", "berries"), ("crow", "seeds"), ("mouse", "snail")]
    sources, targets = zip(*grazing, *hunting, *strays, strict=True)
    table = pd.DataFrame({"kind": {node: kind for kind in kinds for node in kinds[kind]}})
    return _named_network("toy", sources, targets, table)


def _named_network(
    name: str, sources: Sequence[str], targets: Sequence[str], table: pd.DataFrame
) -> Network:
    labels = table.index.rename(None)
    ends = (labels.get_indexer(pd.Index(side)) for side in (sources, targets))
    title, description, _ = EXAMPLES[name]
    return build_network(labels, *ends, attributes=table, name=title, notes=(description,))
