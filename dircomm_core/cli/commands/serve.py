"""Open the app: watch a harvest in the browser, and explore its communities.

Without FILE it opens on an example. Only this machine can reach it, unless --address says so.
"""

import argparse
import pkgutil

from dircomm_core.cli.inputs.flags import add_autosave_argument, add_input_arguments
from dircomm_core.method import precompiling


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, optional=True)
    group = parser.add_argument_group("serving")
    group.add_argument(
        "--port", type=_port, default=5006, help="5006 by default; 0 is any free one"
    )
    group.add_argument(
        "--address", default="127.0.0.1", help="where to listen; 0.0.0.0 is everywhere"
    )
    group.add_argument(
        "--origin",
        "--allow-websocket-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a further name or URL under which browsers reach the server; can be repeated",
    )
    group.add_argument(
        "--login",
        "--basic-auth",
        metavar="PASSWORD|FILE",
        help="ask for this password, or for a user and password from a JSON file; "
        "the variable DIRCOMM_PASSWORD keeps a password off the command line",
    )
    add_autosave_argument(group)
    group.add_argument("--show", action="store_true", help="open the page in a browser")


def run(arguments: argparse.Namespace) -> None:
    precompiling.start()
    # By name, because the library itself imports no UI package.
    pkgutil.resolve_name("dircomm_app.shell.server:serve")(arguments)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)
