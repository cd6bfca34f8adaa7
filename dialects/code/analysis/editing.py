"""Small questions about statements, and changes to them that keep their meaning."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from dialects.code import nodes as code
from dialects.reporting.diagnostics import Span

Tree = TypeVar("Tree")
Node = TypeVar("Node", bound=code.Code)
SUCCESS = code.Statement(code.call("true"))
FAILURE = code.Statement(code.call("false"))
PIPES = ("|", "|&")


def find(tree: object, kind: type[Node], enter: Callable[[code.Code], bool] | None = None) -> Iterator[Node]:
    """The nodes of one kind, as `walk` finds them."""
    return (node for node in code.walk(tree, enter) if isinstance(node, kind))


def has_output(tree: object) -> bool:
    return any(find(tree, code.Output))


def is_plain(statement: code.Statement) -> bool:
    return not (statement.redirects or statement.negated or statement.background)


def is_pipe(node: code.Code) -> bool:
    return isinstance(node, code.Chain) and node.operator in PIPES


def is_bare(node: code.Code) -> bool:
    """Whether it is `$name` and no more."""
    return isinstance(node, code.Parameter) and node == code.Parameter(node.name)


def is_variable(word: code.Word, name: str) -> bool:
    """Whether a word is `$name` and no more, in quotes or not."""
    return list(code.flattened(word)) == [code.Parameter(name)]


def assigns_of(command: object) -> tuple[code.Assign, ...]:
    """The assignments that last, as against those in front of a command's name."""
    match command:
        case code.Simple(words=()) | code.Declare():
            return command.assigns
    return ()


def as_test(node: object) -> code.Test | None:
    """A check in `[[ ]]`, or one in `[ ]` or `test` in the same form, with its words as they stand."""
    if not isinstance(node, code.Simple) or (name := code.command_name(node)) not in ("[", "test"):
        return node if isinstance(node, code.Test) else None
    return _test_of(node.words[1 : -1 if name == "[" else None])


def _test_of(words: tuple[code.Word, ...]) -> code.Test:
    signs = list(map(code.literal, words))
    for joiner in ("-o", "-a"):
        if len(words) > 3 and joiner in signs[1:-1]:
            at = signs.index(joiner, 1)
            return code.Test(joiner, tests=(_test_of(words[:at]), _test_of(words[at + 1 :])))
    match words:
        case (_, _, *_) if signs[0] == "!":
            return code.Test("!", tests=(_test_of(words[1:]),))
        case (operand,):
            return code.Test("-n", (operand,))
        case (sign, operand):
            return code.Test(code.sketch(sign), (operand,))
        case (left, sign, right):
            return code.Test("==" if code.sketch(sign) == "=" else code.sketch(sign), (left, right))
    return code.Test("", words)


def checks_in(node: object) -> Iterator[code.Test]:
    """The single checks of a test, without the operators that join or negate them."""
    tests = find(as_test(node), code.Test, lambda inner: isinstance(inner, code.Test))
    return (test for test in tests if not test.tests)


def lone_assignment(statement: code.Statement) -> code.Assign | None:
    """The assignment, if the statement only gives a text to one whole variable."""
    match statement.command:
        case code.Simple(words=(), assigns=(assign,)) if is_plain(statement):
            return assign if assign.value is not None and not assign.subscript else None
    return None


def is_same_code(one: object, other: object) -> bool:
    """Whether two trees differ in nothing but where they stand."""
    if isinstance(one, code.Script) and isinstance(other, code.Script):
        return is_same_code(one.statements, other.statements)
    if isinstance(one, code.Code) and type(one) is type(other):
        return is_same_code(tuple(vars(one).values()), tuple(vars(other).values()))
    if type(one) is tuple and type(other) is tuple:
        return len(one) == len(other) and all(map(is_same_code, one, other))
    return isinstance(one, Span) or one == other


def reused(old: Tree, new: Tree) -> Tree:
    """What is found out about a node is remembered by its identity, so one that has not changed is not copied."""
    return old if new == old else new


def changed(node: Tree, **fields: Any) -> Tree:
    """As `replace`, but the node itself if nothing changes."""
    old: Any = node
    for name, value in fields.items():
        if value is not getattr(old, name) and value != getattr(old, name):
            copy: Tree = replace(old, **fields)
            return copy
    return node


def with_children(node: Tree, change: Callable[[Any], Any]) -> Tree:
    """`node` with `change` applied to what is directly in it. Unlike `rewrite`, this does a script at once."""
    old: Any = node
    new: Any = node
    if type(old) is tuple:
        new = tuple(map(change, old))
    elif isinstance(old, code.Script):
        new = holding(old, change(old.statements))
    elif isinstance(node, code.Code):
        new = type(old)(*map(change, vars(old).values()))
    copy: Tree = reused(old, new)
    return copy


def holding(script: code.Script, statements: code.Block) -> code.Script:
    """The script with other statements. Its source is only handed on, for the reports."""
    return script if statements == script.statements else code.script_of(statements, script.source)


def deferred(script: code.Script, statements: Callable[[], code.Block]) -> code.Script:
    """The same, with statements that are only made when they are first needed."""
    return code.Script(statements, script.source)


def with_body(function: code.Function, statements: code.Block) -> code.Function:
    return changed(function, body=holding(function.body, statements))


def as_one(statements: code.Block) -> code.Statement:
    return statements[0] if len(statements) == 1 else code.Statement(code.Group(statements or (SUCCESS,)))


def with_sides(chain: code.Chain, left: code.Block, right: code.Block) -> code.Chain:
    """With braces where a side would otherwise be read as part of the chain."""

    def side(old: code.Statement, statements: code.Block, binds: bool) -> code.Statement:
        if (only := as_one(statements)) is old:
            return old
        is_list = isinstance(only.command, code.Chain) and only.command.operator not in PIPES
        # zsh feeds both a pipe and a redirection that stands on the same command.
        competes = len(only.redirects) > len(old.redirects) and any(r.operator != "2>" for r in only.redirects)
        needs_braces = only.background or (is_list and not binds) or (is_pipe(chain) and (only.negated or competes))
        return code.Statement(code.Group((only,))) if needs_braces else only

    return changed(
        chain, left=side(chain.left, left, binds=not is_pipe(chain)), right=side(chain.right, right, binds=False)
    )


def in_place_of(statement: code.Statement, statements: code.Block) -> code.Block:
    """`statements`, with the redirections, the negation and the comments of the one that they replace."""
    if not is_plain(statement):
        only = as_one(statements)
        is_single = isinstance(only.command, (code.Simple, code.Test, code.Calculate, code.Declare))
        redirects = _combined(statement.redirects, only.redirects)
        # The words of a command are expanded before its own redirections hold.
        is_single &= not (statement.redirects and has_output(only))
        if not is_single or redirects is None or only.background or (only.negated and statement.negated):
            return (changed(statement, command=code.Group(statements or (SUCCESS,))),)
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


def joined(word: code.Word) -> code.Word:
    """With neighbouring pieces of text made one."""
    parts: list[code.Part] = []
    for part in word:
        last = parts[-1] if parts else None
        if isinstance(part, code.Literal) and isinstance(last, code.Literal) and part.quoted == last.quoted:
            parts[-1] = code.Literal(last.text + part.text, part.quoted)
        else:
            parts.append(part)
    return tuple(parts)
