"""The code of a loaded rc file, for a dialect to look into and change before any of it is selected."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from dialects import registry
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.reach import Reach
from dialects.code.evaluating.constants import constant_text
from dialects.code.evaluating.evaluator import Variable
from dialects.code.writing.verbatim import verbatim
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import Diagnostic

# In text, a name that is not behind a $ may be the target of `read`, of `eval`, or of a function that sets it.
_NOT_ONLY_READ = re.compile(r"(?<![\w$])(?<!\$\{)(?<!\$[+#=])(?<!\$\{[+#=])(\w+)|\$\{(\w+):*=")


@dataclass(frozen=True)
class RcCode:
    dialect: str
    load: code.Block = ()  # what runs while the file is loaded, with the definitions of functions
    hooks: code.Block = ()
    functions: Mapping[str, list[code.Function]] = field(default_factory=dict)
    values: Mapping[str, Variable] = field(default_factory=dict)  # the variables that are known after loading
    supplied: frozenset[str] = frozenset()  # the functions that are stand-ins
    losses: tuple[tuple[str, Diagnostic], ...] = ()  # each counts only if the prompt needs the function that it names

    @cached_property
    def graph(self) -> CallGraph:
        """A name that is wholly computed reaches no function here: `reach` knows what it may be."""
        roles = registry.module(self.dialect, "profile").PROFILE.variables
        names = {name: role.value for name, role in roles.items()}
        return CallGraph(self.functions, lambda name: names.get(name, name), lambda call, _: effects.has_stem(call))

    @cached_property
    def reach(self) -> Reach:
        return Reach(self.graph, self.load, self.hooks, self.values, (role.value for role in Role))

    @cached_property
    def live_functions(self) -> dict[str, list[code.Function]]:
        """Those that may run for a prompt, as a hook of vcs_info's, or while the file is loaded."""
        called = self.graph.reachable((self.load, code.call("+vi-\0")))
        names = self.reach.functions.union(function.name for function in called)
        return {name: versions for name, versions in self.functions.items() if name in names}

    @cached_property
    def running(self) -> list[code.Code]:
        """The nodes of all code that may run, and the known values as text."""
        bodies = tuple(function.body for versions in self.live_functions.values() for function in versions)
        texts = (code.Literal(value) for value in self.values.values() if isinstance(value, str))
        return [*_running((self.load, self.hooks, bodies)), *texts]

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

    def rewritten(self, change: Callable[[code.Code], code.Code], *signs: str) -> RcCode:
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

    def with_stand_ins(self, definitions: code.Block) -> RcCode:
        added = {s.command.name: [s.command] for s in definitions if isinstance(s.command, code.Function)}
        return replace(
            self,
            load=(*self.load, *definitions),
            functions={**self.functions, **added},
            supplied=self.supplied.union(added),
        )


def _running(tree: object) -> Iterator[code.Code]:
    return code.walk(tree, effects.outside_functions)


def _may_mention(tree: object, sign: str) -> bool:
    """No script is parsed to find out."""
    nodes = code.walk(tree, effects.outside_scripts)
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
