"""The old place of `dialects.code.analysis.usage`."""

from dialects.code.analysis.usage import Usage, usage_in_texts, usage_of

__all__ = ["Usage", "usage_in_texts", "usage_of"]
