"""The server behind `dircomm serve`."""

import argparse
import ipaddress
import signal
import socket
import sys
import threading
import webbrowser

from bokeh.settings import settings as bokeh_settings
from panel.io.server import get_server
from tornado.ioloop import PeriodicCallback

from dircomm_app import warmup
from dircomm_app.shell.catalogue import catalogue_of
from dircomm_app.shell.login import CHECK_SECONDS, Logins
from dircomm_app.shell.origins import Gate, allowed_origins
from dircomm_app.shell.page import open_page, visits
from dircomm_app.shell.passwords import passwords_from
from dircomm_app.state.offer import Catalogue
from dircomm_core.errors import InputError

_HEAD_START_SECONDS = 1.5  # for a browser that opens the page at once, ahead of the warm-up


def serve(arguments: argparse.Namespace) -> None:
    """Serve until interrupted. A wrong flag or an unreadable file is refused before that."""
    passwords_from(arguments.login)
    allowed_origins(arguments.origin, arguments.port)
    catalogue = catalogue_of(arguments)
    if arguments.file is not None:
        next(iter(catalogue.values())).network()
    serve_catalogue(catalogue, arguments)


def serve_catalogue(catalogue: Catalogue, arguments: argparse.Namespace) -> None:
    address, port = arguments.address, arguments.port or free_port(arguments.address)
    everywhere = address in ("0.0.0.0", "::")
    host = "localhost" if everywhere or address == "127.0.0.1" else address
    host = f"[{host}]" if ":" in host else host
    if arguments.no_autosave:
        visits.store = None
    passwords = passwords_from(arguments.login)
    logins = None if passwords is None else Logins(passwords, port, visits.log_out)
    own = [f"{name}:{port}" for name in ("localhost", "127.0.0.1", "[::1]", host)]
    origins = allowed_origins([*own, *arguments.origin], port)
    try:
        server = get_server(
            {"/": lambda: open_page(catalogue, logins)},
            address=address,
            port=port,
            websocket_origin=[each for each in origins if not each.startswith("[")],
            title="dircomm",
            start=False,
            location=False,
            check_unused_sessions_milliseconds=1000,
            # The time that a page has to load its scripts and connect.
            unused_session_lifetime_milliseconds=60_000,
            auth_provider=logins or Gate(),
            include_cookies=[],  # in the page's token
            include_headers=[],
        )
    except OSError as error:
        raise InputError(
            f"Cannot listen on {address}, port {port}: {error.strerror}. Try another --port."
        ) from error
    # The server's own list cannot hold an IPv6 address. This setting can, and goes before it.
    bokeh_settings.allowed_ws_origin.set_value([*origins, *bokeh_settings.allowed_ws_origin()])
    if logins is None and not _is_loopback(address):
        print("Anyone who can reach this address can use the app: see --login.", file=sys.stderr)
    url = f"http://{host}:{port}/"
    server.start()
    if logins is not None:
        PeriodicCallback(logins.end_lapsed, CHECK_SECONDS * 1000).start()
    warmup.start_after(_HEAD_START_SECONDS)
    # An orderly end, between two callbacks, so that temporary files are removed.
    loop = server.io_loop.asyncio_loop  # type: ignore[attr-defined]
    signal.signal(signal.SIGTERM, lambda *_: loop.call_soon_threadsafe(loop.stop))
    print(f"dircomm is at {url} (Ctrl-C ends it)", flush=True)
    if arguments.show:
        # With some browsers, `open` returns only when they are closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.io_loop.start()


def free_port(address: str) -> int:
    with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
        probe.bind((address, 0))
        return int(probe.getsockname()[1])


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"
