"""The prompts that were given, ready to be drawn with no shell, whether they came bare or in code."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import dialects
from dialects.emitting.config import MODE, REDRAWS, TYPED, Event
from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Diagnostic, Level, Report, Source, Span
from translator.input.given import Given
from translator.input.parsing import parse
from translator.rendering.renderer import render_with
from translator.rendering.situation import Situation

if TYPE_CHECKING:
    from translator.migration.selecting.selection import Selection
    from translator.migration.setups import Setup


class Preview(NamedTuple):
    """`selection` is the code that the prompts came in. It may build them, differently in each situation."""

    prompts: Mapping[ir.Role, ir.Prompt]
    diagnostics: tuple[Diagnostic, ...]
    selection: Selection | None = None

    def at(self, situation: Situation, run: bool = False) -> tuple[Mapping[ir.Role, ir.Prompt], Situation]:
        """The prompts, and the situation with the variables that the code sets."""
        if not (selection := self.selection):
            return self.prompts, situation
        from translator.rendering.sketching import Trace
        from translator.rendering.substituting import Substituting

        parser, rules = dialects.parser(selection.dialect), dialects.fragment_rules(selection.dialect)

        def drawn(text: str) -> str:
            prompt = parser.parse(Source("", text), selection.settings, ir.Role.MAIN, None)
            return render_with(prompt, replace(situation, variables=outside.variables), None, False, "")

        outside = Substituting(selection.dialect, situation, run, drawn, self._definitions())
        trace = Trace(outside, {name: versions[-1].body for name, versions in selection.functions.items()})
        trace.values |= {name: value for name, value in selection.constants.items() if name not in trace.values}
        prompts = dict(self.prompts)
        with limits.room_to_nest():
            happened = {Event.PROMPT: True, Event.MODE: situation.mode, Event.FINISH: situation.finished}
            events = (event for event in happened if happened[event])
            hooks = ((event, (hook,)) for event in events for kind, hook in selection.hooks if kind is event)
            for event, statements in ((Event.PROMPT, selection.load), *hooks):
                outside.variables["?"] = str(situation.status)
                trace.values[TYPED] = "1"
                trace.values[MODE] = "" if event is Event.PROMPT else situation.mode
                trace.follow(statements)
            tables = {name: value for name, value in trace.values.items() if isinstance(value, dict)}
            for role in selection.built:
                source = Source(role.value, str(trace.values.get(role.value) or ""))
                prompts[role] = parser.parse(source, selection.settings, role, tables)
        for role, finished in ir.WHEN_FINISHED.items():
            if (short := prompts.pop(finished, None)) and situation.finished:
                prompts[role] = short
        own = {name: value for name, value in trace.values.items() if isinstance(value, str)}
        if not rules.has_escapes:  # what stands for a value was the reader's doing
            own |= {name: drawn(value) for name, value in own.items() if rules.escapes in value}
        return prompts, replace(situation, variables={**situation.variables, **own})

    @property
    def redraws(self) -> set[Event]:
        """The events after which the prompt is drawn again."""
        if not self.selection:
            return set()
        found = {event for event, _ in self.selection.hooks if event in REDRAWS}
        return found | {Event.FINISH} if self.selection.loaded.motion.redraws_finished else found

    def drawn(self, situation: Situation, run: bool = False) -> str:
        prompts, situation = self.at(situation, run)
        main = prompts.get(ir.Role.MAIN) or next(iter(prompts.values()))
        return render_with(main, situation, prompts.get(ir.Role.RIGHT), run, self._definitions())

    def _definitions(self) -> str:
        if not self.selection:
            return ""
        from dialects.code.writing.verbatim import verbatim

        return verbatim(self.selection.definitions, self.selection.dialect)


def preview_of(given: Given, dialect: str, settings: ir.Settings, more: Mapping[ir.Role, str]) -> Preview:
    if bare := given.bare_prompts(dialect):
        prompts = {role: parse(text, dialect, settings, role=role) for role, text in {**bare.texts, **more}.items()}
        return Preview(prompts, (*given.diagnostics, *(found for one in prompts.values() for found in one.diagnostics)))
    from translator.migration.setups import setup_of

    return preview_of_code(setup_of(given, dialect, settings, more))


def preview_of_code(setup: Setup) -> Preview:
    from translator.migration.migrating import chosen_in, no_prompt
    from translator.migration.reporting.privacy import discreet
    from translator.migration.selecting.selection import sliced
    from translator.migration.simplifying.rounds import simplify

    report = Report()
    with limits.room_to_nest():
        chosen = chosen_in(setup, report)
        if original := chosen.loaded.own_output:
            return preview_of_code(
                setup._replace(
                    file=Source("original", original),
                    dialect=original.dialect or dialects.usual_target(setup.dialect),
                    before="",
                    after="",
                )
            )
        selection = sliced(simplify(chosen))
    if not selection.has_prompt:
        raise no_prompt(setup, selection, report, can_run=False)
    for prompt in selection.prompts.values():
        report.extend(prompt.diagnostics)
    if selection.built or selection.hooks:
        message = "code builds this prompt and only its assignments were followed, so the shell may show more"
        report.add("sketch", Level.NOTE, message, Span(Source(setup.file.name, ""), 0, 0))
    return Preview(selection.prompts, discreet(setup.diagnostics + report.diagnostics, selection), selection)
