"""Who gets in, and under which names."""

import json
import time
from types import SimpleNamespace

import pytest
from bokeh.server.util import check_allowlist

import dircomm_core as dc
from dircomm_app.shell.catalogue import catalogue_from
from dircomm_app.shell.login import LIFETIME_SECONDS, Logins
from dircomm_app.shell.origins import allowed_origins
from dircomm_app.shell.passwords import VARIABLE, SharedPassword, passwords_from
from dircomm_app.shell.visits import Visits
from dircomm_core.cli.main import main
from tests.support.workspaces import on_loop, settled


@pytest.fixture
def users(tmp_path):
    (tmp_path / "users.json").write_text(json.dumps({"ann": "é1", "bob": "two"}))
    return tmp_path / "users.json"


@pytest.mark.parametrize(
    "value",
    [
        *("", "  ", "users.json", "Users.JSON", "users.jsno", "users.json.bak", "users.txt"),
        *("./users", "/etc/dircomm/users", "~/users", "secrets/users", r"C:\lab\users", "."),
    ],
)
def test_a_doubtful_login_does_not_start(value, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["serve", "missing.csv", "--login", value]) == 2
    message = capsys.readouterr().err
    assert ("--login" in message or "users' file" in message) and "missing.csv" not in message


@pytest.mark.parametrize(
    "content", ["", "{", "{}", "[]", '"x"', '{"a": ""}', '{"a": 1}', '{"a ": "x"}', "null"]
)
def test_a_broken_users_file_is_refused(content, users):
    users.write_text(content)
    with pytest.raises(dc.InputError, match=r"users\.json"):
        passwords_from(str(users))


@pytest.mark.parametrize("password", ["secret", "correct.horse", "p@ss/w0rd!", "v1.2", "a b é"])
def test_a_plain_password_works(password):
    logins = Logins(passwords_from(password), 1, print)
    assert logins.log_in("anyone", password) and not logins.log_in("anyone", password + "x")


def test_the_password_can_come_from_the_environment(monkeypatch):
    assert passwords_from(None) is None
    monkeypatch.setenv(VARIABLE, "looks/like.json")
    assert passwords_from(None) == SharedPassword("looks/like.json")
    monkeypatch.setenv(VARIABLE, "")
    with pytest.raises(dc.InputError, match=VARIABLE):
        passwords_from(None)


def test_a_users_file_that_vanishes_lets_nobody_in(users, caplog):
    logins = Logins(passwords_from(str(users)), 1, print)
    assert not logins.log_in("ann", "two") and not logins.log_in("cy", "two")
    cookies = {logins.cookie: logins.log_in("ann", "é1")}
    assert logins.user_of(cookies).name == "ann"
    users.unlink()
    assert not any(logins.log_in("ann", each) for each in ("é1", str(users), users.name, ""))
    assert logins.user_of(cookies) is None and "users.json" in caplog.text


def test_a_login_ends_with_its_entry_or_its_time(users, monkeypatch):
    ended = []
    logins = Logins(passwords_from(str(users)), 1, ended.append)
    tokens = logins.log_in("ann", "é1"), logins.log_in("bob", "two")
    ann, bob = (logins.user_of({logins.cookie: token}).login for token in tokens)

    def ended_after(*contents):
        for content in contents:
            users.write_text(content)
            logins.end_lapsed()
        return ended

    whole, changed = users.read_text(), json.dumps({"ann": "new", "bob": "two"})
    assert ended_after("", whole, "", whole) == []  # caught while it is saved
    assert ended_after(changed, changed) == [ann]
    later = time.monotonic() + LIFETIME_SECONDS + 1
    monkeypatch.setattr("dircomm_app.shell.login.time", SimpleNamespace(monotonic=lambda: later))
    assert ended_after(whole, whole) == [ann, bob]


@pytest.mark.parametrize("is_shared", [False, True])
@on_loop
async def test_work_belongs_to_its_user(is_shared, users):
    visits, catalogue = Visits(), catalogue_from(("toy",))
    logins = Logins(passwords_from("two" if is_shared else str(users)), 1, visits.log_out)

    async def visit_as(name, password, *work, browser="b"):
        token = logins.log_in(name, password)
        user = logins.user_of({logins.cookie: token})
        visit = await settled(visits.arrive(catalogue, {"work": [*work]}, browser * 22, user))
        assert not visit.logged_out
        logins.log_out(token)
        assert visit.logged_out and logins.user_of({logins.cookie: token}) is None
        return visit

    bobs = await visit_as("bob", "two")
    assert await visit_as("ann", "two" if is_shared else "é1", bobs.token) is not bobs
    assert await settled(visits.arrive(catalogue, {"work": [bobs.token]}, "b" * 22)) is not bobs
    assert await visit_as("bob", "two", bobs.token) is bobs
    # Under a shared password anyone can type "bob", so there it takes his browser too.
    assert (await visit_as("bob", "two", bobs.token, browser="c") is bobs) != is_shared


@pytest.mark.parametrize(
    ("typed", "origin"),
    [
        ("lab-server", "lab-server:5006"),
        ("lab-server", "lab-server"),
        ("Lab-Server:5006", "lab-server:5006"),
        ("http://Lab-Server:8080/app?x=1", "lab-server:8080"),
        ("https://lab.example.org/", "lab.example.org"),
        ("lab.example.org:443", "lab.example.org"),
        ("a, b:81", "b:81"),
        ("*.example.org", "lab.example.org:5006"),
        ("*", "any:1"),
        ("[fd00::1]:81", "[fd00::1]:81"),
        ("fd00::1", "[fd00::1]:5006"),
        ("bücher.example", "xn--bcher-kva.example:5006"),
    ],
)
def test_an_origin_is_taken_as_people_type_it(typed, origin):
    allowed = allowed_origins([typed], 5006)
    assert check_allowlist(origin, allowed)
    assert typed == "*" or not check_allowlist("elsewhere:5006", allowed)


@pytest.mark.parametrize("typed", ["", "lab:port", "http://", "lab:99999", "[::1", "a<b"])
def test_an_origin_that_is_none_is_named(typed, capsys):
    assert main(["serve", "missing.csv", "--origin", typed]) == 2
    assert "--origin" in capsys.readouterr().err
