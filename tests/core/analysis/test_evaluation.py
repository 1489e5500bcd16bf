import doctest
import inspect

import pytest

import dircomm_core as dc


def test_overlapping_nmi_matches_the_published_implementation():
    first, second = [{1, 2, 3, 4}, {5, 6, 7, 8}], [{1, 2, 3}, {4, 5, 6, 7, 8}]
    assert dc.overlapping_nmi(first, second) == pytest.approx(0.561895, abs=1e-6)
    assert dc.overlapping_nmi(first, first[::-1]) == pytest.approx(1)
    assert dc.overlapping_nmi(first, [{1, 2, 5, 6}, {3, 4, 7, 8}]) == pytest.approx(0)
    assert dc.overlapping_nmi(first, []) == 0


def test_the_generator_plants_what_it_is_asked_for():
    options = {"mixing": 0.3, "overlap": 0.1, "terminal_share": 0.5}
    network, planted = dc.planted_network(20_000, 200_000, 50, **options)
    assert len(planted) == 50
    assert network.edge_count == pytest.approx(200_000, rel=0.1)
    assert dc.Harvest(network).internal.holding(planted).coverage == pytest.approx(0.7, abs=0.03)
    assert sum(len(each.sources) for each in planted) == pytest.approx(22_000, rel=0.01)
    assert dc.planted_network(20_000, 200_000, 50, **options)[1] == planted
    with pytest.raises(dc.InputError, match="a terminal for each"):
        dc.planted_network(100, 1000, 50)


@pytest.mark.parametrize(
    "name", [name for name in dc.__all__ if ">>>" in (inspect.getdoc(getattr(dc, name)) or "")]
)
def test_the_examples_in_docstrings_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example, *_) = doctest.DocTestFinder().find(getattr(dc, name), name)
    assert doctest.DocTestRunner().run(example).failed == 0
