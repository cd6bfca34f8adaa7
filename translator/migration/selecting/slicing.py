"""Keeps the statements, functions and hooks that the prompt depends on, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.emitting.config import Event
from translator.migration.selecting.bodies import Body, needed_arms, sliced_function, without_empty_branch
from translator.migration.selecting.needs import Demand, Needs, Scope
from translator.migration.selecting.purposes import Outlet, always_succeeds
from translator.migration.selecting.relevance import Relevance
from translator.migration.selecting.usage import usage_of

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
        used, relevance = self.needs.used, self.relevance
        sets = (used.reads, used.words, used.calls, used.captured, used.shown, used.tested, used.files, used.programs)
        more = (self.kept_functions, relevance.lent, relevance.inner_functions, self._hook_scope.reads)
        return len(used.contents) + used.is_indirect + sum(map(len, (*sets, *more)))

    def follow_calls(self) -> None:
        self.relevance.forget()
        self.needs.withheld.clear()
        self.needs.computed = self.needs.computed_calls()
        done: set[str] = set()
        while pending := (self.needs.used.calls | self.needs.computed) & self.needs.functions.keys() - done:
            done |= pending
            for name in sorted(pending):
                self._sliced[name], *_ = map(self.function, self.needs.functions[name])
        self.kept_functions |= done

    def grown(self, candidates: Sequence[Hook], loading: code.Block) -> tuple[list[Hook], code.Block]:
        """The hooks and the load-time code, once all that follows from what is known to be needed is taken in."""
        size = -1
        while size != (size := self.size()):
            self.follow_calls()
            hooks = [(event, hook) for event, hook in candidates if self.hook_matters(event, hook)]
            # In one string of code, a statement sees the status of the one before it.
            tested = ["?" in self.needs.usage(hook).reads for _, hook in hooks[1:]] + [False]
            hooks = [(event, self.hook(hook, tested[at])) for at, (event, hook) in enumerate(hooks)]
            load = self.pruned(loading)
        return hooks, load

    def definition(self, name: str) -> code.Function:
        return self._sliced[name]

    def function(self, function: code.Function) -> code.Function:
        return sliced_function(function, self.relevance)

    def hook(self, hook: code.Statement, is_tested: bool) -> code.Statement:
        kept = Body(self.relevance, self._hook_scope).sliced((hook,), Demand(Outlet.TERMINAL, is_tested))
        return kept[0] if len(kept) == 1 else replace(hook, command=code.Group(kept), redirects=())

    def hook_matters(self, event: Event, hook: code.Statement) -> bool:
        if self.needs.changes_prompt(hook):
            return True
        texts = (text for text in calls.printed_texts((hook,), self.needs.functions) if not _INTEGRATION.match(text))
        # What is printed after a change of folder, such as a listing, is no part of the prompt unless it is a title.
        return any(event is not Event.FOLDER or calls.is_title(text) for text in texts)

    def pruned(self, statements: code.Block) -> code.Block:
        """The statements that bear on what is needed. All that they use is needed from now on."""
        kept: list[code.Statement] = []
        fleeting: set[str] = set()  # what the statement behind this one reads of a status and a function's reply
        for statement in reversed(statements):
            gives = "?" in fleeting or ("REPLY" in fleeting and "REPLY" in self.needs.writes_of(statement))
            if gives and not isinstance(statement.command, code.Function):
                self.needs.need_whole(statement)
                found = [statement]
            else:
                found = list(self.statement(statement))
            fleeting = {name for each in found for name in self.needs.usage(_run_first(each)).reads}
            kept += found
        return tuple(reversed(kept))

    def statement(self, statement: code.Statement) -> Iterator[code.Statement]:
        command = self.command(statement.command)
        if command is not None:
            self.needs.need(statement.redirects)
            yield statement if command is statement.command else replace(statement, command=command)

    def command(self, command: code.Command) -> code.Command | None:
        match command:
            case code.Function(name=""):
                body = self.pruned(command.body.statements)
                while body and _only_leaves(body[-1]):
                    body = body[:-1]
                if body and not any(map(_needs_function, code.walk(body, effects.outside_functions))):
                    return code.Group(body)
                return self.enclosing(replace(command, body=code.script_of(body)), command.arguments, body)
            case code.Function():
                return self.function(command) if command.name in self.kept_functions else None
            case code.If():
                yes, no = self.pruned(command.yes), self.pruned(command.no)
                return self.enclosing(without_empty_branch(command.condition, yes, no), command.condition, yes + no)
            case code.Case():
                arms = needed_arms(tuple(replace(arm, body=self.pruned(arm.body)) for arm in command.arms))
                heads = (command.word, *(arm.patterns for arm in arms))
                return self.enclosing(replace(command, arms=arms), heads, tuple(s for arm in arms for s in arm.body))
            case code.ForEach() | code.ForCounting() | code.While() | code.Group(subshell=False):
                body = self.pruned(command.body)
                return self.enclosing(
                    replace(command, body=body),
                    replace(command, body=()),
                    body * (not all(map(_only_leaves, body)) or isinstance(command, code.Group)),
                )
            case code.Chain(operator="&&") if always_succeeds(command.left):
                body = self.pruned((command.left, command.right))
                return code.Group(body) if body else None
            case code.Chain(operator="&&" | "||"):
                right = tuple(self.statement(command.right))
                if right:
                    return self.enclosing(replace(command, right=right[0]), command.left, right)
                return next((left.command for left in self.statement(command.left)), None)
            case code.Simple(words=()) | code.Declare():
                return self.assignments(command)
        if self.sets_title(command):
            self.needs.need(command)
            self.needs.demand(self.needs.usage(command).calls, Demand(Outlet.TERMINAL, status=False))
            return command
        if code.command_name(command) in _LEAVING or self.needs.changes_prompt(command):
            (self.needs.need if isinstance(command, code.Simple) else self.needs.need_whole)(command)
            return command
        return None

    def sets_title(self, command: code.Command) -> bool:
        """A hook for the title that is called once by hand, so that the first prompt has it too."""
        name = code.command_name(command)
        texts = calls.printed_texts((code.Statement(command),), self.needs.functions)
        return name in self.kept_functions and any(map(calls.is_title, texts))

    def enclosing(self, command: code.Command, head: object, body: code.Block) -> code.Command | None:
        """A compound command is kept for its body, or because its head sets something that is needed."""
        if not body and not self.needs.changes_prompt(head):
            return None
        self.needs.need_whole(head)
        return command

    def assignments(self, command: code.Simple | code.Declare) -> code.Command | None:
        kept = replace(command, assigns=tuple(filter(self.needs.changes_prompt, command.assigns)))
        if isinstance(kept, code.Declare):
            kept = replace(
                kept,
                computed=tuple(
                    w for w in kept.computed if self.needs.changes_prompt(replace(kept, assigns=(), computed=(w,)))
                ),
            )
            self.needs.used.add(usage_of(kept.computed))
        for assign in kept.assigns:
            self.needs.need(assign)
        return kept if kept.assigns or (isinstance(kept, code.Declare) and kept.computed) else None


def _run_first(statement: code.Statement) -> object:
    match command := statement.command:
        case code.If(condition=(first, *_)) | code.Chain(left=first):
            return _run_first(first)
        case code.Case():
            return command.word
    return command if isinstance(command, (code.Simple, code.Declare, code.Test, code.Calculate)) else ()


def _needs_function(node: code.Code) -> bool:
    if isinstance(node, code.Parameter):
        return node.name.isdigit() or node.name in ("@", "*", "#")
    if isinstance(node, code.Declare):
        return effects.is_local(node)
    return isinstance(node, code.Simple) and code.command_name(node) in _LEAVING


def _only_leaves(statement: code.Statement) -> bool:
    command = statement.command
    match command:
        case code.Chain():
            return _only_leaves(command.right)
        case code.If():
            return all(map(_only_leaves, command.yes + command.no))
        case code.Case():
            return all(_only_leaves(inner) for arm in command.arms for inner in arm.body)
        case code.Group():
            return all(map(_only_leaves, command.body))
    return code.command_name(command) in _LEAVING
