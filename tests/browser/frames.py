"""Comparing the offline page's matrix with the one that the server draws."""

import base64
import io
import json
import threading

import numpy as np
from PIL import Image

from dircomm_app.views.matrix.frames import FrameRequest, draw
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.geometry.palette import LIGHT


def pixels_of(url):
    picture = Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2])))
    return np.asarray(picture.convert("RGBA"), int)


def assert_as_in_the_app(screen, subject, palette=LIGHT):
    """The frame on the canvas is the one that the server would draw."""
    screen.settle()
    shown = screen.drawn("({...drawn, picture: null, camera: null})")
    zoom = shown["zoom"] and Window(*shown["zoom"])
    size = screen.drawn(
        "drawn.zoom ? drawn.camera.box(drawn.zoom).slice(2).reverse() : drawn.camera.stage"
    )
    frame = draw(FrameRequest(subject, zoom, tuple(map(int, size)), palette), threading.Event())
    frame = json.loads(json.dumps(frame))
    ours, theirs = pixels_of(shown["image"]), pixels_of(frame.pop("image"))
    assert np.array_equal(ours, theirs)
    frame.pop("path", None)  # only an identity
    assert {key: shown[key] for key in frame} == frame
    return theirs
