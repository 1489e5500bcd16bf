"""What goes into a page, settled before anything is written."""

from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_app.offline import holding
from dircomm_app.state.display import Display
from dircomm_app.state.trail import Trail
from dircomm_app.views.common.breakdowns import ROLES, value_text
from dircomm_app.views.common.wording import value_words
from dircomm_core.exporting.options import Options
from dircomm_core.figures.path import path_to_show
from dircomm_core.insight import has_works, node_titles, usable_attributes
from dircomm_core.insight.categories import categories_of
from dircomm_core.insight.members import Part, ranked_members
from dircomm_core.layout.palette import checked_theme

PARTS: tuple[Part, ...] = (*ROLES, "both")


class Contents:
    """The lists `displays` and `trails` start with what the page opens on. Scenes add the rest.

    Attributes:
        held: For each display, the positions of the communities that the page describes.
        scene_trails: For each scene, the position of its path in `trails`, or None.
        trail_edges: For each trail, edges of its own, or None if the network's are all held.
    """

    def __init__(self, result: dc.Harvest, options: Options) -> None:
        self.result, self.network, self.options = result, result.network, options
        self.theme, self.scenes = checked_theme(options.theme), result.internal.scenes
        self.displays = [Display.of(result)]
        if result.unrefined is not None and any(s.replay or not s.refined for s in self.scenes):
            self.displays.append(Display.of(result.unrefined))
        self.held = [
            holding.held_communities(each.result, self.shown_in(each)) for each in self.displays
        ]
        self.attributes = self._attributes()
        self.trails = self._first_trail()
        self.scene_trails = [self._add_trail(scene.path()) for scene in self.scenes]
        self.edges = holding.all_edges(self.network)
        self.trail_edges = [
            holding.edges_in(each.layout.step(len(each.path) - 1), 0.5 / len(self.trails))
            if self.is_sampled
            else None
            for each in self.trails
        ]
        edges = [self.edges, *filter(None, self.trail_edges)]
        self.numbers = holding.Numbering(self.network, self._named(), edges)

    @property
    def is_sampled(self) -> bool:
        return len(self.edges.sources) < self.edges.total

    def shared(self) -> dict[str, Any]:
        """The data that several parts use: see `runtime/page.js`."""
        numbers = self.numbers
        return {
            "theme": self.theme,
            "start": {"step": self.trails[0].start if self.trails else 0},
            "nodes": self._nodes(),
            "edges": numbers.edges(self.edges),
            "harvests": [
                {
                    "axes": numbers.axes(display.layout),
                    "held": held,
                    "names": {index: display.result[index].name for index in held},
                    "members": {index: self._members(display.result[index]) for index in held},
                }
                for display, held in zip(self.displays, self.held, strict=True)
            ],
            "paths": [
                {
                    "axes": numbers.axes(trail.layout.step(len(trail.path) - 1)),
                    "edges": edges and numbers.edges(edges),
                }
                for trail, edges in zip(self.trails, self.trail_edges, strict=True)
            ],
        }

    def shown_in(self, display: Display) -> list[int]:
        """The positions of the communities that scenes select."""
        placed = (scene.placed_in(display.result).selected for scene in self.scenes)
        return [index for index in placed if index is not None]

    def _attributes(self) -> list[str]:
        """Only the chosen one and those of the scenes, since others may be private."""
        first = self.options.attribute
        if first is None:
            first = next(iter(usable_attributes(self.network)), None)
        else:
            categories_of(self.network, first)  # refuses a wrong name
        known = self.network.attributes.columns
        names = [first, *(scene.attribute for scene in self.scenes)]
        return list(dict.fromkeys(name for name in names if name is not None and name in known))

    def _first_trail(self) -> list[Trail]:
        path = self.options.path
        if path is None:
            return [Trail.of(path_to_show(self.result))] if len(self.result) else []
        if not isinstance(path, dc.Path):
            raise dc.InputError(f"Give a path from grow or path_of, not a {type(path).__name__}.")
        if path.network is not self.network:
            raise dc.InputError("The path is of another network. Grow it in result.network.")
        return [Trail.of(path, self.options.step)]

    def _add_trail(self, path: dc.Path | None) -> int | None:
        if path is None:
            return None
        for place, trail in enumerate(self.trails):
            if list(trail.path) == list(path) and trail.path.internal.seeds == path.internal.seeds:
                return place
        self.trails.append(Trail.of(path))
        return len(self.trails) - 1

    def _named(self) -> Any:
        count = self.network.node_count
        seeds = [seed % count for trail in self.trails for seed in trail.path.internal.seeds]
        chosen = [scene.node for scene in self.scenes if scene.node is not None]
        communities = [candidate for trail in self.trails for candidate in trail.path]
        for display, held in zip(self.displays, self.held, strict=True):
            communities += [display.result[index] for index in held]
        lists = (each.internal.ranked(role)[0] for each in communities for role in ROLES)
        return holding.named_nodes(self.network, [*seeds, *chosen], lists)

    def _nodes(self) -> dict[str, Any]:
        network, named = self.network, self.numbers.named
        sent, received = np.diff(network.internal.graph.offsets).reshape(2, -1)[:, named]
        titles = node_titles(network, named) if has_works(network) else None
        return {
            "names": _cut(network.internal.display_names(named)),
            "titles": titles and _cut(titles),
            "sent": sent,
            "received": received,
            "attributes": [self._attribute(name) for name in self.attributes],
        }

    def _attribute(self, name: str) -> dict[str, Any]:
        values = self.network.attributes[name].array.take(self.numbers.named)
        codes, texts = pd.factorize(pd.Series([value_text(each) or None for each in values]))
        words = [(text, value_words(name, text)) for text in texts]
        return {"name": name, "codes": codes, "values": words}

    def _members(self, community: dc.Community) -> dict[str, Any]:
        """For each part, its size and its named members, strongest first."""
        parts = {}
        for part in PARTS:
            nodes, strengths, shares = ranked_members(community, part, slice(None))
            kept = self.numbers.is_named(nodes)
            parts[part] = {
                "total": len(nodes),
                "nodes": self.numbers.of[nodes[kept]],
                "strengths": strengths[kept].astype(float).round(3),
                "shares": np.ceil(shares[kept] * 10_000).astype(int),  # a small one is not none
            }
        return parts


def _cut(names: list[str]) -> list[str]:
    return [name[: holding.LONGEST_NAME] for name in names]
