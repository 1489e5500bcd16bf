"""The interactive page, which is made of the app's own scripts."""

import logging
import pkgutil
from typing import Any, BinaryIO

from dircomm_core.exporting.options import Options
from dircomm_core.model.harvest.result import Harvest

_log = logging.getLogger("dircomm")


def planned_page(result: Harvest, options: Options) -> Any:
    # By name, because the app builds on the library. That package loads no Panel.
    return pkgutil.resolve_name("dircomm_app.offline.page:Page")(result, options)


def write_page(result: Harvest, file: BinaryIO, options: Options) -> None:
    page = planned_page(result, options)
    # As a warning, it shows even where logging is not set up.
    (options.announce or _log.warning)(" ".join(page.notice))
    page.write(file)
