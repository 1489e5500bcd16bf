"""The way from the library to the explorer."""

import pkgutil
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.hierarchy import Hierarchy, chosen_level
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.convert import as_network
from dircomm_core.pictures.geometry.palette import checked_theme

_LEAST_HEIGHT = 560


def explore(result_or_network: Any, *, theme: str = "light", height: int = 720) -> Any:
    """The live explorer. It shows in a notebook, and fits in any Panel layout.

    Its `harvest`, `selection`, `path`, `step` and `theme` follow the screen, and can be set.
    `harvest` is the level on screen, and `hierarchy(explorer.harvest)` gives all of them.
    `community` is the selected community, and `wait()` returns once a harvest has ended.

    Args:
        result_or_network: A harvest or a hierarchy to show; or a network, or anything that
            `as_network` takes, which is then harvested in the background.
        theme: `"light"` or `"dark"`.
        height: In pixels. It takes the width that it is given.

    Example:
        >>> import dircomm_core as dc
        >>> explorer = dc.explore(dc.example("toy")).wait()
        >>> explorer.selection = 1
        >>> explorer.community == explorer.harvest[1]
        True
    """
    checked_theme(theme)
    if type(height) is not int or height < _LEAST_HEIGHT:
        raise InputError(f"height is a number of pixels from {_LEAST_HEIGHT} on, not {height!r}.")
    is_result = isinstance(result_or_network, Harvest | Hierarchy)
    opened = chosen_level(result_or_network) if is_result else as_network(result_or_network)
    from dircomm_core.pictures.live.backend import prepare_notebook

    prepare_notebook()
    # By name, because the app builds on the library.
    return pkgutil.resolve_name("dircomm_app.explorer:Explorer").of(opened, theme, height=height)
