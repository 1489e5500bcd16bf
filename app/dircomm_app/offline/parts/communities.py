"""The data of the views of communities: an item for each harvest."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.views.common.breakdowns import ROLES, leading, make_up, neighbours
from dircomm_app.views.communities import describing
from dircomm_core.session.display import Display

_BROKEN_DOWN = 150  # communities, as each takes some milliseconds and kilobytes


def table(contents: Contents) -> list[dict[str, Any]]:
    def of(display: Display, held: list[int]) -> dict[str, Any]:
        rows = display.table.iloc[held]
        return {
            **describing.table_heading(display),
            "rows": [describing.table_row(row, display.tells_chance) for row in rows.itertuples()],
            "listed": rows.index.isin(display.listed.index),
            "orders": {
                name: [_order(rows[name], ascending) for ascending in (True, False)]
                for name in describing.COLUMNS
            },
        }

    return list(map(of, contents.displays, contents.held))


def selected(contents: Contents) -> dict[str, Any]:
    def of(display: Display, held: list[int]) -> dict[int, Any]:
        detailed = set(contents.shown_in(display))
        # Not for a harvest that only scenes show.
        if contents.displays.index(display) in (contents.start.display, *contents.levels.values()):
            most = _BROKEN_DOWN // 4 if display.depth else _BROKEN_DOWN
            detailed.update(display.listed["size"].nlargest(most).index)
        return {
            index: {
                "heading": describing.community_heading(display, index),
                "around": describing.around_block(display.layout, index),
                "details": _details(contents, display, index) if index in detailed else None,
            }
            for index in held
        }

    return {
        "aspects": [(name, *words) for name, words in describing.ASPECTS.items()],
        "communities": list(map(of, contents.displays, contents.held)),
    }


def scatters(contents: Contents) -> list[dict[str, Any]]:
    def of(display: Display, held: list[int]) -> dict[str, Any]:
        keys, is_held = describing.chance_keys(display), display.listed.index.isin(held)
        groups = [describing.colour_groups(display, name) for name in contents.attributes]
        chance = display.result.chance if keys else None
        columns = ["size", *describing.MEASURES]
        return {
            "titles": describing.scatter_titles(display),
            "noPhi": describing.has_no_phi(display),
            "keys": keys,
            "trailKeys": describing.TRAIL_KEYS,
            "points": display.table.iloc[held][columns].to_dict("index"),
            "chance": [] if chance is None else chance.reindex(columns=columns).to_dict("records"),
            "groups": [{"legend": legend, "places": places[is_held]} for legend, places in groups],
        }

    return list(map(of, contents.displays, contents.held))


def categories(contents: Contents) -> list[list[dict[str, Any]]]:
    return [
        [
            {role or "all": describing.heat_map(display, name, role) for role in (None, *ROLES)}
            for name in contents.attributes
        ]
        for display in contents.displays
    ]


def _order(values: Any, ascending: bool) -> Any:
    ordered = values.reset_index(drop=True).sort_values(ascending=ascending, kind="stable")
    return ordered.index.to_numpy()


def _details(contents: Contents, display: Display, index: int) -> dict[str, Any]:
    result = display.result
    return {
        "leading": leading(result, index),
        "neighbours": neighbours(result, index),
        "attributes": [make_up(result, index, name) for name in contents.attributes],
    }
