"""`dircomm serve`, but the harvest of "endless.csv" waits to be stopped once it has a find.

A page that has gone is noticed sooner, and /census says what the server holds.
"""

import gc
import sys
import threading
from functools import partial

import psutil
from tornado.web import RequestHandler

import dircomm_core as dc
from dircomm_app import page, presence, server
from dircomm_app.state.workspace import Workspace
from dircomm_core.cli.main import main

harvest = dc.harvest


def waiting(network, progress=None, stop=None, **settings):
    def report(news):
        progress(news)
        if news.found and network.name == "endless.csv":
            stop.wait()

    return harvest(network, progress=progress and report, stop=stop, **settings)


class Census(RequestHandler):
    def get(self):
        gc.collect()
        self.write(
            {
                "threads": [each.name for each in threading.enumerate()],
                "workspaces": sum(type(each) is Workspace for each in gc.get_objects()),
                "visits": len(page.visits),
                "held": len(page.visits._held),
                "bytes": psutil.Process().memory_info().rss,
            }
        )


dc.harvest = waiting
presence.GRACE_SECONDS = 1
server.get_server = partial(server.get_server, extra_patterns=[("/census", Census)])
sys.exit(main(["serve", "--port", "0", *sys.argv[1:]]))
