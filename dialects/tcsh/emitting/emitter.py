"""Writes a prompt config as tcsh code: its own escapes where they are exact, and a `precmd` alias where not."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from dialects.code.writing.quoting import comment, paragraphs
from dialects.emitting.config import FOLLOWS_LINKS, Config, Event, built_variable
from dialects.emitting.repair import repaired
from dialects.emitting.styling import DependsOnBranch, Styling
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Report
from dialects.tcsh.code import steps as csh
from dialects.tcsh.code.quoting import quote
from dialects.tcsh.emitting import cells
from dialects.tcsh.emitting.spelling import Place, Spelling
from dialects.tcsh.profile import PROFILE

if TYPE_CHECKING:
    from dialects.code.prompt_text import PromptText
    from dialects.tcsh.code.writer import Writer

_CARRIED = (ir.Role.MAIN, ir.Role.RIGHT, ir.Role.CONTINUATION)


def emit(config: Config, report: Report) -> str:
    return _Emitter(config, report).code()


def nearest(prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
    emitter = _Emitter(Config(prompt.dialect, {role: prompt}, (), idiomatic=True), report)
    text = "".join(emitter.spelling.text(emitter.whole(role), Place([], may_vary=False)))
    needed = emitter.spelling.escapes.settings
    if needed.get("promptchars", ">#") != ">#" or needed.get("padhour") == "":
        message = f"this shows the same only after `{'; '.join(emitter.spelling.escapes.lines())}`"
        report.add("near-twin", Level.APPROXIMATED, message, prompt.span)
    return text


def assignment(role: ir.Role, value: str) -> str:
    return f"set {PROFILE.variable(role)} = {quote(value)}"


class _Emitter:
    def __init__(self, config: Config, report: Report) -> None:
        self.config, self.report, self.names = config, report, csh.Names()
        self.spelling = Spelling(self.names, lambda: self.writer, report, config.idiomatic and not config.has_code)
        self.nodes: dict[ir.Role, ir.Nodes] = {}
        for role, prompt in sorted(config.prompts.items()):
            if role in _CARRIED:
                self.nodes[role] = repaired(ir.mapped(prompt.nodes, self.lowered), report)
            elif prompt.nodes:
                report.add("no-counterpart", Level.DROPPED, f"{role.value} is not carried to tcsh", prompt.span)
        everything = [node for nodes in self.nodes.values() for node in ir.reachable(nodes)]
        # %b resets the terminal, and tcsh does not know of colours to set again.
        self.has_own_styles = not any(map(_is_colour, everything))
        self.styling, self.followed = Styling(), set(map(id, everything))
        for nodes in self.nodes.values():
            self.styling.follow(nodes)
        self.left_on = {role: Styling().follow(nodes).left_on for role, nodes in self.nodes.items()}

    @cached_property
    def writer(self) -> Writer:
        # A prompt of escapes alone starts faster without these.
        from dialects.code.writing.survey import Survey
        from dialects.tcsh.code.writer import Writer

        return Writer(Survey(self.config), self.names, self.fragment, self.report)

    @cached_property
    def endings(self) -> dict[int, ir.Role]:
        """By their ids, the nodes in the code with which a prompt ends."""
        from dialects.code import nodes as code
        from dialects.code.prompt_text import PromptText

        roles = {built_variable(role): role for role in self.config.built}
        nodes = list(code.walk((self.config.functions, self.config.load, *self.config.hooks.values())))
        assigns = [node for node in nodes if isinstance(node, code.Assign) and node.name in roles and node.value]
        extended = {assign.name for assign in assigns if assign.append} | {
            assign.name
            for assign in assigns
            for part in list(code.flattened(assign.value or ()))[:-1]
            if isinstance(part, code.Parameter) and part.name == assign.name
        }
        return {
            id(last.nodes[-1]): roles[assign.name]
            for assign in assigns
            for last in list(code.flattened(assign.value or ()))[-1:]
            if assign.name not in extended and isinstance(last, PromptText) and last.nodes
        }

    def lowered(self, node: ir.Node) -> Iterator[ir.Node]:
        match node:
            case ir.Reread():
                message = "the old shell's escapes in what this code yields are not translated"
                self.report.add("near-twin", Level.APPROXIMATED, message, node.span)
                yield from node.outline
            case ir.ComputedColour():
                self.spelling.lose(node, "a colour that is computed is left out", Level.DROPPED)
            case ir.Text() if re.search(r"[\r\b]", node.text):
                self.spelling.lose(node, "tcsh's line editor cannot move the cursor back")
                yield replace(node, text=re.sub(r"[\r\b]", "", node.text))
            case _:
                yield node

    def styled(self, nodes: ir.Nodes) -> ir.Nodes:
        if self.has_own_styles:
            return nodes
        self.styling.follow(tuple(node for node in nodes if id(node) not in self.followed))
        try:
            return self.styling.resolved(nodes)
        except DependsOnBranch as depends:
            self.spelling.lose(depends.node, "the colours that are set again here depend on a branch, and are not")
            return ir.joined(list(ir.mapped(nodes, _as_sequence)))

    def whole(self, role: ir.Role) -> ir.Nodes:
        nodes = self.nodes.get(role, ())
        if self.has_own_styles and self.left_on.get(role):
            self.spelling.lose(nodes[-1], "tcsh ends bold, underline and standout where the prompt ends")
        return cells.at_end(cells.before_newlines(self.styled(nodes), at_start=False), role, self.report)

    def fragment(self, part: PromptText) -> list[str]:
        from dialects.code.evaluating.patterns import Unsupported

        if part.form is ir.Form.EXPANDED:
            raise Unsupported("expanding a prompt in code")
        nodes = cells.before_newlines(self.styled(ir.mapped(part.nodes, self.lowered)), at_start=True)
        if part.nodes and (role := self.endings.get(id(part.nodes[-1]))):
            nodes = cells.ended(nodes, role)
        return self.spelling.text(nodes, Place(self.writer.values.steps, part.is_timely))

    def code(self) -> str:
        config, main = self.config, self.nodes.get(ir.Role.MAIN, ())
        if self.nodes.get(ir.Role.RIGHT) and any("\n" in getattr(node, "text", "") for node in ir.reachable(main)):
            message = "tcsh shows no right prompt beside a prompt of several lines"
            self.report.add("right-prompt", Level.DROPPED, message, config.prompts[ir.Role.RIGHT].span)
        load, hooks = self.user_code()
        setting: csh.Steps = []
        for role in self.nodes:
            if role in config.built:
                if not cells.ends_in_text([*load, *(step for each in hooks.values() for step in each)], role):
                    cells.at_end(self.styled(self.nodes[role]), role, self.report)
                continue
            steps, self.spelling.varies = csh.Steps(), False
            pieces = self.spelling.text(self.whole(role), Place(steps, may_vary=True))
            (setting if self.spelling.varies else load).extend(
                [*steps, csh.assignment(PROFILE.variable(role) or "", pieces)]
            )
        hooks[Event.PROMPT] = [*hooks.get(Event.PROMPT, ()), *self.spelling.each_prompt, *setting]
        lines, hooks = self.writer.completed(load, hooks) if "writer" in vars(self) else (csh.on_lines(load), hooks)
        opening = self.spelling.escapes.lines()
        if config.whole and ir.Role.RIGHT not in self.nodes:
            opening.append("unset rprompt")
        if FOLLOWS_LINKS in config.options:
            opening.append("set symlinks = chase")
        # At the prompt, tcsh takes a comment for a command, and code that is no file may be pasted there.
        heading = comment(config.heading) if config.whole else []
        return paragraphs(heading, opening + lines, *csh.added_aliases(hooks, self.names))

    def user_code(self) -> tuple[csh.Steps, dict[Event, csh.Steps]]:
        """What runs at load, and in each special alias."""
        config = self.config
        if not config.has_code:
            return [], {}
        load, hooks = self.writer.top(config.load), dict[Event, csh.Steps]()
        for event, statements in config.hooks.items():
            if event is Event.STEP:
                self.report.add("no-counterpart", Level.DROPPED, "tcsh has no DEBUG trap", statements[0].span)
            else:
                hooks[event] = self.writer.top(statements, sees_status=event is Event.PROMPT)
        return load, hooks


def _is_colour(node: ir.Node) -> bool:
    if isinstance(node, ir.Style):
        return node.attribute in styles.COLOURS
    return "\x1b[" in node.text if isinstance(node, ir.Text) else isinstance(node, ir.Substitution) and not node.holder


def _as_sequence(node: ir.Node) -> Iterator[ir.Node]:
    if isinstance(node, ir.Style):
        node = ir.ZeroWidth(node.span, (ir.Text(node.span, styles.sgr(node.code or styles.ENDS[node.attribute])),))
    yield node
