"""Puts the parts of a bash translation in order: the user's own code where the eye lands, and the helpers apart."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from dialects.bash.emitting import installer
from dialects.code.writing.quoting import comment, function, paragraphs
from dialects.emitting import library
from dialects.emitting.config import Config

_ALL_OF_TRUNCATION = {"margin", "right-cut", "marks", "wide", "lines", "glitches", "tabs"}


@dataclass
class Program:
    config: Config
    preamble: list[str] = field(default_factory=list)  # what must run before any of the code is read
    definitions: list[list[str]] = field(default_factory=list)  # the user's functions, and those that they call
    opening: list[str] = field(default_factory=list)
    load: list[str] = field(default_factory=list)  # the user's code that runs once
    setting: list[str] = field(default_factory=list)  # the assignments of the prompts
    hooks: list[list[str]] = field(default_factory=list)
    installing: list[str] = field(default_factory=list)
    features: set[str] = field(default_factory=set)
    fallbacks: Callable[[bool], list[str]] = lambda _: []
    wrapper: str = ""  # what the user's code must run under
    quietly: str = ""
    calls_at_load: bool = False
    wraps_load: bool = False

    def helpers(self, *blocks: list[str]) -> list[str]:
        text, features = paragraphs(*blocks), self.features
        if "truncation" in features and re.search(r"_ptrans_(expand|percent)\b", text):
            features = features | _ALL_OF_TRUNCATION
        if re.search(r"_ptrans_(truncate|column|tabs)\b", text):
            features = features | {"marks", "lines"}
        if re.search(r"_ptrans_column\b", text):
            features = features | {"wide"}
        return library.needed_by(text, "bash", features)

    def needs_bash_4(self, *blocks: list[str]) -> bool:
        return installer.needs_bash_4(paragraphs(*blocks, self.helpers(*blocks)))

    def text(self) -> str:
        substitutes = self.config.built or any(re.search(r"(?<!\\)\$[^' ]|\\\\|`", line) for line in self.setting)
        opening = ["shopt -s promptvars"] * bool(substitutes) + self.opening
        if not (
            self.opening
            or self.preamble
            or self.definitions
            or self.load
            or self.hooks
            or self.config.is_prompt_file
            or self.helpers(self.setting)
        ):
            return paragraphs(opening + self.setting)
        at_load = [self.load, *self.definitions * self.calls_at_load]
        definitions, setting, ending = self.definitions, [*opening, *self.load, *self.setting], self.installing
        is_put_off = bool(self.load) and bool(self.wraps_load or self.quietly or self.needs_bash_4(*at_load))
        if is_put_off:
            call = f"{self.wrapper * self.wraps_load}_ptrans_load{self.quietly}"
            call = installer.if_new_enough(call) if self.needs_bash_4(*at_load, [call]) else call
            definitions, setting = [*definitions, function("_ptrans_load", self.load)], opening
            ending = [call, *self.setting, *ending]
        own = [*definitions, setting, *self.hooks]
        helpers = self.helpers(*own, ending)
        if self.needs_bash_4(*own, ending[: len(ending) - len(self.installing)]):
            may_call = not (self.wrapper or self.needs_bash_4(*self.definitions))
            ending = ending + installer.for_older_bash(self.fallbacks(may_call), bool(self.hooks))
        if self.config.is_prompt_file and not self.hooks:
            ending = [*ending, f"{installer.NO_HOOK}  # ends the hook of a prompt file that was loaded earlier"]
        helpers = ["# Helpers", "", *helpers] if helpers else []
        come_first = not is_put_off and self.helpers(*at_load)
        blocks = [helpers, ["# The prompt"], *own] if come_first else [*own, helpers]
        return paragraphs(comment(self.config.heading), self.preamble, *blocks, ending)
