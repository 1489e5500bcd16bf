"""What goes into a page, settled before anything is written."""

from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_app.offline import holding
from dircomm_app.offline.shown import Shown
from dircomm_app.views.common.breakdowns import ROLES, value_text
from dircomm_app.views.common.wording import value_words
from dircomm_core.analysis.describe import has_works, node_titles, usable_attributes
from dircomm_core.analysis.describe.members import Part, ranked_members
from dircomm_core.analysis.time.dating import has_dates
from dircomm_core.analysis.time.history import Periods
from dircomm_core.exporting.options import Options
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.pictures.geometry.palette import checked_theme
from dircomm_core.pictures.geometry.timeline import drawable_periods, usable_periods
from dircomm_core.session.display import Display

PARTS: tuple[Part, ...] = (*ROLES, "both")


class Contents(Shown):
    """What a page can show, and how much of each thing it holds.

    Attributes:
        held: For each display, the positions of the communities that the page describes.
        calendars: The periods that it opens on, and those of its scenes. None without dates.
        path_edges: For each path, edges of its own, or None if the network's are all held.
    """

    def __init__(self, result: dc.Harvest, options: Options) -> None:
        self.theme = checked_theme(options.view.theme)
        super().__init__(result, options)
        self.options = options
        self.held = [
            holding.held_communities(each.result, self.shown_in(each)) for each in self.displays
        ]
        self.attributes = self._attributes()
        self.calendars = self._calendars()
        self.edges = holding.all_edges(self.network)
        self.path_edges = [
            holding.edges_in(each.layout.step(len(each.path) - 1), 0.5 / len(self.paths))
            if self.is_sampled
            else None
            for each in self.paths
        ]
        edges = [self.edges, *filter(None, self.path_edges)]
        self.numbers = holding.Numbering(self.network, self._named(), edges)

    @property
    def is_sampled(self) -> bool:
        return len(self.edges.sources) < self.edges.total

    def shared(self) -> dict[str, Any]:
        """The data that several parts use: see `runtime/page.js`."""
        numbers = self.numbers
        return {
            "theme": self.theme,
            "nodes": self._nodes(),
            "edges": numbers.edges(self.edges),
            "harvests": [
                {
                    "axes": numbers.axes(display.layout),
                    "held": held,
                    "listed": display.listed.index.intersection(held).tolist(),
                    "names": {index: display.result[index].name for index in held},
                    "members": {index: self._members(display.result[index]) for index in held},
                }
                for display, held in zip(self.displays, self.held, strict=True)
            ],
            "paths": [
                {
                    "axes": numbers.axes(measured.layout.step(len(measured.path) - 1)),
                    "edges": edges and numbers.edges(edges),
                    "points": measured.points.to_dict("records"),
                }
                for measured, edges in zip(self.paths, self.path_edges, strict=True)
            ],
        }

    def shown_in(self, display: Display) -> list[int]:
        """The positions of the communities that the first view and the scenes select."""
        views = (
            each.prepared.view for each in self.views if self.displays[each.display] is display
        )
        chosen = (view.context_in(display.result).selected for view in views)
        return [index for index in chosen if index is not None]

    def _attributes(self) -> list[str]:
        """Only the chosen one and those of the scenes, since others may be private."""
        first = self.options.view.attribute
        if first is None:
            first = next(iter(usable_attributes(self.network)), None)
        else:
            categories_of(self.network, first)  # refuses a wrong name
        known = self.network.attributes.columns
        names = [first, *(scene.view.attribute for scene in self.scenes)]
        return list(dict.fromkeys(name for name in names if name is not None and name in known))

    def _calendars(self) -> list[Periods]:
        date, period = self.options.view.date_attribute, self.options.view.period_length
        if date is None and period is None and not has_dates(self.network):
            return []
        views = (scene.view for scene in self.scenes)
        found = [usable_periods(self.network, v.date_attribute, v.period_length) for v in views]
        return list(
            dict.fromkeys([drawable_periods(self.network, date, period), *filter(None, found)])
        )

    def _named(self) -> Any:
        count = self.network.node_count
        seeds = [seed % count for measured in self.paths for seed in measured.path.internal.seeds]
        chosen = [node for each in self.views if (node := each.prepared.view.node) is not None]
        communities = [candidate for measured in self.paths for candidate in measured.path]
        for display, held in zip(self.displays, self.held, strict=True):
            communities += [display.result[index] for index in held]
        lists = (each.internal.leading(role) for each in communities for role in ROLES)
        return holding.named_nodes(self.network, [*seeds, *chosen], lists)

    def _nodes(self) -> dict[str, Any]:
        network, named = self.network, self.numbers.named
        sent, received = np.diff(network.internal.graph.offsets).reshape(2, -1)[:, named]
        titles = node_titles(network, named) if has_works(network) else None
        return {
            "names": _cut(network.internal.display_names(named)),
            "titles": titles and _cut(titles),
            "order": self.numbers.nodes,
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
        """For each part, its size and its named members, the leading first."""
        parts: dict[str, Any] = {}
        for part in PARTS:
            nodes, measures = ranked_members(community, part, slice(None))
            kept = self.numbers.is_named(nodes)
            parts[part] = {
                "total": len(nodes),
                "nodes": self.numbers.of[nodes[kept]],
                "strengths": measures["strength"][kept].astype(float).round(3),
                "merits": measures["merit"][kept].round(3) if part == "source" else None,
                # Rounded up, since a small share is not none.
                "shares": np.ceil(measures["share"][kept] * 10_000).astype(int),
            }
        return parts


def _cut(names: list[str]) -> list[str]:
    return [name[: holding.LONGEST_NAME] for name in names]
