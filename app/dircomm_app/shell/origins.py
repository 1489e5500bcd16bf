"""The names under which browsers may reach the server, from what people type."""

import re
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import urlsplit

from bokeh.server.auth_provider import AuthProvider
from tornado.web import HTTPError, RequestHandler
from tornado.websocket import WebSocketHandler

from dircomm_app.shell.cookies import set_cookies_aside
from dircomm_core.errors import InputError

_HOST = re.compile(r"[a-z0-9_*.-]+|[0-9a-f:.]+")


class Gate(AuthProvider):
    """Lets everyone in, but connects only pages under an allowed name.

    From 6.6 on, Tornado accepts any name that leads to the server, as a hostile site's own can.
    """

    def name_of(self, handler: RequestHandler) -> str | None:
        return "visitor"

    @property
    def get_user_async(self) -> Callable[[Any], Any]:
        async def admit(handler: RequestHandler) -> str | None:
            origin = handler.request.headers.get("Origin")
            if (
                origin
                and isinstance(handler, WebSocketHandler)
                and not handler.check_origin(origin)
            ):
                raise HTTPError(403)
            set_cookies_aside(handler.request)
            return self.name_of(handler)

        return admit

    @property
    def login_url(self) -> str:
        return "/login"


def allowed_origins(typed: Iterable[str], port: int) -> list[str]:
    """Each name or URL as the `host:port` entries that Bokeh compares a page's address with."""
    names = [name for text in typed for name in re.split(r"[,\s]+", text.strip(", "))]
    return sorted({entry for name in names for entry in _entries(name, port)})


def _entries(name: str, served_port: int) -> list[str]:
    if name == "*":
        return [name]
    is_bare_ipv6 = name.count(":") > 1 and not re.search(r"[\[/]", name)
    url = f"[{name}]" if is_bare_ipv6 else name
    try:
        parts = urlsplit(url if "://" in url else f"//{url}")
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        host = ""
    if not _HOST.fullmatch(host):
        raise InputError(
            f"--origin {name!r} is not a host's name. Give one such as lab-server, "
            "lab-server:8080 or https://lab.example.org."
        )
    # A browser leaves out the ports 80 and 443, and Bokeh reads that as 80.
    ports = {served_port, 80} if port is None else {port, 80 if port == 443 else port}
    return [f"[{host}]:{each}" if ":" in host else f"{host}:{each}" for each in ports]
