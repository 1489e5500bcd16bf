import importlib
import pkgutil

import pytest

import benchmarks
import dircomm_core as dc
from benchmarks.generated_networks import citations, r_mat


@pytest.mark.parametrize("name", [each.name for each in pkgutil.iter_modules(benchmarks.__path__)])
def test_a_benchmark_imports_and_says_what_it_does(name):
    assert importlib.import_module(f"benchmarks.{name}").__doc__


def test_the_citations_have_fields_and_r_mat_has_hubs():
    matrix, fields = citations(8000)
    network = dc.as_network(matrix)
    assert 12 < network.edge_count / network.node_count < 14
    assert all(dc.Community(network, roles).conductance < 0.2 for roles in fields)
    degrees = r_mat(10)[0].sum(axis=0)
    assert degrees.max() > 20 * degrees.mean()
