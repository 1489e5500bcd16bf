"""The server as a team meets it: the first command, logins, origins, limits and failures."""

import json

from playwright.sync_api import expect

from tests.browser.driving import dircomm_serve, running

# It takes two pages, fails when asked to, and starts a browser that is never closed.
STRAINED = """
import threading, webbrowser
from dircomm_app.shell import limits, page
from dircomm_core.cli.main import main
arrive = page.visits.arrive
page.visits.arrive = lambda *given: 1 / 0 if "fail" in given[1] else arrive(*given)
limits.PAGES = limits.Limit(2, 2)
webbrowser.open = lambda url: print("Opened", url, flush=True) or threading.Event().wait()
main(["serve", "toy", "--port", "0", "--show", "--origin", "http://Lab.localhost/"])
"""


def log_in(screen, name, password):
    screen.page.get_by_label("Name", exact=True).fill(name)
    screen.page.get_by_label("Password").fill(password)
    screen.button("Log in").click()


def test_cora_is_harvested(visit, shared_data):
    cora = shared_data / "networks" / "cora"
    with dircomm_serve(next(cora.glob("out.*")), "--nodes", cora / "nodes.csv") as url:
        screen = visit(url).harvested(next(cora.glob("out.*")).name)
        expect(screen.page.locator("#header")).to_contain_text("91,500 edges")
        assert screen.rows.count() > 10
        screen.close()


def test_work_stays_with_its_user(visit, tmp_path):
    users = tmp_path / "users.json"
    users.write_text(json.dumps({"<i>ann": " one ", "bob": "two"}))
    with dircomm_serve("toy", "--login", users) as url:
        screen = visit(f"{url}?network=fans")
        log_in(screen, "<i>ann", "one")
        expect(screen.alert).to_contain_text("Invalid")
        log_in(screen, "<i>ann", " one ")
        screen.harvested("Fans and stars").upload("hers.csv", "a,x\nb,x\nc,y\n")
        address = screen.harvested("hers.csv").page.url
        expect(screen.page.locator("#account")).to_contain_text("<i>ann")
        assert screen.token()["cookies"] == screen.token()["headers"] == {}

        def log_in_at(address, *credentials):
            screen.button("Log in").wait_for()
            log_in(screen.go(address), *credentials)

        other_tab = visit(f"{url}logout", beside=screen)
        expect(screen.button("Log in")).to_be_visible()
        other_tab.page.close()
        log_in_at(address, "bob", "two")
        expect(screen.harvested("Toy food web").page.get_by_role("note")).to_contain_text("user")

        screen.page.get_by_role("link", name="Log out").click()
        log_in_at(address, "<i>ann", " one ")
        screen.harvested("hers.csv")
        users.write_text(json.dumps({"bob": "two"}))
        expect(screen.button("Log in")).to_be_visible()
        users.unlink()
        log_in(screen, "bob", str(users))
        expect(screen.alert).to_contain_text("Invalid")


def test_a_page_that_is_refused_says_why(visit):
    printed = []
    with running("-c", STRAINED, printed=printed) as url:
        screen = visit(f"{url}?fail=1")
        expect(screen.alert).to_contain_text("terminal shows the cause")
        assert "ZeroDivisionError" not in screen.page.content()

        known = visit(url.replace("localhost", "lab.localhost"))
        expect(known.title).to_have_text("Toy food web")
        unknown = visit(url.replace("localhost", "other.localhost"))
        expect(unknown.page.get_by_text("--origin other.localhost:")).to_be_visible()
        expect(screen.go(url).alert).to_contain_text("its limit")
        for each in (screen, known, unknown):
            each.close()
        unknown.faults.clear()  # the browser logs the refusal too
    assert f"Opened {url}" in printed[0]
    assert printed[0].count("Traceback") == 1 and "ZeroDivisionError" in printed[0]
