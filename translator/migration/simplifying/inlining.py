"""Puts the body of a framework's function in the place of a call, where that is shorter."""

from __future__ import annotations

import re
from collections.abc import Set
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.call_graph import Effects
from dialects.code.analysis.constants import Propagation
from dialects.code.analysis.editing import (
    FAILURE,
    SUCCESS,
    find,
    has_output,
    in_place_of,
    is_plain,
    joined,
    reused,
    with_body,
    with_children,
    with_sides,
)
from dialects.code.analysis.effects import ANYTHING
from dialects.code.analysis.expansions import Fact, spelled
from dialects.code.writing.verbatim import verbatim
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.excerpt import Excerpt

_ARGUMENT = "_ptrans_argument_"  # tells the parameters of the function from those of its caller
# What depends on which function it stands in.
_OWN_COMMANDS = frozenset("emulate eval getopts set setopt shift shopt source . trap unsetopt zle zparseopts".split())
_OWN_VARIABLES = frozenset("# 0 ARGC FUNCNAME argv funcstack".split())
_FLEETING = frozenset(("?", "_", "RANDOM", "REPLY", *dialects.vocabulary().statuses, *dialects.vocabulary().matches))
_MOST_LINES = 16  # of a function that becomes part of another one which has work of its own
_MOST_WIDTH = 120  # a longer command reads better under its name
_MOST_GROWTH = 24  # characters by which a wrapper's body may be longer than its name


class _Site(NamedTuple):
    """Where a call stands."""

    is_line: bool = True  # whether several statements may stand here
    is_last: bool = False  # whether the function ends behind it
    in_loop: bool = False


def inlined(excerpt: Excerpt, everywhere: Set[str] = frozenset()) -> Excerpt:
    """The functions in `everywhere` are put in place however often they are called."""
    census = Census(excerpt)
    changed: set[str] = set()
    simpler = excerpt.with_bodies(lambda function: _Inliner(census, function, everywhere, changed).body())
    return replace(simpler, hooks=tuple((event, _unwrapped(census, hook)) for event, hook in excerpt.hooks))


def taking_names(excerpt: Excerpt) -> list[str]:
    """The functions that are told the names of variables. In place, they may come down to a line or two."""
    census = Census(excerpt)
    return [
        name
        for name, function in excerpt.functions.items()
        if _is_movable(census, name)
        and ANYTHING in (touched := census.graph.direct(function.body)).reads | touched.writes
        and any(read.isdigit() for read in touched.reads)
    ]


def _is_movable(census: Census, name: str) -> bool:
    around, function = census.around, census.excerpt.functions.get(name)
    if not function or name not in around.from_framework or name in census.conditional or name in around.stand_ins:
        return False
    direct = census.graph.direct(function.body)
    if direct.calls & _OWN_COMMANDS or direct.reads & _OWN_VARIABLES or name in census.graph.summary(name).calls:
        return False
    outside_loops = find(function.body, code.Simple, lambda node: not isinstance(node, flow.Loop))
    if any(flow.jump_of(command) in ("break", "continue") for command in outside_loops):
        return False
    return not any(isinstance(node, (code.Function, code.Unreadable)) for node in code.walk(function.body))


def _unwrapped(census: Census, hook: code.Statement) -> code.Statement:
    """A hook that only calls another function."""
    name = code.command_name(hook.command) or ""
    if _is_movable(census, name) and name not in census.around.entries:
        match hook.command, census.excerpt.functions[name].body.statements:
            case code.Simple(words=(_,)), (code.Statement(code.Simple(words=(_,), assigns=()) as call) as only,):
                if is_plain(only) and code.command_name(call) in census.excerpt.functions:
                    return replace(hook, command=call)
    return hook


