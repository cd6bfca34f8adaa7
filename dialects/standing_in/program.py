"""The user's code, as the stand-ins need to see it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import has_output
from dialects.code.analysis.names import words_in
from dialects.code.evaluating.constants import constant_text
from dialects.code.evaluating.evaluator import Variable
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Diagnostic

# These name functions for the line editor. One that draws a prompt is among the hooks.
_FOR_KEYS = ("bind", "bindkey", "compdef", "complete", "zle")
_WORD = re.compile(r"[\w\0:.+-]+")
# A value such as "c$x" would fit hundreds of a framework's functions, each of which would have to be parsed.
_LIKE_A_NAME = re.compile(r"\w{4}|\w[_:.-]|[_:.-]\w")
_READ = re.compile(r"\$\{?(?:\([^)]*\))?[#!+=~^]*(\w+)")
# In a string that becomes a prompt: a call of which a variable completes the name.
_CALL_IN_TEXT = re.compile(r"(?:\$\(|`) *([\w:.+-]*)\$\{?\w+\}?([\w:.+-]*)")
# In text, a name that is not behind a $ may be the target of `read`, of `eval`, or of a function that sets it.
_NOT_ONLY_READ = re.compile(r"(?<![\w$])(?<!\$\{)(?<!\$[+#=])(?<!\$\{[+#=])(\w+)|\$\{(\w+):*=")


@dataclass(frozen=True)
class Program:
    dialect: str
    load: code.Block = ()  # what runs while the file is loaded, with the definitions of functions
    hooks: code.Block = ()
    functions: Mapping[str, list[code.Function]] = field(default_factory=dict)
    values: Mapping[str, Variable] = field(default_factory=dict)  # the variables that are known after loading
    supplied: frozenset[str] = frozenset()  # the functions that are stand-ins
    losses: tuple[tuple[str, Diagnostic], ...] = ()  # each counts only if the prompt needs the function that it names

    @cached_property
    def live_functions(self) -> dict[str, list[code.Function]]:
        """Those that the prompts, the hooks or a command of loading may reach, also through variables.

        The prompts are not parsed yet, so a word in any string counts.
        """
        waiting: dict[str, list[code.Code]] = {
            name: [each.body for each in versions] for name, versions in self.functions.items()
        }
        given: dict[str, list[code.Code]] = {name: [code.Literal(text)] for name, text in self._texts.items()}
        prompts = registry.module(self.dialect, "profile").PROFILE.variables
        pending: list[object] = [self.hooks, *map(code.Literal, prompts)]
        for statement in self.load:
            if assign := _plain_assignment(statement):
                given.setdefault(assign.name, []).append(assign)
            elif code.command_name(statement.command) not in _FOR_KEYS:
                pending.append(statement)
        while pending:
            is_named, pending = _naming(list(_running(tuple(pending)))), []
            for table in (waiting, given):
                pending += [tree for name in list(filter(is_named, table)) for tree in table.pop(name)]
        return {name: versions for name, versions in self.functions.items() if name not in waiting}

    @cached_property
    def running(self) -> list[code.Code]:
        """The nodes of all code that may run, and the known values as text."""
        bodies = tuple(function.body for versions in self.live_functions.values() for function in versions)
        return [*_running((self.load, self.hooks, bodies)), *map(code.Literal, self._texts.values())]

    @property
    def _texts(self) -> dict[str, str]:
        return {name: value for name, value in self.values.items() if isinstance(value, str)}

    @cached_property
    def text(self) -> str:
        """All names and strings in that code, for a quick search."""
        return "\n".join(filter(None, map(_outline, self.running)))

    @cached_property
    def _maybe_set(self) -> set[str]:
        written = {name for node in self.running for name in effects.writes(node)}
        texts = "\n".join(node.text for node in self.running if isinstance(node, code.Literal))
        return written | {plain or default for plain, default in _NOT_ONLY_READ.findall(texts)}

    def may_set(self, name: str) -> bool:
        return name in self._maybe_set

    def lacks(self, name: str) -> bool:
        """Whether the code names a function that it does not define."""
        is_absent = name in self.text and name not in self.functions
        return is_absent and bool(re.search(rf"(?<![\w$-]){re.escape(name)}(?![\w-])", self.text))

    def calls(self, *names: str) -> list[code.Simple]:
        commands = (node for node in self.running if isinstance(node, code.Simple))
        return [command for command in commands if code.command_name(command) in names]

    def constant(self, word: code.Word) -> str | None:
        return constant_text(word, self.dialect, self.values)

    def later(self, sign: str) -> Iterator[code.Code]:
        """The nodes of the hooks and functions that may mention `sign`."""
        bodies = (function.body for versions in self.live_functions.values() for function in versions)
        yield from code.walk((self.hooks, tuple(body for body in bodies if body.may_mention(sign))))

    def nodes(self, sign: str) -> Iterator[code.Code]:
        """The same, behind those of the statements that run while the file is loaded."""
        yield from _running(tuple(statement for statement in self.load if _may_mention(statement, sign)))
        yield from self.later(sign)

    def rewritten(self, change: Callable[[code.Code], code.Code], *signs: str) -> Program:
        """With `change` applied to the code, and to the known text, that has one of `signs` in it."""

        def concerns(tree: object) -> bool:
            return any(_may_mention(tree, sign) for sign in signs)

        def changed(node: code.Code) -> code.Code:
            if isinstance(node, code.Function) and concerns(node.body):
                return replace(node, body=self.script(node.body.statements))
            if isinstance(node, code.Output) and concerns(node.script):
                return replace(node, script=self.script(node.script.statements))
            return change(node)

        def statement(old: code.Statement) -> code.Statement:
            return code.rewrite(old, changed) if concerns(old) else old

        def value(old: Variable) -> Variable:
            new = change(code.Literal(old)) if isinstance(old, str) and concerns(code.Literal(old)) else None
            return new.text if isinstance(new, code.Literal) else old

        functions = {
            name: [code.rewrite(old, changed) if concerns(old.body) else old for old in versions]
            for name, versions in self.functions.items()
        }
        load, hooks = tuple(map(statement, self.load)), tuple(map(statement, self.hooks))
        values = {name: value(old) for name, old in self.values.items()}
        return replace(self, load=load, hooks=hooks, functions=functions, values=values)

    def script(self, statements: code.Block) -> code.Script:
        return code.script_of(statements, verbatim(statements, self.dialect))

    def with_stand_ins(self, definitions: code.Block) -> Program:
        added = {s.command.name: [s.command] for s in definitions if isinstance(s.command, code.Function)}
        return replace(
            self,
            load=(*self.load, *definitions),
            functions={**self.functions, **added},
            supplied=self.supplied.union(added),
        )


def _running(tree: object) -> Iterator[code.Code]:
    return code.walk(tree, effects.outside_functions)


def _plain_assignment(statement: code.Statement) -> code.Assign | None:
    match statement.command:
        case code.Simple(words=(), assigns=(assign,)) | code.Declare(assigns=(assign,), computed=()):
            return None if has_output(assign) else assign
    return None


def _naming(nodes: list[code.Code]) -> Callable[[str], bool]:
    """Tells whether the code has a name in it, or may put it together."""
    text = "\n".join(map(_outline, nodes))
    names = {*_WORD.findall(text), *_READ.findall(text)}
    commands = (code.sketch(node.words[0]) for node in nodes if isinstance(node, code.Simple) and node.words)
    values = (found for node in nodes for word in words_in(node) for found in _WORD.findall(code.sketch(word)))
    patterns = set(filter(_is_partly_known, (*commands, *filter(_LIKE_A_NAME.search, values))))
    patterns |= {f"{head}\0{tail}" for head, tail in _CALL_IN_TEXT.findall(text) if head or tail}
    return lambda name: name in names or any(effects.fits(pattern, name) for pattern in (*patterns, "+vi-\0"))


def _is_partly_known(name: str) -> bool:
    return effects.ANYTHING in name and any(map(str.isalpha, name))


def _may_mention(tree: object, sign: str) -> bool:
    """No script is parsed to find out."""
    nodes = code.walk(tree, lambda node: not isinstance(node, code.Script))
    return any(node.may_mention(sign) if isinstance(node, code.Script) else sign in _outline(node) for node in nodes)


def _outline(node: code.Code) -> str:
    match node:
        case code.Literal():
            return node.text
        case code.Assign() | code.ForEach() | code.Variable():
            return node.name
        case code.Parameter():
            return f"${node.name}"
    return ""
