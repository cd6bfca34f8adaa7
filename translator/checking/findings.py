"""What a check comes to."""

from dialects.plan.checks import Examination

__all__ = ["Examination"]
