"""What `view_scatter` returns."""

from typing import Any

from dircomm_core.analysis.describe import value_groups
from dircomm_core.method.harvesting.estimates import beside_commonality
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import shortened
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS, Palette
from dircomm_core.pictures.live import points
from dircomm_core.pictures.live.backend import layers_of, prepare_notebook
from dircomm_core.pictures.live.linking import link, link_key
from dircomm_core.pictures.live.style import add_legend, paint

_SIDE, _LEGEND_WIDTH = 330, 140  # pixels
_LONGEST_VALUE = 24


def scatter_view(result: Harvest, attribute: str | None, palette: Palette) -> Any:
    listed, groups, words = listed_positions(result), None, {}
    if attribute is not None:
        categories_of(result.network, attribute)  # refuses a wrong name even with no community
        values, groups = value_groups([result[at] for at in listed], attribute, len(GROUP_COLOURS))
        words = {**dict(zip(GROUP_COLOURS, values, strict=False)), palette.unharvested: "Other"}
    prepare_notebook()
    layers = {
        "chance": points.columns_of(result.chance),
        "comparison": points.columns_of(None),
        "harvest": points.columns_of(
            points.in_colour(result.to_frame().iloc[listed], groups, palette)
        ),
        "selected": points.columns_of(None),
    }
    key, styles = link_key(result), points.looks(palette, grouped=groups is not None)

    entries = [
        (shortened(text, _LONGEST_VALUE), "circle", colour)
        for colour, text in words.items()
        if colour in layers["harvest"]["colour"]
    ]
    if len(layers["chance"]["size"]):
        entries.append(("Shuffled network", "x", palette.chance))

    def plot(measure: str, legend: list[tuple[str, str, str]]) -> Any:
        def finish(figure: Any) -> None:
            drawn = layers_of(figure)
            paint(figure, palette, palette.surface)
            link(figure, key, drawn["harvest"], drawn["selected"])
            add_legend(figure, legend, palette)
            if measure == "commonality" and (tie := beside_commonality(result)):
                figure.yaxis.axis_label = f"{points.MEASURES[measure]} ({tie})"

        box = {"width": _SIDE + _LEGEND_WIDTH * bool(legend), "height": _SIDE}
        return points.points_overlay(
            measure, layers, styles, finish, legend_position="right", **box
        )

    return plot("conductance", []) + plot("commonality", entries)
