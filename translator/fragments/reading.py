"""Reads a word as a fragment of a prompt: nodes, with a substitution for each expansion that is pasted in."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating.constants import constant_text, looked_up
from dialects.code.prompt_text import DIRECTIVE_SIGN, Pasted, PromptText
from dialects.code.reading.word_reader import hole
from dialects.emitting.config import Known, substitutions_in
from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Source, Span
from translator.fragments.printing import DIRECTIVE, backslashes_of, bare, unescaped
from translator.fragments.stores import Reading, Site

_PASTED = "_ptrans_pasted_"
_NUMBER_STARTS = re.compile(r"\\(x[0-9a-fA-F]?|[uU][0-9a-fA-F]{0,3})$")


class Fragment(NamedTuple):
    nodes: ir.Nodes
    is_changed: bool
    diagnostics: tuple[Diagnostic, ...] = ()
    is_open: bool = False  # whether it changes how the text around it is read
    is_garbled: bool = False
    real_newlines: int = 0


class Reader:
    def __init__(
        self, dialect: str, settings: ir.Settings, constants: Known, refuse: Callable[[str, Span], None]
    ) -> None:
        self.rules, self.settings = dialects.fragment_rules(dialect), settings
        self.dialect, self.constants, self.refuse = dialect, constants, refuse

    def constant(self, part: code.Part) -> str | None:
        """The text of an expansion, if that is known now."""
        return constant_text((part,), self.dialect, self.constants)

    def fragment(self, site: Site, reading: Reading, can_wait: Callable[[ir.Substitution], bool]) -> Fragment:
        """Constants are written out only where they are part of an escape, or of code that cannot read them later."""
        found = self._read(site, reading, lambda _: None)
        if found.is_open or not all(map(can_wait, substitutions_in(found.nodes))):
            return self._read(site, reading, self.constant)._replace(is_changed=True)
        return found

    def _read(self, site: Site, reading: Reading, constant: Callable[[code.Part], str | None]) -> Fragment:
        span, text, written = site.place.span, "", ""
        pasted: dict[str, ir.Nodes] = {}

        def held(nodes: ir.Nodes) -> str:
            pasted[name := f"{_PASTED}{len(pasted)}"] = nodes
            return hole(name)

        def directive(found: re.Match[str]) -> str:
            plain = (code.Literal(found[0].replace("b", "s").replace("%", DIRECTIVE_SIGN)),)
            return "%" if found[0] == "%%" else held((ir.Substitution(span, plain, is_pasted=True),))

        self._refuse_split_numbers(site, reading)
        for outer in site.word:
            for part in code.flattened((outer,)):
                inner = bare(part)
                known = inner.text if isinstance(inner, code.Literal) else constant(inner)
                if isinstance(part, PromptText):
                    text += held(part.nodes)
                elif known is None:
                    word = (code.Quoted((part,)),) if isinstance(outer, code.Quoted) else (part,)
                    text += (marker := held((ir.Substitution(span, word, is_pasted=True),)))
                    written += marker
                else:
                    written += (known := self._unescaped(known, (*backslashes_of(part), site.backslashes), span))
                    known = self._unescaped(known, reading.backslashes, span)
                    text += DIRECTIVE.sub(directive, known) if reading.is_format or site.is_format else known
        return self._parsed(text, written, pasted, reading, span)

    def _refuse_split_numbers(self, site: Site, reading: Reading) -> None:
        """`\\u$code` is a character, unless `\\u` is meant for the prompt and no digits follow."""
        for part, following in pairwise(code.flattened(site.word)):
            if not (site.backslashes or reading.backslashes or backslashes_of(part)):
                continue
            before, after = bare(part), bare(following)
            found = isinstance(before, code.Literal) and _NUMBER_STARTS.search(before.text)
            if found and not isinstance(after, code.Literal):
                known = self.constant(after)
                if found[0] != "\\u" if known is None else re.match("[0-9a-fA-F]", known):
                    self.refuse("a variable completes the number of this character", site.place.span)

    def _parsed(self, text: str, written: str, pasted: dict[str, ir.Nodes], reading: Reading, span: Span) -> Fragment:
        def placed(node: ir.Node) -> Iterator[ir.Node]:
            if isinstance(node, ir.Substitution) and (name := _name(node.word[0])) in pasted:
                yield from (
                    replace(each, ends_at=node.ends_at) if isinstance(each, ir.Substitution) else each
                    for each in pasted[name]
                )
            elif isinstance(node, ir.Substitution):
                word = code.rewrite(node.word, lambda inner: looked_up(inner, self.dialect, self.constants))
                word = with_values(replace(node, word=word), pasted)
                if (entry := code.literal(word)) is None:
                    yield replace(node, span=span, word=word, escapes=())
                else:
                    yield from self._parsed(entry, entry, {}, Reading(is_result=True), span).nodes
            else:
                yield replace(node, span=span)

        prompt = self.rules.parse(Source(span.source.name, text, span.line), self.settings, reading.is_result)
        nodes = outlined(prompt.nodes)
        is_open = is_unfinished(prompt) or bool(re.search(self.rules.unfinished, text))
        shown = "".join(node.text if isinstance(node, ir.Text) else node.span.text for node in nodes)
        diagnostics = tuple(found._replace(span=span) for found in prompt.diagnostics)
        nodes, real_newlines = ir.joined(list(ir.mapped(nodes, placed))), len(text) - len(text.rstrip("\n"))
        return Fragment(nodes, shown != written, diagnostics, is_open, is_garbled(prompt), real_newlines)

    def _unescaped(self, text: str, commands: tuple[str, ...], span: Span) -> str:
        for command in filter(None, commands):
            if command == "echo" and "\\c" in text:
                self.refuse("\\c ends what echo prints", span)
            text = unescaped(text, command)
        return text


def outlined(nodes: ir.Nodes) -> ir.Nodes:
    """The nodes as they read if no substitution yields a part of an escape."""
    return ir.joined([inner for node in nodes for inner in (node.outline if isinstance(node, ir.Reread) else (node,))])


def is_garbled(prompt: ir.Prompt) -> bool:
    return any(isinstance(node, ir.Reread) and node.is_garbled for node in prompt.nodes)


def is_unfinished(prompt: ir.Prompt) -> bool:
    last = outlined(prompt.nodes)[-1:]
    cuts_on = any(
        isinstance(node, ir.Truncation) and not re.search(r"%0?(<<|>>|\[[<>]?\])$", node.span.text) for node in last
    )
    return (
        cuts_on or is_garbled(prompt) or any(found.code in ("unclosed", "stray-close") for found in prompt.diagnostics)
    )


def with_values(substitution: ir.Substitution, pasted: dict[str, ir.Nodes]) -> code.Word:
    """The substitution's own copy of its code, with what its escapes and holes stand for in their places."""
    escapes = {name: (node,) for name, node in substitution.escapes} | pasted

    def filled(node: code.Code) -> code.Code:
        nodes = escapes.get(_name(node))
        if nodes and isinstance(nodes[0], ir.Substitution):
            return Pasted(nodes[0].word)
        return PromptText(nodes, ir.Form.EXPANDED) if nodes else node

    return code.rewrite(substitution.word, filled)


def pasted_into(substitution: ir.Substitution) -> bool:
    return not substitution.is_pasted and any(find(substitution.word, Pasted))


def _name(node: code.Code) -> str:
    return node.name if isinstance(node, code.Parameter) and not (node.operator or node.prefix) else ""
