"""The code that is simplified, and what is known of the world around it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from dialects.code import nodes as code
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import Event
from translator.migration.selecting.usage import Usage
from translator.migration.simplifying.touched import Touched

Tree = TypeVar("Tree")
SUCCESS = code.Statement(code.call("true"))
FAILURE = code.Statement(code.call("false"))


@dataclass(frozen=True)
class Surroundings:
    dialect: str
    canonical: Callable[[str], str]
    words: tuple[code.Word, ...]  # the substitutions in prompts whose text is known
    prompts: Set[str]  # the variables that hold a prompt
    borrowed: Set[str]  # a framework's functions. The others are the user's or the theme's, and keep their shape
    defined: Set[str]  # the functions that exist whatever happens, selected or not
    stand_ins: Set[str]  # the commands that ptrans has its own version of
    entries: Set[str]  # the functions that the shell knows by name
    assigned: Set[str]  # the variables that the rc file sets
    changing: Set[str]  # the variables that something besides the program may set
    is_unset: Callable[[str], bool]  # whether nothing sets a variable, if the program does not
    seen: dict[int, tuple[object, Touched]] = field(default_factory=dict)  # the census's findings, by a node's id


@dataclass(frozen=True)
class Program:
    functions: Mapping[str, code.Function]  # those that are defined on a condition stand in `load`
    load: code.Block
    hooks: tuple[tuple[Event, code.Statement], ...]
    around: Surroundings = field(compare=False)
    used: Usage = field(default_factory=Usage, compare=False)  # what the slicer found
    computed: Set[str] = field(
        default=frozenset(), compare=False
    )  # the functions that may be called by a name that is put together

    def text(self) -> str:
        definitions = tuple(map(code.Statement, self.functions.values()))
        return verbatim((*definitions, *self.load, *(hook for _, hook in self.hooks)), self.around.dialect)

    def with_bodies(self, change: Callable[[code.Function], code.Block]) -> Program:
        return replace(self, functions={name: with_body(old, change(old)) for name, old in self.functions.items()})


def with_body(function: code.Function, statements: code.Block) -> code.Function:
    return (
        replace(function, body=with_children(function.body, lambda _: statements))
        if statements != function.body.statements
        else function
    )


def reused(old: Tree, new: Tree) -> Tree:
    """What is found out about a node is remembered by its identity, so one that has not changed is not copied."""
    return old if new == old else new


def with_children(node: Tree, change: Callable[[Any], Any]) -> Tree:
    """`node` with `change` applied to what is directly in it. Unlike `rewrite`, this does a script at once."""
    old: Any = node
    new: Any = node
    if type(old) is tuple:
        new = tuple(map(change, old))
    elif isinstance(old, code.Script):
        statements = change(old.statements)
        new = old if statements == old.statements else code.script_of(statements, old.source)
    elif isinstance(node, code.Code):
        new = type(old)(*map(change, vars(old).values()))
    copy: Tree = reused(old, new)
    return copy


def has_output(tree: object) -> bool:
    return any(isinstance(node, code.Output) for node in code.walk(tree))


def is_plain(statement: code.Statement) -> bool:
    return not (statement.redirects or statement.negated or statement.background)


def as_one(statements: code.Block) -> code.Statement:
    return statements[0] if len(statements) == 1 else code.Statement(code.Group(statements or (SUCCESS,)))


def with_sides(chain: code.Chain, left: code.Block, right: code.Block) -> code.Chain:
    """With braces where a side would otherwise be read as part of the chain."""
    is_pipe = chain.operator in ("|", "|&")

    def side(old: code.Statement, statements: code.Block, binds: bool) -> code.Statement:
        only = as_one(statements)
        is_list = isinstance(only.command, code.Chain) and only.command.operator in ("&&", "||")
        # zsh feeds both a pipe and a redirection that stands on the same command.
        competes = len(only.redirects) > len(old.redirects) and any(r.operator != "2>" for r in only.redirects)
        needs_braces = (is_list and not binds) or (is_pipe and (only.negated or competes))
        return code.Statement(code.Group((only,))) if needs_braces else only

    return code.Chain(chain.operator, side(chain.left, left, binds=not is_pipe), side(chain.right, right, binds=False))


def in_place_of(statement: code.Statement, statements: code.Block) -> code.Block:
    """`statements`, with the redirections, the negation and the comments of the one that they replace."""
    if not is_plain(statement):
        only = as_one(statements)
        is_single = isinstance(only.command, (code.Simple, code.Test, code.Calculate, code.Declare))
        redirects = _combined(statement.redirects, only.redirects)
        # The words of a command are expanded before its own redirections hold.
        is_single &= not (statement.redirects and has_output(only))
        if not is_single or redirects is None or only.background or (only.negated and statement.negated):
            return (replace(statement, command=code.Group(statements or (SUCCESS,))),)
        negated = statement.negated or only.negated
        return (replace(statement, command=only.command, redirects=redirects, negated=negated),)
    if statements and statement.comments:
        return (replace(statements[0], comments=statement.comments + statements[0].comments), *statements[1:])
    return statements


def _combined(outer: tuple[code.Redirect, ...], inner: tuple[code.Redirect, ...]) -> tuple[code.Redirect, ...] | None:
    """None where the shells differ in what two redirections on one command do."""
    if not (outer and inner):
        return outer + inner
    if any(code.literal(redirect.target) != "/dev/null" for redirect in outer + inner):
        return None
    taken = {redirect.operator for redirect in outer}
    return outer + tuple(r for r in inner if r.operator not in taken and not ("&>" in taken and ">" in r.operator))


def lone_assignment(statement: code.Statement) -> code.Assign | None:
    """The assignment, if the statement only gives a text to one whole variable."""
    match statement.command:
        case code.Simple(words=(), assigns=(assign,)) if is_plain(statement):
            return assign if assign.value is not None and not assign.subscript else None
    return None


def is_bare(node: code.Code) -> bool:
    """Whether it is `$name` and no more."""
    return isinstance(node, code.Parameter) and node == code.Parameter(node.name)
