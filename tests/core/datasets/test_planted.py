import pytest

import dircomm_core as dc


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
