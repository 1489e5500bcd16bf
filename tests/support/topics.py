"""A network of planted topics, whose titles tell the topics too."""

from dataclasses import replace

import numpy as np
import pandas as pd

import dircomm_core as dc


def titled_topics(nodes=600, edges=1500, topics=4, inside=0.7, weighted=False):
    """Node i has the topic i % `topics`, and three of its title's six words are that topic's."""
    random = np.random.default_rng(0)
    sources, targets = random.integers(nodes, size=(2, edges))
    targets += (random.random(edges) < inside) * (sources % topics - targets % topics)
    weights = 1 + random.poisson(4 * (sources % topics == targets % topics)) * weighted
    matrix = np.zeros((nodes, nodes))
    matrix[sources, targets] = weights
    words = random.integers(20, size=(nodes, 6))
    words[:, :3] += 20 * (1 + np.arange(nodes) % topics)[:, None]
    letters = str.maketrans("0123456789", "bcdfghjklm")
    titles = [" ".join(f"wo{word}" for word in row).translate(letters) for row in words]
    return with_attributes(dc.as_network(matrix), title=titles)


def with_attributes(network, **columns):
    return replace(network, attributes=pd.DataFrame(columns, network.labels))
