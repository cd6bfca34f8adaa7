"""The part of a fish translation that comes from the user's own code: functions, hooks and substitutions."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager

from dialects.code import nodes as code
from dialects.code.prompt_text import DIRECTIVE_SIGN, PromptText
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.code.writing.survey import Survey
from dialects.emitting.config import REDRAWS, TYPED, Config, Event
from dialects.emitting.user_program import UserProgram
from dialects.fish.code.writer import FishWriter
from dialects.fish.code.writing.context import outputs_in
from dialects.fish.code.writing.lines import function, substitution
from dialects.fish.emitting.words import word
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report

_STATUS = "_ptrans_status"
_RESET = "set_color normal"
_HANDED_ON = "_ptrans_handed_on"


class UserCode(UserProgram[FishWriter]):
    def __init__(self, config: Config, report: Report) -> None:
        super().__init__(FishWriter(Survey(config), report))
        self.survey, self.features, self.spelled = self.writer.survey, self.writer.features, self.writer.spelled
        self.writer.spelled = self._spelled
        self._keeps: set[int] = set()  # the words of the substitutions whose status a later one reads
        self._follows: set[int] = set()  # and of those later ones
        for prompt in config.prompts.values():
            self._hand_status_on(prompt.nodes)

    spelled: Callable[[PromptText], list[str]]

    @property
    def looks_into_colours(self) -> bool:
        return self.writer.traits.looks_into_colours

    def _spelled(self, part: PromptText) -> list[str]:
        """`set_color normal` sends a second sequence, which code that strips or counts colours does not expect."""

        def plain(piece: str) -> str:
            if piece == f"$({_RESET})":
                return "\x1b[0m"
            return type(piece)(piece.replace(_RESET, r"echo -n \e'[0m'")) if isinstance(piece, Expansion) else piece

        return list(map(plain, self.spelled(part))) if self.looks_into_colours else self.spelled(part)

    def _hand_status_on(self, nodes: ir.Nodes) -> None:
        """In a prompt, `$?` is the status of the last `$(…)` in front of it."""
        late = (node for node in ir.reachable(nodes) if isinstance(node, ir.Substitution) and not node.is_pasted)
        earlier: list[ir.Substitution] = []
        for made in sorted(late, key=lambda made: (made.span.line, made.span.start)):
            if earlier and self.writer.statuses.is_read_by(made.word):
                self._follows.add(id(made.word))
                for each in earlier:
                    self._keeps.add(id(each.word))
                    self.writer.note_tests(outputs_in(each.word), is_tested=True)
            if outputs_in(made.word):
                earlier.append(made)

    @property
    def before(self) -> Lines:
        return self.writer.before

    def steps(self) -> AbstractContextManager[Lines]:
        return self.writer.steps()

    def block(self, statements: code.Block) -> Lines:
        return self.writer.block(statements, may_be_empty=True)

    def preamble(self) -> Lines:
        """What must stand in front of all that has been written."""
        start = (
            function("_ptrans_hand_on --on-event fish_prompt", [f"set -g {_HANDED_ON} $status"]) if self._keeps else []
        )
        return [*self.writer.preamble, *start, *(line for lines in self.writer.generated.values() for line in lines)]

    def hook(self, event: Event) -> Lines:
        """Each hook starts from the status of the user's command."""
        lines = (
            [f'set -g {TYPED} "$(commandline | string match -q "?*"; and echo 1)"'] if self.asks_if_typed(event) else []
        )
        for hook in self.config.hooks.get(event, ()):
            if lines and event in (Event.PROMPT, *REDRAWS) and self.writer.reads_status_first((hook,)):
                lines.append(f"_ptrans_return ${_STATUS}")
            lines += self.block((hook,))
        if event is Event.COMMAND and self._reads_further_arguments(self.config.hooks.get(event, ())):
            lines.insert(0, "set argv $argv $argv $argv  # the old shell gives the line three times")
        return lines

    def _reads_further_arguments(self, hooks: code.Block) -> bool:
        graph = self.writer.frames.graph
        return any(graph.direct(function.body).reads & {"2", "3"} for function in graph.callees(hooks))

    def value(self, made: ir.Substitution) -> list[str]:
        status = self.writer.status if made.is_pasted else _HANDED_ON if id(made.word) in self._follows else _STATUS
        kept = _HANDED_ON if id(made.word) in self._keeps else ""
        with self.writer.changed(status=status, kept_status=kept, span=self.writer.span):
            return self.writer.value(made.word, made.span)

    def as_format(self, pieces: list[str]) -> list[str]:
        def doubled(piece: str) -> str:
            if not isinstance(piece, Expansion):
                return piece.replace("%", "%%").replace("\\", "\\\\").replace(DIRECTIVE_SIGN, "%")
            is_plain = piece.startswith("$(set_color ")
            return piece if is_plain else substitution([rf"string replace -ra -- '[%\\\\]' '$0$0' {word([piece])}"])

        return list(map(doubled, pieces))
