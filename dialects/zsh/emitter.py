"""Writes a prompt config as zsh code. The prompt stays a zsh prompt; a hook works out what escapes cannot."""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING

from dialects import ir, library
from dialects.config import HISTORY_OPTIONS, Config, Event
from dialects.diagnostics import Level, Report
from dialects.emulation import report_emulation
from dialects.quoting import Expansion, comment, function, paragraphs, quote
from dialects.repair import repaired
from dialects.zsh import spelling
from dialects.zsh.colours import understood
from dialects.zsh.right_side import split_off

if TYPE_CHECKING:
    from dialects.zsh.user_code import UserCode

_IDENTITY = (ir.Fact.SHELL_NAME, ir.Fact.VERSION, ir.Fact.RELEASE)
_TWINS = {
    ir.Fact.TTY_BASE: "%y shows pts/0 for 0",
    ir.Fact.COMMAND_NUMBER: "%h shows the history number",
}
# An active promptinit theme would set the prompt again.
_END_THEME = "(( ! ${+prompt_theme} )) || prompt off"


def emit(config: Config, report: Report) -> str:
    return _Emitter(config, report).code()


def nearest(prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
    emitter = _Emitter(Config(prompt.dialect, {role: prompt}, ()), report, exact=False)
    return spelling.Spelling(emitter.twin).prompt(emitter.nodes[role])


def assignment(role: ir.Role, value: str) -> str:
    return "setopt prompt_subst; " * bool(spelling.WOULD_SUBSTITUTE.search(value)) + f"{role.value}={quote(value)}"


class _Emitter:
    def __init__(self, config: Config, report: Report, exact: bool = True) -> None:
        self.config, self.report = config, report
        self.nodes = {role: repaired(prompt.nodes, report) for role, prompt in config.prompts.items()}
        if exact and ir.Role.MAIN in self.nodes:
            self.nodes[ir.Role.MAIN], right = split_off(self.nodes[ir.Role.MAIN], report)
            self.nodes |= {ir.Role.RIGHT: right} if right else {}
        self.nodes = {role: understood(nodes) for role, nodes in self.nodes.items()}
        self.shown: list[ir.Node] = []  # what the hook puts into _ptrans_1, _ptrans_2 and so on
        self.continuations: list[list[str]] = []
        self.counts_commands = False
        for nodes in self.nodes.values():
            for node in ir.walk(nodes):
                self.look_at(node)
        for substitution in config.late:
            self.look_at(substitution)

    def look_at(self, node: ir.Node) -> None:
        for _, escape in node.escapes if isinstance(node, ir.Substitution) else ():
            self.look_at(escape)
        if isinstance(node, ir.Value):
            self.counts_commands |= node.fact is ir.Fact.COMMAND_NUMBER
            if node.fact in _IDENTITY:
                self.report.add(
                    "shell-identity", Level.APPROXIMATED, f"this becomes {node.fact.value}: zsh's", node.span
                )

    @cached_property
    def user_code(self) -> UserCode:
        from dialects.zsh.user_code import UserCode  # a prompt of escapes alone starts faster without it

        return UserCode(self.config, self.report)

    def twin(self, node: ir.Node) -> str | None:
        """The nearest spelling that needs no hook."""
        if spelling.is_native(node):
            return None
        text, level = spelling.escape(node), Level.APPROXIMATED
        if isinstance(node, ir.Directory):
            difference = "%1~ shows /usr for usr" if node.bare else "nothing marks the parts that are left out"
        elif isinstance(node, ir.Value):
            difference = _TWINS[node.fact]
        elif isinstance(node, ir.Substitution) and (inline := self.user_code.inline(node)):
            return inline
        else:
            difference, level = "nothing is shown", Level.DROPPED
        self.report.add("near-twin", level, difference, node.span)
        return text

    def by_hook(self, node: ir.Node) -> str | None:
        if not (isinstance(node, (ir.Substitution, ir.Reread)) or (isinstance(node, ir.Directory) and node.trim)):
            return None
        self.shown.append(node)
        return Expansion(f"${{_ptrans_{len(self.shown)}-}}")

    def on_demand(self, node: ir.Node) -> str | None:
        """For PS2: a command runs only when the prompt is shown, as it did before."""
        if not (isinstance(node, ir.Substitution) and self.user_code.runs_commands([node])):
            return self.by_hook(node)
        name = f"_ptrans_continue_{len(self.continuations) + 1}"
        self.continuations.append(
            function(name, [*self.user_code.showing([node]), 'builtin print -rn -- "$_ptrans_1%{%}"'])
        )
        return Expansion(f"${{_ptrans_status+$(_ptrans_as_bash {name})}}")

    def code(self) -> str:
        specials = {ir.Role.TRACE: self.twin, ir.Role.CONTINUATION: self.on_demand}
        assignments, options = [], set[str]()
        for role, nodes in sorted(self.nodes.items()):
            if role is ir.Role.BEFORE_COMMAND:
                continue
            if role is not ir.Role.TRACE:
                report_emulation(nodes, spelling.is_native, "zsh", self.report)
            speller = spelling.Spelling(specials.get(role, self.by_hook))
            assignments.append(f"{role.value}={quote(speller.prompt(nodes))}")
            options |= speller.options
        if counting := sorted(self.config.options & HISTORY_OPTIONS.keys()):
            options.add(f"setopt {' '.join(counting)}  # so that the history number counts the same lines")
        if self.config.whole and ir.Role.RIGHT not in self.nodes:
            assignments.append("RPS1=")
        definitions, start = self.hooks()
        if not (definitions or start or self.config.whole):
            return paragraphs([_END_THEME, *sorted(options), *assignments] if options else assignments)
        own = paragraphs(*definitions, [*sorted(options), *start, *assignments])
        features = self.user_code.writer.features if definitions else set()
        heading, helpers = comment(self.config.heading), library.needed_by(own, "zsh", features)
        if not self.config.whole:
            # This may be pasted at the prompt, where zsh takes a comment for a command unless `:` stands before it.
            heading = [f": {line}" for line in heading]
            helpers = [re.sub("  # .*", "", line) for line in helpers if not line.lstrip().startswith("#")]
        return paragraphs([*heading, _END_THEME], helpers, [own.rstrip("\n")])

    def hooks(self) -> tuple[list[list[str]], list[str]]:
        """The functions that the prompts need, and the lines that put them to work."""
        config, shown, before_command = self.config, self.shown, self.nodes.get(ir.Role.BEFORE_COMMAND)
        definitions: list[list[str]] = []
        start: list[str] = []
        hooks: list[str] = []
        if shown or before_command or config.has_code or self.continuations:
            user, self.shown = self.user_code, []
            text = spelling.Spelling(self.by_hook).prompt(before_command) if before_command else None
            definitions = [
                *user.functions(),
                *self.continuations,
                load := user.load(),
                user.late(),
                preexec := user.preexec(self.shown, text),
            ]
            update, quietly = user.each_prompt(shown), user.quietly()
            aside = {id(node) for node in ir.walk(self.nodes.get(ir.Role.RIGHT, ()))}
            update += [f"_ptrans_over_blanks _ptrans_{i}" for i, node in enumerate(shown, start=1) if id(node) in aside]
            start += [f"_ptrans_as_bash _ptrans_load{quietly}"] * bool(load)
            start += ["unsetopt prompt_cr  # keep what the hooks print"] * user.prints_text(
                config.hooks.get(Event.PROMPT, ())
            )
            if update or self.continuations:
                pipeline = ' _ptrans_pipestatus=("${pipestatus[@]}")' * ("PIPESTATUS" in user.writer.survey.read)
                body = [f"typeset -g _ptrans_status=$?{pipeline}", f"_ptrans_as_bash _ptrans_update{quietly} || :"]
                definitions += [function("_ptrans_update", update), function("_ptrans_precmd", body)]
                hooks.append("precmd _ptrans_precmd")
            if preexec:
                definitions.append(
                    function("_ptrans_preexec", [f'_ptrans_as_bash _ptrans_before_command "$1"{quietly} || :'])
                )
                hooks.append("preexec _ptrans_preexec")
            self.counts_commands |= "\\#" in user.writer.survey.text
        hooks += ["preexec _ptrans_count"] * self.counts_commands
        start += ["autoload -Uz add-zsh-hook"] * bool(hooks) + [f"add-zsh-hook {hook}" for hook in hooks]
        return [lines for lines in definitions if lines], start
