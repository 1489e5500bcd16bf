"""Whatever plays stops when the speaker clicks on."""

from playwright.sync_api import expect

import dircomm_core as dc
from dircomm_core.session.paths import PathStep
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import with_scenes


def test_a_window_and_a_path_stop_at_the_next_scene(opened):
    result = dc.hierarchy(dc.harvest(dc.example("literature"))).internal.as_harvest()
    path = dc.grow(result.network, result[0].terminals[0])
    window = Scene(view=ViewState(time_window="1990..1993"))
    step = Scene(view=ViewState(tab="path", path=PathStep(path[0], 0)))
    screen = opened(with_scenes(result, [window, window, step]), path=path)
    page, place = screen.page, screen.page.locator("#narrator .place")
    page.clock.install()
    screen.button("Present").click()
    screen.button("Play the window").click()
    page.keyboard.press("PageDown")
    expect(place).to_have_text("2 / 3")
    assert not page.get_by_role("group", name="Level").is_visible()
    page.clock.run_for(2000)
    assert page.locator("#window .words strong").inner_text() == "1990–1993"

    page.keyboard.press("PageDown")
    page.keyboard.press("Escape")
    screen.button("Play").click()
    page.keyboard.press("Shift+F5")  # back to the talk, at the step that is playing
    expect(place).to_have_text("3 / 3")
    page.clock.run_for(2000)
    assert screen.slider.input_value() == "0"


def test_a_replay_stops_at_the_clicker(screen):
    screen.button("Scenes").click()
    screen.button("Replay the harvest").click()
    screen.button("Present").click()
    screen.button("Play the replay").click()
    screen.page.keyboard.press("PageUp")
    assert screen.button("Play the replay").is_visible()
