"""What the refinement estimated, in words for the command line, the report and the app."""

from dircomm_core.model.harvest.counting import communities_in_words, listed_positions
from dircomm_core.model.harvest.result import Harvest


def estimates_in_words(result: Harvest) -> list[str]:
    """One sentence for each estimate. A harvest that was not refined has none."""
    sentences = {
        "tie": _tie(result.tie),
        "weight_power": _power(result.weight_power),
        "resolution": result.resolution and f"The resolution is {result.resolution:.2g}",
    }
    return steering_in_words(result) + [
        f"{text}{'' if getattr(result.settings, name) is None else ', as you chose'}."
        for name, text in sentences.items()
        if text
    ]


def beside_commonality(result: Harvest | None) -> str:
    """The tie in a few words, since it raises commonality. Empty if there was none."""
    return (
        f"tie {result.tie:.2f} raises it"
        if result is not None and result.tie and result.tie >= 0.005
        else ""
    )


def steering_in_words(result: Harvest) -> list[str]:
    """Sentences on a count that was missed, and on how far the text counted."""
    return [each for each in (missed_count(result), _text(result.text_weight)) if each]


def missed_count(result: Harvest) -> str | None:
    """A sentence if the count is off by over a quarter of the one that was asked for."""
    wanted, count = result.settings.communities, len(listed_positions(result))
    # Only the refinement's own level has a resolution.
    if wanted is None or result.resolution is None or 4 * abs(count - wanted) <= wanted:
        return None
    if count < wanted and (result.settings.max_communities or result.settings.coverage):
        why = "the harvest has a limit, or the network has no more"
    elif not len(result):
        why = "none stands out from the background"
    elif all(each.kind == "component" for each in result):
        why = "the network has only small isolated groups"
    elif count < wanted:
        why = "a finer search gives only tiny ones"
    elif any(each.kind == "kept" for each in result):
        why = "kept communities stay, and so do those that no edge joins"
    else:
        why = "no edge joins some of them"
    return f"Found {communities_in_words(count)}, not about {wanted:,}: {why}."


def _text(weight: float | None) -> str | None:
    if weight is None:
        return None
    if not weight:
        return "The text did not count: it agrees with the edges no better than chance."
    how = "strongly" if weight >= 0.5 else "in part" if weight >= 0.2 else "slightly"
    return f"The text counted as far as it agrees with the edges: {how} ({weight:.2f} of 1)."


def _tie(tie: float | None) -> str | None:
    if not tie:
        return None if tie is None else "A node's two roles are placed independently (tie 0)"
    how = "nearly always" if tie >= 0.9 else "often" if tie >= 0.4 else "sometimes"
    return f"A node's two roles {how} share a community (tie {tie:.2f})"


def _power(power: float | None) -> str | None:
    if power is None:
        return None
    how = "are ignored" if power == 0 else "count in full" if power == 1 else "count in part"
    return f"Weights {how} (power {power:.2g})"
