"""What tcsh's start-up files mean: its special aliases, and the variables that change how a prompt is read."""

from __future__ import annotations

import re
from collections.abc import Collection
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.reading.meaning import with_meaning
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Config, Event
from dialects.plan.loading import Loading
from dialects.plan.startup import Kept, Startup, Values
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report, Span
from dialects.tcsh.code import steps as csh
from dialects.tcsh.code.aliases import AFTER_CD, SET_TITLE
from dialects.tcsh.code.writer import Writer
from dialects.tcsh.profile import PROFILE
from dialects.tcsh.prompt.parser import SETTINGS
from dialects.tcsh.startup.listing import LISTING

_SETS_PROMPT = re.compile(r"(?m)^[^#\n]*\bset\s+r?prompt\s*=")


class _Rules(Startup):
    options = frozenset({"promptvars"})  # `%$name` reads a variable whenever the prompt is shown
    about_prompt = r"prompt|cmd\b|\b(goto|then|else|switch)\b"
    listing = LISTING
    history_escape = r"%h|!"
    hook_functions = MappingProxyType(
        {
            "periodic": Event.PROMPT,
            "precmd": Event.PROMPT,
            SET_TITLE: Event.PROMPT,
            "cwdcmd": Event.FOLDER,
            AFTER_CD: Event.FOLDER,
            "postcmd": Event.COMMAND,
        }
    )

    def settings(self, options: Collection[str], values: Values) -> ir.Settings:
        known = ((name, values.get(name)) for name in SETTINGS)
        return ir.Settings(variables=tuple((name, value) for name, value in known if isinstance(value, str)))

    def missing(self, loading: Loading, path: str, span: Span) -> None:
        if _SETS_PROMPT.search(span.source.text, span.end):
            message = (
                f"{path} is not there, so tcsh stops here; the translation has the prompt that is set further down"
            )
            loading.report.add("no-counterpart", Level.APPROXIMATED, message, span)

    def written(self, kept: Kept) -> str:
        """Nothing, if it takes more than ptrans can write in csh."""
        hooks = {
            event: tuple(hook.statement for hook in kept.hooks if hook.event is event) for event in csh.SPECIAL_ALIASES
        }
        load = [code.Statement(code.assignment(name, value)) for name, value in kept.settings.variables]
        load += kept.code
        for role, (prompt, variables) in kept.prompts.items():
            load += [*variables, code.Statement(code.assignment(PROFILE.variable(role) or "", prompt.source.text))]
        config = with_meaning(Config("tcsh", {}, (), load=tuple(load), hooks=hooks))
        writer = Writer(Survey(config), csh.Names("saved_"), lambda _: [], report := Report())
        writer.values.own = {*PROFILE.variables, *SETTINGS}
        lines, steps = writer.completed(
            writer.top(config.load),
            {event: writer.top(block, sees_status=True) for event, block in config.hooks.items()},
        )
        lines += [line for alias in csh.special_aliases(steps, writer.names) for line in alias]
        return "" if report.diagnostics else "\n".join(lines)


STARTUP: Startup = _Rules()
