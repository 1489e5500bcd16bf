"""Other methods of finding communities, for comparison with the harvest."""

from dircomm_core.analysis.checks.comparison.methods import METHODS, compare

__all__ = ["METHODS", "compare"]
