"""Writes a prompt config as zsh code. The prompt stays a zsh prompt; a hook works out what escapes cannot."""

from __future__ import annotations

import re
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from dialects.code.writing.quoting import Expansion, comment, concatenate, function, paragraphs, quote
from dialects.emitting import library
from dialects.emitting.config import (
    FOLLOWS_LINKS,
    HISTORY_OPTIONS,
    Config,
    Unseen,
    built_variable,
    substitutions_in,
    yields,
)
from dialects.emitting.emulation import report_emulation
from dialects.emitting.repair import repaired
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report
from dialects.zsh.emitting import spelling
from dialects.zsh.emitting.colours import Colours
from dialects.zsh.emitting.hooks import Hooks
from dialects.zsh.emitting.right_side import split_off

if TYPE_CHECKING:
    from dialects.code.prompt_text import PromptText
    from dialects.zsh.emitting.text_in_code import TextInCode

_IDENTITY = (ir.Fact.SHELL_NAME, ir.Fact.VERSION, ir.Fact.RELEASE)
_TWINS = {
    ir.Fact.TTY_BASE: "%y shows pts/0 for 0",
    ir.Fact.COMMAND_NUMBER: "%h shows the history number",
}
# An active promptinit theme would set the prompt again.
_END_THEME = "(( ! ${+prompt_theme} )) || prompt off"
_NO_EARLIER_HOOKS = "unfunction -m '_ptrans_pre*' || :  # the hooks of a prompt file that was loaded earlier"
# \W. Directly below the root, a truncation takes the slash off what %1~ shows.
_BARE_FOLDER = "%(2/.%1~.%{}<<%1~)"
_LATE_FOLDER = "_ptrans_folder"
_FOLDER_LINES = [
    "# As %1~, but usr for /usr. A child shell that inherits the prompt skips what only zsh can read.",
    f"{_LATE_FOLDER}={quote(_BARE_FOLDER.format('$((${_ptrans_folder+${(m)#PWD}} - 1))'))}",
]


class _Modes(NamedTuple):
    substitutes: bool = False  # PROMPT_SUBST is on
    as_bash: bool = False  # the user's code runs under bash's options


def emit(config: Config, report: Report) -> str:
    """All text is written for the same modes, and only writing it shows which are needed."""
    modes = _Modes()
    while True:
        emitter = _Emitter(config, attempt := Report(), modes)
        text = emitter.code()
        if (modes := emitter.needed_modes()) == emitter.modes:
            report.extend(attempt.diagnostics)
            return text


