"""Where prompt text and code meet: prompt text in the user's code, and the user's code in a prompt."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.emitting.config import Late, is_template, runs_command, substitutions_in, yields
from dialects.emitting.naming import Numbering
from dialects.emitting.references import References
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Span
from dialects.zsh.emitting.user_code import UserCode

_PLAIN_TEXT = re.compile(r"[\w ()\[\]<>:@,.|/-]*")  # it means nothing in an expansion, or to a prompt


def _is_inert(made: ir.Substitution) -> bool:
    """Whether it yields only styles and text that PROMPT_SUBST leaves alone, which suit a prompt and a result alike."""
    for node in ir.reachable((made,)):
        match node:
            case ir.Text():
                is_inert = set(node.text).isdisjoint("$`\\")
            case ir.Substitution(holder=ir.Holder() as holder):
                is_inert = node.is_pasted and holder.content is ir.Content.PROMPT_TEXT and not holder.is_open
            case _:
                is_inert = isinstance(node, (ir.Style, ir.ZeroWidth))
        if not is_inert:
            return False
    return True


class TextInCode:
    """`substitutes` says that PROMPT_SUBST is on, and `wrapper` is what the user's code must run under."""

    def __init__(
        self, user: UserCode, substitutes: bool, wrapper: str, spelled: Callable[[PromptText], list[str]]
    ) -> None:
        self.user, self.writer, self.substitutes, self.wrapper = user, user.writer, substitutes, wrapper
        self.writer.spelled = spelled
        if substitutes:
            user.refuse_printed_data()
        self.references = References(self.writer, "typeset -g ")
        self.pieces: Lines = []  # the statements by which the hook makes what cannot stand in a prompt
        self.pastes_data = self.counts_jobs = False
        self._in_hook: set[Span] = set()
        self._names = Numbering()

    def now(self, node: ir.Node, form: ir.Form) -> list[str]:
        """Pieces of a word that yields prompt text for what the node shows at this moment."""
        if not isinstance(node, ir.Substitution):
            return self.as_text(self.user.value(node), node, form)
        pieces, holder = self.writer.value(node.word, node.span), node.holder or ir.Holder(ir.Content.DATA)
        if holder.content is ir.Content.HARMLESS or holder.is_format:
            return pieces
        if holder.content is ir.Content.DATA:
            return self.as_text(pieces, node, form)
        self.pastes_data |= form is ir.Form.PROMPT and holder.form is not form
        if not self.substitutes or (holder.form is ir.Form.PROMPT) == (form is ir.Form.PROMPT) or _is_inert(node):
            return pieces
        if form is ir.Form.PROMPT:
            return self.references.to(pieces, node)
        return [Expansion(f"${{(e){self.writer.nested(pieces)}}}")]

    def value(self, node: ir.Node) -> list[str]:
        """Pieces of a word that yields what an escape shows."""
        if not (isinstance(node, ir.Value) and node.fact is ir.Fact.JOBS):
            return self.user.value(node)
        self.counts_jobs = True
        return [Expansion("${_ptrans_job_count}")]

    def as_text(self, pieces: list[str], node: ir.Node, form: ir.Form) -> list[str]:
        """Prompt text that shows the value of the pieces as it is."""
        self.pastes_data |= form is ir.Form.PROMPT
        text: list[str] = [Expansion(f"${{{self.writer.nested(pieces)}//\\%/%%}}")]
        return self.references.to(text, node) if self.substitutes and form is ir.Form.PROMPT else text

    def late(self, node: ir.Node) -> list[str]:
        """Text for a prompt, which shows the node's value whenever the prompt is shown."""
        if isinstance(node, ir.Substitution) and (text := self.inline(node)):
            return [Late(text)]
        self._in_hook.add(node.span)
        word = node.word if isinstance(node, ir.Substitution) else ()
        steps, value = self.user.hooked(word, lambda: self.now(node, ir.Form.RESULT))
        self.user.note_assignments(steps)
        place = (node.span.start, node.span.text) if word else None
        key = (place, re.sub(r"_ptrans_t\d+", "", "\n".join((*steps, value))))
        if not self._names.has("part", key):
            self.pieces += [*steps, f"typeset -g {self._names.name('part', key)}={value}"]
        return [Late(f"${{{self._names.name('part', key)}-}}")]

    def announce_lost_statuses(self, nodes: ir.Nodes) -> None:
        """In a prompt, a command hands its status to the next substitution. One that the hook runs does not."""
        earlier: ir.Node | None = None
        for node in (node for node in substitutions_in(nodes) if not node.is_pasted):
            if earlier and {earlier.span, node.span} & self._in_hook and self.user.sees_status(node.word):
                message = "this gets the status of your command; in the original, that of the substitution before it"
                self.writer.report.add("substitution", Level.APPROXIMATED, message, node.span)
            earlier = node if runs_command(node) else earlier

    def inline(self, made: ir.Substitution) -> str | None:
        """The substitution as it can stand in a prompt, where the user's own options hold."""
        as_bash, self.writer.under_options = self.writer.under_options, False
        text, needs_options = self.user.in_one_piece(made)
        self.writer.under_options = as_bash
        if text is None or needs_options or "\n" in text:
            return None
        if (self.wrapper or self.user.quietly()) and self.user.calls_functions(made.word):
            text = self.user.as_call(made, text, self.wrapper)
        if text is None:
            return None
        if not made.holder or yields(made, ir.Content.DATA):
            return self.framed(made) or f"${{{self.writer.nested([Expansion(text)])}//\\%/%%}}"
        return f"${{(e){self.writer.nested([Expansion(text)])}}}" if is_template(made) else text

    def framed(self, made: ir.Substitution) -> str | None:
        """`${name:+($name)}`, with each % doubled in the value alone, as people write it."""
        (part,) = code.flattened(made.word)
        if not isinstance(part, code.Parameter):
            return None
        value = code.Parameter(part.name)
        if part != replace(value, operator=":+", operands=part.operands):
            return None
        name = self.user.variable_of(replace(made, word=(value,)))
        inside = ""
        for piece in code.flattened(part.operands[0]):
            if isinstance(piece, code.Literal) and _PLAIN_TEXT.fullmatch(piece.text):
                inside += piece.text
            elif piece == value:
                inside += f"${{{name}//\\%/%%}}"
            else:
                return None
        return f"${{{name}:+{inside}}}" if name else None
