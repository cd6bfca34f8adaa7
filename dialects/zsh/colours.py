"""Turns raw colour codes into styles, wherever zsh's own escapes send the same."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects import ir, styles
from dialects.diagnostics import NOWHERE

_ONLY_SGR = re.compile(r"(?:\x1b\(B|\x1b\[[\d;]*m)+")


def understood(nodes: ir.Nodes) -> ir.Nodes:
    if any(
        isinstance(node, ir.Style) or (isinstance(node, ir.Text) and "\x1b(0" in node.text) for node in ir.walk(nodes)
    ):
        return nodes
    terminal = _Terminal()
    return ir.joined([new for node in nodes for new in terminal.read(node)])


class _Terminal:
    def __init__(self) -> None:
        self.memory: dict[ir.Attribute, str] = {}
        self.has_strayed = False  # whether the terminal may be in a state that zsh does not remember

    def read(self, node: ir.Node) -> list[ir.Node]:
        if isinstance(node, ir.ZeroWidth) and (split := _title_and_colour(node)):
            return [new for part in split for new in self.read(part)]
        if isinstance(node, ir.ZeroWidth) and len(node.children) == 1 and isinstance(node.children[0], ir.Text):
            before = dict(self.memory), self.has_strayed
            if _ONLY_SGR.fullmatch(node.children[0].text) and (found := self.styles(node.children[0].text)):
                return [ir.Style(node.span, attribute, code) for attribute, code in found]
            self.memory, self.has_strayed = before
        self.has_strayed |= any(
            isinstance(inner, (ir.Substitution, ir.Reread)) or (isinstance(inner, ir.Text) and "\x1b[" in inner.text)
            for inner in ir.walk((node,))
        )
        return [node]

    def styles(self, text: str) -> list[tuple[ir.Attribute, str]] | None:
        changes = styles.read_sgr(";".join(parameters or "0" for parameters in re.findall(r"\[([\d;]*)m", text)))
        if changes is None or "m" not in text:
            return None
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
