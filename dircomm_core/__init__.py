"""Directional communities in directed networks."""

from dircomm_core.errors import InputError

__all__ = ["InputError"]
