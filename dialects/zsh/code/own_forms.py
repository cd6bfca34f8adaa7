"""Says in the shared tree what zsh's own kinds of command mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.arithmetic.parser import parse
from dialects.zsh.code.semantics import SEMANTICS
from dialects.zsh.code.short_forms import MARK
from dialects.zsh.code.word_reader import Words

Read = Callable[[str], code.Block]
_OUTPUT = re.compile(r"[1&]?>[>|&]?")


def test(check: code.Test, read: Read) -> code.Test:
    """`-v commands[git]` asks about an element, and its subscript is zsh's own."""
    name = "".join(code.literal(word) or "" for word in check.operands)
    if check.operator != "-v" or not re.fullmatch(r"\w+\[[\w.+-]+\]", name):
        return check
    (statement,) = read(f"[[ ${{+{name}}} == 1 ]]")
    return statement.command if isinstance(statement.command, code.Test) else check


def unmarked(body: code.Block, source: str, read: Read) -> code.Command | None:
    """The command that a group stands for, if `short_forms` made the group."""
    last = body[-1].command if body else None
    if not isinstance(last, code.Simple) or code.command_name(last) != MARK:
        return None
    kind, first = code.literal(last.words[1]), body[0].command
    if kind == "arguments" and isinstance(first, code.Function):
        return replace(first, arguments=last.words[2:])
    if kind != "always":
        return code.Unreadable("this kind of statement is not translated", source)
    commands = (node for node in code.walk(first, effects.in_this_shell) if isinstance(node, code.Simple))
    if any(code.command_name(command) in ("return", "break", "continue", "exit") for command in commands):
        return code.Unreadable("a block that is left early cannot have an `always` part", source)
    keep, give = read("_ptrans_tried=$?; () { return $_ptrans_tried; }")
    return code.Group((body[0], keep, body[1], give))


def loop(names: list[str], words: tuple[code.Word, ...], body: code.Block, place: int, read: Read) -> code.Command:
    """`repeat`, or a loop that takes several words in each round."""
    if names == [MARK]:
        counter = code.Variable(f"rounds_left_{place}")  # one for each loop, since they may nest
        start = code.Operation("=", (counter, parse(words[0], Words.notation)))
        return code.ForCounting(
            start, code.Operation(">", (counter, code.Number(0))), code.Operation("x--", (counter,)), body
        )
    left = f"{'_'.join(names)}_left"
    taken = " ".join(f"{name}=${{{left}[{number}]}}" for number, name in enumerate(names, 1))
    condition = read(f'(( $#{left} )) && {{ {taken}; {left}=("${{(@){left}[{len(names) + 1},-1]}}"); }}')
    first = code.Simple(assigns=(code.Assign(left, items=tuple(map(code.Item, words))),))
    return code.Group(
        tuple(code.Statement(c, condition[0].span) for c in (first, code.While("while", condition, body)))
    )


def simple(command: code.Simple, source: str, read: Read) -> code.Command:
    words = command.words
    if words and (numbered := re.match(r"([1-9]\d?)(\+?)=", source)):
        if len(words) > 1 or source.startswith("(", numbered.end()):
            return code.Unreadable("this assignment to a numbered argument is not translated", source)
        number = int(numbered[1])
        earlier = "".join(f' "${{{index}}}"' for index in range(1, number))
        value = (f"${{{number}}}" if numbered[2] else "") + source[numbered.end() :]
        return code.Group(read(f'_ptrans_argument={value}; set --{earlier} "$_ptrans_argument" "${{@:{number + 1}}}"'))
    if asked := re.fullmatch(r"is-at-least ([\d.]+)", " ".join(map(code.sketch, words))):
        is_met = _numbers(asked[1]) <= _numbers(SEMANTICS.constants["ZSH_VERSION"])
        return code.call("true" if is_met else "false")
    while len(words) > 1 and (modifier := code.literal(words[0])) in ("-", "noglob"):
        words = tuple(map(_without_patterns, words[1:])) if modifier == "noglob" else words[1:]
    return replace(command, words=tuple(map(with_path, words)))


def _numbers(version: str) -> list[int]:
    return [int(part or 0) for part in (*version.split("."), "", "")[:3]]


def _without_patterns(word: code.Word) -> code.Word:
    return (
        tuple(
            code.Literal(piece, quoted=part.quoted or piece not in "{},") if isinstance(part, code.Literal) else part
            for part in word
            for piece in (filter(None, re.split("([{},])", part.text)) if isinstance(part, code.Literal) else [""])
        )
        or word
    )


def with_path(word: code.Word) -> code.Word:
    """`=name` is where that program is."""
    match word:
        case (code.Literal(text=text, quoted=False),) if re.fullmatch(r"=[\w.-]+", text):
            return (code.Parameter("commands", subscripts=(code.Subscript((code.Literal(text[1:], False),)),)),)
    return word


def redirected(statement: code.Statement, is_alone: bool) -> code.Statement:
    """With MULTIOS, each of several redirections counts. `is_alone` says that this may be the < of `$(<file)`."""
    outputs, inputs = _outputs(statement), [r for r in statement.redirects if re.fullmatch("0?<+", r.operator)]
    has_choices = any(
        isinstance(part, code.Literal) and not part.quoted and re.search(r"\{.*,|\*", part.text)
        for redirect in outputs + inputs
        if redirect.operator != "<<<"
        for part in redirect.target
    )
    if len(inputs) > 1 or has_choices or sum(not _is_null(redirect) for redirect in outputs) > 1:
        return _several(statement)
    if len(outputs) > 1 and not all(map(_is_null, outputs)):
        statement = _without_null(statement)
    if statement.command == code.Simple() and inputs and not (is_alone and inputs[0].operator == "<"):
        return replace(statement, command=code.call("cat"))
    return statement


def piped(statement: code.Statement) -> code.Statement:
    """What is written to a pipe goes there too when it is redirected."""
    if isinstance(chain := statement.command, code.Chain):
        return replace(statement, command=replace(chain, right=piped(chain.right)))
    outputs = [redirect for redirect in _outputs(statement) if code.literal(redirect.target) != "-"]
    return _without_null(statement) if all(map(_is_null, outputs)) else _several(statement)


def _outputs(statement: code.Statement) -> list[code.Redirect]:
    return [redirect for redirect in statement.redirects if _OUTPUT.fullmatch(redirect.operator)]


def _is_null(redirect: code.Redirect) -> bool:
    return code.literal(redirect.target) == "/dev/null"


def _without_null(statement: code.Statement) -> code.Statement:
    redirects = []
    for redirect in statement.redirects:
        if not (_OUTPUT.fullmatch(redirect.operator) and _is_null(redirect)):
            redirects.append(redirect)
        elif "&" in redirect.operator:
            redirects.append(code.Redirect("2>", redirect.target))
    return replace(statement, redirects=tuple(redirects))


def _several(statement: code.Statement) -> code.Statement:
    command = code.Unreadable("only zsh connects a command to several files at once", statement.span.text)
    return replace(statement, command=command, redirects=())
