"""Segments of the user's own: a function prompt_NAME that calls `p10k segment`, or a command in CUSTOM_NAME."""

from __future__ import annotations

import math
import re
from itertools import product

from dialects.code import nodes as code
from dialects.code.writing.quoting import quote_if_needed
from dialects.powerlevel10k.blocks import Element, do, first_of, require
from dialects.powerlevel10k.expansions import split
from dialects.powerlevel10k.functions import UserFunction
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments import pen
from dialects.segments.conditions import ALWAYS, Test, all_of
from dialects.segments.nodes import Datum, Routine

_MOST_LOOKS = 32
Arguments = dict[str, code.Word]


def command(element: Element) -> ir.Nodes:
    options = element.options
    if not (line := options.text(element.prefix)):
        return ()
    text = element.theme.expansions.output_of(line, options.place(element.prefix), _label(element))
    first, content = split(text.nodes)
    block = element.block((options.light, options.dark), f"{element.prefix}_ICON", content)
    return (*first, *require(pen.shows(content)), *block)


def function(element: Element) -> ir.Nodes:
    options, name = element.options, f"prompt_{element.name}"
    program = UserFunction(options, options.settings.place(name), options.settings.functions[name])
    calls = [found for node in code.walk(tuple(program.functions.values())) if (found := _arguments(node)) is not None]

    def with_routine(node: code.Code) -> code.Code:
        arguments = _arguments(node)
        return node if arguments is None else _Call(element, program, arguments).command()

    program.finish([call[letter] for call in calls for letter in "ti" if letter in call], with_routine)
    element.theme.expansions.adopt(program)
    element.reads |= program.reads
    return do(quote_if_needed(name))


def _label(element: Element) -> str:
    return re.sub(r"\W", "_", element.name, flags=re.ASCII)


def _arguments(node: code.Code) -> Arguments | None:
    """The options of a call of `p10k segment`. None for any other node, and for options that only running tells."""
    if not isinstance(node, code.Simple):
        return None
    start = [*map(code.literal, node.words[:2])]
    if start != ["p10k", "segment"] and start[:1] != ["p9k_prompt_segment"]:
        return None
    found: Arguments = {}
    words = iter(node.words[2 if start[0] == "p10k" else 1 :])
    for word in words:
        option = re.fullmatch(r"-([re]*)(?:([sbfict])(.*))?", code.literal(word) or "", re.S)
        if not option:
            return None
        found |= dict.fromkeys(option[1], ())
        if option[2]:
            found[option[2]] = (code.Literal(option[3]),) if option[3] else next(words, ())
    return found


class _Call:
    """One call of `p10k segment` becomes a routine. What is not known yet is handed to it as arguments."""

    def __init__(self, element: Element, program: UserFunction, arguments: Arguments) -> None:
        self.element, self.program, self.arguments = element, program, arguments
        self.passed: list[code.Word] = []

    def command(self) -> code.Simple:
        element, options = self.element, self.element.options
        first, content = split(self.text("t", is_expanded="e" in self.arguments))
        icon = () if "r" in self.arguments else self.text("i", is_expanded=False)
        tested, condition = split(self.text("c", is_expanded=True))
        choices = {letter: self.choices(letter) for letter in ("bfsi" if "r" in self.arguments else "bfs")}
        if math.prod(map(len, choices.values())) > _MOST_LOOKS:
            self.program.lose("this segment has too many looks, and keeps its first")
            choices = {letter: values[:1] for letter, values in choices.items()}
        if "r" in self.arguments and not all(name in options.icons or options.has(name) for name in choices["i"]):
            self.program.lose("ptrans does not have this icon: write it out, without -r")
        variables = {letter: self.passing(self.arguments[letter]) for letter in choices if len(choices[letter]) > 1}
        cases = []
        for values in product(*choices.values()):
            look = dict(zip(choices, values, strict=True))
            test = all_of(*(Test(f"{word} == {quote_if_needed(look[letter])}") for letter, word in variables.items()))
            colours = (look["b"] if "b" in self.arguments else "0", look["f"] or options.dark)
            cases.append((test, element.block(colours, look.get("i") or icon, content, look["s"].upper())))
        cases[-1] = (ALWAYS, cases[-1][1])
        only = require(pen.shows(condition)) if "c" in self.arguments else ()
        number = f"_{len(element.routines) + 1}" if element.routines else ""
        name = f"show_{_label(element)}{number}"
        element.routines.append(Routine(NOWHERE, name, (*tested, *only, *first, *first_of(cases))))
        return code.call(f"_ptrans_{name}", *self.passed)

    def passing(self, word: code.Word) -> str:
        self.passed.append((code.Quoted(tuple(code.flattened(word))),))
        return f"${len(self.passed)}"

    def choices(self, letter: str) -> list[str]:
        values = self.program.values_of(self.arguments.get(letter, ()))
        if values is None:
            self.program.lose(f"the option -{letter} of `p10k segment` is worked out at the prompt, and is left out")
        return values or [""]

    def text(self, letter: str, *, is_expanded: bool) -> ir.Nodes:
        word, element = self.arguments.get(letter, ()), self.element
        if (text := code.literal(word)) is not None:
            if not is_expanded:
                return element.options.nodes(text, element.prefix)
            found = element.theme.expansions.expansion(text, self.program.span, _label(element), {})
            element.reads |= found.reads
            return found.nodes
        if is_expanded and letter == "t":
            self.program.lose("a text that is put together at the prompt is shown as it is, and not expanded again")
        variable = self.passing(self.program.drawn(word))
        return (
            pen.Styled(NOWHERE, variable, frozenset(ir.Attribute))
            if self.program.has_escapes
            else Datum(NOWHERE, variable),
        )
