"""What the header says of a network and a harvest. It needs no Panel."""

from typing import Any

import dircomm_core as dc
from dircomm_core.model.harvest.counting import communities_in_words
from dircomm_core.model.network.report import share_in_words
from dircomm_core.session.display import Display


def network_facts(network: dc.Network) -> list[str]:
    facts = [f"{network.node_count:,} nodes", f"{network.edge_count:,} edges"]
    if "reciprocity" in vars(network):  # counted in the background
        share = network.reciprocity
        facts.append(f"{share:.{1 if 0 < share < 0.1 else 0}%} reciprocity")
    return facts


def outcome(display: Display) -> dict[str, Any]:
    coverage = display.result.coverage
    text = f"{communities_in_words(len(display.listed))}, {share_in_words(coverage)} of edges"
    return {"status": f"Stopped: {text}" if display.found.stopped else text, "share": coverage}
