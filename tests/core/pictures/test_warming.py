"""HoloViews' first plot imports colour maps, which a second plot beside it would trip over."""

import runpy
import threading

from dircomm_core.pictures.live import warming
from dircomm_core.pictures.live.backend import holoviews


def test_a_second_thread_waits_for_the_first_plot_and_builds_none(monkeypatch):
    warm_up = runpy.run_path(warming.__file__)["warm_up"]  # a copy that has not run yet
    second, builders = threading.Thread(target=warm_up), []

    def render(*_, **__):
        builders.append(threading.current_thread())
        if len(builders) == 1:
            second.start()
            second.join(0.2)

    monkeypatch.setattr(holoviews(), "render", render)
    warm_up()
    second.join()
    assert builders == [threading.current_thread()]
