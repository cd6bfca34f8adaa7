"""Turns raw colour codes into styles, wherever zsh's own escapes send the same."""

from __future__ import annotations

import re
from collections.abc import Iterable
from copy import copy
from dataclasses import replace

from dialects.emitting.config import yields
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE

_SGR = re.compile(r"\x1b\[[\d;:?]*(m|\Z)")
_ONLY_SGR = re.compile(r"(?:\x1b\(B|\x1b\[[\d;]*m)+")


class Colours:
    """`everything` is all the prompt text that there is, since one piece may end what another has set."""

    def __init__(self, everything: list[ir.Nodes]) -> None:
        nodes = [node for text in everything for node in ir.reachable(text)]
        texts = [node.text for node in nodes if isinstance(node, ir.Text)]
        self.is_on = not (any(isinstance(node, ir.Style) for node in nodes) or any("\x1b(0" in text for text in texts))
        self.ever_set: dict[ir.Attribute, str] = {}
        for text in texts:
            _add_to(self.ever_set, (_changes(text) or ()) if "\x1b[" in text else ())
        # With pieces in any order, %b would set colours again that a raw sequence has ended.
        self.has_pieces = any(map(_brings_styles, nodes))
        self.stays_raw = any(_is_raw(node) for node in nodes) or any(
            _SGR.search(run.text) for text in _all_texts(everything) for run in _strays(text)
        )

    def understood(self, nodes: ir.Nodes, is_piece: bool = False) -> ir.Nodes:
        if not self.is_on or (self.stays_raw and (is_piece or self.has_pieces)):
            return nodes
        terminal = _Terminal(self.ever_set, is_piece)
        return ir.joined([new for node in nodes for new in terminal.read(node)])


def _add_to(may_be_on: dict[ir.Attribute, str], changes: Iterable[tuple[ir.Attribute | None, str]]) -> None:
    """A hex colour is not replaced, since it takes more to end it."""
    for attribute, code in changes:
        if attribute and code and not styles.is_rgb(may_be_on.get(attribute, "")):
            may_be_on[attribute] = code


def _changes(text: str) -> list[tuple[ir.Attribute | None, str]] | None:
    return styles.read_sgr(";".join(parameters or "0" for parameters in re.findall(r"\[([\d;]*)m", text)))


def _has_sequences(node: ir.Node) -> bool:
    return any(isinstance(inner, ir.Text) and _SGR.search(inner.text) for inner in ir.reachable((node,)))


def _brings_styles(node: ir.Node) -> bool:
    return yields(node, ir.Content.PROMPT_TEXT) and _has_sequences(node)


def _is_raw(node: ir.Node) -> bool:
    """Whether it may send sequences that stay as they are."""
    if isinstance(node, ir.Substitution):
        return not node.holder or (not yields(node, ir.Content.PROMPT_TEXT) and _has_sequences(node))
    return isinstance(node, ir.Reread)


def _all_texts(everything: list[ir.Nodes]) -> list[ir.Nodes]:
    holders = (node.holder for text in everything for node in ir.reachable(text) if isinstance(node, ir.Substitution))
    return everything + [text for holder in set(holders) if holder for text in holder.whole + holder.appended]


def _strays(nodes: ir.Nodes) -> list[ir.Text]:
    """The texts that are left once all that can be has become a style."""
    terminal = _Terminal({}, is_piece=False)
    return [inner for node in nodes for inner in ir.walk(tuple(terminal.read(node))) if isinstance(inner, ir.Text)]


class _Terminal:
    def __init__(self, ever_set: dict[ir.Attribute, str], is_piece: bool) -> None:
        self.ever_set = ever_set
        self.memory = dict(ever_set) if is_piece else {}
        self.has_strayed = False  # whether the terminal may be in a state that zsh does not remember

    def read(self, node: ir.Node) -> list[ir.Node]:
        if isinstance(node, ir.ZeroWidth) and (split := _title_and_colour(node)):
            return [new for part in split for new in self.read(part)]
        if isinstance(node, ir.Conditional):
            return [self.either(node)]
        if isinstance(node, ir.ZeroWidth) and len(node.children) == 1 and isinstance(node.children[0], ir.Text):
            before = dict(self.memory), self.has_strayed
            if _ONLY_SGR.fullmatch(node.children[0].text) and (found := self.styles(node.children[0].text)):
                return [ir.Style(node.span, attribute, code) for attribute, code in found]
            self.memory, self.has_strayed = before
        self.memory |= self.ever_set if any(map(_brings_styles, ir.walk((node,)))) else {}
        self.has_strayed |= any(
            _is_raw(inner) or (isinstance(inner, ir.Text) and "\x1b[" in inner.text) for inner in ir.walk((node,))
        )
        return [node]

    def either(self, choice: ir.Conditional) -> ir.Node:
        """Behind it, all that one of its branches has set may be on."""
        other = copy(self)
        other.memory = dict(self.memory)
        yes, no = (
            tuple(new for node in nodes for new in way.read(node))
            for way, nodes in ((self, choice.yes), (other, choice.no))
        )
        _add_to(self.memory, other.memory.items())
        self.has_strayed |= other.has_strayed
        return replace(choice, yes=yes, no=no)

    def styles(self, text: str) -> list[tuple[ir.Attribute, str]] | None:
        changes = _changes(text)
        if changes is None or "m" not in text:
            return None
        if any(attribute is ir.Attribute.STANDOUT for attribute, _ in changes):
            return None  # %S is italic under a `screen` TERM
        found: list[tuple[ir.Attribute, str]] = []
        for index, (attribute, code) in enumerate(changes):
            if attribute is None:
                found += self.reset({later for later, code in changes[index + 1 :] if later in styles.COLOURS})
                continue
            style = ir.Style(NOWHERE, attribute, code)
            others = any(value for key, value in self.memory.items() if key is not attribute)
            if (
                self.has_strayed
                and styles.sets_again(style)
                and (others or (style.attribute is ir.Attribute.BOLD and not code))
            ):
                return None
            if styles.remembered(style, self.memory) != code:
                found.append((attribute, ""))
            self.memory[attribute] = code
            found.append((attribute, code))
        return found

    def reset(self, set_next: set[ir.Attribute | None]) -> list[tuple[ir.Attribute, str]]:
        """%b resets everything, but then sets again what has not been ended."""
        on = [attribute for attribute in reversed(ir.Attribute) if self.memory.get(attribute)]
        if ir.Attribute.BOLD not in on and (self.has_strayed or not (on or set_next)):
            on.append(ir.Attribute.BOLD)
        # A hex colour is ended even if another follows: see `styles.remembered`.
        ended = [each for each in on if each not in set_next or styles.is_rgb(self.memory[each])]
        self.memory, self.has_strayed = {}, False
        return [(attribute, "") for attribute in ended]


def _title_and_colour(run: ir.ZeroWidth) -> list[ir.Node]:
    """Parts a colour code from the window title before it."""
    last = run.children[-1] if run.children else None
    if not isinstance(last, ir.Text) or not (found := re.fullmatch(r"(.*\a)(\x1b\[[\d;]*m)+", last.text, re.S)):
        return []
    title = replace(run, children=(*run.children[:-1], replace(last, text=found[1])))
    return [title, replace(run, children=(replace(last, text=last.text[len(found[1]) :]),))]
