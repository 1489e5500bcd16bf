"""What the members of communities have in common."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from dircomm_core.analysis.describe.categories import MISSING, categories_of
from dircomm_core.analysis.describe.descriptions import descriptions_of
from dircomm_core.analysis.describe.memo import remembered
from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network, Role

OTHER = "(other)"
_MANY_VALUES = 200  # more than a chart can tell anything of; bins of numbers then come first


@remembered
def usable_attributes(network: Network) -> list[str]:
    """The attributes that sort nodes into groups, the coarsest categories first.

    Names, authors, lists of keywords and whether a work has a record do not. Those that tell
    little come last.
    """
    described, ranks = descriptions_of(network), {}
    lists = [name for name, separator in described.separators.items() if separator]
    for name in network.attributes.columns:
        if name not in (network.internal.name_column, *lists):
            codes, names, ordered, _ = categories_of(network, name)
            values, filled = len(names) - 1, int(np.count_nonzero(codes < len(names) - 1))
            if 1 <= values <= 0.6 * filled and codes.min() < codes.max():
                is_role, is_fine = tells_only_role(network, name), values > _MANY_VALUES
                if not (is_role and described.title):
                    ranks[name] = (is_role or values == 1, ordered or is_fine, values)
    return sorted(ranks, key=ranks.__getitem__)


def tells_only_role(network: Network, attribute: str) -> bool:
    """Whether its few values mostly tell sources from terminals, like "only cited" or "user"."""
    _, names, _, totals = categories_of(network, attribute)
    has_one_role = totals[:, 0].min() == 0  # of the commonest value
    return len(names) <= 4 and bool(has_one_role or np.count_nonzero(totals[0]) == 1)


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


def dominant_values(
    communities: Sequence[Community], attribute: str, least_share: float = 0
) -> pd.DataFrame:
    """A row a community: the `value` that marks it most, its `share` here and its `usual` one.

    That is the value which adds most to the divergence of the members from the whole network, so
    it is both common here and over-represented. Values below `least_share` come last.
    """
    if not len(communities):
        return pd.DataFrame({"value": pd.Series(dtype=object), "share": [], "usual": []})
    codes, names, _, totals = categories_of(communities[0].network, attribute)
    usual = np.maximum(totals.sum(axis=0), 1) / totals.sum()
    sizes = np.array([len(each.internal.roles) for each in communities])
    held = codes[np.concatenate([each.internal.roles for each in communities]) % len(codes)]
    pairs = np.repeat(np.arange(len(sizes)), sizes) * len(names) + held
    pairs, counts = np.unique(pairs, return_counts=True)
    owners, present = np.divmod(pairs, len(names))
    here = counts / sizes[owners]
    marking = np.where(present < len(names) - 1, rel_entr(here, usual[present]), -np.inf)
    best = np.lexsort((-marking, here < least_share, owners))[
        np.searchsorted(owners, np.arange(len(sizes)))
    ]
    chosen = present[best]
    return pd.DataFrame({"value": names[chosen], "share": here[best], "usual": usual[chosen]})


def value_groups(
    communities: Sequence[Community], attribute: str, limit: int
) -> tuple[list[str], Array]:
    """The dominant values with the most members, and each community's place among them, or −1."""
    values = dominant_values(communities, attribute)["value"]
    sizes = pd.Series([len(each.internal.roles) for each in communities], dtype=int)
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
