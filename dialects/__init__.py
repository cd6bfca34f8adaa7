"""What all shells share, and one folder for each. These functions give the parts of a shell's folder by its name."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, cast

from dialects.plan.vocabulary import Vocabulary
from dialects.registry import ENGINES as ENGINES
from dialects.registry import NAMES as NAMES
from dialects.registry import SEGMENT_DIALECT as SEGMENT_DIALECT
from dialects.registry import engine as engine
from dialects.registry import engine_reader as engine_reader
from dialects.registry import module
from dialects.registry import reader as reader
from dialects.registry import semantics as semantics
from dialects.registry import usual_target as usual_target

if TYPE_CHECKING:
    from dialects.plan.checks import Checks
    from dialects.plan.fragment import FragmentRules
    from dialects.plan.modules import Emitter, Parser, Settings, StandIns
    from dialects.plan.profile import Profile
    from dialects.plan.startup import Startup
    from dialects.segments.engine import Host, Sketch, Themes


def profile(dialect: str) -> Profile:
    return cast("Profile", module(dialect, "profile").PROFILE)


def checks(dialect: str) -> Checks:
    return cast("Checks", module(dialect, "checks").CHECKS)


def parser(dialect: str) -> Parser:
    return cast("Parser", module(dialect, "prompt.parser"))


def fragment_rules(dialect: str) -> FragmentRules:
    return cast("FragmentRules", module(dialect, "prompt.fragment").RULES)


def emitter(dialect: str) -> Emitter:
    return cast("Emitter", module(dialect, "emitting.emitter"))


def startup(dialect: str) -> Startup:
    return cast("Startup", module(dialect, "startup.rules").STARTUP)


def settings(dialect: str) -> Settings:
    return cast("Settings", module(dialect, "startup.settings"))


def stand_ins(dialect: str) -> StandIns:
    return cast("StandIns", module(dialect, "stand_ins"))


def themes(dialect: str) -> Themes:
    return cast("Themes", module(dialect, "startup.themes"))


def segment_host(dialect: str) -> Host:
    return cast("Host", module(dialect, "segments.host"))


def segment_sketch() -> Sketch:
    return cast("Sketch", module(SEGMENT_DIALECT, "segments.sketch"))


@cache
def vocabulary() -> Vocabulary:
    """That of all shells together."""
    each = (module(dialect, "vocabulary").VOCABULARY for dialect in NAMES)
    return Vocabulary(*(sum(words, ()) for words in zip(*each, strict=True)))
