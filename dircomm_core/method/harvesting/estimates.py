"""What the refinement estimated, in words for the command line, the report and the app."""

from dircomm_core.model.harvest.result import Harvest


def estimates_in_words(result: Harvest) -> list[str]:
    """One sentence for each estimate. A harvest that was not refined has none."""
    sentences = {
        "tie": _tie(result.tie),
        "weight_power": _power(result.weight_power),
        "resolution": result.resolution and f"The resolution is {result.resolution:.2g}",
    }
    return [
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
