"""Writes a prompt config as bash code: native escapes where they are exact, and a hook for the pieces where not."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from dialects.bash.emitting import installer, spelling, whole_line
from dialects.bash.emitting.hook import Hook
from dialects.bash.emitting.input_line import starting_plain, without_clearing
from dialects.bash.emitting.layout import Layout
from dialects.bash.emitting.lowering import lowered
from dialects.bash.emitting.nearest import Nearest
from dialects.bash.emitting.pieces import Pieces
from dialects.bash.emitting.portability import warn_of_other_systems
from dialects.bash.emitting.status import SAVED, needs_saving, saving
from dialects.bash.emitting.template import IF, Template, Where
from dialects.code.writing.quoting import paragraphs, quote
from dialects.emitting.config import (
    FOLLOWS_LINKS,
    HISTORY_OPTIONS,
    Config,
    Event,
    Unseen,
    built_variable,
    is_template,
    substitutions_in,
    yields,
)
from dialects.emitting.emulation import report_emulation
from dialects.emitting.repair import repaired
from dialects.emitting.styling import DependsOnBranch, Ending, Styling
from dialects.prompt import ir
from dialects.prompt.styles import sgr
from dialects.reporting.diagnostics import NOWHERE, Level, Report

if TYPE_CHECKING:
    from dialects.bash.emitting.text_in_code import TextInCode
    from dialects.code.prompt_text import PromptText

_SIDES = {ir.Role.MAIN: ir.Role.RIGHT, ir.Role.CONTINUATION: ir.Role.RIGHT_CONTINUATION}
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
        self.has_code = config.has_code or any(map(substitutions_in, self.nodes.values()))
        self.styling, self.pieces = Styling(), Pieces(lambda: self.text_in_code.user)
        self.template = Template(self.pieces, lambda: self.text_in_code, report, "?", config.idiomatic)
        self.hook = Hook(config, self.pieces, lambda: self.text_in_code.user)
        self.variables = {role: role.value for role in self.nodes}  # where the text of each prompt goes
        self.templates: dict[ir.Role, ir.Nodes] = {}

    @cached_property
    def text_in_code(self) -> TextInCode:
        # A prompt of escapes alone starts faster without these.
        from dialects.bash.emitting.text_in_code import TextInCode
        from dialects.bash.emitting.user_code import UserCode

        return TextInCode(UserCode(self.config, self.report), self.template, self.fragment)

    def nearest(self, role: ir.Role, report: Report) -> str:
        if role in self.config.built:
            return _FALLBACKS[role]
        return Nearest(role, report, lambda made: self.text_in_code.user.alone(made)).prompt(self.nodes.get(role, ()))

    def fragment(self, nodes: ir.Nodes) -> ir.Nodes:
        """Nodes that stand in the user's code, made ready to be spelled."""
        nodes = self.simplified(lowered(nodes, ir.Role.CONTINUATION, self.report))
        self.report_emulation(nodes, ir.Role.MAIN)
        if awkward := whole_line.needs_whole_line(ir.mapped(nodes, _with_fixed_width)):
            raise Unseen("this depends on the rest of its line", awkward.span)
        if whole_line.clears_input_line(nodes):
            raise Unseen("this clears the line, which may be the input line", nodes[0].span)
        try:
            return self.styling.resolved(nodes)
        except DependsOnBranch as depends:
            raise Unseen("zsh sets its remembered colours again here", depends.node.span) from None

    def simplified(self, nodes: ir.Nodes) -> ir.Nodes:
        if not self.config.idiomatic:
            return nodes
        return tuple(Nearest(ir.Role.MAIN, self.report, lambda _: None).flattened(nodes))

    def code(self) -> str:
        prompts = self.config.prompts
        if correction := prompts.get(ir.Role.CORRECTION):
            message = "bash does not offer spelling corrections"
            self.report.add("no-counterpart", Level.DROPPED, message, correction.span)
        fragments = self.fragments()
        for part in fragments:
            if part.form is ir.Form.EXPANDED:
                if ir.shows_status(part.nodes):
                    raise Unseen("here the status is that of the code's own last command", part.nodes[0].span)
                self.styling.follow(part.nodes)
        for role, side in _SIDES.items():
            if role in self.nodes or self.nodes.get(side):
                self.arrange(role, side)
        if self.config.redraws:
            self.arrange_redraws()
        is_expanded_elsewhere = bool(self.config.redraws) or any(role in self.templates for role in _SIDES.values())
        if needs_saving(self.templates, fragments, is_expanded_elsewhere or bool(self.hook.drawn)):
            self.template.status = SAVED
        self.template.is_expanded_by_code = is_expanded_elsewhere or self.expands_templates(fragments)
        return self.layout().text()

    def expands_templates(self, fragments: list[PromptText]) -> bool:
        """Whether a variable that holds escapes is expanded by itself, and not pasted into a prompt."""
        own = tuple(node for role, nodes in self.templates.items() if role not in self.config.built for node in nodes)
        texts = [(own, ir.Form.PROMPT), *((part.nodes, part.form) for part in fragments)]
        return any(
            is_template(made) and not (made.is_pasted and form is ir.Form.PROMPT)
            for nodes, form in texts
            for made in substitutions_in(nodes)
        )

    def fragments(self) -> list[PromptText]:
        if not self.has_code:
            return []
        survey = self.text_in_code.writer.survey
        self.template.named_folders = self.hook.named_folders = survey.names_folders
        return survey.prompt_texts

    def arrange(self, role: ir.Role, side: ir.Role) -> None:
        """Decides whether a prompt has a right side, and follows the styles through both."""
        left, right = self.simplified(self.nodes.get(role, ())), self.nodes.get(side, ())
        if right and self.config.idiomatic:
            self.report.add("near-twin", Level.DROPPED, f"{side.value} is left out", self.config.prompts[side].span)
            right = ()
        after_left = self.styling.follow(left)
        ending = self.styling.follow(right, after_left)
        if whole_line.draws_nothing(right) and not (after_left.left_on or ending.left_on):
            right = ()
        self.report_emulation(left + right, role)
        if right:
            self.report.add("right-prompt", Level.EMULATED, "bash has no right prompt", self.config.prompts[side].span)
        self.lay_out(role, left, right, after_left, ending)

    def lay_out(self, role: ir.Role, left: ir.Nodes, right: ir.Nodes, after_left: Ending, ending: Ending) -> None:
        """The sides become templates for bash to expand or, where that is not exact, the hook draws them."""
        side, resolved = _SIDES[role], self.resolved(left, right, after_left, ending)
        leaves_on = after_left.left_on | ending.left_on
        if resolved and leaves_on and role not in self.config.built:
            resolved = starting_plain(resolved[0]), resolved[1]
        if right and (leaves_on or not resolved):
            self.hook.features |= {"left-on", "marks"}
        if right and ir.Attribute.BACKGROUND in after_left.left_on:
            self.hook.features.add("background")
        if not resolved or any(map(whole_line.needs_whole_line, resolved)) or whole_line.clears_input_line(left):
            self.variables |= {each: built_variable(each) for each in (role, side)}
            self.hook.draw(role, *(resolved or (left, right)), remembers=not resolved)
            return
        self.templates[role] = resolved[0]
        if leaves_on and role in self.config.built:
            self.hook.resets.add(role)
        if right:
            self.templates[side] = resolved[1]
            self.variables[role] = self.hook.place(role, side, *resolved)
        elif role is ir.Role.MAIN and self.config.redraws:
            self.variables[role] = self.hook.expand(resolved[0])

    def arrange_redraws(self) -> None:
        from dialects.bash.emitting import editing  # a prompt of escapes alone starts faster without it

        config, hook = self.config, self.hook
        hook.features |= config.editing_features | {"front"}
        if Event.MODE in config.hooks:
            editing.announce_mode(config, self.text_in_code.user.graph, self.report)
            if Styling().follow(editing.above_last_line(self.nodes[ir.Role.MAIN])).left_on:
                hook.features.add("styled-above")
        if Event.FINISH not in config.hooks:
            return
        editing.announce_finish(self.report, config.prompts[ir.Role.MAIN].span)
        hook.features |= {"wide", "long"}
        if self.nodes.keys().isdisjoint(ir.WHEN_FINISHED.values()):
            return
        left, right = (self.finished_side(role) for role in ir.WHEN_FINISHED)
        hook.finish_with(left, right)

    def finished_side(self, role: ir.Role) -> tuple[str, ir.Nodes] | None:
        """The variable with the text of this side on a finished line, and its nodes. None if nothing is shown."""
        short = ir.WHEN_FINISHED[role]
        if short not in self.nodes and role in self.templates:
            return self.variables[role], self.templates[role]
        if not (nodes := self.nodes.get(short, self.nodes.get(role))):
            return None
        span = self.config.prompts[short if short in self.nodes else role].span
        self.report_emulation(nodes, role)
        ending = self.styling.follow(nodes)
        resolved = self.resolved(nodes, (), ending, ending)
        if not resolved or whole_line.needs_whole_line(resolved[0]):
            message = "on a finished line, bash cannot draw this part, so it is left out"
            self.report.add("no-counterpart", Level.DROPPED, message, span)
            return None
        self.templates[short] = resolved[0]
        return short.value, resolved[0]

    def resolved(
        self, left: ir.Nodes, right: ir.Nodes, after_left: Ending, ending: Ending
    ) -> tuple[ir.Nodes, ir.Nodes] | None:
        """Both sides without styles. None if styles must be tracked at prompt time."""
        try:
            codes = ending.restoring(after_left, right) if right else []
            if codes is None:
                raise DependsOnBranch(right[0])
            restoring = (ir.ZeroWidth(NOWHERE, (ir.Text(NOWHERE, sgr(*codes)),)),) if codes else ()
            sides = self.styling.resolved(left), self.styling.resolved(right) + restoring
        except DependsOnBranch as depends:
            if any(yields(node, ir.Content.PROMPT_TEXT) for node in ir.walk(left + right)):
                raise Unseen("zsh sets its remembered colours again here", depends.node.span) from None
            if isinstance(depends.node, ir.Style):
                message = "zsh sets the remembered colours again here, and they depend on a branch"
                self.report.add("remembered-style", Level.EMULATED, message, depends.node.span)
            return None
        return sides

    def report_emulation(self, nodes: ir.Nodes, role: ir.Role) -> None:
        warn_of_other_systems(nodes, self.report)
        if not self.config.idiomatic:
            report_emulation(nodes, lambda node: spelling.exact(node, role) is not None, "bash", self.report)

    def assignments(self) -> list[str]:
        lines = []
        for role, nodes in sorted(self.templates.items()):
            if role not in self.config.built:
                text = "".join(self.template.text(nodes, Where(role)))
                lines.append(f"{self.variables.get(role, role.value)}={quote(text)}")
        if ir.Role.TRACE in self.config.built:
            self.report.add(
                "no-counterpart",
                Level.DROPPED,
                "a PS4 that code builds is not carried",
                self.config.prompts[ir.Role.TRACE].span,
            )
        elif ir.Role.TRACE in self.nodes:
            lines.append(assignment(ir.Role.TRACE, self.nearest(ir.Role.TRACE, self.report)))
        if words := sorted({word for option, word in HISTORY_OPTIONS.items() if option in self.config.options}):
            lines.append(f"HISTCONTROL+=:{':'.join(words)}  # so that the history number counts the same lines")
        if FOLLOWS_LINKS in self.config.options:
            lines.append("set -o physical  # so that a linked folder shows its real path")
        return lines

    def layout(self) -> Layout:
        hook, layout = self.hook, Layout(self.config)
        if self.has_code:
            self.write_user_code(layout)
        layout.setting = self.assignments()
        layout.definitions += self.text_in_code.functions if self.has_code else []
        if SAVED in paragraphs(*layout.definitions, layout.load, layout.setting):
            hook.needs_status = hook.is_needed or ir.Role.MAIN not in self.templates
            if not hook.needs_status:
                self.template.choices[IF] = None
                if ir.Role.MAIN in self.config.built:
                    layout.setting.insert(0, "PS1=''$PS1")
                layout.setting[:1] = saving(layout.setting[0])
        layout.hooks, layout.installing = hook.definitions(layout.wrapper), hook.installing()
        layout.setting += hook.start()
        layout.opening = list(self.template.choices)
        layout.features = hook.features | (self.text_in_code.user.features() if self.has_code else set())
        layout.preamble = list(self.text_in_code.writer.preamble) if self.has_code else []
        layout.fallbacks = self.fallbacks
        return layout

    def write_user_code(self, layout: Layout) -> None:
        user = self.text_in_code.user
        user.writer.renamed = {
            built_variable(role): name for role, name in self.variables.items() if role is not ir.Role.TRACE
        }
        layout.load = user.load()
        load_needs_options, preexec = user.needs_options(layout.load), user.preexec()
        layout.definitions = list(filter(None, (*user.functions(), user.late(), preexec)))
        self.hook.take_user_hooks(has_preexec=bool(preexec))
        self.hook.needs_status |= "pipestatus" in user.writer.survey.read - user.writer.survey.written
        if user.needs_options(
            [
                line
                for lines in (*layout.definitions, layout.load, self.hook.user_lines, *self.hook.redraws.values())
                for line in lines
            ]
        ):
            layout.wrapper = self.text_in_code.wrapper = "_ptrans_as_zsh "
        layout.calls_at_load, layout.quietly = user.calls_at_load, user.quietly()
        layout.wraps_load = bool(layout.wrapper) and (user.calls_at_load or load_needs_options)

    def fallbacks(self, may_call: bool) -> list[str]:
        """The assignments for a bash that is too old. Without `may_call`, it cannot run the user's functions."""
        roles = (role for role in _SIDES if role is ir.Role.MAIN or role in self.hook.in_variables)
        return [assignment(role, self.fallback(role, may_call)) for role in roles if role in self.nodes]

    def fallback(self, role: ir.Role, may_call: bool) -> str:
        left_out: list[ir.Node] = []

        def inline(made: ir.Substitution) -> str | None:
            user = self.text_in_code.user
            is_shown = made.holder and made.holder.form is ir.Form.RESULT
            text = user.alone(made) if is_shown and (may_call or not user.calls_functions(made.word)) else None
            if text is None or installer.needs_bash_4(text):
                left_out.append(made)
                return None
            return text

        text = Nearest(role, Report(), inline).prompt(self.nodes[role])
        is_gutted = left_out and not _shows_folder(self.nodes[role])  # what is left may be a few blanks
        return _FALLBACKS[role] if role in self.config.built or is_gutted else text


def _shows_folder(nodes: ir.Nodes) -> bool:
    return any(isinstance(node, ir.Directory) for node in ir.walk(nodes))


def _with_fixed_width(node: ir.Node) -> list[ir.Node]:
    """A width in a variable is hardly ever one that counts from the margin."""
    if isinstance(node, ir.Truncation) and not isinstance(node.width, int):
        return [ir.Truncation(node.span, 1, node.from_margin, True, "", node.children)]
    return [node]
