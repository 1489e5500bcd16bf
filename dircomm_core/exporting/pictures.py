"""Figures, the animation and the report as files. Each imports Matplotlib only when called."""

from typing import BinaryIO

from dircomm_core.exporting.options import Options
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.following import arrow_of


def write_matrix(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.matrix import matrix_figure

    view = options.view
    matrix_figure(
        result,
        view.theme,
        None if view.zoom is None else view.zoom.window,
        edges=options.window_edges(result.network),
        span=options.span,
        selected=view.context_in(result).selected,
        node=view.node,
    ).write(file, kind)


def write_scatter(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.scatter import scatter_figure

    view = options.view
    attribute, selected = (
        view.attribute if view.coloured else None,
        view.context_in(result).selected,
    )
    figure = scatter_figure(result, attribute, view.theme, options.compared, selected=selected)
    figure.write(file, kind)


def write_timeline(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.timeline import timeline_figure

    view = options.view
    timeline_figure(
        result,
        view.date_attribute,
        view.period_length,
        view.theme,
        lanes=view.lanes,
        span=options.span,
        selected=view.context_in(result).selected,
    ).write(file, kind)


def write_map(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.map import map_figure

    view = options.view
    map_figure(
        result,
        view.theme,
        zoom=view.map_zoom,
        edges=options.window_edges(result.network),
        span=options.span,
        selected=view.context_in(result).selected,
        arrow=arrow_of(view.flow, result),
    ).write(file, kind)


def write_categories(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.categories import categories_figure

    view = options.view
    categories_figure(result, view.attribute, view.theme, view.category_role).write(file, kind)


def write_path(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.path import PathPicture, path_to_show, write_animation

    view, path = options.view, path_to_show(result) if options.path is None else options.path
    if kind == "gif":
        write_animation(path, file, view.theme)
    else:
        step = path.best_index if view.path is None else view.path.step
        PathPicture(path, view.theme).draw(step, window=view.path_zoom).write(file, kind)


def write_report(result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static import report

    view = options.view
    report.write_report(
        result, file, view.attribute, view.theme, view.date_attribute, view.period_length
    )
