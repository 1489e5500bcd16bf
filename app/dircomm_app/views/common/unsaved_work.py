"""What a visitor would lose by leaving a network, so that the page can ask first."""

from dircomm_app.state.workspace import Workspace
from dircomm_core.model.harvest.counting import communities_in_words
from dircomm_core.model.network.report import counted


def loss(workspace: Workspace, depth: int = 0) -> str:
    """The work made by hand at this depth of the breadcrumb and inside it, in words, or nothing."""
    levels = [*workspace.outer[depth:], workspace.work]
    kept, scenes = sum(len(each.kept) for each in levels), sum(len(each.scenes) for each in levels)
    named = any(name is not None for each in levels for _, name in each.names)
    parts = [f"{communities_in_words(kept)} that you kept"] if kept else []
    parts += [f"your talk of {counted(scenes, 'scene')}"] if scenes else []
    return " and ".join([*parts, "the names that you gave"] if named else parts)
