"""What a visitor would lose by leaving a network, so that the page can ask first."""

from dircomm_app.state.workspace import Workspace
from dircomm_core.harvesting.counting import communities_in_words


def loss(workspace: Workspace, depth: int = 0) -> str:
    """The work made by hand at this depth of the breadcrumb and inside it, in words, or nothing."""
    levels = [(each.kept, each.names) for each in workspace.outer[depth:]]
    levels.append((workspace.work.kept, workspace.work.names))
    kept = sum(len(each) for each, _ in levels)
    named = any(name is not None for _, names in levels for _, name in names)
    parts = [f"{communities_in_words(kept)} that you kept"] if kept else []
    return " and ".join([*parts, "the names that you gave"] if named else parts)
