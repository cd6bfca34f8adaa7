"""What `echo`, `print` and `printf` print, and how to print it without reading backslashes or a format."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.builtins import Manner, Print, builtin
from dialects.code.evaluating.backslashes import unescape

DIRECTIVE = re.compile(r"%%|%\([^)]*\)T|%[-+ #0-9.*\0]*[a-zA-Z]")
Words = tuple[code.Word, ...]


@dataclass(frozen=True)
class Backslashed(code.Part):
    """A part in which backslashes are read as `command` reads them."""

    part: code.Part
    command: str


def bare(part: code.Part) -> code.Part:
    return part.part if isinstance(part, Backslashed) else part


def backslashes_of(part: code.Part) -> tuple[str, ...]:
    return (part.command,) if isinstance(part, Backslashed) else ()


class Printed(NamedTuple):
    word: code.Word
    backslashes: str = ""  # the command in whose way they are read, if they are
    is_format: bool = False
    is_measured: bool = False  # it is padded, cut or read as a number
    keeps_items: bool = False  # it matters which text is in which item of a list


class Printing(NamedTuple):
    """`plainly` makes the command that prints other words in the place of `printed`, as they are."""

    printed: tuple[Printed, ...]
    plainly: Callable[[Words], code.Simple]
    target: code.Word | None = None  # the variable that is set instead
    expands_prompt: bool = False
    is_aside: bool = False  # it goes elsewhere than to standard output


def unescaped(text: str, command: str) -> str:
    return unescape(text, echo=command == "echo", keep_unknown=command != "print")


def printing(
    command: code.Simple, echo_reads_backslashes: bool, is_list: Callable[[code.Word], bool]
) -> Printing | None:
    name, arguments = effects.arguments_of(command)
    if name == "echo":
        return _echo(command, arguments, echo_reads_backslashes)
    if name not in ("print", "printf"):
        return None
    options, words = effects.split_options(arguments, "fuv")
    if name == "printf" or "f" in options:
        words = (options["f"], *words) if "f" in options else words
        if not words or re.search(r"%\d+\$", code.sketch(words[0])) or "P" in options:
            return None
        return _printf(command, options, words, any(map(is_list, words[1:])))
    kept = "".join(letter for letter in options if letter not in "PrRuvb")
    valued = [word for letter in "uv" if letter in options for word in (_unquoted(f"-{letter}"), options[letter])]
    backslashes = "" if options.keys() & {"r", "R"} else "print"
    return Printing(
        tuple(Printed(word, backslashes, keeps_items="l" in options) for word in words),
        lambda new: _call(command, "print", _unquoted(f"-r{kept}"), *valued, _unquoted("--"), *new),
        options.get("v"),
        "P" in options,
        bool(options.keys() & {"u", "s", "z"}) and code.literal(options.get("u")) != "1",
    )


def _echo(command: code.Simple, words: Words, reads_backslashes: bool) -> Printing:
    echo = builtin("echo", Manner.READS_BACKSLASHES if reads_backslashes else Manner.PLAIN, words).meaning
    assert isinstance(echo, Print)
    letters = ("" if echo.ends_line else "n") + ("E" if reads_backslashes else "")
    options = [_unquoted(f"-{letters}")] if letters else []
    printed = tuple(Printed(word, echo.backslashes) for word in echo.words)
    return Printing(printed, lambda new: _call(command, "echo", *options, *new))


def _printf(command: code.Simple, options: dict[str, code.Word], words: Words, has_list: bool) -> Printing:
    format, arguments = words[0], words[1:]
    head = (_unquoted("-v"), options["v"]) if "v" in options else ()
    directives = [found for found in DIRECTIVE.findall(code.sketch(format)) if found != "%%"]
    rest = DIRECTIVE.sub("", code.sketch(format))
    is_plain = not re.search(r"[%$`\0\x01\x02\x1b]|\\[^nt]", rest) and "%%" not in code.sketch(format)
    fits = len(directives) == len(arguments) and all(found in ("%s", "%b") for found in directives)
    if fits and not has_list and not (is_plain and "%b" not in directives):
        whole = Printed((code.Quoted(tuple(_filled(format, arguments))),))
        return Printing((whole,), lambda new: _call(command, "printf", *head, _unquoted("%s"), *new), options.get("v"))
    rounds = (directives or ["%s"]) * len(arguments)
    printed = [
        Printed(
            word, "echo" if directive.endswith("b") else "", is_measured=directive not in ("%s", "%b"), keeps_items=True
        )
        for word, directive in zip(arguments, rounds, strict=False)
    ]
    if is_plain:
        format = tuple(_without_b(part) for part in code.flattened(format))
        return Printing(
            tuple(printed), lambda new: _call(command, "printf", *head, _unquoted("--"), format, *new), options.get("v")
        )
    return Printing(
        (Printed(format, "printf", is_format=True), *printed),
        lambda new: _call(command, "printf", *head, _unquoted("--"), *new),
        options.get("v"),
    )


def _filled(format: code.Word, arguments: Words) -> Iterator[code.Part]:
    """The format, with the arguments in the places of its directives."""
    left = list(arguments)
    for part in code.flattened(format):
        if not isinstance(part, code.Literal):
            yield Backslashed(part, "printf")
            continue
        for text in filter(None, re.split("(%[%sb])", part.text)):
            if text not in ("%s", "%b"):
                yield code.Literal("%" if text == "%%" else unescaped(text, "printf"))
                continue
            for inner in code.flattened(left.pop(0)):
                yield Backslashed(inner, "echo") if text == "%b" else inner


def _without_b(part: code.Part) -> code.Part:
    return code.Literal(part.text.replace("%b", "%s")) if isinstance(part, code.Literal) else part


def _unquoted(text: str) -> code.Word:
    return (code.Literal(text, quoted=False),)


def _call(command: code.Simple, name: str, *arguments: code.Word) -> code.Simple:
    return code.Simple(code.call(name, *arguments).words, command.assigns)
