"""The server as a team meets it: the first command, logins, origins, limits and failures."""

import json

from playwright.sync_api import expect

from tests.browser.driving import dircomm_serve, running

SERVE = "from dircomm_core.cli.main import main; main(['serve', 'toy', '--port', '0'])"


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
    users.write_text(json.dumps({"<i>ann": "one", "bob": "two"}))
    with dircomm_serve("toy", "--login", users) as url:
        screen = visit(f"{url}?network=fans")
        log_in(screen, "<i>ann", "two")
        expect(screen.alert).to_contain_text("Invalid")
        log_in(screen, "<i>ann", "one")
        screen.harvested("Fans and stars").upload("hers.csv", "a,x\nb,x\nc,y\n")
        address = screen.harvested("hers.csv").page.url
        expect(screen.page.locator("#account")).to_contain_text("<i>ann")

        other_tab = visit(f"{url}logout", beside=screen)
        expect(screen.button("Log in")).to_be_visible()
        other_tab.page.close()
        log_in(screen, "bob", "two")
        screen.harvested("Toy food web").page.goto(address)
        expect(screen.harvested("Toy food web").page.get_by_role("note")).to_contain_text("user")

        screen.page.get_by_role("link", name="Log out").click()
        log_in(screen, "<i>ann", "one")
        screen.harvested("Toy food web").page.goto(address)
        screen.harvested("hers.csv")
        users.unlink()
        screen.page.reload()
        log_in(screen, "bob", str(users))
        expect(screen.alert).to_contain_text("Invalid")


def test_a_page_under_an_unknown_name_says_what_to_do(visit):
    with dircomm_serve("toy", "--origin", "http://Lab.localhost/") as url:
        visit(url.replace("localhost", "lab.localhost")).harvested("Toy food web").close()
        refused = visit(url.replace("localhost", "other.localhost"))
        expect(refused.page.get_by_text("--origin other.localhost:")).to_be_visible()
        refused.close()
        refused.faults.clear()  # the browser logs the refusal too


def test_a_page_past_the_limit_says_so(visit):
    limit = "from dircomm_app.shell import limits; limits.PAGES = limits.Limit(1, 1); "
    with running("-c", limit + SERVE) as url:
        first = visit(url).harvested("Toy food web")
        second = visit(url)
        expect(second.alert).to_contain_text("its limit")
        first.close()


def test_a_page_that_cannot_be_built_shows_in_the_terminal(visit):
    fault, printed = "from dircomm_app.shell import page; page.page_of = lambda _: 1 / 0; ", []
    with running("-c", fault + SERVE, printed=printed) as url:
        screen = visit(url)
        expect(screen.alert).to_contain_text("terminal shows the cause")
        assert "ZeroDivisionError" not in screen.page.content()
    assert "ZeroDivisionError" in printed[0]


def test_a_login_guards_the_page(visit, blocks_file):
    with dircomm_serve(blocks_file, "--login", "open sesame") as url:
        screen = visit(url)
        for password in ("wrong", "open sesame"):
            screen.page.get_by_label("Name").fill("visitor")
            screen.page.get_by_label("Password").fill(password)
            screen.button("Log in").click()
            if password == "wrong":
                expect(screen.alert).to_contain_text("Invalid")
        expect(screen.title).to_have_text("blocks.csv")
        screen.close()
