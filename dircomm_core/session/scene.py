"""One view of a harvest, with its caption."""

from dataclasses import dataclass, field, replace

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.view_state import ViewState

LONGEST_CAPTION = 200  # characters: two lines of large type
MOST_SCENES = 200


@dataclass(frozen=True)
class Scene:
    """A view to show in a talk.

    Attributes:
        caption: Plain text, never markup.
        view: What is on screen at its end.
        first_step: Where its path starts, to grow one step a click. None shows only the last.
        replay: Whether it is the replay: no block, then `singly` blocks of the unrefined harvest
            one by one, then all of them, and then the refinement.
    """

    caption: str = ""
    view: ViewState = field(default_factory=ViewState)
    first_step: int | None = None
    replay: bool = False
    singly: int = 5

    @property
    def steps(self) -> range:
        """The steps of its path that it shows in turn. Empty without a path."""
        if self.view.path is None:
            return range(0)
        last = self.view.path.step
        return range(last if self.first_step is None else min(self.first_step, last), last + 1)

    def level_of(self, result: Harvest) -> Harvest:
        """The communities that it shows of a harvest with its levels."""
        if not self.view.refined and result.unrefined is not None:
            return result.unrefined
        return result.internal.at_depth(self.view.depth)

    def pinned_to(self, result: Harvest) -> "Scene":
        """Tied to the members that it shows of a harvest with its levels."""
        return replace(self, view=self.view.pinned_to(self.level_of(result)))


def checked_caption(caption: str) -> str:
    """The caption on one line. Raises `InputError` if it is too long."""
    # Half of a surrogate pair, which a browser's limit on length can leave, has no UTF-8.
    words = " ".join(caption.encode(errors="ignore").decode().split())
    if len(words) > LONGEST_CAPTION:
        raise InputError(f"A caption has at most {LONGEST_CAPTION} characters.")
    return words
