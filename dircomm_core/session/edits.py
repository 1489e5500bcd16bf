"""All that a user has made by hand, and the history through which Undo and Redo move."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.counting import communities_in_words
from dircomm_core.model.harvest.hierarchy import Hierarchy, carried_levels
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.report import counted
from dircomm_core.session.following import shared_share
from dircomm_core.session.names import Names, unrefined_names, with_counterparts, with_names
from dircomm_core.session.scene import Scene

MOST_UNDONE = 200


@dataclass(frozen=True, eq=False)
class Edits:
    """Each refers to members, so it can be applied to any harvest of the network.

    Attributes:
        kept: The communities that were kept by hand, oldest first.
        names: The names that were given.
        scenes: The talk. Each scene is pinned.
    """

    kept: tuple[Community, ...] = ()
    names: Names = ()
    scenes: tuple[Scene, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.kept or self.scenes or any(name for _, name in self.names))

    def naming(self, community: Community, name: str | None) -> "Edits":
        """With this name in place of the one that the community has, or has taken over."""
        old = community.internal.given_name
        others = (
            (each, text)
            for each, text in self.names
            if each != community and not (text == old and shared_share(each, community) > 0)
        )
        return replace(self, names=(*others, (community, name)))

    def applied_to(self, found: Harvest, *, refined: bool = True) -> Harvest:
        """A harvest, after or before its refinement, with the kept communities and the names."""
        if (before := found.unrefined) is None or not self.names:
            return self._at_each_level(found if refined or before is None else before)
        after = self._at_each_level(found)
        names = unrefined_names(self.names, before, after)
        if refined:
            return after.internal.replace(unrefined=with_names(before, names))
        return with_names(_with_kept(before, self.kept), names)

    def _at_each_level(self, found: Harvest) -> Harvest:
        names = with_counterparts(self.names, found, found.unrefined)
        if found.internal.other_levels is None:
            return with_names(_with_kept(found, self.kept), names)
        levels = carried_levels(found)
        held = Hierarchy(tuple(_with_kept(each, self.kept) for each in levels), levels.position)
        return with_names(held.internal.as_harvest(), names)

    def made_since(self, earlier: "Edits") -> "Tally":
        """How much of this `earlier` lacks."""
        removed = len(earlier.kept) > len(self.kept) or len(earlier.scenes) > len(self.scenes)
        kept = sum(each not in earlier.kept for each in self.kept)
        # A file has a name once for each level that shows it.
        names = len({pair[1] for pair in self.names if pair not in earlier.names} - {None})
        scenes = sum(each not in earlier.scenes for each in self.scenes)
        cleared = any(name and (each, name) not in self.names for each, name in earlier.names)
        return Tally(kept, names, scenes, removed or cleared or self.scenes != earlier.scenes)


class Tally(NamedTuple):
    """Counts of edits, to tell a user what they have made or would lose."""

    kept: int = 0
    names: int = 0
    scenes: int = 0
    other: bool = False  # whether anything was removed or reordered

    @classmethod
    def of_all(cls, tallies: Sequence["Tally"]) -> "Tally":
        kept, names, scenes, other = (sum(each[at] for each in tallies) for at in range(4))
        return cls(kept, names, scenes, bool(other))

    def in_words(self) -> str:
        """Such as "1 kept community, 2 names and 3 scenes". Empty if there is nothing."""
        parts = [
            self.kept and communities_in_words(self.kept).replace(" ", " kept "),
            self.names and counted(self.names, "name"),
            self.scenes and counted(self.scenes, "scene"),
        ]
        *others, last = [each for each in parts if each] or ["your changes" * self.other]
        return f"{', '.join(others)} and {last}" if others else last


class Change(NamedTuple):
    """A step of the history."""

    words: str  # what was done, such as "delete scene 2"
    edits: Edits  # what Undo or Redo brings back


@dataclass(frozen=True, eq=False)
class History:
    """The edits in force, with those before them and those that were undone, the nearest last."""

    edits: Edits = Edits()
    done: tuple[Change, ...] = ()
    undone: tuple[Change, ...] = ()

    def after(self, words: str, edits: Edits) -> "History":
        return History(edits, (*self.done[1 - MOST_UNDONE :], Change(words, self.edits)))

    def undo(self) -> "History":
        if not self.done:
            return self
        words, edits = self.done[-1]
        return History(edits, self.done[:-1], (*self.undone, Change(words, self.edits)))

    def redo(self) -> "History":
        if not self.undone:
            return self
        words, edits = self.undone[-1]
        return History(edits, (*self.done, Change(words, self.edits)), self.undone[:-1])

    def with_marks(self, marked: Callable[[Community], Community]) -> "History":
        """With each kept community as `marked` returns it. A test against chance is no edit."""

        def of(edits: Edits) -> Edits:
            return replace(edits, kept=tuple(map(marked, edits.kept))) if edits.kept else edits

        done, undone = (
            tuple(Change(words, of(edits)) for words, edits in changes)
            for changes in (self.done, self.undone)
        )
        return History(of(self.edits), done, undone)


def _with_kept(found: Harvest, kept: Sequence[Community]) -> Harvest:
    """The hand-kept communities first, as in `harvest(keep=...)`, and then the automatic ones."""
    if [each for each in found if each.kind == "kept"] == list(kept):
        fresh = iter(kept)  # they have the latest marks
        held = (
            next(fresh).internal.copy_with(new_edges=each.new_edges)
            if each.kind == "kept"
            else each
            for each in found
        )
        return found.internal.replace(communities=tuple(held)) if kept else found
    automatic = [each for each in found if each.kind != "kept" and each not in kept]
    if found.unrefined is None:  # the new order is not the one in which they grew
        automatic = [found.internal.with_route(each) for each in automatic]
    return found.internal.holding([*kept, *automatic])
