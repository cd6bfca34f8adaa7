"""Keeps the statements, functions and hooks that the prompt depends on, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects, flow
from dialects.code.analysis.editing import SUCCESS, changed
from dialects.code.analysis.flow import Live
from dialects.emitting.config import Event
from translator.migration.selecting.bodies import BodySlice, sliced_function
from translator.migration.selecting.needs import Needs, Scope
from translator.migration.selecting.purposes import Outlet
from translator.migration.selecting.relevance import Relevance

# Sequences that tell the terminal about the shell, and draw nothing.
_INTEGRATION = re.compile(calls.WRITTEN_ESCAPE + r"(\](7|9|133|633|1337|777|3008);|\[[\d\0] q)")
_LEAVING = ("return", "break", "continue", "shift")
Hook = tuple[Event, code.Statement]


class Slicer:
    def __init__(self, needs: Needs) -> None:
        self.needs, self.relevance = needs, Relevance(needs)
        self.kept_functions: set[str] = set()
        self._hook_scope = Scope()
        self._sliced: dict[str, code.Function] = {}

    def size(self) -> int:
        relevance, needs = self.relevance, self.needs
        sets = (self.kept_functions, relevance.shared_locals, relevance.inner_functions, self._hook_scope.reads)
        return needs.size() + sum(map(len, sets))

    def follow_calls(self) -> None:
        self.relevance.forget()
        self.needs.withheld.clear()
        done: set[str] = set()
        while pending := (self.needs.used.calls | self.needs.computed) & self.needs.functions.keys() - done:
            done |= pending
            for name in sorted(pending):
                self._sliced[name], *_ = (sliced_function(each, self.relevance) for each in self.needs.functions[name])
        self.kept_functions |= done

    def grown(self, candidates: Sequence[Hook], loading: code.Block) -> tuple[list[Hook], code.Block]:
        """The hooks and the load-time code, once all that follows from what is known to be needed is taken in."""
        while True:
            size = self.size()
            has_modes = any(event is Event.MODE for event, _ in candidates)
            hooks = [(event, hook) for event, hook in candidates if self.hook_matters(event, hook, has_modes)]
            # In one string of code, a statement sees the status of the one before it.
            tested = ["?" in self.needs.usage(hook).reads for _, hook in hooks[1:]] + [False]
            hooks = [(event, self.hook(hook, tested[at])) for at, (event, hook) in enumerate(hooks)]
            self.follow_calls()
            load = _LoadSlice(self.relevance, self.kept_functions).block(loading, Live())[0]
            self.needs.resolve_names(is_complete=size == self.size())
            if size == self.size():
                return hooks, load

    def definition(self, name: str) -> code.Function:
        return self._sliced[name]

    def hook(self, hook: code.Statement, is_tested: bool) -> code.Statement:
        kept = BodySlice(self.relevance, self._hook_scope, Outlet.TERMINAL).sliced((hook,), is_tested)
        return kept[0] if len(kept) == 1 else replace(hook, command=code.Group(kept), redirects=())

    def hook_matters(self, event: Event, hook: code.Statement, has_modes: bool) -> bool:
        """The cursor's shape is part of a prompt that `has_modes`."""
        if self.needs.changes_prompt(hook):
            return True
        graph = self.needs.graph.lasting
        named = (name for call in graph.effects(hook).calls if effects.ANYTHING in call for name in graph.named(call))
        running = (hook, *(code.Statement(code.call(name)) for name in named))
        printed = calls.printed_texts(running, graph.functions)
        texts = (
            text for text in printed if not _INTEGRATION.match(text) or (has_modes and calls.is_cursor_shape(text))
        )
        # What is printed after a change of folder, such as a listing, is no part of the prompt unless it is a title.
        return any(event is not Event.FOLDER or calls.is_title(text) for text in texts)


class _LoadSlice(BodySlice):
    """At load time, a command only matters for the variables that it sets: what it prints is no part of a prompt."""

    def __init__(self, relevance: Relevance, functions: set[str]) -> None:
        super().__init__(relevance, Scope(), Outlet.NOWHERE)
        self.functions = functions
        self.wants_reply = False  # whether the statement behind this one reads what a function has left in REPLY

    def matters(self, statement: code.Statement, live: Live) -> bool:
        return self.is_wanted(statement) or self.acts(statement, frozenset(_LEAVING if live.is_end else ()))

    def acts(self, statement: code.Statement, idle: frozenset[str]) -> bool:
        """`idle` are commands, such as `return`, that do not count."""
        match command := statement.command:
            case code.Function() if command.name:
                return command.name in self.functions
            case code.Simple():
                name = code.command_name(command)
                return (name in _LEAVING and name not in idle) or self.sets_title(command)
            case code.Chain(operator="|" | "|&") | code.Group(subshell=True):
                return False
            case code.Function() | code.While() | code.ForEach() | code.ForCounting():
                idle = frozenset(_LEAVING)
        return any(self.acts(inner, idle) for inner in flow.statements_in(command))

    def is_wanted(self, tree: object) -> bool:
        return self.needs.changes_prompt(tree) or (self.wants_reply and "REPLY" in self.needs.writes_of(tree))

    def sets_title(self, command: code.Simple) -> bool:
        """A hook for the title that is called once by hand, so that the first prompt has it too."""
        if code.command_name(command) not in self.functions:
            return False
        return any(map(calls.is_title, calls.printed_texts((code.Statement(command),), self.needs.functions)))

    def note_withheld(self, statement: code.Statement, outlet: Outlet) -> None:
        pass

    def prepended(self, statements: code.Block, rest: code.Block, live: Live) -> code.Block:
        self.wants_reply = any("REPLY" in self.needs.graph.direct(step).reads for step in flow.opening(statements))
        return super().prepended(statements, rest, live)

    def simplified(self, command: code.Command, live: Live) -> code.Command | code.Block:
        match command:
            case code.Function(name="") if not any(
                map(_needs_function, code.walk(command.body, effects.outside_functions))
            ):
                return command.body.statements
            case code.Chain(operator="&&") if flow.always_succeeds(command.left) and command.left is not SUCCESS:
                return command.left, command.right
            case code.Declare() if command.computed:
                wanted = (w for w in command.computed if self.is_wanted(replace(command, assigns=(), computed=(w,))))
                command = changed(command, computed=tuple(wanted))
            case code.Simple() if self.sets_title(command):
                self.need(command, Outlet.TERMINAL)
        return super().simplified(command, live)


def _needs_function(node: code.Code) -> bool:
    if isinstance(node, code.Parameter):
        return node.name.isdigit() or node.name in ("@", "*", "#")
    if isinstance(node, code.Declare):
        return effects.is_local(node)
    return isinstance(node, code.Simple) and code.command_name(node) in _LEAVING
