"""Which attributes sort nodes into groups, and which of their values marks a community."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.attributes.descriptions import descriptions_of
from dircomm_core.model.network.model import Network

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


def dominant_values(
    network: Network, members: Sequence[Array], attribute: str, least_share: float = 0
) -> pd.DataFrame:
    """A row a community: the `value` that marks it most, its `share` here and its `usual` one.

    That is the value which adds most to the divergence of the members from the whole network, so
    it is both common here and over-represented. Values below `least_share` come last.
    `members` holds the role numbers of each community.
    """
    codes, names, _, totals = categories_of(network, attribute)
    usual = np.maximum(totals.sum(axis=0), 1) / totals.sum()
    sizes = np.array([len(roles) for roles in members])
    held = codes[np.concatenate(members) % len(codes)]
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
