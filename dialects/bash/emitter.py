"""Writes a prompt config as bash code: one assignment where that is exact, and a hook where it is not."""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING

from dialects import ir, library
from dialects.bash import spelling
from dialects.bash.drawing import Drawing
from dialects.bash.inputs import inputs_of
from dialects.bash.lowering import lowered
from dialects.bash.nearest import Nearest
from dialects.bash.remembering import DependsOnBranch, Remembering
from dialects.config import HISTORY_OPTIONS, Config, substitutions_in
from dialects.diagnostics import Level, Report, Span
from dialects.emulation import report_emulation
from dialects.quoting import comment, concatenate, function, indented, paragraphs, quote
from dialects.repair import repaired

if TYPE_CHECKING:
    from dialects.bash.user_code import UserCode

_SIDES = {ir.Role.MAIN: ir.Role.RIGHT, ir.Role.CONTINUATION: ir.Role.RIGHT_CONTINUATION}
_FALLBACKS = {ir.Role.MAIN: r"\u@\h:\w\$ ", ir.Role.CONTINUATION: "> "}


def emit(config: Config, report: Report) -> str:
    return _Emitter(config, report).code()


def nearest(prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
    return _Emitter(Config(prompt.dialect, {role: prompt}, ()), report).nearest(role, report)


def assignment(role: ir.Role, value: str) -> str:
    return f"{role.value}={quote(value)}"


class _Emitter:
    def __init__(self, config: Config, report: Report) -> None:
        self.config, self.report = config, report
        self.nodes: dict[ir.Role, ir.Nodes] = {
            role: repaired(lowered(prompt.nodes, role, report), report)
            for role, prompt in config.prompts.items()
            if role is not ir.Role.CORRECTION
        }
        self.has_code = bool(config.functions or config.load or config.hooks)
        self.signs: dict[str, list[str]] = {}
        self.made: list[ir.Substitution] = []
        self.whole: set[int] = set()
        self.locals: dict[str, None] = {}

    @cached_property
    def user_code(self) -> UserCode:
        from dialects.bash.user_code import UserCode  # a prompt of escapes alone starts faster without it

        return UserCode(self.config, self.report)

    def nearest(self, role: ir.Role, report: Report) -> str:
        if any(isinstance(node, ir.Reread) and node.whole for node in self.nodes.get(role, ())):
            report.add(
                "no-counterpart",
                Level.DROPPED,
                f"a {role.value} that code builds is not carried",
                self.nodes[role][0].span,
            )
            return _FALLBACKS.get(role, "+ ")
        return Nearest(role, report, lambda made: self.user_code.alone(made)).prompt(self.nodes.get(role, ()))

    def code(self) -> str:
        if correction := self.config.prompts.get(ir.Role.CORRECTION):
            span = Span(correction.source, 0, len(correction.source.text))
            self.report.add("no-counterpart", Level.DROPPED, "bash does not offer spelling corrections", span)
        values: dict[ir.Role, str] = {}
        drawn: dict[ir.Role, list[str]] = {}
        for role, side in reversed(_SIDES.items()):
            if role in self.nodes or self.nodes.get(side):
                # The hook always draws the main prompt.
                hooked = role is ir.Role.MAIN and (self.has_code or drawn)
                plain = None if hooked or self.nodes.get(side) else self.plain(role)
                values[role] = self.nearest(role, Report()) if plain is None else plain
                drawn |= {role: self.drawn(role, side)} if plain is None else {}
        if ir.Role.TRACE in self.nodes:
            values[ir.Role.TRACE] = self.nearest(ir.Role.TRACE, self.report)
        assignments = [assignment(role, value) for role, value in sorted(values.items())]
        if words := sorted({word for option, word in HISTORY_OPTIONS.items() if option in self.config.options}):
            assignments.append(f"HISTCONTROL+=:{':'.join(words)}  # so that the history number counts the same lines")
        if drawn:
            return self.with_hook(drawn, assignments)
        expands = ["shopt -s promptvars"] * any(re.search(r"\$[{?]|\\\\", value) for value in values.values())
        if not (self.signs or self.config.whole):
            return paragraphs(expands + assignments)
        signs = [line for lines in self.signs.values() for line in lines]
        return paragraphs([*comment(self.config.heading), *signs, *expands, *assignments])

    def plain(self, role: ir.Role) -> str | None:
        """The prompt's value, if it needs no hook. A choice between root and others is made once, at load."""
        memory = Remembering(self.nodes[role])
        try:
            nodes = memory.resolved(self.nodes[role])
        except DependsOnBranch:
            return None
        spellings = [spelling.exact(node, role) for node in nodes]
        choices = [node for node, exact in zip(nodes, spellings, strict=True) if exact is None]
        if not all(map(_is_choice_of_text, choices)):
            return None
        self.report_emulation(tuple(choices), role)
        value = "".join(
            self.sign(node) if exact is None else exact for node, exact in zip(nodes, spellings, strict=True)
        )
        # zsh starts each prompt with plain attributes, and bash with what the last one left on.
        return "\\[\\e[0m\\]" * memory.leaves_style_on + value

    def sign(self, node: ir.Node) -> str:
        assert isinstance(node, ir.Conditional)
        name = "_ptrans_sign" + str(len(self.signs) + 1) * bool(self.signs)
        yes, no = (Drawing({}).steps(branch, hidden=False) for branch in (node.yes, node.no))
        root, user = (quote("".join(map(str, steps))) for steps in (yes, no))
        self.signs[name] = [f"if (( EUID == 0 )); then {name}={root}; else {name}={user}; fi"]
        return f"${{{name}-}}"

    def report_emulation(self, nodes: ir.Nodes, role: ir.Role) -> None:
        report_emulation(nodes, lambda node: spelling.exact(node, role) is not None, "bash", self.report)

    def drawn(self, role: ir.Role, side: ir.Role) -> list[str]:
        left, right = self.nodes.get(role, ()), self.nodes.get(side, ())
        self.report_emulation(left + right, role)
        for nodes in (left, right):
            self.whole |= {
                len(self.made) for node in nodes if isinstance(node, ir.Reread) and node.whole and self.substitutes
            }
            self.made += substitutions_in(nodes)
        drawing = Drawing({id(made): index for index, made in enumerate(self.made)})
        resolved = self.resolved(left, right)
        left, right, resets = resolved or (left, right, False)
        lines = [
            "out=" + concatenate(["\x01\x1b[0m\x02" * resets]) + " style=() hidden=0" * (not resolved),
            *drawing.lines(left),
        ]
        self.locals |= dict.fromkeys(["out", *["style", "hidden"] * (not resolved)])
        if right:
            source = self.config.prompts[side].source
            self.report.add(
                "right-prompt", Level.EMULATED, "bash has no right prompt", Span(source, 0, len(source.text))
            )
            self.locals |= dict.fromkeys(["left", "restore", *["left_style"] * (not resolved)])
            lines += ["left=$out out='' restore=''", *["_ptrans_keep_style"] * (not resolved), *drawing.lines(right)]
            lines += [
                *["_ptrans_restore_style"] * (not resolved),
                "_ptrans_right" + " within" * (role is not ir.Role.MAIN),
            ]
        self.locals |= drawing.variables
        if any(map(self.may_hold_tab, ir.walk(left))):
            lines.append("_ptrans_tabs")
            drawing.has_glitches = True
        # Readline has no mark for a column that is not drawn: it gets a space, and the terminal a backspace.
        return [
            *lines,
            f"_ptrans_{role.value.lower()}="
            + ("${out//$'\\003'/$'\\002 \\001\\b'}" if drawing.has_glitches else "$out"),
        ]

    def may_hold_tab(self, node: ir.Node) -> bool:
        if isinstance(node, ir.Reread):
            return not self.config.whole or bool(re.search(r"\t|\\t", self.user_code.writer.survey.text))
        return isinstance(node, ir.Text) and "\t" in node.text

    @property
    def substitutes(self) -> bool:
        return "promptsubst" in self.config.options

    def resolved(self, left: ir.Nodes, right: ir.Nodes) -> tuple[ir.Nodes, ir.Nodes, bool] | None:
        """Both sides without styles, and whether they leave one on. None if styles must be tracked at prompt time."""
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
        return None if restores else (left, right, memory.leaves_style_on)

    def with_hook(self, drawn: dict[ir.Role, list[str]], fallbacks: list[str]) -> str:
        definitions: list[list[str]] = []
        start = [line for lines in self.signs.values() for line in lines]
        features = {"bang"} if any(prompt.settings.prompt_bang for prompt in self.config.prompts.values()) else set()
        preamble: list[str] = []
        each_prompt: list[str] = []
        if self.has_code or self.made:
            user = self.user_code
            definitions = [*user.functions(), load := user.load(), user.late(), user.preexec()]
            steps, quietly = user.each_prompt(self.made, self.whole), user.quietly()
            start += [f"_ptrans_as_zsh _ptrans_load{quietly} && :"] * bool(load)
            definitions += [function("_ptrans_update", steps)] * bool(steps)
            each_prompt += [f"_ptrans_as_zsh _ptrans_update{quietly}"] * bool(steps)
            features |= user.features()
            preamble = list(user.writer.preamble)
        drawing = [line for _, lines in sorted(drawn.items()) for line in lines]
        drawing[0] = " ".join(["local", drawing[0], *(name for name in self.locals if f"{name}=" not in drawing[0])])
        if when_changed := self.when_changed(drawing):
            definitions.append(function("_ptrans_draw", drawing))
            start.append("_ptrans_drawn_for=")
        each_prompt += when_changed or drawing
        each_prompt += ['builtin printf %s "$_ptrans_aside" >&2'] * bool(self.nodes.get(ir.Role.RIGHT))
        definitions.append(function("_ptrans_prompt", [*each_prompt, 'return "$_ptrans_status"']))
        start += ["PS2='${_ptrans_ps2-> }'"] * (ir.Role.CONTINUATION in drawn)
        ending = ["if _ptrans_install; then", *indented(start), "fi"] if start else ["_ptrans_install || :"]
        own = paragraphs(*definitions, ["# For a bash that is too old for the code above:", *fallbacks, *ending])
        helpers = library.needed_by(own, "bash", features)
        return paragraphs(comment(self.config.heading), preamble, helpers, [own.rstrip("\n")])

    def when_changed(self, drawing: list[str]) -> list[str]:
        """Lines that draw the prompt only if it would differ. Empty where drawing is as cheap as finding out."""
        inputs = inputs_of(
            tuple(node for role, nodes in self.nodes.items() if role is not ir.Role.TRACE for node in nodes)
        )
        if inputs is None or not any(re.search(r"_ptrans_(?!status|made|ps\d)", line) for line in drawing):
            return []
        inputs += ["${_ptrans_made[*]@Q}"] * bool(self.made)
        inputs += ["${COLUMNS-}", "$PS1"] * any(self.nodes.get(side) for side in _SIDES.values())
        escapes = " ".join(text for text in inputs if text.startswith("\\"))
        key = "|".join([*dict.fromkeys(text for text in inputs if text.startswith("$")), *["${now@P}"] * bool(escapes)])
        first = [f"local now={quote(escapes)}", f'now="|{key}"'] if escapes else [f'local now="|{key}"']
        return [*first, '[[ $now == "$_ptrans_drawn_for" ]] || { _ptrans_draw; _ptrans_drawn_for=$now; }']


def _is_choice_of_text(node: ir.Node) -> bool:
    return (
        isinstance(node, ir.Conditional)
        and spelling.is_root_test(node)
        and all(isinstance(inner, (ir.Text, ir.ZeroWidth)) for inner in ir.walk(node.yes + node.no))
    )
