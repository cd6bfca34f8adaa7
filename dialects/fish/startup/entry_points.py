"""The functions that fish calls by itself: those that print the prompts, and those that wait for an event."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.emitting.config import Event
from dialects.fish.code import syntax
from dialects.fish.code.builtins.set_color import RESET
from dialects.fish.code.meaning import fish_functions, forms, items, list_ops, scoping, sinks, tree
from dialects.fish.code.meaning.facts import Exits, Learnt
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import Var
from dialects.fish.code.meaning.own_variables import OWN
from dialects.fish.code.meaning.work import Printout, Sink, Summary, Work
from dialects.fish.startup.folder import Definition

MAIN, RIGHT, MODE = "fish_prompt", "fish_right_prompt", "fish_mode_prompt"
_TITLES = {"fish_title": "\x1b]0;", "fish_tab_title": "\x1b]1;"}  # each with the sequence that starts it
ENTRIES = (MAIN, RIGHT, MODE, *_TITLES)
_EVENTS = {"fish_postexec": Event.PROMPT, "fish_prompt": Event.PROMPT, "fish_preexec": Event.COMMAND}
_SHAPES_DEFAULT = re.compile(r"__fish_git_prompt_\w+|fish_prompt_pwd_\w+")


class EntryPoint(NamedTuple):
    """Without an `event`, it waits for one that other shells do not have."""

    event: Event | None
    summary: Summary
    definition: Definition


class EntryPoints:
    def __init__(self, work: Work) -> None:
        self.work, self.loaded = work, work.state
        self.found: list[EntryPoint] = []

    def made(self) -> list[EntryPoint]:
        work = self.work
        entries = {name: self._entry(name) for name in ENTRIES}
        has_settings = any(not var.owner and _SHAPES_DEFAULT.fullmatch(var.name) for var in self.loaded.known)
        if not (
            has_settings or work.folder.is_on_disk or any(each and not each.is_standard for each in entries.values())
        ):
            return []
        self._doubt_default(entries[MAIN])
        work.state = work.facts.arrive(EntryPoint, self.loaded)
        late = [each for each in self._noted(fish_functions.LATE_HANDLERS) if _events(each) - {None}]
        work.handlers = list(dict.fromkeys([*self._noted(fish_functions.HANDLERS), *late]))
        for definition in sorted(
            work.handlers, key=lambda each: (not each.is_standard, "fish_prompt" in each.options.get("e", ()))
        ):
            self._handler(definition)
        for name in (MAIN, RIGHT):
            if entry := entries[name]:
                self._prompt(entry, name, entries)
        self._announce_what_stands_still([entries[name] for name in _TITLES])
        return self.found

    def _doubt_default(self, main: Definition | None) -> None:
        """fish's own prompt only holds if the user's is not somewhere that cannot be read."""
        work = self.work
        if not main or not main.is_standard:
            return
        if work.unknown_folders:
            work.span = work.unknown_folders
            work.lose_prompt("fish_prompt may be in a folder that is only known when fish runs: add --run")
        for path, why in work.folder.unread.items():
            if path.stem == MAIN:
                work.lose_prompt(why)

    def _noted(self, subject: str) -> list[Definition]:
        return [each for each in self.work.facts.details(Learnt.USED, subject) if isinstance(each, Definition)]

    def _entry(self, name: str) -> Definition | None:
        """One that has several definitions is a function that calls whichever holds."""
        versions = fish_functions.versions(self.work, name)
        known = [each for each in versions.values() if each]
        if len(versions) == 1 or not known:
            return known[0] if known else None
        span = next((each for each in reversed(known) if not each.is_standard), known[0]).node.span
        call = f"functions -q {name}; and {name}" if len(known) < len(versions) else name
        return self.work.folder.written(f"function {name}; {call}; end", span)

    def _add(
        self, event: Event | None, definition: Definition, sink: Sink, arguments: forms.Forms, body: fish_functions.Body
    ) -> None:
        work = self.work
        summary = fish_functions.summary(work, definition, arguments, (sink, body))
        self.found.append(EntryPoint(event, summary, definition))
        before = work.state
        fish_functions.take_effects(work, summary)
        work.state = work.facts.arrive(EntryPoint, work.state) if event is not Event.PROMPT else work.state
        work.facts.arrive(EntryPoint, work.facts.merged([before, work.state]) or before)

    def _handler(self, definition: Definition) -> None:
        work, names = self.work, definition.options.get("e", [])
        versions = fish_functions.versions(work, definition.name)
        if definition not in versions.values():  # it has been erased, or defined anew
            return

        def body() -> Exits:
            if len(versions) > 1:
                _only_while_defined(work, definition, versions)
            if "fish_postexec" in names and "fish_prompt" not in names:
                _only_after_a_command(work, definition)
                if work.facts.holds(Learnt.READS_ARGUMENT, definition):
                    work.emit(tree.call("set", "--", (code.Unreadable("$argv", "the command line of fish_postexec"),)))
            return work.block(definition.node.body)

        for event in sorted(_events(definition), key=str):
            self._add(event, definition, Sink(), EMPTY if names == ["fish_prompt"] else forms.one_of(Kind.TEXT), body)

    def _prompt(self, definition: Definition, name: str, entries: dict[str, Definition | None]) -> None:
        work = self.work

        def closing() -> None:
            if name == MAIN and any(shape.ends_line for shape, _ in work.state.printed):
                work.facts.note(Learnt.KEEPS_NEWLINES, (definition, name))
                text = tree.variable(name)
                shorter = code.Statement(tree.assignment(name, tree.operated(text, "%", tree.bare("?"))))
                work.emit(code.Chain("&&", tree.test("==", text, tree.word((tree.ANYTHING,), "\n")), shorter))
            # fish colours what is typed itself.
            if any(forms.kind_of(text) is Kind.STYLED for _, text in work.state.printed):
                work.emit(tree.assignment(name, tree.word(RESET), append=True))

        def body() -> Exits:
            frame, status = work.frame, work.state.status
            frame.closing, frame.has_tails = closing, not work.facts.holds(Learnt.KEEPS_NEWLINES, (definition, name))
            for first in (*_TITLES, MODE) if name == MAIN else ():
                self._print_first(first, entries[first])
                work.state = replace(work.state, status=status)
            with work.having(is_tail=frame.has_tails):
                ending = work.block(definition.node.body)
            if state := work.facts.merged(ending):
                work.state = state
                closing()
            return ending

        self._add(Event.PROMPT, definition, Sink(name, is_prompt=True, is_one_line=name == RIGHT), EMPTY, body)

    def _print_first(self, name: str, definition: Definition | None) -> None:
        work = self.work
        if not definition or (definition.is_standard and not self._has_modes()):
            return
        if not [each for each in definition.node.body if not isinstance(each, syntax.Comment)]:
            return
        printed = fish_functions.called(work, definition, (), id(definition), False, False)
        text = list_ops.joined(work, sinks.lines_of(work, printed), "")
        if name in _TITLES and text.word:
            word = list_ops.if_there(work, text, lambda title: tree.word(_TITLES[name], title, "\a"))
            text = items.optional(word) if not text.is_one else items.one(word)
        sinks.delivered(work, Printout((text,) if text.word else (), ends_line=False), False)

    def _has_modes(self) -> bool:
        bindings = forms.elements(self.loaded.known.get(Var("fish_key_bindings"), EMPTY))
        return bool(bindings & {"fish_vi_key_bindings", "fish_hybrid_key_bindings"})

    def _announce_what_stands_still(self, titles: list[Definition | None]) -> None:
        work = self.work
        if self._has_modes() and any(Var(scoping.BIND_MODE) in hook.summary.reads for hook in self.found):
            work.span = self.found[-1].definition.node.span
            work.approximate("the prompt shows vi's insert mode, and does not change with the mode")
        if "1" in forms.elements(self.loaded.known.get(Var("fish_transient_prompt"), EMPTY)):
            work.span = self.found[-1].definition.node.span
            work.approximate("the prompt of a line that is finished stays as it is, and is not drawn again")
        for title in filter(None, titles):
            summary = work.summaries.get((title, False))
            if summary and (Var(scoping.COMMAND) in summary.reads or _takes_arguments(title)):
                work.span = title.node.span
                work.approximate("the title is set at each prompt, and does not name the command while that runs")


def _takes_arguments(definition: Definition) -> bool:
    nodes = list(syntax.walk(definition.node.body))
    return "a" in definition.options or any(isinstance(each, syntax.Variable) and each.name == "argv" for each in nodes)


def _events(definition: Definition) -> set[Event | None]:
    options = definition.options
    events = {_EVENTS.get(name) for name in options.get("e", ())}
    events |= {Event.FOLDER if name == "PWD" else None for name in options.get("v", ())}
    return events | ({None} if options.keys() & set("jps") else set())


def _only_while_defined(work: Work, definition: Definition, versions: dict[str, Definition | None]) -> None:
    work.facts.note(Learnt.AMBIGUOUS, definition.name)
    number = next(number for number, each in versions.items() if each is definition)
    is_other = tree.test("!=", tree.variable(fish_functions.version_of(definition.name)), tree.word(number))
    work.emit(code.Chain("&&", is_other, code.Statement(code.call("return"))))


def _only_after_a_command(work: Work, definition: Definition) -> None:
    seen = re.sub(r"\W", "_", f"_ptrans_{definition.name.lstrip('_')}_seen", flags=re.ASCII)
    count = OWN["status_generation"].word
    is_same = tree.test("==", count, tree.operated(tree.variable(seen), "=", count))
    work.emit(code.Chain("&&", is_same, code.Statement(code.call("return"))))
    work.emit(tree.assignment(seen, count))
