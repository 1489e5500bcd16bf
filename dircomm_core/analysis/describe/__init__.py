"""Questions about a harvest: who is in a community, what they share, and whom they point at.

Nodes are given by their number, their position in `network.labels`; communities by their index in
the harvest, counted from 0.
"""

from dircomm_core.analysis.describe.attributes import (
    category_table,
    enrichment,
    value_groups,
)
from dircomm_core.analysis.describe.connections import closest, flows, inside, node_communities
from dircomm_core.analysis.describe.finding import resolve, search
from dircomm_core.analysis.describe.members import member_count, member_page, node_table
from dircomm_core.analysis.describe.works import has_works, node_titles, profile
from dircomm_core.model.attributes.grouping import usable_attributes
from dircomm_core.model.naming.wording import in_words

__all__ = [
    "category_table",
    "closest",
    "enrichment",
    "flows",
    "has_works",
    "in_words",
    "inside",
    "member_count",
    "member_page",
    "node_communities",
    "node_table",
    "node_titles",
    "profile",
    "resolve",
    "search",
    "usable_attributes",
    "value_groups",
]
