import doctest
import inspect

import pytest

import dircomm_core as dc


@pytest.mark.parametrize(
    "name", [name for name in dc.__all__ if ">>>" in (inspect.getdoc(getattr(dc, name)) or "")]
)
def test_the_examples_in_docstrings_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example, *_) = doctest.DocTestFinder().find(getattr(dc, name), name)
    assert doctest.DocTestRunner().run(example).failed == 0
