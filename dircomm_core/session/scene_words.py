"""What a scene shows, in a few words."""

import numpy as np

from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.analysis.time.periods import Span
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.following import successor
from dircomm_core.session.scene import Scene


def scene_in_words(scene: Scene, result: Harvest) -> tuple[str, bool]:
    """The words, and whether its community is gone from `result`, a harvest with its levels."""
    view, network = scene.view, result.network
    if scene.replay:
        return "The replay", False
    if view.path is not None and (origin := view.path.candidate.internal.origin) is not None:
        [seed] = network.internal.display_names(np.array(origin.seeds[:1]) % network.node_count)
        return f"The path of {seed}", False
    level, subject, is_gone = scene.level_of(result), "", False
    if view.community is not None and view.community.kind == "kept" and view.community in result:
        subject = result[result.index(view.community)].name  # it is in every form of the harvest
    elif view.community is not None:
        position = successor(view.community, level)
        subject, is_gone = (
            ("One community", True) if position is None else (level[position].name, False)
        )
    if view.flow is not None and view.tab == "flows":
        ends = (successor(end, level) for end in view.flow)
        subject = " → ".join("a region" if at is None else level[at].name for at in ends)
    if view.node is not None and view.tab == "node":
        [subject] = network.internal.display_names(np.array([view.node]))
    notes = [
        f"{view.panel.title()} of {subject or count_in_words(level).partition(' and ')[0]}",
        view.time_window and str(Span.parse(view.time_window)),
        view.panel == "timeline" and view.lanes and f"{view.lanes} rows",
        view.tab == "flows" and view.flow is None and view.listing,
        view.tab == "categories" and f"by {view.attribute or 'category'}",
        view.coloured and "coloured scatters",
        view.comparison and f"beside {METHODS[view.comparison]}",
        not view.refined and "as harvested",
        (view.map_zoom if view.panel == "map" else view.zoom) and "zoomed",
    ]
    return ", ".join(each for each in notes if each), is_gone
