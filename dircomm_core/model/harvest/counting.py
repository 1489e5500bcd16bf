"""The one way to count a harvest's communities, for the page, the files and the commands."""

from collections.abc import Sequence

from dircomm_core.model.community.model import Community
from dircomm_core.model.network.report import counted

_FEW_COMPONENTS = 10


def listed_positions(found: Sequence[Community]) -> list[int]:
    """Return the positions of the communities that lists show.

    Small whole components are left out, unless there are few of them or nothing else. A harvest
    that was asked for a count leaves out even a few, since they are no part of that count.
    """
    others = [index for index, each in enumerate(found) if each.kind != "component"]
    settings = getattr(found, "settings", None)
    few = _FEW_COMPONENTS if settings is None or settings.communities is None else 0
    return others if 0 < len(others) < len(found) - few else list(range(len(found)))


def communities_in_words(count: int) -> str:
    return "1 community" if count == 1 else f"{count:,} communities"


def count_in_words(found: Sequence[Community]) -> str:
    """Such as "172 communities and 2,568 small isolated groups"."""
    listed = len(listed_positions(found))
    small = len(found) - listed
    words = communities_in_words(listed)
    return f"{words} and {counted(small, 'small isolated group')}" if small else words