class _Inliner:
    def __init__(self, census: Census, caller: code.Function, everywhere: Set[str], changed: set[str]) -> None:
        self.census, self.caller, self.everywhere, self.changed = census, caller, everywhere, changed
        self.dialect = census.around.dialect
        self.added = Effects()  # by what has been put in place

    def body(self) -> code.Block:
        return self.block(self.caller.body.statements, _Site(is_last=True))

    def block(self, statements: code.Block, site: _Site) -> code.Block:
        kept: list[code.Statement] = []
        for at, statement in enumerate(statements):
            rest = statements[at + 1 :]
            returns = bool(rest) and is_plain(rest[0]) and rest[0].command == code.call("return")
            is_last = is_plain(statement) and site.is_line and (returns or (site.is_last and not rest))
            kept += self.statement(statement, site._replace(is_last=is_last))
        return tuple(kept)

    def statement(self, statement: code.Statement, site: _Site) -> code.Block:
        site = site if is_plain(statement) else _Site(False, False, site.in_loop)
        body = self.call(statement, site)
        if body is not None:
            return body
        command, redirects = self.inside(statement.command, site), self.inside(statement.redirects, site)
        return (reused(statement, replace(statement, command=command, redirects=redirects)),)

    def inside(self, node: Any, site: _Site) -> Any:
        narrow = _Site(False, False, site.in_loop)
        match node:
            case code.Function() | code.Literal():
                return node
            case code.Statement():
                return self.statement(node, narrow)[0]
            case code.Chain():
                return with_sides(node, self.statement(node.left, narrow), self.statement(node.right, narrow))
            case code.If():
                condition = self.inside(node.condition, narrow)
                return code.If(condition, self.block(node.yes, site), self.block(node.no, site))
            case code.Arm():
                is_last = site.is_last and node.ending == ";;"
                return replace(node, body=self.block(node.body, site._replace(is_last=is_last)))
            case code.Case():
                return replace(node, word=self.inside(node.word, narrow), arms=self.inside(node.arms, site))
            case code.ForEach() | code.ForCounting() | code.While():
                head = with_children(
                    replace(node, body=()), lambda child: self.inside(child, _Site(False, False, True))
                )
                return replace(head, body=self.block(node.body, _Site(site.is_line, False, True)))
        return with_children(node, lambda child: self.inside(child, site if type(node) is tuple else narrow))

    def call(self, statement: code.Statement, site: _Site) -> code.Block | None:
        command, census = statement.command, self.census
        name = code.command_name(command) or ""
        if not isinstance(command, code.Simple) or command.assigns or not _is_movable(census, name):
            return None
        if statement.redirects and has_output(command):  # the arguments are made before the redirections hold
            return None
        function = census.excerpt.functions[name]
        body, joins_with_space = _without_usual_separators(_as_status(function.body.statements))
        is_one_line = len(body) == 1 and _is_one_command(body[0])
        # A body that is changing in this pass is moved in the next.
        if name in self.changed or not self.is_worth_it(function, body, is_one_line):
            return None
        if not (is_one_line or site.is_line) or (_returns(body) and not site.is_last):
            return None
        bound = self.bound(body, command.words[1:], joins_with_space)
        own = effects.local_names(with_body(function, body))
        if bound is None or not self.has_room_for(own, statement, site):
            return None
        self.changed.add(self.caller.name)
        self.added.add(census.graph.effects(bound))
        return in_place_of(statement, bound)

    def is_worth_it(self, function: code.Function, body: code.Block, is_one_line: bool) -> bool:
        census, name, text = self.census, function.name, verbatim(body, self.dialect)
        if is_one_line and len(text) <= len(name) + _MOST_GROWTH:
            takes_arguments = any(read.isdigit() or read in "@*" for read in census.graph.direct(body).reads)
            if takes_arguments or len(text) <= len(name):
                return True
        if self.caller.name not in census.around.from_framework:
            return False
        if name in self.everywhere:
            return True
        if is_one_line and len(text) > _MOST_WIDTH:
            return False
        if is_one_line and len(text) * census.call_counts[name] <= _MOST_WIDTH and not census.is_named(name):
            return True
        is_small = text.count("\n") < _MOST_LINES or len(self.caller.body.statements) <= 3
        return census.call_counts[name] == 1 and not census.is_named(name) and is_small

    def has_room_for(self, locals_: set[str], call: code.Statement, site: _Site) -> bool:
        """Whether these can become locals of the caller, and live on to its end."""
        if not locals_:
            return True

        def without_call(node: Any) -> Any:
            if node is call and isinstance(call.command, code.Simple):
                return replace(call, command=code.call("true", *call.command.words[1:]))
            return node if isinstance(node, code.Literal) else with_children(node, without_call)

        rest = self.census.graph.effects(without_call(self.caller.body.statements))
        rest.add(self.added)
        is_taken = locals_ & (rest.reads | rest.writes | self.census.in_strings.reads)
        return site.is_line and not (site.in_loop or is_taken or "IFS" in locals_ or any(map(_is_setting, locals_)))

    def bound(self, body: code.Block, arguments: tuple[code.Word, ...], joins_with_space: bool) -> code.Block | None:
        """The body with the arguments in the place of its parameters, if that means the same."""
        census, marked = self.census, _marked(body)
        uses = [node.name for node in find(marked, code.Parameter) if _ARGUMENT in node.name]
        facts = {f"{_ARGUMENT}{number}": Fact(spelling=()) for number in range(1, 10)}
        if all(map(_is_one_field, arguments)):
            facts |= {f"{_ARGUMENT}{number}": _fact(word) for number, word in enumerate(arguments, start=1)}
            if len(arguments) < 2 or joins_with_space:
                facts[f"{_ARGUMENT}*"] = _fact(tuple(p for word in arguments for p in (code.Literal(" "), *word))[1:])
        elif set(uses) - {f"{_ARGUMENT}@"}:
            return None
        walk = Propagation(self.dialect, facts, census.graph)
        filled = [walk.subshell((code.rewrite(each, partial(_spread, arguments)),), {}) for each in marked]
        bound = tuple(statement for statements in filled for statement in statements)
        if any(_ARGUMENT in node.name for node in find(bound, code.Parameter)):
            return None
        given = census.graph.effects(arguments)
        if given.calls or given.writes or given.reads & _FLEETING or any(has_output(word) for word in arguments):
            is_all = uses in ([f"{_ARGUMENT}@"], [f"{_ARGUMENT}*"]) or (len(arguments), uses) == (1, [f"{_ARGUMENT}1"])
            is_direct = len(body) == 1 and isinstance(body[0].command, code.Simple) and not has_output(body)
            return bound if is_all and is_direct and not body[0].redirects else None
        return None if self.changes_argument(marked, filled, given) else bound

    def changes_argument(self, marked: code.Block, filled: list[code.Block], given: Effects) -> bool:
        """Whether the body sets a variable that an argument is made of, and uses that argument afterwards."""
        graph, before = self.census.graph, Effects()
        for old, new in zip(marked, filled, strict=True):
            if not isinstance(old.command, code.Simple) or not old.command.words:
                before.add(graph.effects(new))
            if any(_ARGUMENT in name for name in graph.direct(old).reads) and any(map(before.may_write, given.reads)):
                return True
            before.add(graph.effects(new))
        return False


