"""Where prompt text and code meet: prompt text in the user's code, and the user's code in a prompt.

Prompt text in a variable is the text that it shows. What must wait for the prompt is a function, and a template holds
a place for it. A template is never code, so data is pasted into it as it is.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import count, groupby

from dialects.code import nodes as code
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.lines import function
from dialects.fish.code.writing.values import Worked, named
from dialects.fish.emitting.drawing import Drawing
from dialects.fish.emitting.user_code import UserCode
from dialects.fish.emitting.words import SingleLine, word
from dialects.prompt import ir
from dialects.reporting.diagnostics import Span


class TextInCode:
    """`prepared` resolves the styles of a fragment, and lowers what fish cannot show."""

    def __init__(
        self, user: UserCode, drawing: Drawing, prepared: Callable[[PromptText], ir.Nodes], has_templates: bool
    ) -> None:
        self.user, self.drawing, self.prepared, self.has_templates = user, drawing, prepared, has_templates
        self._parts: dict[str, list[str]] = {}  # by name, the statements that print what has to wait
        user.spelled = self.spelled

    @property
    def functions(self) -> list[list[str]]:
        return [function(f"_ptrans_part_{name}", body) for name, body in self._parts.items()]

    def steps(self) -> AbstractContextManager[list[str]]:
        return self.user.steps()

    def spelled(self, part: PromptText) -> list[str]:
        nodes, values = self.prepared(part), self.drawing.values
        escaped = self.user.as_format if part.is_format else list
        if part.form is ir.Form.PROMPT and self.has_templates:
            return list(self._template(nodes, escaped))
        status = values.status
        if part.form is ir.Form.EXPANDED and ir.shows_status(part.nodes):  # that of the code's own last command
            own = ir.Substitution(part.nodes[0].span, part.words[-1], is_pasted=True)
            values.status = "".join(self.user.value(own))
            inside = (node for node in ir.walk(nodes) if isinstance(node, ir.Substitution))
            if ir.shows_status(tuple(made for made in inside if self._is_template(made))):
                self.user.writer.differs("the status in stored text that code expands")
        pieces = self.drawing.pieces(nodes)
        values.status = status
        return escaped(pieces)

    def nodes(self, text: code.Word, span: Span) -> ir.Nodes:
        """What the word shows, to be printed and not assigned."""

        def shown(part: code.Part) -> ir.Nodes:
            if isinstance(part, PromptText):
                return self.prepared(part)
            if isinstance(part, code.Literal):
                return (ir.Text(span, part.text),)
            return (ir.Substitution(span, (code.Quoted((part,)),), is_pasted=True),)

        return ir.joined([node for part in code.flattened(text) for node in shown(part)])

    def value(self, made: ir.Substitution) -> list[str]:
        """The pieces of a word that yields what the substitution shows."""
        pieces = self.user.value(made)
        return [Expansion(f"$(_ptrans_filled {word(pieces)})")] if self._is_template(made) else pieces

    def _template(self, nodes: ir.Nodes, escaped: Callable[[list[str]], list[str]]) -> Iterator[str]:
        for is_pasted, group in groupby(nodes, _is_pasted):
            run = tuple(group)
            if is_pasted:
                for made in run:
                    assert isinstance(made, ir.Substitution)
                    yield from escaped(self.user.value(made))
            elif any(map(self._waits, ir.walk(run))):
                yield self._place_for(run, escaped)
            else:
                yield from escaped(self.drawing.pieces(run))

    def _waits(self, node: ir.Node) -> bool:
        if isinstance(node, ir.Substitution):
            return not node.is_pasted or self._is_template(node)
        if isinstance(node, ir.Truncation):
            return node.from_margin or (isinstance(node.width, ir.Substitution) and self._waits(node.width))
        return not isinstance(node, (ir.Text, ir.ComputedColour))

    def _place_for(self, nodes: ir.Nodes, escaped: Callable[[list[str]], list[str]]) -> str:
        """The values that are pasted into the nodes are taken now, and become the arguments of the function."""
        arguments: list[str] = []

        def passed(node: ir.Node) -> ir.Nodes:
            if not (isinstance(node, ir.Substitution) and node.is_pasted):
                return (node,)
            arguments.append(word(escaped(self.user.value(node))))
            holder = node.holder and replace(node.holder, form=ir.Form.RESULT)  # its own places are filled by then
            return (replace(node, word=(Worked(named(f"argv[{len(arguments)}]")),), holder=holder),)

        body = self.drawing.apart(ir.mapped(nodes, passed))
        topic = _topic(next(filter(self._waits, ir.walk(nodes))))
        names = (f"{topic}{number}" if number > 1 else topic for number in count(1))
        name = next(each for each in names if self._parts.setdefault(each, body) == body)
        call = f"$({' '.join(['_ptrans_later', name, *arguments])})"
        return Expansion(call) if arguments else SingleLine(call)

    def _is_template(self, made: ir.Substitution) -> bool:
        holder = made.holder
        if not (self.has_templates and holder) or code.literal(made.word) is not None:
            return False
        return holder.content is ir.Content.PROMPT_TEXT and holder.form is ir.Form.PROMPT


def _is_pasted(node: ir.Node) -> bool:
    return isinstance(node, ir.Substitution) and node.is_pasted


def _topic(node: ir.Node) -> str:
    """A word for what the node shows."""
    match node:
        case ir.Value(fact=asked) | ir.Conditional(test=asked):
            return asked.name.lower()
        case ir.Substitution():
            for inner in code.walk(node.word):
                name = code.command_name(inner) if isinstance(inner, code.Simple) else getattr(inner, "name", None)
                if name and re.fullmatch(r"\w+", name, re.ASCII):
                    return name.strip("_")
            return "text"
    return type(node).__name__.lower()
