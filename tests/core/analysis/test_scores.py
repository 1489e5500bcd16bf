import pytest

import dircomm_core as dc


def test_overlapping_nmi_matches_the_published_implementation():
    first, second = [{1, 2, 3, 4}, {5, 6, 7, 8}], [{1, 2, 3}, {4, 5, 6, 7, 8}]
    assert dc.overlapping_nmi(first, second) == pytest.approx(0.561895, abs=1e-6)
    assert dc.overlapping_nmi(first, first[::-1]) == pytest.approx(1)
    assert dc.overlapping_nmi(first, [{1, 2, 5, 6}, {3, 4, 7, 8}]) == pytest.approx(0)
    assert dc.overlapping_nmi(first, []) == 0
