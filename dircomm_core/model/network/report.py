"""What happened to the input on its way to a network."""

from dataclasses import dataclass

UNDIRECTED_NOTE = "The network is undirected: each edge counts in both directions."


def share_in_words(share: float) -> str:
    """A whole percentage, which is 100% only for all and 0% only for none."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


@dataclass(frozen=True)
class Report:
    """Counts of all that was merged or dropped, and notes on how the input was read."""

    rows: int = 0
    self_loops: int = 0
    self_loops_kept: bool = False
    repeats: int = 0
    repeats_summed: bool = True
    zero_weights: int = 0
    notes: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        """The report as plain sentences."""
        counts = [
            (self.self_loops, "self-loop", "kept" if self.self_loops_kept else "dropped"),
            (
                self.repeats,
                "repeated edge",
                "merged, weights added up" if self.repeats_summed else "merged, counted once",
            ),
            (self.zero_weights, "zero-weight edge", "dropped"),
        ]
        changes = [f"{counted(count, thing)} {fate}." for count, thing, fate in counts if count]
        return [*self.notes, *changes]
