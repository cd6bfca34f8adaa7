"""The functions that fish calls by itself: those that print the prompts, and those that wait for an event."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.emitting.config import TYPED, Event
from dialects.fish.code import syntax
from dialects.fish.code.builtins.set_color import RESET
from dialects.fish.code.meaning import fish_functions, forms, items, list_ops, scoping, sinks, tree
from dialects.fish.code.meaning.facts import Exits, Learnt
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import Var
from dialects.fish.code.meaning.own_variables import OWN
from dialects.fish.code.meaning.work import Printout, Sink, Summary, Work
from dialects.fish.prompt import marks
from dialects.fish.startup import enter_key
from dialects.fish.startup.folder import Definition
from dialects.fish.startup.rules import MODE_TEXT

MAIN, RIGHT, MODE = "fish_prompt", "fish_right_prompt", "fish_mode_prompt"
_TITLES = {"fish_title": "\x1b]0;", "fish_tab_title": "\x1b]1;"}  # each with the sequence that starts it
ENTRIES = (MAIN, RIGHT, MODE, *_TITLES)
_EVENTS = {"fish_postexec": Event.PROMPT, "fish_prompt": Event.PROMPT, "fish_preexec": Event.COMMAND}
_WATCHED = {"PWD": Event.FOLDER, scoping.BIND_MODE: Event.MODE}
_BIND_MODE, _MODES = Var(scoping.BIND_MODE), ("default", "insert", "replace", "replace_one", "visual")
_TRANSIENT = "fish_transient_prompt"
FINAL = "--final-rendering"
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
        self.has_modes = bool(self._values("fish_key_bindings") & enter_key.VI_BINDINGS or enter_key.vi_commands(work))
        self.is_transient = "1" in self._values(_TRANSIENT)
        self.again: list[tuple[Event, EntryPoint]] = []  # the prompts that are drawn again, and when
        self.on_enter: enter_key.Binding | None = None
        self.mode_prompt: EntryPoint | None = None

    def _values(self, name: str) -> set[forms.Element]:
        return forms.elements(self.loaded.known.get(Var(name), EMPTY))

    def made(self) -> list[EntryPoint]:
        work = self.work
        entries = {name: self._entry(name) for name in ENTRIES}
        if (mode := entries[MODE]) and mode.is_standard and _is_erased(work, MODE):
            entries[MODE] = None
        has_settings = any(not var.owner and _SHAPES_DEFAULT.fullmatch(var.name) for var in self.loaded.known)
        if not (
            has_settings
            or self.has_modes
            or work.folder.is_on_disk
            or any(each and not each.is_standard for each in entries.values())
        ):
            return []
        self._doubt_default(entries[MAIN])
        commands = syntax.commands(tuple(each.node.body for each in entries.values() if each))
        self.is_transient |= any([word.text for word in each.words[-2:]] == [_TRANSIENT, "1"] for each in commands)
        bindings = enter_key.bindings(work)
        start = self.loaded.having(_BIND_MODE, forms.one_of(*_MODES)) if self.has_modes else self.loaded
        work.state = work.facts.arrive(EntryPoint, start.having(Var(TYPED), forms.one_of("", "1")))
        late = [each for each in self._noted(fish_functions.LATE_HANDLERS) if _events(each) - {None}]
        work.handlers = list(dict.fromkeys([*self._noted(fish_functions.HANDLERS), *late]))
        for definition in sorted(
            work.handlers, key=lambda each: (not each.is_standard, "fish_prompt" in each.options.get("e", ()))
        ):
            self._handler(definition)
        self._enter(bindings)
        if self.has_modes and _has_statements(mode := entries[MODE]) and mode:
            self._add(Event.PROMPT, mode, Sink(MODE_TEXT, is_one_line=True), EMPTY, lambda: work.block(mode.node.body))
            self.mode_prompt = self.found[-1]
        for name in (MAIN, RIGHT):
            if entry := entries[name]:
                self._prompt(entry, name, entries)
        self._find_redraws()
        self._announce_what_stands_still([entries[name] for name in _TITLES], bindings)
        return self.found

    def _enter(self, bindings: list[enter_key.Binding]) -> None:
        mode = "insert" if self.has_modes else "default"
        self.on_enter = next((each for each in reversed(bindings) if each.is_enter and each.mode in (mode, "")), None)
        if self.on_enter:
            function = enter_key.as_function(self.work, self.on_enter)
            self._add(Event.FINISH, function, Sink(), EMPTY, lambda: self.work.block(function.node.body))

    def _find_redraws(self) -> None:
        """When the mode changes, fish draws only the mode's prompt again, unless that prints nothing."""
        prompts = [each for each in self.found if each.summary.sink and each.summary.sink.is_prompt]
        changed = {_BIND_MODE}.union(*(each.summary.writes for each in self.found if each.event is Event.MODE))
        following = [each for each in prompts if self.has_modes and changed & each.summary.reads]
        self.again += [(Event.MODE, each) for each in (self.mode_prompt, *following) if each]
        if following and self.mode_prompt:
            self.work.span = following[0].definition.node.span
            self.work.approximate("this follows vi's mode at once; fish leaves it while fish_mode_prompt prints text")
        if self.is_transient and prompts and self.work.release < (4, 1):
            self.work.span = prompts[0].definition.node.span
            self.work.approximate("a finished line is drawn again, as from fish 4.1 on; the installed fish is older")
        if self.on_enter or self.is_transient:
            self.again += [(Event.FINISH, each) for each in (self.mode_prompt, *prompts) if each]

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
            event = None if event is Event.MODE and not self.has_modes else event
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

        arguments = EMPTY | forms.one_of(FINAL) if self.is_transient else EMPTY
        self._add(Event.PROMPT, definition, Sink(name, is_prompt=True, is_one_line=name == RIGHT), arguments, body)

    def _print_first(self, name: str, definition: Definition | None) -> None:
        work = self.work
        if name == MODE and self.mode_prompt:  # the prompt refers to its text, which changes by itself
            if MODE_TEXT in {var.name for var in self.mode_prompt.summary.writes}:
                shown = items.one(tree.word(marks.mark(f"${MODE_TEXT}")), Kind.STYLED)
                sinks.delivered(work, Printout((shown,), ends_line=False), False)
            return
        if not definition or definition.is_standard or not _has_statements(definition):
            return
        printed = fish_functions.called(work, definition, (), id(definition), False, False)
        text = list_ops.joined(work, sinks.lines_of(work, printed), "")
        if name in _TITLES and text.word:
            word = list_ops.if_there(work, text, lambda title: tree.word(_TITLES[name], title, "\a"))
            text = items.optional(word) if not text.is_one else items.one(word)
        sinks.delivered(work, Printout((text,) if text.word else (), ends_line=False), False)

    def _announce_what_stands_still(self, titles: list[Definition | None], bindings: list[enter_key.Binding]) -> None:
        work = self.work
        read = {var.name for each in self.found if each.event is Event.PROMPT for var in each.summary.reads}
        for binding in bindings:
            is_carried = self.on_enter and binding.commands and _same_code(binding, self.on_enter)
            if not is_carried and enter_key.written_by(work, binding) & read - {scoping.BIND_MODE}:
                work.span = binding.statement.span
                work.approximate("this key changes the prompt while a line is edited, and is left out")
        for title in filter(None, titles):
            summary = work.summaries.get((title, False))
            if summary and (Var(scoping.COMMAND) in summary.reads or takes_arguments(title)):
                work.span = title.node.span
                work.approximate("the title is set at each prompt, and does not name the command while that runs")


def _is_erased(work: Work, name: str) -> bool:
    """Whether the start-up files erase a function, which then is not autoloaded either."""
    commands = (each for each in syntax.commands(tuple(work.folder.start_up)) if each.name == "functions")
    return any({"-e", "--erase"} & set(each.options) and name in (w.text for w in each.words) for each in commands)


def _same_code(one: enter_key.Binding, other: enter_key.Binding) -> bool:
    return one.statement.words[-1] == other.statement.words[-1]


def _has_statements(definition: Definition | None) -> bool:
    return definition is not None and not all(isinstance(each, syntax.Comment) for each in definition.node.body)


def takes_arguments(definition: Definition) -> bool:
    nodes = list(syntax.walk(definition.node.body))
    return "a" in definition.options or any(isinstance(each, syntax.Variable) and each.name == "argv" for each in nodes)


def _events(definition: Definition) -> set[Event | None]:
    options = definition.options
    events = {_EVENTS.get(name) for name in options.get("e", ())}
    events |= {_WATCHED.get(name) for name in options.get("v", ())}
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
