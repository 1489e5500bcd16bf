"""Figures, the animation and the report as files. Each imports Matplotlib only when called."""

from typing import BinaryIO

from dircomm_core.export.options import Options
from dircomm_core.model.harvest.result import Harvest


def write_matrix(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.matrix import matrix_figure

    matrix_figure(result, options.theme, options.window).write(file, kind)


def write_scatter(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.scatter import scatter_figure

    scatter_figure(result, options.attribute, options.theme, options.comparison).write(file, kind)


def write_timeline(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.timeline import timeline_figure

    timeline_figure(result, options.date, options.period, options.theme).write(file, kind)


def write_map(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.map import map_figure

    map_figure(result, options.theme).write(file, kind)


def write_categories(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.categories import categories_figure

    categories_figure(result, options.attribute, options.theme, options.role).write(file, kind)


def write_path(kind: str, result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static.path import PathPicture, path_to_show, write_animation

    path = path_to_show(result) if options.path is None else options.path
    if kind == "gif":
        write_animation(path, file, options.theme)
    else:
        step = path.best_index if options.step is None else options.step
        window = None if options.path is None else options.window
        PathPicture(path, options.theme).draw(step, window=window).write(file, kind)


def write_report(result: Harvest, file: BinaryIO, options: Options) -> None:
    from dircomm_core.pictures.static import report

    report.write_report(
        result, file, options.attribute, options.theme, options.date, options.period
    )
