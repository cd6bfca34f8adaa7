"""Finds the functions that code defines, and what it prints through them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find

_PRINTING = ("echo", "print", "printf", "tput", "echoti", "echotc", "cat", "date")
WRITTEN_ESCAPE = r"(\x1b|\\e|\\E|\\033|\\x1[bB])"


def definitions(statements: code.Block, with_inner: bool = False) -> dict[str, list[code.Function]]:
    """The functions that `statements` define when they run, by name. `with_inner` adds those that these define."""

    found: dict[str, list[code.Function]] = {}
    for node in find(statements, code.Function, None if with_inner else effects.outside_words):
        if node.name:
            found.setdefault(node.name, []).append(node)
    return found


def is_title(text: str) -> bool:
    return bool(re.match(f"{WRITTEN_ESCAPE}[]k]", text))


def is_cursor_shape(text: str) -> bool:
    return bool(re.search(rf"{WRITTEN_ESCAPE}(\[([\d\0]|%[ds])? q|\](50|1337);CursorShape=|\]12;)", text))


def is_unseen(text: str) -> bool:
    """The title sequence of screen and tmux is drawn as text by other terminals."""
    return bool(re.match(rf"{WRITTEN_ESCAPE}\]", text))


def printed_texts(
    statements: code.Block,
    functions: Mapping[str, list[code.Function]],
    depth: int = 3,
    sketch: Callable[[code.Word], str] = code.sketch,
) -> Iterator[str]:
    """A sketch of what `statements` may draw on the terminal, directly or through functions."""
    return (text for text, _ in printed_lines(statements, functions, depth, sketch))


def printed_lines(
    statements: code.Block,
    functions: Mapping[str, list[code.Function]],
    depth: int = 3,
    sketch: Callable[[code.Word], str] = code.sketch,
) -> Iterator[tuple[str, bool]]:
    """The same, each with whether it ends its line.

    What lies deeper than a few calls is taken for a program's own messages, not for part of a prompt.
    """
    for node in find(statements, code.Simple, reaches_output):
        name, arguments = effects.arguments_of(node)
        if name == "title":
            yield "\x1b]0;", False
        elif name and name in functions:
            for function in functions[name] if depth else ():
                yield from printed_lines(function.body.statements, functions, depth - 1, sketch)
        elif name in _PRINTING:
            options, words = effects.split_options(arguments, "vu")
            if not options.keys() & {"v", "u", "s", "z"}:
                last = "".join(map(sketch, words[:1] if name == "printf" else words[-1:]))
                adds_newline = name in ("echo", "print", "cat", "date") and "n" not in options
                yield " ".join(map(sketch, words)), adds_newline or last.endswith(("\n", "\\n"))


def reaches_output(node: code.Code) -> bool:
    """For `walk`: the statements whose output is that of the code around them."""
    if isinstance(node, code.Statement):
        return not node.background and not any(re.match(r"[1&]?>", redirect.operator) for redirect in node.redirects)
    return effects.outside_words(node)
