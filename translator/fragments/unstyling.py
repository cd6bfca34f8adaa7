"""Finds where code takes the styles out of prompt text, as it does to measure that.

Its pattern only fits the old shell's escapes. Where the text is what it shows, or is expanded at once, the control
sequences go instead.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating.patterns import Unsupported, attempts, python_regex, read_pattern
from dialects.code.prompt_text import UNSTYLED
from dialects.emitting.config import Config
from dialects.plan.fragment import FragmentRules
from dialects.prompt import ir
from dialects.reporting.diagnostics import Source
from translator.fragments.reading import outlined

_STYLES = (ir.Style, ir.ZeroWidth, ir.ComputedColour)
_MOST_ATTEMPTS = 10**7


class Unstyling:
    def __init__(self, config: Config, target: FragmentRules) -> None:
        self.config, self.target, self.rules = config, target, dialects.fragment_rules(config.dialect)

    @cached_property
    def assigns(self) -> list[code.Assign]:
        program = (self.config.functions, self.config.load, *self.config.hooks.values())
        return list(find(program, code.Assign))

    def changed(self, node: code.Code) -> code.Code:
        """For `code.rewrite`."""
        if not (isinstance(node, code.Parameter) and node.operator == "//") or any(node.operands[1:]):
            return node
        if self.target.has_escapes and not (self.target.is_interpreted and node.flag("%")):
            return node
        if not self.takes_styles(node.operands[0], is_shortest=bool(node.flag("S"))):
            return node
        flags = tuple(flag for flag in node.flags if flag.letter != "S")
        inner = replace(node, prefix="", flags=flags, operator="", operands=())
        return code.Parameter(inner=inner, prefix=node.prefix, operator=UNSTYLED)

    def takes_styles(self, pattern: code.Word, is_shortest: bool) -> bool:
        """Whether it does just that to each text with styles that the code assigns."""
        source = code.sketch(pattern := tuple(map(self.filled, pattern)))
        if "\0" in source:
            return False
        try:
            meant = dialects.semantics(self.config.dialect).meant
            pieces = read_pattern(tuple(map(meant, pattern)), True)
            regex = python_regex(pieces, lambda _: "")
        except Unsupported:
            return False
        regex = regex.replace(".*", ".*?") if is_shortest else regex
        texts = {code.sketch(assign.value or (), hole="x") for assign in self.assigns} - {source}
        styled = [text for text in texts if any(isinstance(node, _STYLES) for node in ir.walk(self.parsed(text)))]
        return bool(styled) and all(
            attempts(regex, len(text)) < _MOST_ATTEMPTS
            and _outline(self.parsed(re.sub(regex, "", text)), ()) == _outline(self.parsed(text), _STYLES)
            for text in styled
        )

    def filled(self, part: code.Part) -> code.Part:
        """The pattern in a variable that is assigned once."""
        if isinstance(part, code.Parameter) and part == code.Parameter(part.name, prefix="~"):
            values = [code.literal(assign.value) for assign in self.assigns if assign.name == part.name]
            return code.Literal(values[0], quoted=False) if len(values) == 1 and values[0] else part
        return part

    def parsed(self, text: str) -> ir.Nodes:
        return outlined(self.rules.parse(Source("", text), ir.Settings(), False).nodes)


def _outline(nodes: ir.Nodes, left_out: tuple[type[ir.Node], ...]) -> str:
    def names(nodes: ir.Nodes) -> Iterator[str]:
        for node in (node for node in nodes if not isinstance(node, left_out)):
            yield node.text if isinstance(node, ir.Text) else f"<{type(node).__name__}>"
            yield from names(ir.children(node))

    return "".join(names(nodes))
