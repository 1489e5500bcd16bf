"""`dircomm serve`, but the harvest of "endless.csv" waits to be stopped once it has a find.

A page that has gone is noticed sooner, and /census says what the server holds.
"""

import gc
import sys
import threading
import weakref
from functools import partial

import psutil
from tornado.web import RequestHandler

import dircomm_core as dc
from dircomm_app.shell import departure, page, server
from dircomm_app.state.workspace import Workspace
from dircomm_core.cli.main import main
from dircomm_core.pictures.live.warming import warm_up

harvest, set_up = dc.harvest, Workspace.__init__
# Not gc.get_objects(): it takes hold of the tuples that other threads are still building.
workspaces = weakref.WeakSet()


def counted(workspace, *arguments, **options):
    set_up(workspace, *arguments, **options)
    workspaces.add(workspace)


def waiting(network, progress=None, stop=None, **settings):
    def report(news):
        progress(news)
        if news.found and network.name == "endless.csv":
            stop.wait()

    return harvest(network, progress=progress and report, stop=stop, **settings)


def is_pooled(thread):
    """Bokeh's own pools grow to a fixed size, and stay."""
    return thread.name.startswith(("asyncio", "bokeh"))


class Census(RequestHandler):
    def get(self):
        gc.collect()
        self.write(
            {
                "threads": [each.name for each in threading.enumerate() if not is_pooled(each)],
                "workspaces": len(workspaces),
                "visits": len(page.visits),
                "held": len(page.visits._held),
                "bytes": psutil.Process().memory_info().rss,
            }
        )


dc.harvest, Workspace.__init__ = waiting, counted
departure.GRACE_SECONDS = 1
server.get_server = partial(server.get_server, extra_patterns=[("/census", Census)])
warm_up()  # the server then freezes HoloViews too, which each collection would otherwise walk
sys.exit(main(["serve", "--port", "0", *sys.argv[1:]]))
