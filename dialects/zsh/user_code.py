"""The part of a zsh translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

import re

from dialects import ir
from dialects.code import nodes as code
from dialects.code.lines import Lines
from dialects.code.survey import Survey
from dialects.code.translated import RESTORE_STATUS, Translated
from dialects.config import Config, Event
from dialects.diagnostics import Report
from dialects.quoting import Expansion, concatenate, function, quote
from dialects.zsh import spelling
from dialects.zsh.writer import ZshWriter


class UserCode(Translated):
    def __init__(self, config: Config, report: Report) -> None:
        super().__init__(ZshWriter(Survey(config), report))

    def inline(self, substitution: ir.Substitution) -> str | None:
        """The substitution as it can stand in a prompt variable, where zsh's own options apply."""
        differs = any(isinstance(node, code.Parameter) and node.subscripts for node in code.walk(substitution.word))
        text = self.alone(substitution)
        if text is None or substitution.escapes or (differs and not re.search(r"funcstack|\(%\)", text)):
            return None
        return Expansion(f"${{${{:-{text.replace('funcstack[0]', 'funcstack[1]')}}}//\\%/%%}}")

    def value(self, node: ir.Node) -> list[str]:
        if isinstance(node, ir.Reread):
            built = concatenate([piece for part in node.parts for piece in self.value(part)])
            return [Expansion(f"${{{self.writer.hoist_call('_ptrans_expand', built)}}}")]
        if isinstance(node, ir.Directory):
            self.writer.before.append(f"_ptrans_directory {node.trim}")
            return [Expansion(f"${{{self.writer.hoist('${${REPLY##*/}:-/}' if node.bare else '$REPLY')}}}")]
        if not isinstance(node, ir.Substitution):
            speller = spelling.Spelling(lambda _: None)
            pieces = speller.pieces((node,), "")
            if isinstance(pieces[0], Expansion):
                return pieces
            return [Expansion(f"${{(%){self.writer.hoist(quote(''.join(pieces)))}}}")]
        for name, escape in node.escapes:
            self.writer.before.append(f"{name}={concatenate(self.value(escape))}")
        return super().value(node)

    def preexec(self, shown: list[ir.Node], text: str | None) -> Lines:
        """`text` is PS0, which uses the values of `shown`."""
        hooks = self.config.hooks
        lines = self.writer.block(hooks.get(Event.COMMAND, ()), may_be_empty=True)
        if step := self.writer.block(hooks.get(Event.STEP, ()), may_be_empty=True):
            lines = ["local BASH_COMMAND=$1", *lines, *step]
        if text is not None:
            lines = [
                *self.showing(shown),
                f"() {{ setopt local_options prompt_subst; print -rnP -- {quote(text)}; }}",
                *lines,
            ]
        return function("_ptrans_before_command", lines) if lines else []

    def each_prompt(self, shown: list[ir.Node]) -> Lines:
        lines: Lines = []
        step = self.writer.block(self.config.hooks.get(Event.STEP, ()), may_be_empty=True)
        for hook in self.config.hooks.get(Event.PROMPT, ()):
            if step:  # bash runs its DEBUG trap before each command of PROMPT_COMMAND too
                name = code.command_name(next((n for n in code.walk(hook) if isinstance(n, code.Simple)), hook.command))
                lines += [f"local BASH_COMMAND={quote(name or '')}", *step]
            lines += [RESTORE_STATUS, *self.writer.block((hook,))]
        return lines + self.showing(shown)

    def showing(self, shown: list[ir.Node]) -> Lines:
        return self.values(shown, "_ptrans_show ", "") if shown else []
