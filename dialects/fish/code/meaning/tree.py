"""Short ways to make nodes of the shared tree. A word here has no quotes until it is put into a command."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from dialects.code import nodes as code
from dialects.code.analysis import editing
from dialects.code.arithmetic import parser, printer
from dialects.code.nodes import Word
from dialects.fish.prompt import marks

_NOTHING = code.Literal("")
ANYTHING = code.Literal("*", quoted=False)
STAR: Word = (ANYTHING,)
EVERY = (code.Subscript((code.Literal("@", quoted=False),)),)
UNHEARD = code.Redirect(">", (code.Literal("/dev/null"),))
NO_ERRORS = code.Redirect("2>", UNHEARD.target)


def word(*pieces: str | Word) -> Word:
    parts = (part for piece in pieces for part in ((code.Literal(piece),) if isinstance(piece, str) else piece))
    return editing.joined(tuple(part for part in parts if part != _NOTHING))


def unsketched(sketch: str, expansions: Iterator[code.Part]) -> Word:
    """The word for a piece of a sketch, with the next of the expansions in the place of each NUL."""
    return word(*((next(expansions),) if piece == "\0" else piece for piece in re.split("(\0)", sketch)))


def expansions_in(subject: Word) -> Iterator[code.Part]:
    return (part for part in subject if not isinstance(part, code.Literal))


def with_texts(subject: Word, change: Callable[[str], str | Word]) -> Word:
    """With `change` applied to the text between the expansions."""
    return word(*(change(part.text) if isinstance(part, code.Literal) else (part,) for part in subject))


def bare(text: str) -> Word:
    return (code.Literal(text, quoted=False),)


def quoted(*pieces: str | Word) -> Word:
    """Wildcards stay outside the quotes."""
    parts = [part if isinstance(part, (code.Literal, code.Quoted)) else code.Quoted((part,)) for part in word(*pieces)]
    if any(isinstance(part, code.Literal) and not part.quoted for part in parts) or len(parts) < 2:
        return tuple(parts) or (code.Literal(""),)
    return (code.Quoted(tuple(code.flattened(tuple(parts)))),)


def variable(name: str) -> Word:
    return (code.Parameter(name),)


def name_in(subject: Word) -> str:
    """The variable that the word is, if it is nothing more."""
    match subject:
        case (code.Parameter(name, subscripts=subscripts) as only,) if subscripts in ((), EVERY):
            return name if editing.is_bare(replace(only, subscripts=())) else ""
    return ""


def expansion(subject: Word, **fields: Any) -> Word:
    match subject:
        case (code.Parameter() as only,) if only == code.Parameter(only.name, subscripts=only.subscripts):
            if not (only.subscripts and "subscripts" in fields):
                return (replace(only, **fields),)
    inner = subject[0] if len(subject) == 1 and isinstance(subject[0], code.Parameter) else code.Quoted(subject)
    return (code.Parameter(inner=inner, **fields),)


def operated(subject: Word, operator: str, *operands: Word) -> Word:
    """The first operand is a pattern, unless the operator gives a default or takes a slice."""
    if operator[0] in "#%/":
        operands = (quoted(operands[0]), *operands[1:])
    return expansion(subject, operator=operator, operands=operands)


def flagged(subject: Word, letters: str, *arguments: Word, **fields: Any) -> Word:
    """The last letter takes the arguments."""
    flags = (*map(code.Flag, letters[:-1]), code.Flag(letters[-1], arguments))
    return expansion(subject, flags=flags, **fields)


def length(subject: Word) -> Word:
    return expansion(subject, prefix="#")


def term(number: Word) -> Word:
    """A whole number, for arithmetic."""
    match number:
        case (code.Arithmetic(term=inside),):
            return word("(", printer.as_word(inside), ")")
    return word(name) if (name := name_in(number)).isidentifier() else number


def arithmetic(*pieces: str | Word) -> Word:
    return (code.Arithmetic(parser.parse(word(*pieces))),)


def shown(words: str) -> Word:
    """The text that one of `marks` stands for."""
    return (code.Parameter(flags=(code.Flag("%"),), operator=":-", operands=(word(marks.mark(words)),)),)


def output(*statements: code.Statement) -> Word:
    return (code.Output(code.script_of(statements)),)


def assignment(name: str, value: Word, *, append: bool = False) -> code.Simple:
    return code.Simple(assigns=(code.Assign(name, quoted(value), append=append),))


def list_assignment(name: str, arguments: tuple[Word, ...], *, append: bool = False) -> code.Simple:
    return code.Simple(assigns=(code.Assign(name, items=tuple(map(code.Item, arguments)), append=append),))


def call(name: str, *arguments: str | Word) -> code.Simple:
    return code.call(name, *(quoted(each) if isinstance(each, str) else each for each in arguments))


def test(operator: str, *operands: Word) -> code.Statement:
    return code.Statement(code.Test(operator, tuple(map(quoted, operands))))
