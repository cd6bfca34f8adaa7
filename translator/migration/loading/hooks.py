"""Keeps track of which hooks an rc file registers.

Each hook has a flag variable, and registering it becomes setting that flag. A hook that is registered on
only some of the ways through the file then has a flag whose value is unknown, and stays a choice.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.evaluator import Unknown
from dialects.code.reading.scripts import read_script
from dialects.emitting.config import Event
from dialects.reporting.diagnostics import Span
from translator.migration.loading.memory import Memory

EVENTS = {"precmd": Event.PROMPT, "preexec": Event.COMMAND, "chpwd": Event.FOLDER}
VARIABLES = {"PROMPT_COMMAND", *(f"{name}_functions" for name in EVENTS)}
LINE_START = "zle-line-init"
_EARLIER = "_ptrans_earlier_hooks"


class Hook(NamedTuple):
    event: Event
    holder: str  # the variable or trap that it is registered in
    text: str
    statement: code.Statement
    flag: str
    follows: bool = False  # whether it comes behind another hook in one string of code


class Hooks:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.all: list[Hook] = []
        self.events_named: set[str] = set()  # in add-zsh-hook
        self.flag_stem = "_ptrans_hook"

    def is_variable(self, name: str) -> bool:
        return name in VARIABLES and not (name == "PROMPT_COMMAND" and self.memory.dialect == "zsh")

    def assigned(self, assign: code.Assign, span: Span) -> list[code.Statement]:
        """Raises `Unknown` if the new value cannot be told."""
        if assign.value is None and assign.items is None:
            return []
        is_code = assign.name == "PROMPT_COMMAND"
        self.memory.values[assign.name] = _EARLIER if is_code and assign.items is None else [_EARLIER]
        try:
            if assign.items is None:
                texts = [self.memory.evaluator.text(assign.value or ())]
            else:
                texts = self.memory.fields(tuple(item.value for item in assign.items))
        finally:
            del self.memory.values[assign.name]
        if is_code and assign.append and assign.items is None:
            texts = [f"{_EARLIER}\n{texts[0].lstrip('; ')}"]
        elif assign.append or assign.subscript:
            texts = [_EARLIER, *(text.lstrip("; \n") for text in texts)]
        event = EVENTS.get(assign.name.removesuffix("_functions"), Event.PROMPT)
        return self.replace(event, assign.name, texts, span)

    def added(self, arguments: tuple[code.Word, ...], span: Span) -> list[code.Statement]:
        """`add-zsh-hook`."""
        options, words = effects.split_options(arguments)
        name, *functions = self.memory.fields(words) or [""]
        self.events_named.add(name)
        if name not in EVENTS or not functions:
            return []
        if "d" in options or "D" in options:
            return [_flag(hook, "") for hook in self.all if hook.event is EVENTS[name] and hook.text == functions[0]]
        return self.replace(EVENTS[name], f"{name}_functions", [_EARLIER, functions[0]], span)

    def at_line_start(self, function: str, adds: bool, span: Span) -> list[code.Statement]:
        return self.replace(Event.PROMPT, LINE_START, [_EARLIER] * adds + [function], span)

    def trapped(self, arguments: tuple[code.Word, ...], span: Span) -> list[code.Statement]:
        words = arguments[1:] if arguments and code.literal(arguments[0]) == "--" else arguments
        if len(words) < 2 or "DEBUG" not in map(code.literal, words[1:]) or self.memory.dialect != "bash":
            return []
        text = self.memory.evaluator.text(words[0])
        return self.replace(Event.STEP, "DEBUG", [] if text in ("-", "-p") else [text], span)

    def replace(self, event: Event, holder: str, texts: list[str], span: Span) -> list[code.Statement]:
        """Each of `texts` is code that the shell runs by itself, with the status of the user's command."""
        earlier = [hook for hook in self.all if hook.holder == holder]
        others = [hook for hook in self.all if hook.holder != holder]
        now: list[Hook] = []
        changes = []
        for text in texts:
            start = len(now)
            for statement in read_script(text, self.memory.dialect, span) if text.strip("; \n") else ():
                if isinstance(statement.command, code.Unreadable):
                    raise Unknown(holder)
                is_bare = isinstance(statement.command, code.Simple) and len(statement.command.words) == 1
                name = (code.command_name(statement.command) or "") * is_bare
                if name == _EARLIER:
                    now, earlier = now + earlier, []
                    continue
                hook = next((hook for hook in now + earlier if name and hook.text == name), None)
                if not hook:
                    hook = Hook(event, holder, name, statement, f"{self.flag_stem}_{len(others + now + earlier) + 1}")
                    now.append(hook)
                changes.append(_flag(hook, "1"))
            if text.strip() != _EARLIER:
                now[start + 1 :] = [hook._replace(follows=True) for hook in now[start + 1 :]]
        self.all = others + now + earlier
        return [_flag(hook, "") for hook in earlier] + changes

    def redrawing_widgets(self, functions: Mapping[str, list[code.Function]]) -> set[str]:
        """The functions that run when a line starts and change the prompt in time for it. They count as hooks."""
        return {hook.text for hook in self.all if hook.holder == LINE_START and _redraws_prompt(hook.text, functions)}

    def active(self, functions: Mapping[str, list[code.Function]]) -> list[tuple[Event, code.Statement]]:
        """The hooks at the end of the file, in the order in which they run."""

        def source(name: str) -> str:
            return "".join(function.body.source for function in functions.get(name, ()))

        # bash-preexec gives bash the hooks of zsh, and runs them ahead of PROMPT_COMMAND.
        previous = "__bp_precmd_invoke_cmd" * ("__bp_install" in functions)
        named = [
            (event, code.Statement(code.call(name, *[code.reference("@")] * (event is Event.COMMAND))))
            for name, event in EVENTS.items()
            if name in functions
        ]
        found = named if self.memory.dialect == "zsh" or previous else []
        widgets = self.redrawing_widgets(functions)
        for hook in sorted(self.all, key=lambda hook: hook.holder in ("PROMPT_COMMAND", LINE_START)):
            is_library = any(
                "__bp_" in node.text for node in code.walk(hook.statement) if isinstance(node, code.Literal)
            )
            is_undefined = hook.holder.endswith("_functions") and hook.text not in (*functions, "vcs_info")
            is_too_late = hook.holder == LINE_START and hook.text not in widgets
            if is_library or is_undefined or is_too_late or not self.memory.values.get(hook.flag, True):
                continue
            statement = _with_arguments(hook.statement) if hook.event is Event.COMMAND else hook.statement
            if hook.holder == "PROMPT_COMMAND":
                follows = hook.follows or previous.startswith("__bp_")
                if follows and "$?" in source(hook.text) and not re.search(r'return "?\$', source(previous)):
                    # It sees the status of the hook before it, not that of the user's command.
                    statement = replace(
                        statement, command=code.Chain("&&", code.Statement(code.call("true")), statement)
                    )
                previous = hook.text
            if hook.flag not in self.memory.values:
                # Unlike a test, `case` leaves $? as it is.
                arm = code.Arm(((code.Literal("1"),),), (statement,))
                statement = replace(statement, command=code.Case(code.reference(hook.flag), (arm,)))
            found.append((hook.event, statement))
        return found


def _redraws_prompt(name: str, functions: Mapping[str, list[code.Function]]) -> bool:
    """Whether a widget's function, or one that it calls, has zsh draw the prompt again."""
    own = " ".join(function.body.source for function in functions.get(name, ()))
    called = (function for word in set(re.findall(r"[\w:.+-]+", own)) for function in functions.get(word, ()))
    return any("reset-prompt" in text for text in (own, *(function.body.source for function in called)))


def _flag(hook: Hook, value: str) -> code.Statement:
    return code.Statement(code.assignment(hook.flag, value), hook.statement.span)


def _with_arguments(statement: code.Statement) -> code.Statement:
    def pass_on(node: code.Code) -> code.Code:
        return code.Simple((*node.words, code.reference("@"))) if isinstance(node, code.Simple) else node

    return code.rewrite(statement, pass_on)
