"""Spells nodes as the text of a tcsh prompt, with the steps that work out what no escape shows.

A value that is worked out is shown by `%$name`, which reads no escapes in it. A choice between pieces that have
escapes is pasted in, so `precmd` must set the prompt anew.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import nullcontext
from typing import TYPE_CHECKING, NamedTuple

from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report
from dialects.tcsh.code.quoting import Reference, reference
from dialects.tcsh.code.steps import Choice, Names, Steps, assignment, text_of
from dialects.tcsh.emitting import computed, escapes

if TYPE_CHECKING:
    from dialects.tcsh.code.writer import Writer

# The tests that hold in the usual case, if their number is at most this.
_USUALLY_TRUE = {ir.Test.STATUS: 0, ir.Test.SHELL_LEVEL: 1, ir.Test.DEPTH: 1, ir.Test.HOME_DEPTH: 1, ir.Test.ROOM: 60}
_NEVER_USUAL = (ir.Test.PRIVILEGED, ir.Test.UID, ir.Test.GID, ir.Test.SLOT_FILLED)


class Place(NamedTuple):
    steps: Steps  # what runs right before the text is put together
    may_vary: bool  # whether that can be before each prompt


class Spelling:
    """With `is_plain` there are no steps: the nearest escape stands for what would need one."""

    def __init__(self, names: Names, writer: Callable[[], Writer], report: Report, is_plain: bool) -> None:
        self.names, self.writer, self.report, self.is_plain = names, writer, report, is_plain
        self.escapes = escapes.Escapes()
        self.each_prompt: Steps = []
        self.varies = False  # whether the text that was last spelled must be put together for each prompt
        self._shown: dict[str, str] = {}

    def text(self, nodes: ir.Nodes, place: Place) -> list[str]:
        pieces: list[str] = []
        for piece in (piece for node in nodes for piece in self.node(node, place) if piece):
            if pieces and type(piece) is str and type(pieces[-1]) is str:
                pieces[-1] += piece
            else:
                pieces.append(piece)
        return [piece if isinstance(piece, Reference) else _tidied(piece) for piece in pieces]

    def node(self, node: ir.Node, place: Place) -> list[str]:
        if (exact := self.escapes.exact(node)) is not None:
            return [exact]
        match node:
            case ir.ZeroWidth():
                inside = self.text(node.children, place)
                return ["%{", *inside, "%}"] if inside else []
            case ir.Conditional():
                return self.conditional(node, place)
            case ir.Substitution():
                return self.substitution(node, place)
            case ir.Truncation():
                self.lose(node, "tcsh cannot cut text, so all of it is shown")
                return self.text(node.children, place)
            case _ if not self.is_plain and (steps := computed.value(node, "\0")):
                self.emulate(node, "computed-value", "tcsh has no escape that shows the same, so precmd works it out")
                if (key := repr(steps)) not in self._shown:
                    self._shown[key] = self.names.new("dir" if isinstance(node, ir.Directory) else "value")
                    self.each_prompt += computed.value(node, self._shown[key]) or []
                return [_shown(self._shown[key])]
            case ir.Directory(home=True, trim=0) if 1 < node.count <= 9 and place.may_vary and not self.is_plain:
                self.emulate(node, "computed-value", "%c does not count ~ as a part, so precmd picks the escape")
                self.varies = True
                with_home, without = (escapes.trailing(letter, node.count) for letter in "cC")
                return [reference(self.chosen(computed.below_home(node.count), [without], [with_home], place.steps))]
        twin, difference = escapes.twin(node)
        self.lose(node, difference, Level.APPROXIMATED if twin else Level.DROPPED)
        return [twin]

    def lose(self, node: ir.Node, how: str, level: Level = Level.APPROXIMATED) -> None:
        self.report.add("near-twin" if self.is_plain else "no-counterpart", level, how, node.span)

    def emulate(self, node: ir.Node, code: str, how: str) -> None:
        self.report.add(code, Level.EMULATED, how, node.span)

    def chosen(self, condition: str, yes: list[str], no: list[str], steps: Steps) -> str:
        name = self.names.new("choice")
        steps += [assignment(name, no), Choice(condition, [assignment(name, yes)], [])]
        return name

    def conditional(self, node: ir.Conditional, place: Place) -> list[str]:
        condition, is_steady = computed.condition(node), node.test in computed.STEADY
        texts = [[inner.text for inner in branch if isinstance(inner, ir.Text)] for branch in (node.yes, node.no)]
        is_text = sum(map(len, texts)) == len(node.yes + node.no) and "".join(texts[0] + texts[1]).isprintable()
        if self.is_plain or not condition or not (is_steady or is_text or place.may_vary):
            holds = node.test not in _NEVER_USUAL and node.number <= _USUALLY_TRUE.get(node.test, 0)
            self.lose(node, f"the {'first' if holds else 'second'} branch is always shown")
            return self.text(node.yes if holds else node.no, place)
        self.emulate(node, "conditional", "tcsh has no conditionals, so shell code picks the text")
        if is_text and not is_steady:
            return [_shown(self.chosen(condition, texts[0], texts[1], self.each_prompt))]
        self.varies |= not is_steady
        return [reference(self.chosen(condition, self.text(node.yes, place), self.text(node.no, place), place.steps))]

    def substitution(self, node: ir.Substitution, place: Place) -> list[str]:
        from dialects.code.nodes import literal

        if (directive := literal(node.word)) is not None:
            return [directive]
        writer = self.writer()
        values, name = writer.values, writer.values.lone_variable(node.word)
        is_text = node.holder is not None and node.holder.content is ir.Content.PROMPT_TEXT
        if name in values.folders:
            return ["%~"]
        if name and not (is_text or node.is_pasted):
            with writer.at_prompt_time():
                return [_shown(values.shown_as(name))]
        if self.is_plain or (is_text and not (node.is_pasted or place.may_vary)):
            self.lose(node, "nothing is shown for this code", Level.DROPPED)
            return []
        with values.apart() as steps, nullcontext() if node.is_pasted else writer.at_prompt_time():
            pieces = self.worked_out(node, is_text)
        if is_text or node.is_pasted:
            place.steps.extend(steps)
        elif "`" in text_of(steps) and any(frame.depth or frame.left for frame in values.frames):
            # Its programs must only run if the code takes the branch that puts it into the prompt.
            place.steps.append(f"set {(flag := self.names.new('is_shown'))}")
            self.each_prompt.append(Choice(f"$?{flag}", steps, []))
        else:
            self.each_prompt += steps
        self.varies |= is_text and not node.is_pasted
        return pieces

    def worked_out(self, node: ir.Substitution, is_text: bool) -> list[str]:
        from dialects.tcsh.code.nearest import Nearest

        values = self.writer().values
        value, is_exact = self.writer().recovery.value(node.word, node.span)
        if is_exact and not node.is_pasted:
            self.emulate(node, "substitution", "precmd fills in the variable or command")
        if isinstance(value, Nearest):
            return values.nearest(value, as_prompt_text=True)
        if not value or is_text or (node.is_pasted and node.holder and _is_harmless(node.holder)):
            return value
        name = values.held(value)
        if node.is_pasted and name in values.read:  # it may have another value by the time that the prompt is shown
            name = values.copied(value)
        return [_shown(name)]


def _shown(name: str) -> str:
    return f"%${{{name}}}"


def _tidied(text: str) -> str:
    """Without the braces and digits that nothing behind them makes necessary."""
    return re.sub(
        r"%%|\\.|%\$\{(\w+)\}(?=[^\w}])|(%[cC])1(?=\D)",
        lambda found: f"%${found[1]}" if found[1] else found[2] or found[0],
        text,
    )


def _is_harmless(holder: ir.Holder) -> bool:
    """In tcsh, more characters mean something than in other shells."""
    texts = (
        node.text
        for nodes in holder.whole + holder.appended
        for node in ir.reachable(nodes)
        if isinstance(node, ir.Text)
    )
    return holder.content is ir.Content.HARMLESS and not any(re.search(r"[%\\^!]", text) for text in texts)
