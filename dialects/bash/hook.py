"""Writes the hook that draws the prompts which bash's own escapes cannot."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from dialects import ir, library
from dialects.bash import input_line
from dialects.bash.drawing import Drawing
from dialects.bash.inputs import inputs_of
from dialects.bash.left_on import RESET, left_on, starting_plain
from dialects.bash.remembering import DependsOnBranch, Remembering
from dialects.config import Config, substitutions_in
from dialects.diagnostics import Level, Report
from dialects.quoting import comment, function, indented, paragraphs, quote

if TYPE_CHECKING:
    from dialects.bash.user_code import UserCode

# Readline has no mark for a column that is not drawn, but it counts a DEL, which terminals skip.
_WITH_GLITCHES = r"${out//$'\003'/$'\002\177\001'}"


class Hook:
    """`user_code` is only called if the config has code or substitutions."""

    def __init__(self, config: Config, report: Report, user_code: Callable[[], UserCode]) -> None:
        self.config, self.report, self.user_code = config, report, user_code
        self.sides: dict[ir.Role, tuple[ir.Nodes, ir.Nodes]] = {}
        self.definitions: list[list[str]] = []
        self.start: list[str] = []

    def draw(self, role: ir.Role, left: ir.Nodes, right: ir.Nodes) -> None:
        self.sides[role] = (left, right)

    def code(self, fallbacks: list[str]) -> str:
        """`fallbacks` set the prompts for a bash in which the hook cannot be installed."""
        uses_code = self.config.has_code or bool(substitutions_in(self.nodes()))
        if uses_code:
            user = self.user_code()
            self.definitions += [*user.functions(), load := user.load(), user.late(), user.preexec()]
        cuts = self.truncation_features()
        self.continuation()
        each_prompt = self.each_prompt(uses_code)
        self.definitions.append(function("_ptrans_prompt", [*each_prompt, 'return "$_ptrans_status"']))
        features = {"bang"} if any(prompt.settings.prompt_bang for prompt in self.config.prompts.values()) else set()
        if any(right and ir.Attribute.BACKGROUND in left_on(left) for left, right in self.sides.values()):
            features.add("background")
        preamble = []
        if uses_code:
            self.start += [f"_ptrans_as_zsh _ptrans_load{user.quietly()} && :"] * bool(load)
            features |= user.features()
            preamble = list(user.writer.preamble)
        features |= {"margin", "right-cut"} if "truncation" in features else cuts
        ending = ["if _ptrans_install; then", *indented(self.start), "fi"] if self.start else ["_ptrans_install || :"]
        own = paragraphs(*self.definitions, ["# This stands in a bash older than 4.4.", *fallbacks, *ending])
        helpers = library.needed_by(own, "bash", features)
        return paragraphs(comment(self.config.heading), preamble, helpers, [own.rstrip("\n")])

    def nodes(self) -> ir.Nodes:
        return tuple(node for sides in self.sides.values() for side in sides for node in side)

    def truncation_features(self) -> set[str]:
        """The parts of the truncation helper that the compiled truncations need."""
        cuts = [node for node in ir.walk(self.nodes()) if isinstance(node, ir.Truncation)]
        needed = {
            "margin": any(cut.from_margin or not isinstance(cut.width, int) for cut in cuts),
            "right-cut": not all(cut.at_left for cut in cuts),
        }
        return {name for name, is_needed in needed.items() if is_needed}

    def continuation(self) -> None:
        """A PS2 that runs commands is drawn only when it is shown, so that they run no more often than before."""
        role = ir.Role.CONTINUATION
        if role not in self.sides:
            return
        made = [substitution for side in self.sides[role] for substitution in substitutions_in(side)]
        if not (made and self.user_code().runs_commands(made)):
            self.start.append("PS2='${_ptrans_ps2-> }'")
            return
        drawing = self.drawing({role: self.sides.pop(role)}, made)
        self.definitions += [
            function("_ptrans_update_ps2", self.user_code().making(made)),
            function(
                "_ptrans_continue", ["_ptrans_as_zsh _ptrans_update_ps2", *drawing, 'builtin printf %s "$_ptrans_ps2"']
            ),
        ]
        self.start.append(r"""PS2='${_ptrans_ps1+$(_ptrans_continue; builtin printf "\[\]")}'""")

    def each_prompt(self, uses_code: bool) -> list[str]:
        made = [each for sides in self.sides.values() for side in sides for each in substitutions_in(side)]
        lines = []
        if uses_code and (steps := self.user_code().each_prompt(made)):
            self.definitions.append(function("_ptrans_update", steps))
            lines.append(f"_ptrans_as_zsh _ptrans_update{self.user_code().quietly()}")
        drawing = self.drawing(self.sides, made)
        if when_changed := self.when_changed(drawing, bool(made)):
            self.definitions.append(function("_ptrans_draw", drawing))
            self.start.append("_ptrans_drawn_for=")
        lines += when_changed or drawing
        if self.sides[ir.Role.MAIN][1]:
            lines.append('builtin printf %s "$_ptrans_aside" >&2')
        return lines

    def drawing(self, prompts: dict[ir.Role, tuple[ir.Nodes, ir.Nodes]], made: list[ir.Substitution]) -> list[str]:
        """The body of a function that sets `_ptrans_ps1` and `_ptrans_ps2`."""
        drawing = Drawing({id(substitution): index for index, substitution in enumerate(made)})
        first, *rest = (line for role, sides in sorted(prompts.items()) for line in self.prompt(drawing, role, *sides))
        return [" ".join(["local", first, *(name for name in drawing.variables if f"{name}=" not in first)]), *rest]

    def prompt(self, drawing: Drawing, role: ir.Role, left: ir.Nodes, right: ir.Nodes) -> list[str]:
        if resolved := self.resolved(left, right):
            left, right = resolved
            lines = ["out=''"]
        else:
            left = (RESET, *left)
            lines = ["out='' style=() hidden=0"]
            drawing.declare("style", "hidden")
        lines += drawing.lines(left) + self.for_readline(left, role)
        if right:
            drawing.declare("left", "restore")
            between = drawing.lines(right)
            if not resolved:
                drawing.declare("left_style")
                between = ["_ptrans_keep_style", *between, "_ptrans_restore_style"]
            place = "_ptrans_right" if role is ir.Role.MAIN else "_ptrans_right within"
            lines += ["left=$out out='' restore=''", *between, place]
        if self.may_hold(left, r"\t", r"\t|\\t"):
            lines.append("_ptrans_tabs")
            drawing.has_glitches = True
        return [*lines, f"_ptrans_{role.value.lower()}={_WITH_GLITCHES if drawing.has_glitches else '$out'}"]

    def for_readline(self, left: ir.Nodes, role: ir.Role) -> list[str]:
        """Statements that mend the last line, where readline would show it otherwise than zsh."""
        line, lines = input_line.last_line(left), []
        if self.may_hold(line, input_line.CLEARING.pattern, r"%E|\[0?K|tput el") and not input_line.skips_cells(line):
            lines.append(r"[[ $out != *$'\e['*K* ]] || _ptrans_keep_typed")
        if role is ir.Role.MAIN and input_line.may_wrap_wide_text(left):
            lines.append("[[ $PS1 != '${_ptrans_ps1'* ]] || _ptrans_wrap")
        return lines

    def may_hold(self, nodes: ir.Nodes, shown: str, written: str) -> bool:
        """Whether `nodes` may show the pattern `shown`, for which the user's code would have `written`."""
        if any(isinstance(node, ir.Text) and re.search(shown, node.text) for node in ir.walk(nodes)):
            return True
        return any(isinstance(node, ir.Reread) for node in ir.walk(nodes)) and (
            not self.config.whole or bool(re.search(written, self.user_code().writer.survey.text))
        )

    def resolved(self, left: ir.Nodes, right: ir.Nodes) -> tuple[ir.Nodes, ir.Nodes] | None:
        """Both sides without styles. None if styles must be tracked at prompt time."""
        memory = Remembering(left + right)
        try:
            left = memory.resolved(left)
            after_left, is_sure = dict(memory.memory), memory.is_sure
            right = memory.resolved(right)
        except DependsOnBranch as depends:
            if isinstance(depends.node, ir.Style):
                message = "zsh sets the remembered colours again here, and they depend on a branch"
                self.report.add("remembered-style", Level.EMULATED, message, depends.node.span)
            return None
        restores = right and (not is_sure or any(memory.memory[key] != value for key, value in after_left.items()))
        return None if restores else (starting_plain(left, right), right)

    def when_changed(self, drawing: list[str], has_values: bool) -> list[str]:
        """Lines that draw the prompt only if it would differ. Empty where drawing is as cheap as finding out."""
        inputs = inputs_of(self.nodes())
        if inputs is None or not any(re.search(r"_ptrans_(?!status|made|ps\d)", line) for line in drawing):
            return []
        if has_values:
            inputs.append("${_ptrans_made[*]@Q}")
        if any(right or input_line.may_wrap_wide_text(left) for left, right in self.sides.values()):
            inputs += ["${COLUMNS-}", "$PS1"]
        key = "".join(f"|{text}" for text in dict.fromkeys(inputs) if text.startswith("$"))
        lines = [f'local now="{key or "|"}"']
        if escapes := " ".join(text for text in inputs if text.startswith("\\")):
            lines = [f"local now={quote(escapes)}", f'now="${{now@P}}{key}"']
        return [*lines, '[[ $now == "$_ptrans_drawn_for" ]] || { _ptrans_draw; _ptrans_drawn_for=$now; }']
