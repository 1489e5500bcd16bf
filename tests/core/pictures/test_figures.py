import base64
import io
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor

import dircomm_core as dc
from dircomm_core.exporting import FORMATS
from dircomm_core.pictures.geometry.palette import DARK, LIGHT
from tests.support.exported import export_bytes

MARKUP = '<img src=//x.invalid onerror="a()">$\\bad{$\x01'


@pytest.fixture(scope="module")
def toy():
    network = dc.example("toy")
    parts = [
        (["deer", "mouse", "snail", "vole"], ["berries", "clover", "seeds"]),
        (["badger", "crow", "fox", "mouse"], ["mouse", "snail", "vole"]),
    ]
    return dc.Harvest(network).internal.holding(dc.as_community(network, *part) for part in parts)


def picture(data):
    return Image.open(io.BytesIO(data))


def has_colour(image, colour):
    return ImageColor.getrgb(colour) in {rgb for _, rgb in image.convert("RGB").getcolors(2**24)}


def test_the_matrix_is_at_print_size_in_its_three_colours(toy):
    image = picture(export_bytes(toy, "matrix.png"))
    assert image.width == 2100 and round(image.info["dpi"][0]) == 300
    assert all(has_colour(image, colour) for colour in LIGHT.matrix_colours)


def test_large_blocks_carry_their_names():
    network = dc.as_network(np.kron(np.eye(3, k=1), np.ones((50, 50))))
    result = (
        dc.Harvest(network)
        .internal.holding(dc.directional_components(network))
        .renamed(1, "Second")
    )
    figure = dc.plot_matrix(result, theme="dark")
    assert "2 · Second" in [text.get_text() for text in figure.axes[0].texts]
    drawn = figure.axes[0].images[0].get_array()[..., 3] > 0
    assert np.array_equal(drawn, np.kron(np.eye(2), np.ones((50, 50))))
    assert has_colour(picture(figure._repr_png_()[0]), DARK.surface)


def test_the_scatter_and_the_heat_map_show_the_measures(toy):
    assessed = replace(toy, chance=pd.DataFrame({"size": [5], "conductance": [0.6]}))
    figure = dc.plot_scatter(assessed, "kind")
    points, chance = (each.get_offsets().tolist() for each in figure.axes[0].collections)
    assert points == [[each.size(), each.conductance] for each in toy] and chance == [[5, 0.6]]
    assert "In a shuffled network" in [text.get_text() for text in figure.legends[0].get_texts()]
    assert [text.get_text() for text in dc.plot_categories(toy).axes[0].texts] == list("4333")


def test_vector_files_embed_fonts_and_leave_global_settings_alone(toy):
    before = matplotlib.rcParams["pdf.fonttype"], matplotlib.rcParams["svg.hashsalt"]
    with ThreadPoolExecutor(3) as pool:
        names = ["scatter.svg", "scatter.svg", "path.pdf"]
        first, second, pdf = pool.map(lambda name: export_bytes(toy, name), names)
    assert first == second and ElementTree.fromstring(first).tag.endswith("svg")
    assert pdf.startswith(b"%PDF") and b"/Type3" not in pdf
    assert before == (matplotlib.rcParams["pdf.fonttype"], matplotlib.rcParams["svg.hashsalt"])


def test_the_animation_has_each_step_and_rests_on_the_best():
    network = dc.example("fans")
    path = dc.grow(network, "opera star 1", max_size=25)
    animation = picture(export_bytes(dc.Harvest(network), "path.gif", path=path))
    assert 1 < len(path) <= animation.n_frames <= 4 * len(path)
    animation.seek(animation.n_frames - 1)
    assert animation.info["duration"] >= 2000 and has_colour(animation, LIGHT.surface)
    texts = [text.get_text() for text in dc.plot_path(path).texts]
    assert {"Growing from opera star 1", f"{min(path.internal.scores):.2f}"} <= set(texts)
    with pytest.raises(dc.InputError, match="steps 0 to"):
        dc.plot_path(path, 99)


def test_the_report_keeps_markup_as_text_and_needs_nothing_outside():
    graph = nx.DiGraph([(MARKUP + a, MARKUP + b) for a, b in ("ab", "ac", "db", "ef", "ec")])
    for place, node in enumerate(graph):
        graph.nodes[node][MARKUP] = f"_{MARKUP}{place % 2}"
    network = replace(dc.as_network(graph), name=f"</title>{MARKUP}")
    community = dc.as_community(network, [MARKUP + "a"], [MARKUP + "b", MARKUP + "c"])
    result = (
        dc.Harvest(network).internal.holding([community]).renamed(0, f"{{{{ 7 * 7 }}}}{MARKUP}")
    )
    page, tags, texts = export_bytes(result, "report.html").decode(), [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(page)
    assert network.name in texts and result[0].name in texts
    assert not any(tag == "script" or "onerror" in found for tag, found in tags)
    links = [found[key] for _, found in tags for key in ("src", "href") if key in found]
    assert all(link.startswith(("data:", "#")) for link in links)
    figures = [base64.b64decode(each) for each in re.findall('base64,([^"]+)', page)]
    assert len(figures) == 3
    assert all("$\\bad{$" in "".join(ElementTree.fromstring(svg).itertext()) for svg in figures[1:])


def test_an_empty_harvest_is_drawn_or_refused_clearly(toy):
    empty = dc.Harvest(toy.network)
    assert b"<b>0</b>communities" in export_bytes(empty, "report.html")
    assert b"<svg" in export_bytes(empty, "scatter.svg", attribute="kind")
    for name in ("categories.svg", "path.gif"):
        assert FORMATS[name].needs is not None
        with pytest.raises(dc.InputError, match="no community"):
            export_bytes(empty, name)
    with pytest.raises(dc.InputError, match="theme"):
        dc.plot_matrix(toy, theme="sepia")


@pytest.mark.filterwarnings("error")
def test_an_undefined_conductance_is_left_out():
    network = dc.as_network(np.eye(2, k=1))
    result = dc.Harvest(network).internal.holding(dc.directional_components(network))
    figure = dc.plot_scatter(result)
    assert figure._repr_png_()[0].startswith(b"\x89PNG")
    assert [len(axes.collections[0].get_offsets()) for axes in figure.axes] == [0, 1]


@pytest.mark.parametrize(("tie", "note"), [(0.9, " (tie 0.90 raises it)"), (0.0, ""), (None, "")])
def test_the_tie_stands_beside_commonality(toy, tie, note):
    figure = dc.plot_scatter(replace(toy, tie=tie))
    assert figure.axes[1].get_ylabel() == f"Commonality{note}"


def test_the_report_gives_flows_against_the_degrees_and_rounds_no_share_to_all(tmp_path):
    matrix = np.kron(np.eye(2), 1 - np.eye(20))
    matrix[0, 20:23] = 1
    network, camps = dc.as_network(matrix), (range(20), range(20, 40))
    result = dc.Harvest(network).internal.holding(dc.as_community(network, x, x) for x in camps)
    dc.export(result, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert f"<td>3<td>{3 * 763 / 383**2:.2f}" in page and "&gt;99%</b>of edges inside" in page
