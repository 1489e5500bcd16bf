"""`dircomm serve`, but the harvest of "endless.csv" waits to be stopped once it has a find."""

import sys

import dircomm_core as dc
from dircomm_core.cli.main import main

harvest = dc.harvest


def waiting(network, progress=None, stop=None, **settings):
    def report(news):
        progress(news)
        if news.found and network.name == "endless.csv":
            stop.wait()

    return harvest(network, progress=progress and report, stop=stop, **settings)


dc.harvest = waiting
sys.exit(main(["serve", "--port", "0", *sys.argv[1:]]))
