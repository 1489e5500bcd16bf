import pytest

from dircomm_core.analysis.checks.assessment import chance


@pytest.fixture
def few_shuffles(monkeypatch):
    """For a test that assesses a tiny network, but does not look at the verdict."""
    monkeypatch.setattr(chance, "_TINY_SHUFFLES", 3)
