"""The user's code, as the stand-ins need to see it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.evaluating.constants import constant_text
from dialects.code.evaluating.evaluator import Variable
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Diagnostic

_WORD = re.compile(r"[\w:.+-]+")
# The fixed part of a name that is completed at run time, before or behind a variable.
_HEAD = re.compile(r"(?<![\w$])(\w+[_:.-]|\w{4,})[\"\n]?\$")
_TAIL = re.compile(r"(?:\}|\$\w+[\"\n])\"?([_:.-]\w+)")
# A name that is not behind a $ may be the target of an assignment, of `read`, or of a function that sets it.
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
        """Those that anything names. A function that only set things up has been put in the place of its call."""
        live: dict[str, list[code.Function]] = {}
        pending = [self._outside_functions]
        while pending:
            text, pending = "\n".join(pending), []
            heads, tails = ("+vi-", *set(_HEAD.findall(text))), tuple(set(_TAIL.findall(text)))
            names = {*_WORD.findall(text), *re.findall(r"\w+", text)}
            for name in [name for name in self.functions if name not in live]:
                if name in names or name.startswith(heads) or name.endswith(tails):
                    live[name] = self.functions[name]
                    pending += [function.body.source for function in live[name]]
        return live

    @cached_property
    def text(self) -> str:
        """All names and literal text in the code that may run, for a quick search."""
        bodies = (function.body.source for versions in self.live_functions.values() for function in versions)
        return "\n".join((self._outside_functions, *bodies))

    @cached_property
    def _outside_functions(self) -> str:
        values = (value for value in self.values.values() if isinstance(value, str))
        return "\n".join((*map(_outline, (*self.load, *self.hooks)), *values))

    @cached_property
    def _maybe_set(self) -> set[str]:
        return {plain or default for plain, default in _NOT_ONLY_READ.findall(self.text)}

    def may_set(self, name: str) -> bool:
        return name in self._maybe_set

    def lacks(self, name: str) -> bool:
        """Whether the code names a function that it does not define."""
        is_absent = name in self.text and name not in self.functions
        return is_absent and bool(re.search(rf"(?<![\w$-]){re.escape(name)}(?![\w-])", self.text))

    def constant(self, word: code.Word) -> str | None:
        return constant_text(word, self.dialect, self.values)

    def later(self, sign: str) -> Iterator[code.Code]:
        """The nodes of the hooks and functions that have `sign` in their text."""
        bodies = (function.body for versions in self.live_functions.values() for function in versions)
        yield from code.walk((self.hooks, tuple(body for body in bodies if sign in body.source)))

    def nodes(self, sign: str) -> Iterator[code.Code]:
        """The same, behind those of the statements that run while the file is loaded."""
        loading = tuple(statement for statement in self.load if sign in _outline(statement))
        yield from code.walk(loading, lambda node: not _is_definition(node))
        yield from self.later(sign)

    def rewritten(self, change: Callable[[code.Code], code.Code], *signs: str) -> Program:
        """With `change` applied to the code, and to the known text, that has one of `signs` in it."""

        def concerns(text: str) -> bool:
            return any(sign in text for sign in signs)

        def changed(node: code.Code) -> code.Code:
            if isinstance(node, code.Function) and concerns(node.body.source):
                return replace(node, body=self.script(node.body.statements))
            if isinstance(node, code.Output) and concerns(node.script.source):
                return replace(node, script=self.script(node.script.statements))
            return change(node)

        def statement(old: code.Statement) -> code.Statement:
            bodies = (node.body.source for node in code.walk(old, _is_read) if isinstance(node, code.Function))
            return code.rewrite(old, changed) if concerns("\n".join((_outline(old), *bodies))) else old

        def value(old: Variable) -> Variable:
            new = change(code.Literal(old)) if isinstance(old, str) and concerns(old) else None
            return new.text if isinstance(new, code.Literal) else old

        functions = {
            name: [code.rewrite(old, changed) if concerns(old.body.source) else old for old in versions]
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


def _is_definition(node: code.Code) -> bool:
    return isinstance(node, code.Function) and bool(node.name)


def _is_read(node: code.Code) -> bool:
    """For `walk`: a script that has a text is searched by that, which saves parsing it."""
    return not (isinstance(node, code.Script) and node.source)


def _outline(statement: code.Statement) -> str:
    texts = []
    for node in code.walk(statement, lambda node: _is_read(node) and not _is_definition(node)):
        match node:
            case code.Literal():
                texts.append(node.text)
            case code.Script():
                texts.append(node.source)
            case code.Assign() | code.ForEach():
                texts.append(node.name)
            case code.Parameter():
                texts.append(node.name if "=" in node.operator else f"${node.name}")
    return "\n".join(texts)
