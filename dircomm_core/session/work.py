"""A user's whole work on one network, and how a harvest carries it into and out of a file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.session.edits import Edits
from dircomm_core.session.names import names_in
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState


@dataclass(frozen=True, eq=False)
class SavedWork:
    """All that is needed to go on with the work on one network.

    In a sequence of these, each is inside a community or a window of time of the one before.

    Attributes:
        found: The automatic harvest. None if it has yet to be made.
        view: Pinned. None is the usual first screen.
        settings: The keywords of the next harvest.
        meaning: In a part of another network, a sentence on which edges it has.
    """

    network: Network
    found: Harvest | None = None
    edits: Edits = field(default_factory=Edits)
    view: ViewState | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    meaning: str = ""


class Attachment(NamedTuple):
    """What a harvest carries besides its communities, which hold the kept ones and the names."""

    edits: Edits = Edits()  # the scenes, and the names whose community it lacks
    view: ViewState | None = None
    inner: tuple[tuple[Harvest, str], ...] = ()  # each harvest inside it, with its meaning


def attachment_of(result: Harvest) -> Attachment:
    attachment = result.internal.attachment
    return attachment if isinstance(attachment, Attachment) else Attachment()


def scenes_of(result: Harvest) -> tuple[Scene, ...]:
    return attachment_of(result).edits.scenes


def with_scenes(result: Harvest, scenes: Iterable[Scene]) -> Harvest:
    """A copy with this talk. A scene that is not pinned yet is pinned to this harvest."""
    attachment = attachment_of(result)
    edits = replace(attachment.edits, scenes=tuple(each.pinned_to(result) for each in scenes))
    return result.internal.replace(attachment=attachment._replace(edits=edits))


def edits_in(result: Harvest) -> Edits:
    """What was made by hand in a harvest."""
    attached, kept = attachment_of(result).edits, (each for each in result if each.kind == "kept")
    return Edits(tuple(kept), (*attached.names, *names_in(result)), attached.scenes)


def works_in(result: Harvest) -> list[SavedWork]:
    """The work that a harvest carries, the outermost first."""
    return [
        SavedWork(
            each.network,
            each if each.internal.attachment is None else each.internal.replace(attachment=None),
            edits_in(each),
            attachment_of(each).view,
            each.settings.internal.changes(),
            meaning,
        )
        for each, meaning in [(result, ""), *attachment_of(result).inner]
    ]


def harvest_of(works: Sequence[SavedWork]) -> Harvest:
    """The outermost harvest with its edits applied, carrying all else. `works_in` reverses this."""
    outermost, *others = works
    inner = tuple((harvest_of([each]), each.meaning) for each in others)
    result = outermost.edits.applied_to(
        Harvest(outermost.network) if outermost.found is None else outermost.found
    )
    given = {name for _, name in names_in(result)} | {None}
    waiting = tuple(pair for pair in outermost.edits.names if pair[1] not in given)
    edits = Edits(names=waiting, scenes=outermost.edits.scenes)
    return result.internal.replace(attachment=Attachment(edits, outermost.view, inner))
