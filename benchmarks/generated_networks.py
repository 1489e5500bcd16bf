"""Large networks of three kinds, each as an adjacency matrix and the groups that were planted."""

import numpy as np
from scipy import sparse

import dircomm_core as dc
from dircomm_core.compiled import Array
from dircomm_core.model.community.model import group_roles

Generated = tuple[sparse.csr_array, list[Array]]  # the groups are arrays of roles


def fans(nodes: int, edges: int, communities: int) -> Generated:
    network, planted = dc.planted_network(nodes, edges, communities)
    return network.adjacency, [each.internal.roles for each in planted]


def citations(works: int, seed: int = 0) -> Generated:
    """Topics of very different sizes, within fields. A work cites the famous more often.

    Of its references, about 14, 55% stay in its topic and 30% more in its field. The groups are
    the fields, which is the level that a harvest and its peers find.
    """
    random, count = np.random.default_rng(seed), works // 400
    sizes = np.minimum(1 + random.pareto(1.3, count), 60)
    topics = np.sort(random.choice(count, works, p=sizes / sizes.sum()))
    fields = topics * round(count**0.5) // count
    fame = np.append(0, np.cumsum(random.lognormal(0, 1.3, works)))
    references = random.lognormal(np.log(14) - 0.6**2 / 2, 0.6, works).round().astype(int)
    citing = np.repeat(np.arange(works), references)
    reach = np.searchsorted([0.55, 0.85], random.random(len(citing)))
    groups = topics, fields, np.zeros(works, int)
    low, high = (
        fame[np.array([np.searchsorted(each, each, side) for each in groups])][reach, citing]
        for side in ("left", "right")
    )
    cited = np.searchsorted(fame, random.uniform(low, high), "right") - 1
    ids = random.permutation(works)
    matrix = _matrix(ids[citing], ids[np.minimum(cited, works - 1)], works)
    roles = np.append(ids, ids + works)
    linked = np.append(matrix.sum(axis=1), matrix.sum(axis=0))[roles] > 0
    return matrix, group_roles(roles[linked], np.tile(fields, 2)[linked])


def r_mat(scale: int, seed: int = 0) -> Generated:
    """Graph 500's generator (Chakrabarti, Zhan and Faloutsos 2004): hubs, and no communities."""
    random, nodes = np.random.default_rng(seed), 1 << scale
    sources, targets = np.zeros((2, 16 * nodes), np.int32)
    for bit in range(scale):
        quarter = np.searchsorted([0.57, 0.76, 0.95], random.random(len(sources)))
        sources |= (quarter >> 1) << bit
        targets |= (quarter & 1) << bit
    ids = random.permutation(nodes)
    return _matrix(ids[sources], ids[targets], nodes), []


def _matrix(sources: Array, targets: Array, nodes: int) -> sparse.csr_array:
    apart = sources != targets
    ends = sources[apart].astype(np.int32), targets[apart].astype(np.int32)
    matrix = sparse.coo_array((np.ones(len(ends[0])), ends), (nodes, nodes)).tocsr()
    matrix.data[:] = 1
    return matrix
