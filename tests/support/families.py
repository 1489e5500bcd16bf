"""A harvest of many communities under known parents, made without harvesting."""

import numpy as np
from scipy import sparse

import dircomm_core as dc


def families(count, family, *, levels=True):
    """Communities of mixed sizes, which send a third of their edges within each family of them."""
    random = np.random.RandomState(0)
    sizes = random.randint(4, 40, count)
    starts, groups = np.cumsum(sizes) - sizes, np.repeat(np.arange(count), sizes)
    sources = np.repeat(np.arange(len(groups)), 9)
    kin = groups[sources] // family * family + random.randint(family, size=len(sources))
    ends = np.where(random.random_sample(len(sources)) < 0.33, kin, groups[sources])
    ends = np.where(random.random_sample(len(sources)) < 0.02, random.permutation(ends), ends)
    targets = starts[ends] + random.randint(10**6, size=len(ends)) % sizes[ends]
    shape = (len(groups),) * 2
    network = dc.as_network(sparse.csr_array((np.ones(len(ends)), (sources, targets)), shape) > 0)

    def level(labels):
        parts = np.split(np.arange(len(labels)), np.flatnonzero(np.diff(labels)) + 1)
        return dc.Harvest(network).internal.holding(dc.as_community(network, s, s) for s in parts)

    coarser = (level(groups // family),) if levels else ()
    return level(groups).internal.replace(other_levels=(coarser, ()))
