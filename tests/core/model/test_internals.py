"""The internal interface, and the part of its boundary that ruff's SLF001 does not see."""

import ast
import gc
import pickle
import weakref

import numpy as np
import pytest

import dircomm_core as dc
from tests.support.places import ROOT

CLASSES = {"Network": "network", "Community": "community", "Harvest": "harvest", "Path": "path"}


def package_of(file):
    """The package within a layer, such as "community" of model/community/model.py."""
    return file.parts[1 if len(file.parts) > 2 else 0]


def crossings(source, package):
    """Private names of another package's, imported or given to a constructor as keywords."""
    for node in ast.walk(ast.parse(source)):
        names = []
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("dircomm_core."):
            names = [each.name for each in node.names if package not in node.module.split(".")]
        elif isinstance(node, ast.Call) and package not in (*CLASSES.values(), "harvesting"):
            called = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
            builds = called in (*CLASSES, "replace")
            names = [each.arg for each in node.keywords if builds and each.arg]
        yield from (name for name in names if name.startswith("_"))


def test_no_private_name_crosses_packages():
    sample = "from dircomm_core.workers import _A\nreplace(x, _b=1)"
    assert list(crossings(sample, "store")) == ["_A", "_b"]
    found = [
        (file.name, name)
        for top in (ROOT / "dircomm_core", ROOT / "app")
        for file in top.rglob("*.py")
        for name in crossings(file.read_text("utf-8"), package_of(file.relative_to(top)))
    ]
    assert found == []


def test_replace_takes_private_and_public_fields():
    result = dc.harvest(dc.example("toy"))
    changed = result.internal.replace(communities=result[:1], stopped=True)
    assert list(changed) == [result[0]] and changed.stopped and not result.stopped
    with pytest.raises(TypeError, match="unknown"):
        result.internal.replace(unknown=1)


def test_a_copy_keeps_its_measures_and_takes_a_new_name():
    community = dc.harvest(dc.example("toy"))[0]
    block, name = community.internal.block, community.name
    copy = community.internal.copy_with(given_name="mine", kind="kept")
    assert (copy.name, copy.kind, community.name) == ("mine", "kept", name)
    assert copy.internal.block is block


def test_using_it_leaves_nothing_on_a_network():
    network = dc.as_network(np.eye(3, k=1))
    size, alive = len(pickle.dumps(network)), weakref.ref(network)
    assert len(network.internal.graph.neighbours) == 4
    assert len(pickle.dumps(network)) == size
    gc.disable()
    try:
        del network
        assert alive() is None
    finally:
        gc.enable()
