"""Decides, in the code that runs at each prompt, what depends only on settings that never change."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.constants import Constants, looked_up
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable
from dialects.code.reading.scripts import read_script
from dialects.code.writing.verbatim import verbatim
from dialects.plan.loading import Functions
from dialects.prompt import ir
from translator.migration.loading.conditions import Conditions
from translator.migration.loading.hooks import Active
from translator.migration.loading.loaded import Loaded

Tree = TypeVar("Tree")
_WORD = re.compile(r"[\w:.+-]+")
# A name that is not behind a $ may be the target of an assignment, of `read`, or of a function that sets it.
_NOT_ONLY_READ = re.compile(r"(?<![\w$#+)=~^])(?<!\$\{)(?<!\$\{!)([A-Za-z_]\w*)|\$\{(\w+)(?:\[[^]]*\])?:*=")


class Folded(NamedTuple):
    """The code of a loaded file, from which the part for the prompt is taken."""

    constants: Mapping[str, Variable]
    functions: Functions
    load: code.Block  # without the definitions of functions
    hooks: tuple[Active, ...]


def fold(loaded: Loaded) -> Folded:
    hooks = tuple(loaded.active_hooks())
    constants = _unchanging(loaded, _roots(loaded, hooks))
    late = Folder(loaded.dialect, constants)
    # Code that runs while loading may see an earlier value than the last.
    early = Folder(loaded.dialect, {name: value for name, value in constants.items() if name not in loaded.overwritten})
    called = " ".join(code.command_name(statement.command) or "" for statement in loaded.residue)
    run_early = {function.name for function in loaded.reachable(called)}
    functions = {
        name: list(map((early if name in run_early else late).function, versions))
        for name, versions in loaded.functions.items()
    }
    load = tuple(early.with_entries(statement) for statement in loaded.residue if not defined_by(statement))
    return Folded(constants, functions, load, hooks)


def defined_by(statement: code.Statement) -> str:
    return statement.command.name if isinstance(statement.command, code.Function) else ""


def _roots(loaded: Loaded, hooks: tuple[Active, ...]) -> list[str]:
    roots = [verbatim(tuple(hook for _, hook in hooks), loaded.dialect)]
    roots += [str(loaded.values.get(role.value)) for role in ir.Role]
    return roots + [span.text for name, span in loaded.prompt_places.items() if name not in loaded.values]


def _unchanging(loaded: Loaded, roots: Iterable[str]) -> dict[str, Variable]:
    """The known variables that no code which the texts `roots` may lead to can change."""
    texts, seen, functions = list(roots), set[str](), loaded.functions
    code_texts = list(texts)
    while texts:
        text = texts.pop()
        names = {*_WORD.findall(text), *effects.IDENTIFIER.findall(text)}
        for stem in re.findall(r"(\w{4,})\"?\$", text):  # a name that is completed at run time
            names |= {name for name in functions if name.startswith(stem)}
        for name in names - seen:
            seen.add(name)
            sources = [function.body.source for function in functions.get(name, ())]
            code_texts += sources
            texts += [*sources, str(loaded.values.get(name) or "")]
    changed = {
        loaded.canonical(plain or default) for text in code_texts for plain, default in _NOT_ONLY_READ.findall(text)
    }
    special = {"?", "#", "@", "*", "-", *loaded.profile.variables}
    constants = {name: value for name, value in loaded.values.items() if name not in changed | special}
    return constants | dict(dialects.semantics(loaded.dialect).module_tables)


class Folder:
    def __init__(self, dialect: str, constants: Mapping[str, Variable]) -> None:
        self.dialect, self.constants = dialect, constants
        self.evaluator = Evaluator(dialect, Constants(constants))
        self.conditions = Conditions(self.evaluator)

    def function(self, function: code.Function) -> code.Function:
        body = code.Script(lambda: tidied(self.folded(function.body.statements)), function.body.source)
        return replace(function, body=body)

    def folded(self, tree: Tree) -> Tree:
        return code.rewrite(tree, self.node)

    def with_entries(self, statement: code.Statement) -> code.Statement:
        """The statement with the entries of tables written out."""
        may_have_one = "[" in statement.span.text or not statement.span.end
        return code.rewrite(statement, self.looked_up) if may_have_one else statement

    def looked_up(self, node: code.Code) -> code.Code:
        return looked_up(node, self.dialect, self.constants)

    def node(self, node: code.Code) -> code.Code:
        match node:
            case code.Parameter():
                return self.looked_up(node)
            case code.If(condition=(only,)) if (truth := self.truth(only)) is not None:
                return code.Group(tidied(node.yes if truth else node.no))
            case code.If():
                return code.If(node.condition, tidied(node.yes), tidied(node.no))
            case code.Chain(operator="&&" | "||") if (truth := self.truth(node.left)) is not None:
                return code.Group((node.right,)) if truth == (node.operator == "&&") else code.call(str(truth).lower())
            case code.ForEach():
                return self.unrolled(node)
            case code.Arm() | code.While():
                return replace(node, body=tidied(node.body))
        return node

    def truth(self, statement: code.Statement) -> bool | None:
        command = statement.command
        if isinstance(command, code.Group) and len(command.body) == 1:
            truth = self.truth(command.body[0])
        else:
            truth = self.conditions.command(command)
        return None if truth is None else truth != statement.negated

    def unrolled(self, loop: code.ForEach) -> code.Command:
        """A loop that evals each item of a fixed list becomes the code of those items."""

        def evals_item(node: code.Code) -> bool:
            if not isinstance(node, code.Simple) or code.command_name(node) != "eval":
                return False
            return list(code.flattened(node.words[-1])) == [code.Parameter(loop.name)]

        def replaced(read: code.Command, node: code.Code) -> code.Code:
            return read if evals_item(node) else node

        if not any(map(evals_item, code.walk(loop.body))):
            return loop
        try:
            items = [item for word in loop.words for item in self.evaluator.fields(word)]
        except Unknown:
            return loop
        statements: list[code.Statement] = []
        for item in items:
            read = code.Group(read_script(item, self.dialect, loop.body[0].span))
            statements += code.rewrite(loop.body, partial(replaced, read))
        return code.Group(tidied(tuple(statements)))


def tidied(statements: code.Block) -> code.Block:
    """Without needless braces, and without what follows a `return`."""
    flat: list[code.Statement] = []
    for statement in statements:
        command = statement.command
        is_plain = not (statement.redirects or statement.negated or statement.background)
        flat += (
            tidied(command.body)
            if isinstance(command, code.Group) and is_plain and not command.subshell
            else [statement]
        )
        if flat and code.command_name(flat[-1].command) == "return":
            break
    return tuple(flat)
