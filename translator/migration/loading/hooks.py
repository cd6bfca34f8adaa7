"""Keeps track of which hooks an rc file registers.

Each hook has a flag variable, and registering it becomes setting that flag. A hook that is registered on
only some of the ways through the file then has a flag whose value is unknown, and stays a choice.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.code.evaluating.evaluator import Unknown, Variable
from dialects.code.reading.scripts import read_script
from dialects.emitting.config import Event
from dialects.plan.loading import EARLIER_HOOKS, FIRST, Functions, Hook
from dialects.plan.startup import Startup, Values
from dialects.reporting.diagnostics import Span
from translator.migration.loading.memory import Memory

Active = tuple[Event, code.Statement]
_HAS_RUN = "_ptrans_has_run"


class Hooks:
    def __init__(self, memory: Memory) -> None:
        self.memory, self.variables = memory, dialects.startup(memory.dialect).hook_variables
        self.all: list[Hook] = []
        self.flag_stem = "_ptrans_hook"

    def is_variable(self, name: str) -> bool:
        return name in self.variables

    @contextmanager
    def readable(self, reads: Collection[str]) -> Iterator[None]:
        """Lets a condition that reads these variables see the hooks so far, as when it looks for its own."""
        values, shown = self.memory.values, dict[str, Variable]()
        for name in [name for name in self.variables if name in reads and name not in values]:
            hooks = [hook for hook in self.all if hook.holder == name and values.get(hook.flag, True)]
            if all(hook.text and hook.flag in values for hook in hooks):
                texts = [hook.text for hook in hooks]
                shown[name] = ";".join(texts) if self.variables[name].holds_code else texts or None
        values.update(shown)
        try:
            yield
        finally:
            for name in shown:
                del values[name]

    def assigned(self, assign: code.Assign, span: Span) -> list[code.Statement]:
        """Raises `Unknown` if the new value cannot be told."""
        if assign.value is None and assign.items is None:
            return []
        event, is_code = self.variables[assign.name]
        self.memory.values[assign.name] = EARLIER_HOOKS if is_code and assign.items is None else [EARLIER_HOOKS]
        try:
            if assign.items is None:
                texts = [self.memory.evaluator.text(assign.value or ())]
            else:
                texts = self.memory.fields(tuple(item.value for item in assign.items))
        finally:
            del self.memory.values[assign.name]
        if is_code and assign.append and assign.items is None:
            texts = [f"{EARLIER_HOOKS}\n{texts[0].lstrip('; ')}"]
        elif assign.append or assign.subscript:
            texts = [EARLIER_HOOKS, *(text.lstrip("; \n") for text in texts)]
        return self.replace(event, assign.name, texts, span)

    def removed(self, event: Event, function: str) -> list[code.Statement]:
        return [_flag(hook, "") for hook in self.all if hook.event is event and hook.text == function]

    def replace(self, event: Event, holder: str, texts: list[str], span: Span) -> list[code.Statement]:
        """Each of `texts` is code that the shell runs by itself, with the status of the user's command."""
        earlier = [hook for hook in self.all if hook.holder == holder]
        others = [hook for hook in self.all if hook.holder != holder]
        now: list[Hook] = []
        changes = []
        for text in texts:
            start = len(now)
            statements = read_script(text, self.memory.dialect, span) if text.strip("; \n") else ()
            for statement in self._put_off(statements, holder) if len(texts) == 1 else statements:
                if isinstance(statement.command, code.Unreadable):
                    raise Unknown(holder)
                is_bare = isinstance(statement.command, code.Simple) and len(statement.command.words) == 1
                name = (code.command_name(statement.command) or "") if is_bare else ""
                if name == EARLIER_HOOKS:
                    now, earlier = now + earlier, []
                    continue
                hook = next((hook for hook in now + earlier if name and hook.text == name), None)
                if not hook:
                    hook = Hook(event, holder, name, statement, f"{self.flag_stem}_{len(others + now + earlier) + 1}")
                    now.append(hook)
                changes.append(_flag(hook, "1"))
            if text.strip() != EARLIER_HOOKS:
                now[start + 1 :] = [hook._replace(follows=True) for hook in now[start + 1 :]]
        self.all = others + now + earlier
        return [_flag(hook, "") for hook in earlier] + changes

    def _put_off(self, statements: code.Block, holder: str) -> code.Block:
        """A hook that only puts other code in its own place has that code run from the second time on."""
        match statements:
            case (code.Statement(command=code.Simple(words=(), assigns=(assign,))) as statement,):
                if assign.name == holder and not assign.append and (text := code.literal(assign.value)):
                    later = code.Arm(((code.Literal("1"),),), read_script(text, self.memory.dialect, statement.span))
                    noting = replace(statement, command=code.assignment(_HAS_RUN, "1"))
                    first = code.Arm(((code.Literal("*", quoted=False),),), (noting,))
                    has_run = (code.Quoted((code.Parameter(_HAS_RUN, operator="-", operands=((),)),)),)
                    return (replace(statement, command=code.Case(has_run, (later, first))),)
        return statements


def active(hooks: Iterable[Hook], functions: Functions, values: Values, rules: Startup) -> list[Active]:
    """The hooks at the end of a file, in the order in which they run."""
    first: list[Active] = []
    found = [
        (event, code.Statement(code.call(name, code.reference("@")) if event is Event.COMMAND else code.call(name)))
        for name, event in rules.hook_functions.items()
        if name in functions and rules.calls_hook_functions(functions)
    ]
    for hook in rules.running([hook for hook in hooks if values.get(hook.flag, True)], functions):
        statement = _with_arguments(hook.statement) if hook.event is Event.COMMAND else hook.statement
        if hook.flag and hook.flag not in values:
            # Unlike a test, `case` leaves $? as it is.
            arm = code.Arm(((code.Literal("1"),),), (statement,))
            statement = replace(statement, command=code.Case(code.reference(hook.flag), (arm,)))
        (first if hook.holder == FIRST else found).append((hook.event, statement))
    return first + found


def _flag(hook: Hook, value: str) -> code.Statement:
    return code.Statement(code.assignment(hook.flag, value), hook.statement.span)


def _with_arguments(statement: code.Statement) -> code.Statement:
    def pass_on(node: code.Code) -> code.Code:
        return code.Simple((*node.words, code.reference("@"))) if isinstance(node, code.Simple) else node

    return code.rewrite(statement, pass_on)
