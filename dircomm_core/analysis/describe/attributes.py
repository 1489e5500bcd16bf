"""What the members of communities have in common."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.categories import MISSING, categories_of
from dircomm_core.model.attributes.grouping import dominant_values
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role

OTHER = "(other)"


def enrichment(community: Community, attribute: str, role: Role, limit: int = 8) -> pd.DataFrame:
    """Observed against expected members for each value: `value`, `observed`, `expected`, `ratio`.

    Expected is what as many nodes would give if drawn at random from all that have an edge in this
    role. Bins keep their order. Other values go from the commonest here down, and beyond `limit`
    are added up as "(other)". Missing values come last, as "(missing)".
    """
    codes, names, ordered, totals = categories_of(community.network, attribute)
    nodes = (
        community.internal.source_nodes if role == "source" else community.internal.terminal_nodes
    )
    observed = np.bincount(codes[nodes], minlength=len(names))
    total = totals[int(role == "terminal")]
    counts = np.column_stack([observed, total * len(nodes) / total.sum()])
    shown = np.arange(len(names) - 1) if ordered else _commonest(observed[:-1], limit)
    rest = np.delete(counts[:-1], shown, axis=0).sum(axis=0)
    table = pd.DataFrame([*counts[shown], rest, counts[-1]], columns=["observed", "expected"])
    table.insert(0, "value", [*names[shown], OTHER, MISSING])
    table = table[(table.observed > 0) | (table.expected > 0)].reset_index(drop=True)
    return table.astype({"observed": "int64"}).assign(ratio=table.observed / table.expected)


def category_table(
    result: Harvest,
    attribute: str,
    role: Role | None = None,
    *,
    communities: int = 20,
    values: int = 15,
) -> pd.DataFrame:
    """Counts of members: a row for each of the largest communities, a column for each value.

    The index holds the communities' indices. With no role, each member node counts once. Columns
    are ordered so that the largest counts run down the diagonal.
    """
    codes, names, ordered, _ = categories_of(result.network, attribute)
    rows = np.argsort([-len(each.internal.roles) for each in result], kind="stable")[:communities]
    members = [codes[_nodes_of(result[row], role)] for row in rows]
    # By shares, so that the value of a small, pure community is not crowded out by a large one.
    weights = [np.full(len(held), 1 / max(len(held), 1)) for held in members]
    pooled = np.bincount(
        np.concatenate([codes[:0], *members]), np.concatenate([[], *weights]), len(names)
    )[:-1]
    # But first, the value that leads in each of the largest communities has a column.
    for held in reversed(members[:values]):
        if len(known := held[held < len(pooled)]):
            pooled[np.bincount(known).argmax()] = pooled.max() + 1
    shown = np.arange(len(pooled)) if ordered else _commonest(pooled, values)
    places = np.full(len(names), len(shown))
    places[shown], places[-1] = np.arange(len(shown)), len(shown) + 1
    counts = np.zeros((len(rows), len(shown) + 2), np.int64)
    for row, held in zip(counts, members, strict=True):
        row += np.bincount(places[held], minlength=len(row))
    columns = list(range(len(shown)))
    if not ordered and len(shown):
        columns = list(dict.fromkeys([*counts[:, :-2].argmax(axis=1), *columns]))
    columns += [column for column in (-2, -1) if counts[:, column].any()]
    titles = np.array([*names[shown], OTHER, MISSING], object)[columns]
    return pd.DataFrame(counts[:, columns], pd.Index(rows, name="index"), titles)


def value_groups(
    communities: Sequence[Community], attribute: str, limit: int
) -> tuple[list[str], Array]:
    """The dominant values with the most members, and each community's place among them, or −1."""
    if not communities:
        return [], np.empty(0, np.intp)
    members = [each.internal.roles for each in communities]
    values = dominant_values(communities[0].network, members, attribute)["value"]
    sizes = pd.Series(list(map(len, members)))
    leading = sizes.groupby(values).sum().drop(MISSING, errors="ignore").nlargest(limit).index
    return list(leading), leading.get_indexer(values)


def _commonest(counts: Array, limit: int) -> Array:
    """The most frequent codes; absent ones too if all fit, since an absence is a finding."""
    present = np.flatnonzero(counts) if len(counts) > limit else np.arange(len(counts))
    return present[np.argsort(-counts[present], kind="stable")[:limit]]


def _nodes_of(community: Community, role: Role | None) -> Array:
    if role is None:
        return np.union1d(community.internal.source_nodes, community.internal.terminal_nodes)
    return (
        community.internal.source_nodes if role == "source" else community.internal.terminal_nodes
    )
