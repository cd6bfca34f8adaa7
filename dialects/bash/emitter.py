"""Writes a prompt config as bash code: one assignment where that is exact, and a hook where it is not."""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING

from dialects import ir
from dialects.bash import spelling
from dialects.bash.drawing import Drawing
from dialects.bash.hook import Hook
from dialects.bash.input_line import without_clearing
from dialects.bash.left_on import starting_plain
from dialects.bash.lowering import lowered
from dialects.bash.nearest import Nearest
from dialects.bash.remembering import DependsOnBranch, Remembering
from dialects.config import HISTORY_OPTIONS, Config
from dialects.diagnostics import Level, Report
from dialects.emulation import report_emulation
from dialects.quoting import comment, paragraphs, quote
from dialects.repair import repaired

if TYPE_CHECKING:
    from dialects.bash.user_code import UserCode

# PS2 comes first: once it needs the hook, the hook draws PS1 too.
_SIDES = {ir.Role.CONTINUATION: ir.Role.RIGHT_CONTINUATION, ir.Role.MAIN: ir.Role.RIGHT}
_FALLBACKS = {ir.Role.MAIN: r"\u@\h:\w\$ ", ir.Role.CONTINUATION: "> ", ir.Role.TRACE: "+ "}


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
        self.nodes |= {role: without_clearing(self.nodes[role]) for role in _SIDES if role in self.nodes}
        self.signs: list[str] = []

    @cached_property
    def user_code(self) -> UserCode:
        from dialects.bash.user_code import UserCode  # a prompt of escapes alone starts faster without it

        return UserCode(self.config, self.report)

    def nearest(self, role: ir.Role, report: Report) -> str:
        nodes = self.nodes.get(role, ())
        if any(isinstance(node, ir.Reread) and node.whole for node in nodes):
            report.add(
                "no-counterpart", Level.DROPPED, f"a {role.value} that code builds is not carried", nodes[0].span
            )
            return _FALLBACKS[role]
        return Nearest(role, report, lambda made: self.user_code.alone(made)).prompt(nodes)

    def code(self) -> str:
        prompts = self.config.prompts
        if correction := prompts.get(ir.Role.CORRECTION):
            self.report.add(
                "no-counterpart", Level.DROPPED, "bash does not offer spelling corrections", correction.span
            )
        hook, values = Hook(self.config, self.report, lambda: self.user_code), dict[ir.Role, str]()
        for role, side in _SIDES.items():
            left, right = self.nodes.get(role, ()), self.nodes.get(side, ())
            needs_hook = right or (role is ir.Role.MAIN and (self.config.has_code or hook.sides))
            if not needs_hook and role not in self.nodes:
                continue
            if not needs_hook and (plain := self.plain(role)) is not None:
                values[role] = plain
                continue
            self.report_emulation(left + right, role)
            if right:
                self.report.add("right-prompt", Level.EMULATED, "bash has no right prompt", prompts[side].span)
            hook.draw(role, left, right)
            values[role] = self.nearest(role, Report())
        if ir.Role.TRACE in self.nodes:
            values[ir.Role.TRACE] = self.nearest(ir.Role.TRACE, self.report)
        lines = [*self.signs, *(assignment(role, value) for role, value in sorted(values.items()))]
        if words := sorted({word for option, word in HISTORY_OPTIONS.items() if option in self.config.options}):
            lines.append(f"HISTCONTROL+=:{':'.join(words)}  # so that the history number counts the same lines")
        if hook.sides:
            return hook.code(lines)
        if any(re.search(r"\$[{?]|\\\\", value) for value in values.values()):
            lines.insert(0, "shopt -s promptvars")
        return paragraphs(comment(self.config.heading) + lines if self.signs or self.config.whole else lines)

    def plain(self, role: ir.Role) -> str | None:
        """The prompt's value, if it needs no hook. A choice between root and others is made once, at load."""
        try:
            nodes = starting_plain(Remembering(self.nodes[role]).resolved(self.nodes[role]))
        except DependsOnBranch:
            return None
        choices = tuple(node for node in nodes if spelling.exact(node, role) is None)
        if not all(map(_is_choice_of_text, choices)):
            return None
        self.report_emulation(choices, role)
        return "".join(spelling.exact(node, role) or self.sign(node) for node in nodes)

    def sign(self, node: ir.Node) -> str:
        if not isinstance(node, ir.Conditional):
            return ""
        name = f"_ptrans_sign{len(self.signs) + 1 if self.signs else ''}"
        root, user = (
            quote("".join(map(str, Drawing({}).steps(branch, hidden=False)))) for branch in (node.yes, node.no)
        )
        self.signs.append(f"if (( EUID == 0 )); then {name}={root}; else {name}={user}; fi")
        return f"${{{name}-}}"

    def report_emulation(self, nodes: ir.Nodes, role: ir.Role) -> None:
        report_emulation(nodes, lambda node: spelling.exact(node, role) is not None, "bash", self.report)


def _is_choice_of_text(node: ir.Node) -> bool:
    return (
        isinstance(node, ir.Conditional)
        and spelling.is_root_test(node)
        and all(isinstance(inner, (ir.Text, ir.ZeroWidth)) for inner in ir.walk(node.yes + node.no))
    )
