"""Writes the hook: it makes the pieces, runs the user's hooks, and draws what must be drawn whole."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from dialects.bash.emitting import installer, whole_line
from dialects.bash.emitting.drawing import Drawing
from dialects.bash.emitting.input_line import RESET
from dialects.bash.emitting.pieces import Pieces
from dialects.bash.emitting.status import SAVED
from dialects.code.writing.quoting import function
from dialects.emitting.config import MODE, Config, Event, built_variable, runs_command, substitutions_in
from dialects.prompt import ir

if TYPE_CHECKING:
    from dialects.bash.emitting.user_code import UserCode

_SHOWN_WITHOUT_HOOK = {ir.Role.MAIN: r"\$ ", ir.Role.CONTINUATION: "> "}
_PLACING = {ir.Role.MAIN: "_ptrans_right", ir.Role.CONTINUATION: "_ptrans_right within"}
# All that `_ptrans_right` comes to beside one short line.
_BESIDE = [
    'right=${RPS1@P}; _ptrans_width "$right"',
    "column=$(( ${COLUMNS:-80} - ${ZLE_RPROMPT_INDENT:-1} - width + 1 ))",
    '_ptrans_width "${PS1@P}"',
    "# It needs room beside one typed character. The blanks get past output that has no newline.",
    "[[ $right ]] && (( width + 2 < column )) &&",
    r"""  builtin printf '%*s\r\e[K\e7\e[%dG%s\e8' "${COLUMNS-}" '' "$column" "${right//[$'\1\2']}" >&2""",
]


class _Sides(NamedTuple):
    left: ir.Nodes
    right: ir.Nodes
    remembers: bool = False


class Hook:
    """`user_code` is only called if the config has code or substitutions."""

    def __init__(self, config: Config, pieces: Pieces, user_code: Callable[[], UserCode]) -> None:
        self.config, self.pieces, self.user_code = config, pieces, user_code
        self.drawn: dict[ir.Role, _Sides] = {}
        self.placed: dict[ir.Role, list[str]] = {}
        self.in_variables: list[ir.Role] = []  # the prompts that only refer to what the hook has drawn
        self.resets: set[ir.Role] = set()  # the prompts that code builds, and that may leave a style on
        self.features = pieces.features
        self.user_lines: list[str] = []
        self.named_folders = self.needs_status = self.has_preexec = False
        self._on_demand: list[str] = []
        self.redraws: dict[Event, list[str]] = {}  # the user's hooks after which the prompt is drawn again
        self.finishing: list[str] = []  # what draws the prompt of a finished line, if that has a text of its own

    @property
    def is_needed(self) -> bool:
        has_work = self.drawn or self.placed or self.pieces.early or self.pieces.late or self.user_lines
        return bool(has_work or self.needs_status or self.has_preexec)

    def take_user_hooks(self, has_preexec: bool) -> None:
        self.user_lines, self.has_preexec = self.user_code().hooks(), has_preexec
        self.redraws = {event: self.user_code().run(event) for event in self.config.redraws}
        if self.resets and Event.PROMPT in self.config.hooks:
            self.user_lines.append(r"builtin printf '\e[0m' >&2  # each prompt starts with no style on")
            self.resets.clear()

    def draw(self, role: ir.Role, left: ir.Nodes, right: ir.Nodes, remembers: bool) -> None:
        self.drawn[role] = _Sides((RESET, *left) if remembers else left, right, remembers)
        self.in_variables.append(role)
        self._measure(role, left, right)
        self.features.add("prefix")

    def _measure(self, role: ir.Role, left: ir.Nodes, right: ir.Nodes) -> None:
        self.features |= whole_line.measuring_features(
            left + right if role in self.drawn else ir.last_line(left) + right
        )
        self.features |= {"lines"} if whole_line.may_break(left) else set()
        self.features |= {"one-line"} if role is ir.Role.MAIN and not ir.last_break(left) else set()
        self.features |= {"right-lines"} if whole_line.may_break(right) or "tabs" in self.features else set()
        self.features |= {"continuation"} if role is not ir.Role.MAIN else set()

    def place(self, role: ir.Role, side: ir.Role, left: ir.Nodes, right: ir.Nodes) -> str:
        """Has the right prompt drawn beside the left one. Returns the variable that holds the text of the left."""
        self._measure(role, left, right)
        stays = role is ir.Role.MAIN and not whole_line.may_break(left) and "left-on" not in self.features
        stays &= not self.config.redraws
        variable = role.value if stays else built_variable(role)
        lines = [*self.expanding("left", variable, left), *self.expanding("right", side.value, right)]
        if stays and len(lines) == 2 and not self.features & {"long", "right-lines"}:
            self.pieces.drawing.declare("right", "width", "column")
            self.placed[role] = _BESIDE
            return variable
        self.pieces.drawing.declare("left", "right")
        lines = [" ".join(lines)] if len(lines) == 2 else lines
        self.placed[role] = [*lines, _PLACING[role]]
        if not stays:
            self.placed[role].append(f"_ptrans_{role.value.lower()}=$left")
            self.in_variables.append(role)
            self.features |= set() if ir.last_break(left) else {"prefix"}
        return variable

    def expanding(self, name: str, template: str, nodes: ir.Nodes) -> list[str]:
        """Sets the variable `name` to what the variable `template` shows."""
        made = (node for node in ir.reachable(nodes) if isinstance(node, ir.Substitution) and not node.is_pasted)
        commands = tuple(node.word for node in made)
        return [*(self.user_code().status_for(commands) if commands else ()), f"{name}=${{{template}@P}}"]

    def expand(self, nodes: ir.Nodes) -> str:
        """Has the hook expand a main prompt that has no right side. Returns the variable that holds its text."""
        variable = built_variable(ir.Role.MAIN)
        self.placed[ir.Role.MAIN] = self.expanding("_ptrans_ps1", variable, nodes)
        self.in_variables.append(ir.Role.MAIN)
        return variable

    def finish_with(self, left: tuple[str, ir.Nodes] | None, right: tuple[str, ir.Nodes] | None) -> None:
        """Each side of a finished line is the variable that holds its text, and its nodes."""
        if not right:
            self.finishing = self.expanding("_ptrans_ps1", *left) if left else ["_ptrans_ps1="]
            return
        self._measure(ir.Role.MAIN, left[1] if left else (), right[1])
        sides = [*(self.expanding("left", *left) if left else ()), *self.expanding("right", *right)]
        self.finishing = ["local left= right", *sides, _PLACING[ir.Role.MAIN], "_ptrans_ps1=$left"]

    def _whole(self, role: ir.Role, drawing: Drawing) -> list[str]:
        left, right, drawing.remembers = self.drawn[role]
        drawing.declare("out", "left")
        lines = []
        if right:
            drawing.declare("right")
        if drawing.remembers:
            drawing.declare("style", "hidden")
            lines.append("style=() hidden=0")
        lines += self._side(drawing, left, "left")
        if right and drawing.remembers:
            drawing.declare("restore", "left_style")
            lines += ["_ptrans_keep_style", *self._side(drawing, right, "right"), "restore=''", "_ptrans_restore_style"]
        elif right:
            lines += self._side(drawing, right, "right")
        if right:
            lines.append(_PLACING[role])
        mending = whole_line.WITH_GLITCHES if drawing.has_glitches else ""
        return [*lines, f"_ptrans_{role.value.lower()}=${{left{mending}}}"]

    def _side(self, drawing: Drawing, nodes: ir.Nodes, variable: str) -> list[str]:
        def may_be_written(pattern: str) -> bool:
            is_read = any(isinstance(node, ir.Reread) for node in ir.walk(nodes))
            return is_read and (not self.config.whole or bool(re.search(pattern, self.user_code().writer.survey.text)))

        self.features |= {"tabs"} if (may_tab := may_be_written(r"\t|\\t")) else set()
        return whole_line.side(drawing, nodes, variable, may_be_written(r"%E|\[0?K|tput el"), may_tab)

    def _drawing(self, roles: list[ir.Role]) -> tuple[list[str], list[str]]:
        """The statements that make the substitutions of these prompts, and the body of a function that draws them."""
        nodes = tuple(node for role in roles for node in self.drawn[role].left + self.drawn[role].right)
        made = [
            each
            for role in roles
            for side in (self.drawn[role].left, self.drawn[role].right)
            for each in substitutions_in(side)
        ]
        places = {id(substitution): f"_ptrans_made[{index}]" for index, substitution in enumerate(made)}
        built = {id(node.parts[0]) for node in nodes if isinstance(node, ir.Reread) and node.whole}
        drawing = Drawing(lambda substitution: places[id(substitution)])
        lines = [line for role in roles for line in self._whole(role, drawing)]
        return self.user_code().making(made, built) if made else [], [*drawing.opening(self.named_folders), *lines]

    def definitions(self, wrapper: str) -> list[list[str]]:
        """`wrapper` is what the user's code must run under."""
        if not self.is_needed:
            return []
        found = self._continuation()
        making, drawing = self._drawing([role for role in sorted(self.drawn) if role in self.in_variables])
        opening = self.pieces.drawing.opening(self.named_folders)
        early, late, user = [*opening, *self.pieces.early], self.pieces.late, [*self.user_lines, *making]
        if self.redraws:
            return self._moving(found, wrapper, making, drawing)
        if user or late:
            if making or self.user_code().needs_options(late):
                wrapper = "_ptrans_as_zsh "
            if wrapper or self.user_code().quietly():
                user, late = [self._wrapped([*user, *late], wrapper, found)], []
        rest = [*late, *(line for lines in self.placed.values() for line in lines), *drawing]
        if opening and self.user_lines:  # the user's hooks must not see the variables that are declared here
            if self.pieces.early:
                found.append(function("_ptrans_work_out", early))
            early = ["_ptrans_work_out"] if self.pieces.early else []
            rest = [*opening, *rest] if rest else []
        body = [*early, *user, *rest]
        if self.has_preexec:
            body.insert(0, "_ptrans_command || :  # in case no trap has seen the last line")
        return [*found, function("_ptrans_prompt", self._with_status(body, found))]

    def _moving(self, found: list[list[str]], wrapper: str, making: list[str], drawing: list[str]) -> list[list[str]]:
        """The functions for a prompt that is drawn more than once for a line."""
        from dialects.code.analysis.calls import printed_texts  # a prompt of escapes alone starts faster without these
        from dialects.code.prompt_text import sketch

        user, opening = self.user_code(), self.pieces.drawing.opening(self.named_folders)
        if making or user.needs_options(self.pieces.late):
            wrapper = "_ptrans_as_zsh "

        def call(lines: list[str], name: str) -> list[str]:
            return [self._wrapped(lines, wrapper, found, name)] if lines and (wrapper or user.quietly()) else lines

        body = ["_ptrans_command || :  # in case no trap has seen the last line"] if self.has_preexec else []
        body += ["_ptrans_fresh_line"] if Event.FINISH in self.redraws else []
        if self.pieces.early:
            found.append(function("_ptrans_work_out", [*opening, *self.pieces.early]))
            body.append("_ptrans_work_out")
        late = call([*making, *self.pieces.late], "_ptrans_update_parts")
        placing = [line for lines in self.placed.values() for line in lines]
        found.append(function("_ptrans_draw", [*opening, *late, *placing, *drawing]))
        body += [*call(self.user_lines, "_ptrans_update"), "_ptrans_draw"]
        if Event.MODE in self.redraws:
            lines = call(self.redraws[Event.MODE], "_ptrans_update_mode")
            found.append(function("_ptrans_prepare_mode", [f"local {MODE}=$1", *lines]))
            prints = any(printed_texts(self.config.hooks[Event.MODE], user.defined, sketch=sketch))
            self.features |= {"mode-hooks", "cursors"} if prints else {"mode-hooks"}
        if Event.FINISH in self.redraws:
            # Drawing the usual prompt makes the parts that the finished one shows.
            lines = ["_ptrans_draw 2>/dev/null"] if late and self.finishing else []
            lines += self.finishing or ["_ptrans_draw"]
            if any(line == _PLACING[ir.Role.MAIN] for line in self.finishing or (*placing, *drawing)):
                self.features.add("finished-right")
                found.append(function("_ptrans_draw_finished", lines))
                lines = ["_ptrans_draw_finished"]
            hooks = call(self.redraws[Event.FINISH], "_ptrans_update_finished")
            found.append(function("_ptrans_prepare_finish", [*hooks, *lines]))
        body.append("_ptrans_follow_mode" if Event.MODE in self.redraws else "_ptrans_follow_keys")
        return [*found, function("_ptrans_prompt", self._with_status(body, found))]

    def _wrapped(self, lines: list[str], wrapper: str, functions: list[list[str]], own: str = "_ptrans_update") -> str:
        """One command that runs `lines` under `wrapper`. A function that this takes is added to `functions`."""
        name = lines[0]
        if len(lines) > 1 or not re.fullmatch(r"\w+", name):
            functions.append(function(name := own, lines))
        return f"{wrapper}{name}{self.user_code().quietly()}"

    def _continuation(self) -> list[list[str]]:
        """A PS2 with commands in it is drawn only when it is shown, so that they run no more often than before."""
        sides = self.drawn.get(ir.Role.CONTINUATION)
        if not (sides and any(map(runs_command, substitutions_in(sides.left + sides.right)))):
            return []
        making, lines = self._drawing([ir.Role.CONTINUATION])
        self.in_variables.remove(ir.Role.CONTINUATION)
        self._on_demand = [r"""PS2='$(_ptrans_continue; builtin printf "\[\]")'"""]
        self.needs_status = True
        body = ["_ptrans_as_zsh _ptrans_update_ps2", *lines, 'builtin printf %s "$_ptrans_ps2"']
        return [function("_ptrans_update_ps2", making), function("_ptrans_continue", body)]

    def _with_status(self, body: list[str], others: list[list[str]]) -> list[str]:
        text = "\n".join(line for lines in (body, *others) for line in lines)
        self.needs_status |= bool(re.search(rf"{SAVED}|_ptrans_(expand|percent|substitute)\b", text))
        if self.needs_status:
            return [
                "[[ ${PROMPT_COMMAND-} == ?*'_ptrans_enter &&'* ]] && _ptrans_go_first",
                *body,
                f'return "${SAVED}"',
            ]
        if body[:1] and body[0].startswith("local "):
            return [body[0].replace("local ", "local _ptrans_code=$? ", 1), *body[1:], 'return "$_ptrans_code"']
        return ["local _ptrans_code=$?", *body, 'return "$_ptrans_code"']

    def start(self) -> list[str]:
        lines = [
            f"{role.value}='${{_ptrans_{role.value.lower()}-{_SHOWN_WITHOUT_HOOK[role]}}}'"
            for role in self.in_variables
        ]
        lines += [
            f"{role.value}='\\[\\e[0m\\]'${role.value}  # each prompt starts with no style on"
            for role in sorted(self.resets)
            if role not in self.in_variables
        ]
        if self.placed or self.drawn or "margin" in self.features:
            lines.append("[[ ${COLUMNS-} || $- != *i* ]] || bind -l >/dev/null 2>&1  # makes bash 4 set COLUMNS")
        return lines + self._on_demand

    def installing(self) -> list[str]:
        if not self.is_needed:
            return []
        sets_prompt = (
            ir.Role.MAIN in self.config.built and ir.Role.MAIN not in self.in_variables and bool(self.user_lines)
        )
        lines = installer.installing(self.needs_status, sets_prompt)
        if self.has_preexec:
            lines += installer.arming(self.user_code().preexec_starts_programs())
        return [*lines, "_ptrans_go_first || :"] if self.needs_status else lines
