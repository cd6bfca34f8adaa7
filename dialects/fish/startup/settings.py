"""The settings that change what a fish prompt shows. The reader has written its own variables into the code."""

from dialects.plan.adjusting import Adjusting


def adjust(work: Adjusting) -> None:
    work.keep_clock(r"\(date \+", r"\(date \+[^)]*%[-^]?[aAbBcprxX]")
