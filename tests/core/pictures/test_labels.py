"""The labels of the matrix and of the map, at many zooms."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from dircomm_core.pictures.geometry.labels import Viewport, shown_labels, text_width
from dircomm_core.pictures.geometry.map_labels import tier_labels
from dircomm_core.pictures.geometry.map_places import map_tiers
from dircomm_core.pictures.geometry.matrix_labels import block_labels, parent_labels
from dircomm_core.pictures.geometry.nests import nested_layout, nests
from tests.support.families import families

SIDES = np.geomspace(36, 600, 25)  # of the whole picture, in ems


@pytest.fixture(scope="module")
def result():
    found = families(60, 10)
    for index in range(0, len(found), 3):
        found = found.renamed(index, f"WAMM Mammoth workflows {index}")
    return found


def boxes_of(placed, view):
    """By owner, in the picture's coordinates."""
    halves = {each.label.owner: np.divide(each.label.size, view.scale) / 2 for each in placed}
    return {
        label.owner: np.concatenate([(x, y) - halves[label.owner], (x, y) + halves[label.owner]])
        for label, x, y, _ in placed
    }


def overlap(first, second):
    return (np.minimum(first[2:], second[2:]) - np.maximum(first[:2], second[:2])).min()


def assert_apart_and_in_view(boxes, view):
    assert all(overlap(a, b) < 1e-4 for a, b in combinations(boxes.values(), 2))
    low, high = np.subtract(view.bounds[:2], 1e-4), np.add(view.bounds[2:], 1e-4)
    assert all((low <= box[:2]).all() and (box[2:] <= high).all() for box in boxes.values())


def test_zooming_into_the_matrix_only_adds_labels_and_none_covers_a_block(result):
    layout = nested_layout(result)
    labels, (height, width), seen = block_labels(result, layout), layout.whole.shape, []
    for side in SIDES:
        view = Viewport((-width, -height, 2 * width, 2 * height), (3 * side, 3 * side))
        seen.append(boxes := boxes_of(shown_labels(labels, view), view))
        assert_apart_and_in_view(boxes, view)
        assert len(boxes) == sum(each.opens <= view.scale[1] for each in labels)
        for (_, index), box in boxes.items():
            overlaps = [overlap(box, np.array(each.bounds)) for each in labels]
            assert max(overlaps) < 1e-6 and overlaps[index] == pytest.approx(0, abs=1e-6)
    assert all(before.keys() <= after.keys() for before, after in pairwise(seen))
    assert 5 < len(seen[0]) < len(seen[-1]) == len(result)


def test_a_parents_label_lies_in_its_outline_and_on_no_block(result):
    layout, parents = nested_layout(result), nests(result)
    view = Viewport((0, 0, *layout.whole.shape[::-1]), (150, 150))
    boxes = boxes_of(shown_labels(parent_labels(parents, layout), view), view)
    blocks = [np.array(each.bounds) for each in block_labels(result, layout)]
    assert len(boxes) == len(parents) == 6
    for parent in parents:
        box, (top, bottom, left, right) = boxes[parent.up, parent.position], parent.window
        assert_apart_and_in_view({0: box}, Viewport((left, top, right, bottom), (1, 1)))
        assert max(overlap(box, block) for block in blocks) < 1e-6


def test_zooming_into_the_map_only_adds_labels(result):
    labels, seen = tier_labels(map_tiers(result), 1), []
    for side in SIDES:
        view = Viewport((-2, -2, 2, 2), (2 * side, 2 * side))
        seen.append(boxes := boxes_of(shown_labels(labels, view), view))
        assert_apart_and_in_view(boxes, view)
    assert all(before.keys() <= after.keys() for before, after in pairwise(seen))
    assert 5 < len(seen[0]) < len(seen[-1]) == len(labels)


def test_a_marked_label_shows_at_any_zoom_and_the_edge_cuts_none(result):
    layout = nested_layout(result)
    labels = block_labels(result, layout)
    last = max(labels, key=lambda each: each.opens)
    left, top, right, bottom = last.bounds
    view = Viewport((left - 300.5, top - 200.5, right + 10, bottom + 100), (40, 12))
    placed = shown_labels(labels, view, [last])
    assert last.opens > view.scale[1] and placed[0].label is last and placed[0].is_marked
    assert_apart_and_in_view(boxes_of(placed, view), view)


def test_widths_go_by_the_letters():
    assert text_width("ill") < text_width("one") < text_width("WMW") < text_width("日本語")
    assert text_width("e\u0301") == text_width("e")
