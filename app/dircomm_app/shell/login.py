"""Logging in and out. Panel's own login takes a users' file that is missing as the password."""

import logging
import secrets
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import jinja2
from tornado.httputil import url_concat
from tornado.web import RequestHandler

from dircomm_app.shell.origins import Gate
from dircomm_app.shell.passwords import Lookup, Passwords, SharedPassword, same_password
from dircomm_app.shell.visit import User
from dircomm_core.errors import InputError

TEMPLATES = Path(__file__).with_name("templates")
LIFETIME_SECONDS = 24 * 3600
CHECK_SECONDS = 2  # between two calls of `end_lapsed`
_MOST_LOGINS = 10_000
_log = logging.getLogger(__name__)


class _Login(NamedTuple):
    user: User
    password: str
    ends: float

    def holds(self, password_of: Lookup) -> bool:
        return time.monotonic() <= self.ends and _accepts(
            password_of, self.user.name, self.password
        )


def _accepts(password_of: Lookup, name: str, password: str) -> bool:
    wanted = password_of(name)
    return wanted is not None and same_password(password, wanted)


class Logins(Gate):
    """The logins in force, each under a random cookie. They end with the server."""

    def __init__(self, passwords: Passwords, port: int, on_logout: Callable[[str], object]) -> None:
        self.cookie = f"dircomm-login-{port}"  # a browser sends its cookies to every port
        self._passwords, self._on_logout = passwords, on_logout
        self._logins: dict[str, _Login] = {}
        self._lapsed: set[str] = set()
        super().__init__()

    def log_in(self, name: str, password: str) -> str | None:
        """The value of a new cookie, or None."""
        if not name or not _accepts(self._lookup(), name, password):
            return None
        token, login = secrets.token_urlsafe(32), secrets.token_urlsafe(16)
        # Under a shared password anyone can type any name, so limits count for the one login.
        key = login if isinstance(self._passwords, SharedPassword) else name
        realm = "" if isinstance(self._passwords, SharedPassword) else str(self._passwords.path)
        ends = time.monotonic() + LIFETIME_SECONDS
        self._logins[token] = _Login(User(name, key, login, realm), password, ends)
        if len(self._logins) > _MOST_LOGINS:
            self.log_out(next(iter(self._logins)))
        return token

    def log_out(self, token: str) -> None:
        if (login := self._logins.pop(token, None)) is not None:
            self._on_logout(login.user.login)

    def user_of(self, cookies: Mapping[str, str]) -> User | None:
        login = self._logins.get(cookies.get(self.cookie, ""))
        return login.user if login is not None and login.holds(self._lookup()) else None

    def end_lapsed(self) -> None:
        """Log out those whose time is over, or whose entry in the users' file has changed.

        A login ends at the second call that finds it so: the file is empty while it is saved.
        """
        if not self._logins:
            return
        password_of, before = self._lookup(), self._lapsed
        self._lapsed = {key for key, each in self._logins.items() if not each.holds(password_of)}
        for token in self._lapsed & before:
            self.log_out(token)

    def _lookup(self) -> Lookup:
        try:
            return self._passwords.lookup()
        except InputError as error:
            _log.error("%s Nobody can log in until it is mended.", error)
            return lambda _: None

    def name_of(self, handler: RequestHandler) -> str | None:
        user = self.user_of({self.cookie: handler.get_cookie(self.cookie) or ""})
        return None if user is None else user.name

    @property
    def logout_url(self) -> str:
        return "/logout"

    @property
    def login_handler(self) -> type[RequestHandler]:
        return type("LogIn", (_LogIn,), {"logins": self})

    @property
    def logout_handler(self) -> type[RequestHandler]:
        return type("LogOut", (_LogOut,), {"logins": self})


class _Form(RequestHandler):
    logins: Logins

    def show(self, message: str) -> None:
        form = jinja2.Template((TEMPLATES / "login.html").read_text("utf-8"), autoescape=True)
        self.set_header("Cache-Control", "no-store")
        self.write(form.render(message=message, view=self.view()))

    def view(self) -> str:
        """The query of the link that led here. Only that is kept, so it leads to no other site."""
        query = self.get_argument("next", "").partition("?")[2]
        return f"?{query}" if query and query.isascii() and query.isprintable() else ""

    def end_login(self) -> None:
        self.logins.log_out(self.get_cookie(self.logins.cookie) or "")


class _LogIn(_Form):
    def get(self) -> None:
        self.show("Invalid name or password." if self.get_argument("error", "") else "")

    def post(self) -> None:
        password = self.get_argument("password", "", strip=False)
        token = self.logins.log_in(self.get_argument("username", ""), password)
        if token is None:
            return self.redirect(url_concat("login", {"error": "1", "next": self.view()}))
        self.end_login()
        self.set_cookie(self.logins.cookie, token, expires_days=1, httponly=True, samesite="Lax")
        self.redirect(f"./{self.view()}")


class _LogOut(_Form):
    def get(self) -> None:
        self.end_login()
        self.clear_cookie(self.logins.cookie)
        self.show("You are logged out.")
