import pytest

from dircomm_app.state import checker


@pytest.fixture(autouse=True)
def no_quiet_test(request, monkeypatch):
    """The unasked test against chance follows each harvest, and would take most of the time."""
    if "quiet_test" not in request.fixturenames:
        monkeypatch.setattr(checker, "_MOST_EDGES_UNASKED", 0)


@pytest.fixture
def quiet_test():
    """Ask for this to have the test run, as it does for users."""
