"""A small harvest with overlap, a talk, and text that would be markup, to export as a page."""

import base64
import gzip
import json
import re
from dataclasses import replace

import networkx as nx

import dircomm_core as dc
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.following import Zoom
from dircomm_core.session.paths import PathStep
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import with_scenes

HOSTILE = '</script><!--<script>\u2028<img src=x onerror="console.error(1)">'
HUGE = 2**62 + 1  # JavaScript's numbers would round these ids
SECRET = "a private remark"


def talk_harvest():
    planted, _ = dc.planted_network(700, 7000, 5, overlap=0.2, random_state=1)
    graph = nx.from_scipy_sparse_array(planted.adjacency, create_using=nx.DiGraph)
    for node, values in graph.nodes.items():
        values |= {HOSTILE: f"{node % 3} {HOSTILE}", "remark": f"{SECRET} {node}"}
        if node % 2:
            values["name"] = f"Ünï {node} {HOSTILE}"
    graph.name = f"</title>{HOSTILE}"
    network = dc.as_network(nx.relabel_nodes(graph, lambda node: HUGE + node))
    result = dc.harvest(network).renamed(0, HOSTILE)
    path = dc.grow(network, result[1].terminals[0])
    zoomed = ViewState(community=result[1], tab="selected", zoom=Zoom(Window(0, 30, 0, 20)))
    scenes = [
        Scene(HOSTILE, replace(zoomed, aspect="neighbours")),
        Scene("The replay", replay=True, singly=1),
        Scene("A path", ViewState(tab="path", path=PathStep(path[3], 3)), first_step=2),
        Scene("Values", ViewState(tab="categories", attribute=HOSTILE, coloured=True)),
        Scene("A node", ViewState(tab="node", node=699)),
    ]
    return with_scenes(result, scenes), path


def data_in(page):
    """The JSON of a written page."""
    whole = gzip.decompress(base64.b64decode(re.search('id="data">([^<]*)<', page)[1]))
    return json.loads(whole[4 : 4 + int.from_bytes(whole[:4], "little")])
