"""Where prompt text and code meet: prompt text in the user's code, and the user's code in a prompt.

Prompt text in a variable is the text that it shows. Only what must wait for the prompt is a template: what stands
between double quotes in fish code, which `_ptrans_show` evaluates. Whatever is pasted into one is quoted first.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import AbstractContextManager

from dialects.code import nodes as code
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.lines import function
from dialects.fish.emitting.colours import Colour
from dialects.fish.emitting.drawing import Drawing, printed
from dialects.fish.emitting.user_code import UserCode
from dialects.fish.emitting.words import Hole, in_quotes, runs_on, word
from dialects.prompt import ir
from dialects.reporting.diagnostics import Span

_NEXT_ARGUMENT = '" "'


class TextInCode:
    """`prepared` resolves the styles of a fragment, and lowers what fish cannot show."""

    def __init__(
        self, user: UserCode, drawing: Drawing, prepared: Callable[[PromptText], ir.Nodes], has_templates: bool
    ) -> None:
        self.user, self.drawing, self.prepared, self.has_templates = user, drawing, prepared, has_templates
        self.functions: list[list[str]] = []  # those that templates call
        self._pasted: list[list[str]] | None = None  # while a template is written, the values that go into it
        user.spelled = self.spelled

    def steps(self) -> AbstractContextManager[list[str]]:
        return self.user.steps()

    def spelled(self, part: PromptText) -> list[str]:
        nodes, outer = self.prepared(part), self._pasted
        pasted = list[list[str]]() if part.form is ir.Form.PROMPT and self.has_templates else None
        pieces, values = list[str](), self.drawing.values
        status = values.status
        if part.form is ir.Form.EXPANDED and ir.shows_status(part.nodes):  # that of the code's own last command
            own = ir.Substitution(part.nodes[0].span, part.words[-1], is_pasted=True)
            values.status = "".join(self.user.value(own))
        for node in nodes:
            self._pasted = None if _is_settled_colour(node) else pasted
            written = self.drawing.pieces((node,))
            is_put_off = isinstance(node, ir.ComputedColour) and self._pasted is not None
            pieces += map(Expansion, written) if is_put_off else written
        self._pasted, values.status = outer, status
        if pasted is not None:
            pieces = _template(pieces, pasted)
        return self.user.as_format(pieces) if part.is_format else pieces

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
        pasted, self._pasted = self._pasted, None
        if pasted is None:
            pieces = self._shown(made)
        elif made.is_pasted:
            pasted.append(self._as_template(made))
            pieces = [Hole(f"\0{len(pasted) - 1}\0")]
        else:
            pieces = self._put_off(made)
        self._pasted = pasted
        return pieces

    def _shown(self, made: ir.Substitution) -> list[str]:
        pieces = self.user.value(made)
        return [Expansion(f"$(_ptrans_show {word(pieces)})")] if self._is_template(made) else pieces

    def _as_template(self, made: ir.Substitution) -> list[str]:
        pieces, holder = self.user.value(made), made.holder or ir.Holder(ir.Content.DATA)
        if self._is_template(made) or holder.content is ir.Content.HARMLESS or holder.is_format or _is_plain(made):
            return pieces
        return [Expansion(f"$(_ptrans_quote {word(pieces)})")]

    def _put_off(self, made: ir.Substitution) -> list[str]:
        with self.steps() as before:
            pieces = self._shown(made)
        if not before and "\n" not in word(pieces):
            return pieces
        name = f"_ptrans_part{len(self.functions) + 1}"
        self.functions.append(function(name, [*before, printed(pieces)]))
        return [Expansion(f"$({name})")]

    def _is_template(self, made: ir.Substitution) -> bool:
        holder = made.holder
        if not (self.has_templates and holder) or code.literal(made.word) is not None:
            return False
        return holder.content is ir.Content.PROMPT_TEXT and holder.form is ir.Form.PROMPT


def _template(pieces: list[str], pasted: list[list[str]]) -> list[str]:
    """Colours are put in at once. An expansion ends its argument unless plain text is sure to follow."""
    text, last = "", ""
    for piece in filter(None, pieces):
        if isinstance(piece, Colour):
            pasted.append([piece])
            text, last = f"{text}\0{len(pasted) - 1}\0", ""
            continue
        written = piece if isinstance(piece, Expansion) else in_quotes(piece)
        is_parted = last and (isinstance(piece, Expansion) or runs_on(last, written) or written.startswith("\\"))
        text += _NEXT_ARGUMENT * bool(is_parted) + written
        last = piece if isinstance(piece, Expansion) and not isinstance(piece, Hole) else ""
    parts = re.split(r"\0(\d+)\0", text + _NEXT_ARGUMENT * bool(last))
    return [
        piece for index, part in enumerate(parts) for piece in (pasted[int(part)] if index % 2 else [part]) if piece
    ]


def _is_settled_colour(node: ir.Node) -> bool:
    return isinstance(node, ir.ComputedColour) and all(
        isinstance(inner, ir.Text) or (isinstance(inner, ir.Substitution) and inner.is_pasted)
        for inner in node.children
    )


def _is_plain(made: ir.Substitution) -> bool:
    """Whether it yields only colours and fixed text that mean nothing between double quotes."""

    def is_plain(node: ir.Node) -> bool:
        if isinstance(node, ir.Substitution):
            holder = node.holder
            return holder is not None and not holder.is_open and holder.content is not ir.Content.DATA
        if isinstance(node, ir.Text):
            return not re.search(r'["$\\]', node.text)
        return isinstance(node, (ir.Style, ir.ZeroWidth, ir.Glitch, ir.ComputedColour, ir.Conditional, ir.Host))

    return all(map(is_plain, ir.reachable((made,))))
