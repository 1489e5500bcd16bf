"""The paper's whole path and harvest on dense matrices, as it and docs/method.md describe them."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from tests.support import dense


class Method(NamedTuple):
    penalty: str
    levels: list  # pairs, for sources and for terminals
    stop_ratio: float
    stop_below: float
    max_size: float
    coverage: float
    omega: float = 1.0


class Candidate(NamedTuple):
    sources: list
    terminals: list
    level: float
    conductance: float


def preset(name, penalty, nodes):
    steps, l0, elastic, *rest = {
        "paper-simulation": (10, (6.5, 11), (1.37, 4.7), 1.5, 0.6, 400, 1),
        "paper-cora": (200, (10.04, 18), (2.035, 9), 1.4, 0.4, nodes // 2, 0.9),
        "paper-social": (50, (10.26, 23), (5.12, 11), 1.1, 0.8, 100_000, 0.9),
    }[name]
    if penalty == "l0":
        levels = np.exp(-np.linspace(*l0, steps))
    else:
        levels = 1 / (1 + np.exp(np.linspace(*elastic, steps)))
    return Method(penalty, list(zip(levels, levels, strict=True)), *rest)


def hard_threshold(z, rho):
    """The fewest of the largest entries after which the next is at most √(ρ² + 2ρ‖kept‖)."""
    falling = np.append(np.sort(z)[::-1], 0)
    norms = np.sqrt(np.cumsum(np.append(0, falling[:-1] ** 2)))
    count = np.argmax(falling <= np.sqrt(rho**2 + 2 * rho * norms))
    return np.where(z > falling[count], z, 0) / (norms[count] or 1)


def soft_threshold(z, alpha):
    """S(z, d) at the d for which the paper's G is (1 − α)/α²."""
    if not z.any():
        return z

    def surplus(d):
        above = z[z > d] - d
        return above @ above / (4 * d * d) + above.sum() / (2 * d) - (1 - alpha) / alpha**2

    d = brentq(surplus, z.max() * alpha / 4, z.max(), xtol=1e-300)
    return alpha / (2 * d * (1 - alpha)) * np.maximum(z - d, 0)


def algorithm_4(z, c):
    """k̂, for a falling z, step by step as printed."""
    s1 = s2 = 0
    for k in range(2, len(z) + 1):
        s1, s2, x = s1 + z[k - 2], s2 + z[k - 2] ** 2, z[k - 1]
        if (s2 - 2 * x * s1 + (k - 1) * x**2) / (4 * x**2) + (s1 - (k - 1) * x) / (2 * x) > c:
            return k - 1
    return len(z)


def algorithm_3(matrix):
    """The directional components, step by step as printed."""
    edges, found = set(map(tuple, np.argwhere(matrix).tolist())), []
    while edges:
        sources, terminals, followed = {min(edges)[0]}, set(), True
        while followed:
            forwards = {edge for edge in edges if edge[0] in sources}
            terminals |= {terminal for _, terminal in forwards}
            backwards = {edge for edge in edges - forwards if edge[1] in terminals}
            sources |= {source for source, _ in backwards}
            edges -= (followed := forwards | backwards)
        found.append((sorted(sources), sorted(terminals)))
    return found


def regularized_svd(q, v, penalty, level):
    threshold = hard_threshold if penalty == "l0" else soft_threshold
    objective = -math.inf
    for _ in range(100):
        u = threshold(q @ v, level[0])
        z = u @ q
        v = threshold(z, level[1])
        charge = level[0] * np.count_nonzero(u) + level[1] * np.count_nonzero(v)
        before, objective = objective, z @ v - charge * (penalty == "l0")
        if objective - before <= 1e-7 * (z @ v):
            break
    return u, v


def strongest_piece(matrix, u, v):
    sources, terminals = np.flatnonzero(u), np.flatnonzero(v)
    labels = dense.pieces(matrix, sources, terminals)[1]
    masses = np.bincount(labels, np.append(u[sources], v[terminals]) ** 2)
    rows, columns = np.split(labels == np.argmax(masses), [len(sources)])
    return sources[rows].tolist(), terminals[columns].tolist()


def path(matrix, q, seed, method):
    """The distinct candidates from a terminal. φ is measured on `matrix`, whatever `q` has lost."""
    candidates, v, support = [], np.zeros(len(matrix)), None
    for level in method.levels:
        if not v.any():
            v[seed] = 1
        u, v = regularized_svd(q, v, method.penalty, level)
        before, support = support, np.append(u, v) > 0
        if not v.any() or np.array_equal(before, support):
            continue
        sources, terminals = strongest_piece(matrix, u, v)
        cut, volume = dense.cut_and_volume(matrix, sources, terminals)
        if len(sources) + method.omega * len(terminals) > method.max_size or volume > matrix.sum():
            break
        if not candidates or candidates[-1][:2] != (sources, terminals):
            candidates.append(Candidate(sources, terminals, level[0], cut / volume))
        lowest = min(each.conductance for each in candidates)
        if lowest < method.stop_below and cut / volume > method.stop_ratio * lowest:
            break
    return candidates


def best(candidates):
    return min(candidates, key=lambda each: each.conductance)


def harvest(matrix, method):
    """Each community, with its count of new edges."""
    q, found = dense.laplacian(matrix), []
    in_degrees = matrix.sum(axis=0)
    wanted = method.coverage * np.count_nonzero(matrix)
    while in_degrees.any() and sum(new_edges for _, new_edges in found) < wanted:
        seed = np.argmax(in_degrees)
        in_degrees[seed] = 0
        if candidates := path(matrix, q, seed, method):
            community = best(candidates)
            block = np.ix_(community.sources, community.terminals)
            if new_edges := np.count_nonzero(q[block]):
                found.append((community, new_edges))
                q[block] = 0
                in_degrees[community.terminals] = 0
    return found
