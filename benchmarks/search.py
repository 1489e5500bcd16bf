"""The search among a million works with titles and authors, beside a scan with pandas.

    python -m benchmarks.search

Times are of the processor.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_core.analysis.describe import search
from dircomm_core.model.network.build import build_network

_NODES, _WORDS, _RUNS = 1_000_000, 50_000, 3


def works() -> tuple[dc.Network, list[str]]:
    """Titles of nine made-up words and three authors each, and the words, the commonest first."""
    random = np.random.default_rng(0)
    letters = random.choice(list("aaeeiioubcdfghklmnprstvé"), (_WORDS, 9))
    words = np.array(["".join(row[: 4 + at % 6]) for at, row in enumerate(letters)], object)
    shares = 1 / np.arange(1, _WORDS + 1)
    titles = words[random.choice(_WORDS, (_NODES, 9), p=shares / shares.sum())]
    people = np.array([f"{word.title()}, A." for word in words], object)
    authors = people[random.integers(_WORDS, size=(_NODES, 3))]
    table = {"title": list(map(" ".join, titles)), "authors": list(map("; ".join, authors))}
    labels = pd.Index([f"10.1000/{node}" for node in range(_NODES)])
    network = build_network(labels, *random.integers(_NODES, size=(2, 2 * _NODES)))
    return network.internal.replace(attributes=pd.DataFrame(table), name_column="title"), [*words]


def scan(texts: pd.Series, query: str) -> object:
    for word in query.split():
        texts = texts[texts.str.contains(word, case=False, regex=False)]
    return texts


def milliseconds(call: Callable[[], object], runs: int = _RUNS) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        call()
        times.append(1000 * (time.process_time() - start))
    return float(np.median(times))


def main() -> None:
    network, words = works()
    texts = network.labels + " " + network.attributes["title"] + " " + network.attributes["authors"]
    print(f"the index: {milliseconds(partial(search, network, ''), 1):,.0f} ms")
    queries = {
        "an id": "10.1000/765432",
        "two common words": f"{words[1]} {words[0]}",
        "a rare word and a word's start": f"{words[40_001]} {words[5][:4]}",
        "six common words, seldom together": " ".join(words[8:14]),
        "no match": "xyzzy",
    }
    for kind, query in queries.items():
        ours = milliseconds(partial(search, network, query, 8))
        print(f"{kind}: {ours:,.0f} ms, pandas {milliseconds(partial(scan, texts, query)):,.0f} ms")


if __name__ == "__main__":
    main()
