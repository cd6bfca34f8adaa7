"""Writes a prompt config as fish code: `fish_prompt` and its kin, with handlers of events for the hooks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import dialects
from dialects.code.writing.quoting import comment, paragraphs
from dialects.emitting import library
from dialects.emitting.config import FOLLOWS_LINKS, MODE, VI_KEYS, Config, Event, substitutions_in
from dialects.emitting.repair import repaired
from dialects.fish.code.writing.lines import function
from dialects.fish.emitting import editing, lowering, titles
from dialects.fish.emitting.colours import Colours, leaving_style_on
from dialects.fish.emitting.drawing import Drawing
from dialects.fish.emitting.values import STATUS, Values
from dialects.fish.profile import PROFILE
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import NOWHERE, Level, Report

if TYPE_CHECKING:
    from dialects.code.nodes import Block
    from dialects.code.prompt_text import PromptText
    from dialects.fish.emitting.text_in_code import TextInCode

_CARRIED = (ir.Role.MAIN, ir.Role.RIGHT, ir.Role.BEFORE_COMMAND, *ir.WHEN_FINISHED.values())
_SIDES = {finished: role for role, finished in ir.WHEN_FINISHED.items()}
_MISSING = {
    ir.Role.CONTINUATION: "fish shows no prompt on the further lines of a command",
    ir.Role.RIGHT_CONTINUATION: "fish shows no prompt on the further lines of a command",
    ir.Role.TRACE: "fish's trace has no prompt",
    ir.Role.CORRECTION: "fish does not offer spelling corrections",
}
_HANDLERS = {
    Event.PROMPT: "_ptrans_precmd --on-event fish_prompt",
    Event.COMMAND: "_ptrans_preexec --on-event fish_preexec",
    Event.FOLDER: "_ptrans_chpwd --on-variable PWD",
}
_PIPE = "_ptrans_pipestatus"
_BLANK = ir.Text(NOWHERE, " ")
_RESET = ir.Text(NOWHERE, styles.sgr("0"))


def emit(config: Config, report: Report) -> str:
    return _Emitter(config, report).code()


def nearest(prompt: ir.Prompt, role: ir.Role, report: Report) -> str:
    """The body of the function."""
    emitter = _Emitter(Config(prompt.dialect, {role: prompt}, (), idiomatic=True), report)
    body = emitter.drawn(role, emitter.shown(role))
    if emitter.has_code:
        parts = [line for lines in emitter.text_in_code.functions for line in lines]
        body = [*emitter.text_in_code.user.preamble(), *parts, *body]
    helpers = library.needed_by("\n".join(body), "fish", emitter.features)
    return "\n".join(_with_status([*helpers, *body], set(), is_first=True))


def assignment(role: ir.Role, value: str) -> str:
    return "\n".join(function(PROFILE.variable(role) or "", value.splitlines()))


class _Emitter:
    def __init__(self, config: Config, report: Report) -> None:
        self.report, self.nodes = report, dict[ir.Role, ir.Nodes]()
        for role, prompt in sorted(config.prompts.items()):
            if role in _CARRIED:
                self.nodes[role] = repaired(ir.mapped(prompt.nodes, self.outlined), report)
            elif prompt.nodes and prompt.source.text != dialects.profile(config.dialect).defaults.get(role):
                report.add("no-counterpart", Level.DROPPED, _MISSING[role], prompt.span)
        self.config = config._replace(prompts={role: config.prompts[role] for role in self.nodes})
        self.has_code = config.has_code or any(map(substitutions_in, self.nodes.values()))
        self.colours = Colours(self.nodes.values(), report)
        self.left_on = {role: self.colours.follow(nodes).left_on for role, nodes in self.nodes.items()}
        self.moved: Block = ()  # the statements that run in `fish_prompt`, and not at load
        values = Values(FOLLOWS_LINKS in config.options, names_folders=False)
        self.drawing = Drawing(values, lambda: self.text_in_code, report, config.idiomatic)

    @cached_property
    def text_in_code(self) -> TextInCode:
        # A prompt of escapes alone starts faster without these.
        from dialects.fish.emitting.rebuilding import rebuilt
        from dialects.fish.emitting.text_in_code import TextInCode
        from dialects.fish.emitting.user_code import UserCode

        user = UserCode(self.config, self.report)
        self.colours.sees_all &= not user.looks_into_colours  # each style then ends as the old shell ends it
        self.moved = rebuilt(user.survey, user.writer.frames.graph) if ir.Role.MAIN in self.nodes else ()
        self.drawing.values = Values(FOLLOWS_LINKS in self.config.options, user.survey.names_folders)
        return TextInCode(user, self.drawing, self.fragment, has_templates=not self.moved)

    @property
    def features(self) -> set[str]:
        return self.drawing.features | (self.text_in_code.user.features if self.has_code else set())

    def outlined(self, node: ir.Node) -> Iterator[ir.Node]:
        if isinstance(node, ir.Reread):
            message = "the old shell's escapes in what this code yields are not translated"
            self.report.add("near-twin", Level.APPROXIMATED, message, node.span)
        yield from node.outline if isinstance(node, ir.Reread) else (node,)

    def fragment(self, part: PromptText) -> ir.Nodes:
        """Text that code expands by itself may land anywhere, so nothing is known of the styles around it."""
        colours = self.colours
        if not colours.followed.issuperset(map(id, part.nodes)):
            (colours := Colours([part.nodes], self.report, are_whole=False)).follow(part.nodes)
        return colours.lowered(part.nodes)

    def shown(self, role: ir.Role) -> ir.Nodes:
        nodes, span = self.nodes[role], self.config.prompts[role].span
        role = _SIDES.get(role, role)
        if role is not ir.Role.BEFORE_COMMAND:
            lowering.report_movements(nodes, self.report)
            lowering.report_emoji(ir.last_line(nodes), self.report)
        if any(map(lowering.counts_columns, ir.walk(nodes))):
            lowering.report_miscounts(nodes, self.report)
        if role is ir.Role.MAIN and (last := leaving_style_on(nodes)):
            message = "the prompt leaves a style on, and fish gives typed text its own colours"
            self.report.add("no-counterpart", Level.DROPPED, message, last.span if last.span.source.name else span)
        if role is ir.Role.RIGHT and any(isinstance(node, ir.Text) and "\n" in node.text for node in ir.walk(nodes)):
            message = "fish joins the lines of a right prompt"
            self.report.add("right-prompt", Level.APPROXIMATED, message, span)
        return self.colours.lowered(nodes)

    def drawn(self, role: ir.Role, nodes: ir.Nodes) -> list[str]:
        """The statements that print a prompt."""
        if role is ir.Role.BEFORE_COMMAND:
            return self.drawing.statements(nodes)
        ending = [_RESET] if self.left_on[role] else []
        if _SIDES.get(role, role) is ir.Role.MAIN or not nodes:
            return self.drawing.body(ir.joined([*nodes, *ending]))
        # Other shells keep the last column free, and give the right prompt up one column earlier.
        if self.has_code and "ZLE_RPROMPT_INDENT" in self.text_in_code.user.survey.written:
            margin = "string repeat -N -n (set -q ZLE_RPROMPT_INDENT[1] && echo $ZLE_RPROMPT_INDENT || echo 1) ' '"
            return [*self.drawing.body(ir.joined([_BLANK, *nodes, *ending])), margin]
        return self.drawing.body(ir.joined([_BLANK, *nodes, *ending, _BLANK]))

    def code(self) -> str:
        shown = {role: self.shown(role) for role in self.nodes}
        bodies: dict[str, list[str]] = {"fish_title": []} if any(map(titles.sets_title, self.nodes.values())) else {}
        own = self.user_code(shown, bodies) if self.has_code else []
        finished = {_SIDES[role]: self.drawn(role, shown.pop(role)) for role in _SIDES if role in shown}
        for role, nodes in shown.items():
            nodes, title = titles.without_title(nodes) if role is ir.Role.MAIN else (nodes, ())
            name = PROFILE.variable(role) or _HANDLERS[Event.COMMAND]
            bodies[name] = [*bodies.get(name, ()), *self.drawn(role, nodes)]
            if title:
                bodies["fish_title"] = self.drawing.statements(title)
        if self.config.redraws or VI_KEYS in self.config.options:
            editing.add_redraws(bodies, self.config, finished, lambda event: self.text_in_code.user.hook(event))
        if self.has_code:
            own = [self.text_in_code.user.preamble(), *own, *self.text_in_code.functions]
        return self.program(own, bodies, erases_right=self.config.whole and "fish_right_prompt" not in bodies)

    def user_code(self, shown: dict[ir.Role, ir.Nodes], bodies: dict[str, list[str]]) -> list[list[str]]:
        """Returns what is defined and run at load. The rest goes into `bodies`, or replaces what is `shown`."""
        from dialects.fish.emitting.hooks import Hooks
        from dialects.fish.emitting.printing import Printing

        user, as_nodes = self.text_in_code.user, self.text_in_code.nodes
        hooks, moved = Hooks(self.config, user, self.report), set(map(id, self.moved))
        own = [*user.functions(), user.block(tuple(each for each in self.config.load if id(each) not in moved))]
        handling, building = hooks.before_prompt() if ir.Role.MAIN in shown else (hooks.body(Event.PROMPT), [])
        handling = [f"set -g {MODE} ''", *handling] if Event.MODE in self.config.hooks else handling
        handlers = {name: handling if event is Event.PROMPT else hooks.body(event) for event, name in _HANDLERS.items()}
        bodies |= {name: lines for name, lines in handlers.items() if lines}
        if hooks.sets_title:
            bodies["fish_title"] = []
        if ir.Role.MAIN not in shown:
            return own
        printing, span = Printing(self.moved), self.config.prompts[ir.Role.MAIN].span
        shown |= {role: as_nodes(text, span) for role, text in printing.whole.items() if role in shown}
        bodies["fish_prompt"] = building + printing.filled(
            user.block(printing.statements), lambda text: self.drawn(ir.Role.MAIN, as_nodes(text, span))
        )
        if printing.is_in_branches:
            del shown[ir.Role.MAIN]
        if printing.title:
            lines = user.block(printing.title)
            bodies["fish_title"] = printing.filled(lines, lambda text: self.drawing.statements(as_nodes(text, span)))
        return own

    def program(self, own: list[list[str]], bodies: dict[str, list[str]], erases_right: bool) -> str:
        """An empty `fish_title` keeps fish from putting its own title in the place of the user's."""
        start = ["_ptrans_follow_keys"] if Event.FINISH in self.config.hooks else []
        helpers = library.needed_by(paragraphs(*own, *bodies.values(), start), "fish", self.features)
        elsewhere = paragraphs(*own, helpers)
        shared = {name for name in (STATUS, _PIPE) if name in elsewhere}
        first = (_HANDLERS[Event.PROMPT], "fish_prompt" if "fish_prompt" in bodies else "fish_right_prompt")
        order = (*_HANDLERS.values(), *editing.FUNCTIONS, *PROFILE.variables, "fish_title")
        functions = [
            function(name, _with_status(bodies[name], shared, name in first)) for name in order if name in bodies
        ]
        ending = ["functions --erase fish_right_prompt  # this prompt has no right side"] if erases_right else []
        if not helpers:
            blocks = [*own, *functions, ending]
        elif self.config.load and library.needed_by(paragraphs(*own), "fish", self.features):
            blocks = [["# Helpers"], helpers, ["# The prompt"], *own, *functions, ending]
        else:
            blocks = [*own, *functions, ending, ["# Helpers"], helpers]
        return paragraphs(comment(self.config.heading), *blocks, start)


def _with_status(body: list[str], shared: set[str], is_first: bool) -> list[str]:
    """Reads the statuses first. The `shared` ones are for other functions too, so the prompt keeps them in globals."""
    opening = []
    for name, source in ((_PIPE, "pipestatus"), (STATUS, "status")):
        if name in shared and is_first:
            opening.append(f"set -g {name} ${source}")
        elif name not in shared and any(name in line for line in body):
            opening.append(f"set -l last_{source} ${source}")
            body = [re.sub(rf"(?<=\$){name}\b", f"last_{source}", line) for line in body]
    return opening + body