def nearest(prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
    emitter = _Emitter(Config(prompt.dialect, {role: prompt}, (), idiomatic=True), report, _Modes())
    return spelling.Spelling(emitter.twin).prompt(emitter.nodes[role])


def assignment(role: ir.Role, value: str) -> str:
    line = f"{role.value}={quote(value)}"
    return f"setopt prompt_subst; {line}" if spelling.WOULD_SUBSTITUTE.search(value) else line


class _Emitter:
    def __init__(self, config: Config, report: Report, modes: _Modes) -> None:
        self.config, self.report, self.modes = config, report, modes
        self.nodes = {role: repaired(prompt.nodes, report) for role, prompt in config.prompts.items()}
        if not config.idiomatic and ir.Role.MAIN in self.nodes:
            self.nodes[ir.Role.MAIN], right = split_off(self.nodes[ir.Role.MAIN], report)
            self.nodes |= {ir.Role.RIGHT: right} if right else {}
        self.has_code = config.has_code or any(map(substitutions_in, self.nodes.values()))
        fragments = self.text_in_code.writer.survey.prompt_texts if self.has_code else []
        self.everything = everything = [*self.nodes.values(), *(part.nodes for part in fragments)]
        self.colours = Colours(everything)
        self.nodes = {role: self.colours.understood(nodes) for role, nodes in self.nodes.items()}
        self.hooks = Hooks(config, lambda: self.text_in_code)
        self.wants_subst = self.shows_bang = self.would_substitute = self.shows_bare_folder = False
        for node in (node for nodes in (*everything, config.late) for node in ir.walk(nodes)):
            self.look_at(node)

    def look_at(self, node: ir.Node) -> None:
        for _, escape in node.escapes if isinstance(node, ir.Substitution) else ():
            self.look_at(escape)
        self.shows_bang |= isinstance(node, ir.Text) and "!" in node.text
        if isinstance(node, ir.Substitution) and not self.config.is_snippet:
            self.shows_bang |= not yields(node, ir.Content.HARMLESS)
        if isinstance(node, ir.Value):
            self.hooks.counts_commands |= node.fact is ir.Fact.COMMAND_NUMBER and not self.config.idiomatic
            if node.fact in _IDENTITY:
                message = f"this becomes {node.fact.value}: zsh's"
                self.report.add("shell-identity", Level.APPROXIMATED, message, node.span)

    @cached_property
    def text_in_code(self) -> TextInCode:
        # A prompt of escapes alone starts faster without these.
        from dialects.zsh.emitting.text_in_code import TextInCode
        from dialects.zsh.emitting.user_code import UserCode

        user = UserCode(self.config, self.report, self.modes.as_bash)
        if not any(isinstance(node, ir.Reread) for prompt in self.config.prompts.values() for node in prompt.nodes):
            user.writer.renamed = {
                built_variable(role): role.value for role in self.config.built - {ir.Role.BEFORE_COMMAND}
            }
        wrapper = "_ptrans_as_bash " if self.modes.as_bash else ""
        return TextInCode(user, self.modes.substitutes, wrapper, self.spelled)

    @property
    def writes_code(self) -> bool:
        """Whether anything so far has needed more than escapes."""
        return "text_in_code" in vars(self)

    def needed_modes(self) -> _Modes:
        as_bash = self.writes_code and self.text_in_code.writer.needs_options
        substitutes = self.wants_subst or (self.would_substitute and not self.config.whole)
        return _Modes(self.modes.substitutes or substitutes, self.modes.as_bash or as_bash)

    def twin(self, node: ir.Node) -> list[str] | None:
        """The nearest spelling that needs no hook."""
        if spelling.is_native(node):
            return None
        text, level = spelling.escape(node), Level.APPROXIMATED
        if isinstance(node, ir.Directory) and node.skipped is ir.Skipped.UNMARKED:
            difference = "zsh counts ~ as a part: %1~ shows src for ~/src"
        elif isinstance(node, ir.Directory):
            difference = "%1~ shows /usr for usr" if node.bare else "nothing marks the parts that are left out"
        elif isinstance(node, ir.Value):
            difference = _TWINS[node.fact]
        elif isinstance(node, ir.Substitution) and (inline := self.text_in_code.user.inline(node)):
            return [inline]
        else:
            difference, level = "nothing is shown", Level.DROPPED
        self.report.add("near-twin", level, difference, node.span)
        return [text]

    def special(self, node: ir.Node, form: ir.Form, is_timely: bool, role: ir.Role) -> list[str] | None:
        """The spelling of what zsh has no escape for."""
        is_now = is_timely or form is not ir.Form.PROMPT
        match node:
            case ir.Substitution():
                return self.substitution(node, form, role)
            case ir.Reread():
                return self.hooks.unseen(node, role)
            case ir.Value() if is_now and node.fact in spelling.EXPANSIONS:
                return self.text_in_code.now(node, form)
            case ir.Directory() | ir.Value() if self.config.idiomatic:
                return self.twin(node)
            case ir.Directory() if not spelling.is_native(node):
                return self.folder(node, form, is_now)
        return None

    def folder(self, node: ir.Directory, form: ir.Form, is_now: bool) -> list[str]:
        if node.bare and is_now:
            before, after = _BARE_FOLDER.split("{}")
            return [before, Expansion("$((${(m)#PWD} - 1))"), after]
        if node.bare:
            self.wants_subst = self.shows_bare_folder = True
            return [Expansion(f"${{{_LATE_FOLDER}}}")]
        if is_now and (node.trim > 0 or form is not ir.Form.PROMPT):
            return self.text_in_code.now(node, form)
        return self.text_in_code.late(node)

    def substitution(self, node: ir.Substitution, form: ir.Form, role: ir.Role) -> list[str]:
        if node.is_pasted:
            return self.text_in_code.now(node, form)
        if role is ir.Role.RIGHT and yields(node, ir.Content.PROMPT_TEXT):
            raise Unseen("this is drawn between saving and restoring the cursor", node.span)
        if role is ir.Role.RIGHT or not node.holder:  # on the right, its padding must be taken out
            return self.hooks.unseen(node, role)
        return self.text_in_code.late(node)

    def text(self, nodes: ir.Nodes, form: ir.Form, is_timely: bool = False, role: ir.Role = ir.Role.MAIN) -> list[str]:
        special = (
            self.twin if role is ir.Role.TRACE else partial(self.special, form=form, is_timely=is_timely, role=role)
        )
        if role is not ir.Role.TRACE and not self.config.idiomatic:
            report_emulation(nodes, spelling.is_native, "zsh", self.report)
        pieces = spelling.Spelling(special).pieces(nodes, "")
        if form is not ir.Form.PROMPT:
            return pieces
        self.wants_subst |= spelling.needs_subst(pieces)
        plain = "".join(piece if type(piece) is str else " " for piece in pieces)
        self.would_substitute |= bool(spelling.WOULD_SUBSTITUTE.search(plain))
        return spelling.for_subst(pieces) if self.modes.substitutes else pieces

    def spelled(self, part: PromptText) -> list[str]:
        with self.text_in_code.references.spelling(part):
            return self.in_its_form(part)

    def in_its_form(self, part: PromptText) -> list[str]:
        writer = self.text_in_code.writer
        if (
            part.form is ir.Form.EXPANDED
            and not part.words
            and len(part.nodes) == 1
            and not isinstance(part.nodes[0], ir.Text)
        ):
            return self.text_in_code.value(part.nodes[0])
        pieces = self.text(self.colours.understood(part.nodes, is_piece=True), part.form, part.is_timely)
        if part.form is ir.Form.EXPANDED:
            return [Expansion(f"${{(%){writer.nested(pieces)}}}")]
        return writer.as_format(pieces) if part.is_format else pieces

    def assignments(self) -> list[str]:
        lines = []
        for role, nodes in sorted(self.nodes.items()):
            is_set_by_code = role in self.config.built and not any(isinstance(node, ir.Reread) for node in nodes)
            if role is ir.Role.BEFORE_COMMAND:
                self.hooks.before_command(None if is_set_by_code else self.text(nodes, ir.Form.PROMPT, role=role))
            elif not is_set_by_code:
                pieces = self.text(nodes, ir.Form.PROMPT, role=role)
                is_plain = not any(isinstance(piece, Expansion) for piece in pieces)
                lines.append(f"{role.value}={quote(''.join(pieces)) if is_plain else concatenate(pieces)}")
        if self.config.is_prompt_file and ir.Role.RIGHT not in self.nodes:
            lines.append("RPS1=")
        return lines

    def options(self) -> list[str]:
        names = []
        if self.modes.substitutes:
            names.append("prompt_subst")
        elif self.would_substitute or (self.writes_code and self.text_in_code.pastes_data):
            names.append("no_prompt_subst")
        if self.shows_bang:
            names.append("no_prompt_bang")
        lines = [f"setopt {' '.join(names)}"] if names else []
        if counting := sorted(self.config.options & HISTORY_OPTIONS.keys()):
            lines.append(f"setopt {' '.join(counting)}  # so that the history number counts the same lines")
        if FOLLOWS_LINKS in self.config.options:
            lines.append("setopt chase_links  # so that a linked folder shows its real path")
        return lines + _FOLDER_LINES if self.shows_bare_folder else lines

    def code(self) -> str:
        blocks, is_plain = self.blocks()
        if self.config.is_snippet:
            return paragraphs(*blocks)
        heading = comment(self.config.heading)
        if self.config.whole:
            return paragraphs([*heading, _END_THEME, _NO_EARLIER_HOOKS], *blocks)
        if not is_plain:
            return _for_pasting(paragraphs([*heading, _END_THEME], *blocks), len(heading))
        lines = [line for block in blocks for line in block]
        return _for_pasting(paragraphs([_END_THEME, *lines]), 0) if self.options() else paragraphs(lines)

    def blocks(self) -> tuple[list[list[str]], bool]:
        """The paragraphs of the result, and whether it is no more than options and assignments."""
        definitions, load = list[list[str]](), list[str]()
        if self.has_code:
            user = self.text_in_code.user
            definitions, load = list(filter(None, (*user.functions(), user.late()))), user.load()
        assignments = self.assignments()
        if self.has_code and self.config.whole:
            for nodes in self.everything:
                self.text_in_code.announce_lost_statuses(nodes)
        hooks, start = self.hooks.definitions(self.writes_code)
        if load and (self.text_in_code.wrapper or user.quietly()):
            definitions.append(function("_ptrans_load", load))
            load, start = [], [f"{self.text_in_code.wrapper}_ptrans_load{user.quietly()}", *start]
        own = [*definitions, self.options() + load + assignments, *hooks]
        helpers = self.helpers(*own, start)
        at_load = [load, *definitions] if load and user.calls_at_load else [load]
        is_plain = not (start or helpers or definitions or self.shows_bare_folder)
        return [*library.with_helpers(own, helpers, come_first=bool(self.helpers(*at_load))), start], is_plain

    def helpers(self, *blocks: list[str]) -> list[str]:
        features = set[str]()
        if self.writes_code:
            writer = self.text_in_code.writer
            features = writer.features | {"status"} if "?" in writer.survey.read else writer.features
        return library.needed_by(paragraphs(*blocks), "zsh", features | self.config.editing_features)


def _for_pasting(text: str, heading: int) -> str:
    """At the prompt, zsh takes a comment for a command unless `:` stands before it."""
    lines = text.split("\n")
    code = (re.sub("  # [^'\"]*$", "", line) for line in lines[heading:] if not line.lstrip().startswith("#"))
    return re.sub("\n{3,}", "\n\n", "\n".join([*(f": {line}" for line in lines[:heading]), *code]))
