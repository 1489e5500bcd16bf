"""What to call a community where its nodes have only numbers."""

import re

from dircomm_core.community.model import Community
from dircomm_core.insight.attributes import dominant_values, usable_attributes
from dircomm_core.insight.categories import MISSING, categories_of

_TELLING_SHARE = 1 / 3


def caption(community: Community) -> str:
    """Its name; but if that is a list of bare numbers, the finest category that marks it."""
    if community._given_name is not None or not _is_numbers(community.name):
        return community.name
    network = community.network
    for attribute in reversed(usable_attributes(network)):
        if not categories_of(network, attribute).ordered:
            value, share = dominant_values([community], attribute).iloc[0]
            if value != MISSING and share >= _TELLING_SHARE:
                return f"{attribute} {value}" if _is_numbers(value) else _leaf(value)
    return community.name


def _is_numbers(text: str) -> bool:
    return re.fullmatch(r"[\d, .-]*", text) is not None


def _leaf(value: str) -> str:
    """The last part of a category such as Science/Machine_Learning, in words."""
    leaf = value.rstrip("/").rpartition("/")[2]
    return " ".join((leaf if len(leaf) > 2 else value).replace("_", " ").split()) or value
