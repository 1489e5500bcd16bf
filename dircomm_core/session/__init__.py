"""The scenes of a talk: views of a harvest, each with a caption."""

from dircomm_core.session.scene import LONGEST_CAPTION, MOST_SCENES, Scene

__all__ = ["LONGEST_CAPTION", "MOST_SCENES", "Scene"]
