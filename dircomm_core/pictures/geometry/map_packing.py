"""Discs in a rounded square: none overlaps another, and those with strong ties are near each other.

Distances along the ties give each disc a rough place, by the stress descent of Zheng, Pawar and
Goodman (2018). The square is then halved again and again, in the order of those places and never
through a group, until each disc has a cell of its own size. Siblings then swap cells where that
brings them nearer to their ties. Last, discs push each other apart.
"""

from collections.abc import Sequence
from itertools import accumulate, count
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from dircomm_core.compiled import Array, kernel

_PIVOTS = 48  # distances are measured from this many discs, the largest
_STRESS_ROUNDS, _SETTLING_ROUNDS = 30, 80
_SWAPPING_ROUNDS, _SWAPPING_REACH, _ALIKE = 6, 50, 1.3  # the last is a ratio of radii
_EFFORT, _MOST_TRIES = 1500, 12  # a small map is tried at several angles: discs times tries
_DENSITY = 0.66  # of the discs in the square: a little below what they jam at
_ROUNDING = 0.28  # of the square: 0.5 would make it a disc
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class _Piece(NamedTuple):
    """A disc, or a group."""

    area: float
    place: complex
    disc: int = -1
    pieces: Sequence["_Piece"] = ()


def pack(
    radii: Array, ties: sparse.csr_array, groupings: Sequence[Array], regions: Array, gap: float
) -> Array:
    """The centres, as complex numbers. The same input always gives the same.

    Args:
        ties: Symmetric, with strengths from 0 to 1.
        groupings: Each disc's group in nested partitions, the finest first.
        regions: Discs that differ in this stay `gap` apart.
    """
    if len(radii) == 1:
        return np.zeros(1, complex)
    areas, rough = np.pi * np.square(radii), _by_distance(radii, ties)
    pieces = dict(enumerate(map(_Piece, areas.tolist(), rough.tolist(), range(len(radii)))))
    siblings = np.full(len(radii), -1)  # the smallest group in which a disc is not by itself
    for offset, groups in zip(count(0, len(radii)), groupings):
        members: dict[int, list[int]] = {}
        for disc in pieces:
            members.setdefault(groups[disc], []).append(disc)
        for discs in members.values():
            if len(discs) > 1:
                siblings[[each for each in discs if not pieces[each].pieces]] = discs[0] + offset
        pieces = {
            discs[0]: _joined([pieces[each] for each in discs])
            if len(discs) > 1
            else pieces[discs[0]]
            for discs in members.values()
        }
    order, pairs = np.lexsort((-radii, siblings)), ties.tocoo()
    starts, neighbours = ties.indptr.astype(np.int64), ties.indices.astype(np.int64)

    def attempt(turn: complex) -> Array:
        cells = np.zeros(len(radii), complex)
        _divide(list(pieces.values()), -1 - 1j, 2 + 2j, turn, cells)
        _swap(cells, radii, order, siblings, starts, neighbours, ties.data)
        return cells

    tries = int(np.clip(_EFFORT // len(radii), 1, _MOST_TRIES))
    cells = min(
        map(attempt, np.exp(1j * np.pi * np.arange(tries) / tries).tolist()),
        key=lambda cells: (np.abs(cells[pairs.row] - cells[pairs.col]) @ pairs.data).round(9),
    )
    x, y = cells.real, cells.imag
    cells = x * np.sqrt(1 - _ROUNDING * y**2) + 1j * y * np.sqrt(1 - _ROUNDING * x**2)
    cells *= np.sqrt(areas.sum() / _DENSITY / (4 - 1.7 * _ROUNDING))
    return _settle(cells, radii, np.argsort(cells.real - radii), regions.astype(np.int64), gap)


def _by_distance(radii: Array, ties: sparse.csr_array) -> Array:
    discs, pairs = len(radii), ties.tocoo()
    spans = (radii[pairs.row] + radii[pairs.col]) * (1 - np.log(pairs.data) / 2)
    pivots = np.argsort(-radii, kind="stable")[:_PIVOTS]
    rows = ties.indices.astype(np.int32), ties.indptr.astype(np.int32)  # SciPy 1.13 takes no other
    lengths = dijkstra(sparse.csr_array((spans, *rows), ties.shape), True, pivots)
    reached = np.isfinite(lengths)
    lengths[~reached] = max(lengths[reached].max(), 2 * radii.max())
    first = np.append(np.repeat(pivots, discs), pairs.row)
    second = np.append(np.tile(np.arange(discs), len(pivots)), pairs.col)
    lengths = np.append(lengths, spans)
    # RandomState, since its numbers are the same in every release of NumPy.
    order = np.random.RandomState(0).permutation(np.flatnonzero(first != second))
    turns = np.arange(discs)
    places = np.sqrt(turns + 0.5) * np.exp(1j * _GOLDEN_ANGLE * turns) * radii.mean()
    _descend(places, np.array([first[order], second[order]], np.int64), lengths[order])
    return places


def _joined(pieces: list[_Piece]) -> _Piece:
    area = sum(each.area for each in pieces)
    return _Piece(area, sum(each.area * each.place for each in pieces) / area, pieces=pieces)


def _divide(
    pieces: Sequence[_Piece], corner: complex, size: complex, turn: complex, cells: Array
) -> None:
    """Share a rectangle among the pieces, and note the middle of each disc's part in `cells`."""
    while len(pieces) == 1 and pieces[0].pieces:
        pieces = pieces[0].pieces
    if len(pieces) == 1:
        cells[pieces[0].disc] = corner + size / 2
        return
    along = 1 if size.real >= size.imag else 1j
    pieces = sorted(pieces, key=lambda each: (each.place * turn / along).real)
    *before, area = accumulate(each.area for each in pieces)
    cut = min(range(len(before)), key=lambda at: abs(2 * before[at] - area))
    length, share = along * (size / along).real, before[cut] / area
    _divide(pieces[: cut + 1], corner, size - length * (1 - share), turn, cells)
    _divide(pieces[cut + 1 :], corner + length * share, size - length * share, turn, cells)


@kernel
def _descend(places: Array, ends: Array, lengths: Array) -> None:
    """Move each pair towards its distance, the close ones most, in ever smaller steps."""
    longest, shortest = lengths.max() ** 2, 0.1 * lengths.min() ** 2
    for turn in range(_STRESS_ROUNDS):
        rate = longest * (shortest / longest) ** (turn / (_STRESS_ROUNDS - 1))
        for term in range(len(lengths)):
            first, second = ends[0, term], ends[1, term]
            apart = places[first] - places[second]
            distance = max(np.sqrt(apart.real**2 + apart.imag**2), 1e-12)
            move = apart * (min(rate / lengths[term] ** 2, 1) * (1 - lengths[term] / distance) / 2)
            places[first] -= move
            places[second] += move


@kernel
def _swap(
    cells: Array,
    radii: Array,
    order: Array,
    siblings: Array,
    starts: Array,
    ends: Array,
    strengths: Array,
) -> None:
    """Siblings of about one size change cells, wherever that shortens their ties."""
    for _ in range(_SWAPPING_ROUNDS):
        for rank in range(len(order)):
            own = order[rank]
            for other in order[rank + 1 : rank + 1 + _SWAPPING_REACH]:
                if siblings[own] != siblings[other] or radii[own] > _ALIKE * radii[other]:
                    break
                gain = 0.0
                for mover, host in ((own, other), (other, own)):
                    for tie in range(starts[mover], starts[mover + 1]):
                        before, after = (
                            cells[ends[tie]] - cells[mover],
                            cells[ends[tie]] - cells[host],
                        )
                        shorter = np.sqrt(before.real**2 + before.imag**2) - np.sqrt(
                            after.real**2 + after.imag**2
                        )
                        gain += strengths[tie] * shorter * (ends[tie] != host)
                if gain > 1e-9:
                    cells[own], cells[other] = cells[other], cells[own]


@kernel
def _settle(cells: Array, radii: Array, order: Array, regions: Array, gap: float) -> Array:
    """Push overlapping discs apart, and pull each back to its cell, ever less."""
    places, worst = cells.copy(), 1.0
    for turn in range(_SETTLING_ROUNDS + 1):
        for own in range(len(radii)):
            places[own] += (cells[own] - places[own]) * max(0.1 - 0.2 * turn / _SETTLING_ROUNDS, 0)
        for rank in range(1, len(order)):  # by left edge; they are nearly in order
            own = order[rank]
            left = places[own].real - radii[own]
            while rank and places[order[rank - 1]].real - radii[order[rank - 1]] > left:
                order[rank] = order[rank - 1]
                rank -= 1
            order[rank] = own
        for rank in range(len(order)):
            own = order[rank]
            for other in order[rank + 1 :]:
                apart, reach = places[other] - places[own], radii[own] + radii[other]
                if apart.real > reach + gap:
                    break
                reach += gap * (regions[own] != regions[other])
                distance = max(np.sqrt(apart.real**2 + apart.imag**2), 1e-12)
                if distance < reach and turn == _SETTLING_ROUNDS:
                    worst = max(worst, reach / distance)
                elif distance < reach:
                    share = radii[other] ** 2 / (radii[own] ** 2 + radii[other] ** 2)
                    places[own] -= apart * ((reach / distance - 1) * share)
                    places[other] += apart * ((reach / distance - 1) * (1 - share))
    for own in range(len(radii)):  # the last round only measures what overlap is left
        places[own] *= worst
    return places
