"""Is a community real? Its stability, and how it compares with chance."""

from dircomm_core.analysis.checks.assessment.assessing import assess, verdict

__all__ = ["assess", "verdict"]
