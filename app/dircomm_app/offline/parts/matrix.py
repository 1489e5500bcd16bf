"""The data of the matrix: its words, its blocks' labels and its colours."""

from typing import Any

from dircomm_app.offline.contents import Contents
from dircomm_app.views.matrix.captions import harvest_words, step_words
from dircomm_app.views.matrix.frames import HarvestMatrix, StepMatrix
from dircomm_core.pictures.geometry import raster
from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.pictures.geometry.shading import palette_of


def matrix(contents: Contents) -> dict[str, Any]:
    harvests = []
    for display, held in zip(contents.displays, contents.held, strict=True):
        words = harvest_words(display, contents.options.meaning)
        if contents.is_sampled:
            share = len(contents.edges.sources) / contents.edges.total
            percent = float(f"{100 * share:.2g}")
            words["caption"][0] = (
                f"This file holds a random sample of about {percent:g}% of the edges."
            )
        subject = HarvestMatrix("harvest", display)
        labels = dict(zip(held, subject.labels(held), strict=True))
        harvests.append({"words": words, "labels": labels, "details": subject.details()})
    return {
        "harvests": harvests,
        "paths": [
            [_step(StepMatrix(measured, step), place) for step in range(len(measured.path))]
            for place, measured in enumerate(contents.paths)
        ],
        "limits": raster.LIMITS,
        "palettes": {
            name: {
                "harvest": palette_of(palette.matrix_colours, palette.surface).ravel(),
                "path": palette_of(palette.path_colours, palette.surface).ravel(),
            }
            for name, palette in THEMES.items()
        },
    }


def _step(subject: StepMatrix, identity: int) -> dict[str, Any]:
    layout = subject.measured.layout.step(subject.step)
    return {
        "words": step_words(subject.measured, subject.step),
        "extent": layout.whole.shape,
        "blocks": [{"index": 0, "window": layout.block(0), **subject.labels([0])[0]}],
        "more": {"older": layout.older, **subject.details(), "path": identity},
    }