def _spread(arguments: tuple[code.Word, ...], node: code.Code) -> code.Code:
    """With the arguments in the place of each "$@"."""

    def spread(old: tuple[code.Word, ...]) -> tuple[code.Word, ...]:
        return tuple(new for word in old for new in (arguments if word == code.reference(f"{_ARGUMENT}@") else (word,)))

    if isinstance(node, (code.Simple, code.ForEach)):
        return replace(node, words=spread(node.words))
    return replace(node, computed=spread(node.computed)) if isinstance(node, code.Declare) else node


def _marked(node: Any) -> Any:
    node = with_children(node, _marked)
    is_positional = isinstance(node, code.Parameter) and re.fullmatch(r"\d+|[@*]", node.name)
    return replace(node, name=_ARGUMENT + node.name) if is_positional else node


def _fact(argument: code.Word) -> Fact:
    text = code.literal(argument)
    if text is None:
        return Fact(is_known=False, spelling=joined(tuple(code.flattened(argument))))
    return Fact(text, spelling=spelled(text))


def _is_one_field(word: code.Word) -> bool:
    for part in word:
        if isinstance(part, code.Literal) and not part.quoted and re.search(r"[*?\[{(~]", part.text):
            return False
        if not isinstance(part, (code.Literal, code.Quoted, code.Arithmetic)):
            return False
    parameters = find(word, code.Parameter, effects.in_this_shell)
    return not any(node.is_spread or node.flags or "=" in node.prefix for node in parameters)


def _as_status(body: code.Block) -> code.Block:
    """A function that only returns is `true` or `false`."""
    match body:
        case (code.Statement(code.Simple(words=(name, status))) as only,) if code.literal(name) == "return":
            known = {"0": (SUCCESS,), "1": (FAILURE,)}
            return known.get(code.literal(status) or "", body) if is_plain(only) else body
    return body or (SUCCESS,)


def _without_usual_separators(body: code.Block) -> tuple[code.Block, bool]:
    """A wrapper may set IFS only to be sure that "$*" is joined with spaces."""
    match body:
        case (code.Statement(code.Declare(assigns=(code.Assign(name="IFS") as assign,)) as declaration), last):
            command = last.command
            is_quoted = isinstance(command, code.Simple) and all(
                code.literal(word) is not None or word == code.reference("*") for word in command.words
            )
            is_usual = effects.is_local(declaration) and (code.literal(assign.value) or "").startswith(" ")
            if is_usual and is_quoted and code.command_name(command) in ("echo", "print", "printf"):
                return (last,), True
    return body, False


def _is_one_command(statement: code.Statement) -> bool:
    command = statement.command
    if isinstance(command, code.Chain):
        return _is_one_command(command.left) and _is_one_command(command.right)
    is_local = isinstance(command, code.Declare) and effects.is_local(command)
    return isinstance(command, (code.Simple, code.Test, code.Calculate, code.Declare)) and not is_local


def _returns(body: code.Block) -> bool:
    def is_here(node: code.Code) -> bool:
        return effects.in_this_shell(node) and not (isinstance(node, code.Group) and node.subshell)

    return "return" in map(flow.jump_of, find(body, code.Simple, is_here))


def _is_setting(name: str) -> bool:
    """A local such as LC_ALL or PATH would go on to change what the caller runs."""
    return name in ("path", "fpath") or (name.isupper() and name != "REPLY")
