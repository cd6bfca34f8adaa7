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
class Layout:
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
        opening = ["shopt -s promptvars", *self.opening] if substitutes else self.opening
        has_code = any((self.opening, self.preamble, self.definitions, self.load, self.hooks))
        if not (has_code or self.config.is_prompt_file or self.helpers(self.setting)):
            return paragraphs(opening + self.setting)
        at_load = [self.load, *self.definitions] if self.calls_at_load else [self.load]
        if self.load and (self.wraps_load or self.quietly or self.needs_bash_4(*at_load)):
            # The code that runs once waits in a function until the helpers are there.
            own = [*self.definitions, function("_ptrans_load", self.load), opening, *self.hooks]
            start, at_load = [self.loading(at_load), *self.setting], []
        else:
            own, start = [*self.definitions, [*opening, *self.load, *self.setting], *self.hooks], []
        helpers = self.helpers(*own, start, self.installing)
        blocks = library.with_helpers(own, helpers, come_first=bool(self.helpers(*at_load)))
        ending = [*start, *self.installing, *self.closing(self.needs_bash_4(*own, start))]
        return paragraphs(comment(self.config.heading), self.preamble, *blocks, ending)

    def loading(self, at_load: list[list[str]]) -> str:
        call = f"{self.wrapper if self.wraps_load else ''}_ptrans_load{self.quietly}"
        return installer.if_new_enough(call) if self.needs_bash_4(*at_load, [call]) else call

    def closing(self, needs_bash_4: bool) -> list[str]:
        lines = []
        if needs_bash_4:
            may_call = not (self.wrapper or self.needs_bash_4(*self.definitions))
            lines += installer.for_older_bash(self.fallbacks(may_call), bool(self.hooks))
        if self.config.is_prompt_file and not self.hooks:
            lines.append(f"{installer.NO_HOOK}  # ends the hook of a prompt file that was loaded earlier")
        return lines
