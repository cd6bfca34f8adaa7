"""Reads powerlevel10k's settings into a layout: lines with two sides each, their frame, and the gap between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

import dialects
from dialects.code.writing.quoting import quote, quote_if_needed
from dialects.powerlevel10k import leftovers, patterns, segments
from dialects.powerlevel10k.blocks import LEFT, RIGHT, Element, Theme, do, require, when
from dialects.powerlevel10k.expansions import CONTENT, ICON, Expansions, split
from dialects.powerlevel10k.options import Options, Scope, background, foreground, table
from dialects.powerlevel10k.segments.folder import room_test
from dialects.powerlevel10k.sides import Entry, Side, factored
from dialects.prompt import ir
from dialects.prompt.cells import text_width
from dialects.reporting.diagnostics import NOWHERE, Level, Report
from dialects.segments import pen
from dialects.segments.conditions import NEVER, SUCCEEDED, Filled, Succeeds, known, negated
from dialects.segments.engine import Settings, Shells
from dialects.segments.nodes import Datum, Fixed, Layout, Routine, Segment, follows_mode

MEANINGS = table("segments")["meanings"]
_FACTS = tuple(sorted(Path(__file__).with_name("facts").glob("*.sh")))
_USUAL = {LEFT: "context dir vcs", RIGHT: "status root_indicator background_jobs history time"}
_NOTHING = ""  # the one element of the line that PROMPT_ON_NEWLINE adds
# These count as a right side even while they show nothing, so that the gap in front of them is filled.
_ALWAYS_THERE = {"status", "background_jobs", "context", "root_indicator", "user", "vi_mode", "vcs", "rust_version"}
_RESET = pen.Reset(NOWHERE)
_NEWLINE = Fixed(NOWHERE, "\n")


def read(settings: Settings, shells: Shells, report: Report) -> Layout:
    options = Options(settings, report)
    return _Reader(Theme(options, Expansions(options), shells.new)).layout()


class _Reader:
    def __init__(self, theme: Theme) -> None:
        self.theme, self.options = theme, theme.options
        self.is_on_own_line = self.options.is_on("PROMPT_ON_NEWLINE")
        self.lines = self.split_into_lines()
        self.groups = count(1)
        self.left_out = leftovers.LeftOut()
        indent = str(self.options.settings.values.get("ZLE_RPROMPT_INDENT") or 1)
        self.indent = min(int(indent), 99) if indent.isdecimal() else 0
        theme.elements = frozenset(
            name.removesuffix("_joined") for line in self.lines for side in line.values() for name in side
        )

    def layout(self) -> Layout:
        *upper, (last, right) = (self.line(number) for number in range(len(self.lines)))
        spacing = self.spacing()
        left = (
            *when(negated(Filled("$_ptrans_is_first")), spacing),
            *(node for line, _ in upper for node in line),
            *last,
        )
        finished = self.finished()
        if follows_mode(left + right):
            self.options.report.add(
                "editing-mode",
                Level.NOTE,
                "the prompt follows vi's mode, if you use that",
                self.options.place("LEFT_PROMPT_ELEMENTS"),
            )
        if finished and self.theme.target != "bash":  # whose host has more to say about it
            is_drawn = dialects.profile(self.theme.target).redraws
            level, message = (
                (Level.NOTE, "a finished line gets the transient prompt")
                if is_drawn
                else (Level.DROPPED, f"{self.theme.target} has no transient prompt")
            )
            self.options.report.add("finished-line", level, message, finished[0].span)
        leftovers.report(self.theme, self.left_out)
        # bash's hook notes the last command together with the statuses of a pipeline.
        features = self.theme.features | {"all_modes"} | ({"pipestatus"} if spacing else set())
        return Layout(
            left,
            tuple(replace(node, span=self.options.place("RIGHT_PROMPT_ELEMENTS")) for node in right),
            git_options=("--no-renames", *(["-uall"] if self.options.is_on("VCS_RECURSE_UNTRACKED_DIRS") else [])),
            features=frozenset(features),
            own_code=self.theme.expansions.config(),
            routines=tuple(self.theme.routines),
            facts=_FACTS,
            finished=finished,
            right_indent=self.indent,
        )

    def names(self, side: str) -> list[str]:
        def is_off(name: str) -> bool:
            own = f"{name.upper()}_{side}_DISABLED"
            return self.options.is_on(own if self.options.has(own) else f"{name.upper()}_DISABLED")

        names = self.options.items(f"{side}_PROMPT_ELEMENTS", *_USUAL[side].split())
        return [name for name in names if name and not is_off(name)]

    def split_into_lines(self) -> list[dict[str, list[str]]]:
        def lines(names: list[str]) -> list[list[str]]:
            found: list[list[str]] = [[]]
            for name in names:
                found.append([]) if name == "newline" else found[-1].append(name)
            return found

        left = lines(self.names(LEFT)) + ([[_NOTHING]] if self.is_on_own_line else [])
        right = lines(self.names(RIGHT))
        left = [[]] * (len(right) - len(left)) + left
        missing: list[list[str]] = [[]] * (len(left) - len(right))
        right = missing + right if self.options.is_on("RPROMPT_ON_NEWLINE") else right + missing
        is_off = self.options.is_on("DISABLE_RPROMPT")
        return [{LEFT: one, RIGHT: [] if is_off else other} for one, other in zip(left, right, strict=True)]

    def line(self, number: int) -> tuple[ir.Nodes, ir.Nodes]:
        """What it adds to the left prompt, and to the right prompt."""
        names, is_last = self.lines[number], number == len(self.lines) - 1
        left, right = self.left_side(number), self.right_side(number)
        has_folder = "dir" in (name.removesuffix("_joined") for name in names[LEFT])
        is_crowded = room_test(self.theme, is_last, self.indent) if has_folder else NEVER
        if is_crowded == NEVER and (is_last or not right):
            return (left, right) if is_last else ((*left, _NEWLINE), ())
        drawing = Routine(NOWHERE, f"line_{number + 1}_left", left)
        aside = Routine(NOWHERE, f"line_{number + 1}_right", right, native=())
        nodes = (
            *do("_ptrans_begin_line"),
            *((aside, *do("_ptrans_set_aside")) if right else ()),
            drawing,
            *when(is_crowded, (drawing,)),
            *do("_ptrans_out=$_ptrans_earlier$_ptrans_out"),
            *(self.gap(number) if right and not is_last else ()),
        )
        if is_last:
            return nodes, right and (
                Routine(NOWHERE, "bring_right_side", do("_ptrans_out+=$_ptrans_aside"), native=right),
            )
        return (*nodes, _NEWLINE), ()

    def frame(self, number: int, end: str) -> ir.Nodes:
        if len(self.lines) == 1:
            return ()
        kind = "FIRST" if number == 0 else "LAST" if number == len(self.lines) - 1 else "NEWLINE"
        name = f"MULTILINE_{kind}_PROMPT_{end}"
        if not (self.options.has(name) or self.is_on_own_line):
            return ()
        return self.expanded(self.options.icon(Scope(), name), name, "frame")

    def expanded(self, text: str, name: str, label: str, content: ir.Nodes = ()) -> ir.Nodes:
        found = self.theme.expansions.expansion(text, self.options.place(name), label, {CONTENT: content, ICON: ()})
        leftovers.check_supplied(self.options, found.reads, name)
        first, shown = split(found.nodes)
        return first + shown

    def left_side(self, number: int) -> ir.Nodes:
        options, names = self.options, self.lines[number][LEFT]
        usual = options.icon(Scope(), "LEFT_SEGMENT_SEPARATOR")
        if_empty = options.drawn_icon(Scope("empty_line"), "LEFT_PROMPT_LAST_SEGMENT_END_SYMBOL", usual)
        nodes = self.side(
            LEFT, number, [name for name in names if name != _NOTHING], () if _NOTHING in names else if_empty
        )
        frame = pen.drawn(self.frame(number, "PREFIX"), {})
        if number != len(self.lines) - (2 if self.is_on_own_line else 1):
            return (*frame, *nodes)
        return (*frame, *nodes, *pen.drawn((*self.end_separator(), _RESET), pen.UNSTYLED))

    def end_separator(self) -> ir.Nodes:
        name = "LEFT_SEGMENT_END_SEPARATOR"
        return self.expanded(self.options.icon(Scope(), name), name, "end")

    def right_side(self, number: int) -> ir.Nodes:
        """Nothing, if the line has none."""
        if_empty = self.options.drawn("EMPTY_LINE_RIGHT_PROMPT_FIRST_SEGMENT_START_SYMBOL")
        frame, is_last = self.frame(number, "SUFFIX"), number == len(self.lines) - 1
        is_there = self.lines[number][RIGHT] or if_empty or frame or (not is_last and self.is_gap_always_filled())
        if not is_there or self.options.is_on("DISABLE_RPROMPT"):
            return ()
        nodes = self.side(RIGHT, number, self.lines[number][RIGHT], if_empty)
        return (*nodes, *pen.drawn((*frame, _RESET) if is_last else frame, pen.UNSTYLED))

    def is_gap_always_filled(self) -> bool:
        return bool(self.options.text("EMPTY_LINE_RIGHT_PROMPT_FIRST_SEGMENT_START_SYMBOL"))

    def side(self, side: str, number: int, names: list[str], if_empty: ir.Nodes) -> ir.Nodes:
        is_last = number == len(self.lines) - 1
        elements = (Element(self.theme, name, side, group, is_last) for name, group in self.grouped(names))
        drawn = Side(side, list(filter(None, map(self.entry, elements))), if_empty)
        if drawn.has_bold_behind_hex():
            message = "has bold text in a numbered colour behind a #rrggbb one, and only zsh 5.9 may draw it black"
            self.options.lose(f"{side}_PROMPT_ELEMENTS", message)
        self.theme.routines += drawn.routines()
        return drawn.nodes()

    def grouped(self, names: list[str]) -> Iterator[tuple[str, int]]:
        """Each name with the number of its group of joined segments, or with 0."""
        group = 0
        for name, following in zip(names, [*names[1:], ""], strict=False):
            if not name.endswith("_joined") or not group:
                group = next(self.groups) if following.endswith("_joined") else 0
            yield name.removesuffix("_joined"), group

    def entry(self, element: Element) -> Entry | None:
        name = element.name
        if self.options.has(f"{element.prefix}_SHOW_ON_COMMAND"):
            self.left_out.on_command.append(name)
            return None
        if not (builder := segments.builder(name, self.options)):
            self.left_out.unknown.append(name)
            return None
        nodes = builder(element)
        leftovers.check_supplied(self.options, element.reads, f"{element.prefix}_CONTENT_EXPANSION")
        if self.options.text(setting := f"{element.prefix}_DISABLED_DIR_PATTERN"):
            is_off = patterns.matching("$PWD", self.options.text(setting), self.options, setting)
            nodes = (*require(negated(is_off)), *nodes)
        entry = Entry(Segment(NOWHERE, name, nodes, may_be_line=True), tuple(element.routines))
        return entry if entry.blocks else None

    def filler(self, name: str, scope: Scope) -> tuple[str, pen.Reset]:
        """A character for the gap or the ruler, and its style."""
        char = self.options.icon(Scope(), name)
        ground, ink = (self.options.colour(scope, key, "") for key in ("BACKGROUND", "FOREGROUND"))
        is_one_column = len(char) == 1 and text_width(char) == 1
        return char if is_one_column else " ", pen.Reset(NOWHERE, background(ground), foreground(ink))

    def gap(self, number: int) -> ir.Nodes:
        """The right side of a line above the last one. It gives way where the window is too narrow."""
        kind = "NEWLINE" if number else "FIRST"
        char, style = self.filler(f"MULTILINE_{kind}_PROMPT_GAP_CHAR", Scope(f"multiline_{kind}_prompt_gap"))
        names = {name.removesuffix("_joined") for name in self.lines[number][RIGHT]}
        is_sure = (
            self.is_gap_always_filled()
            or self.frame(number, "SUFFIX")
            or any(not self.options.has(f"{name.upper()}_DISABLED_DIR_PATTERN") for name in names & _ALWAYS_THERE)
        )
        is_there = known(True) if is_sure else Succeeds('_ptrans_has_text "$_ptrans_aside"')
        codes = ";".join(filter(None, (style.background, style.foreground))) or "0"
        filling = when(
            is_there,
            do(
                f"_ptrans_fill_gap {quote(char)} {quote_if_needed(codes)} {self.indent}",
                remark="the filler, its look, and the margin",
            ),
        )
        return (*filling, *(pen.drawn((_RESET,), {}) if style != _RESET else ()))

    def spacing(self) -> ir.Nodes:
        """The empty lines and the ruler, which the first prompt on a screen does without."""
        lines = self.options.integer("PROMPT_ADD_NEWLINE_COUNT", 1)
        nodes = (_NEWLINE,) * min(lines, 100) if self.options.is_on("PROMPT_ADD_NEWLINE") else ()
        char, style = self.filler("RULER_CHAR", Scope("ruler"))
        if not self.options.is_on("SHOW_RULER"):
            return nodes
        ruler = (
            *do(f"_ptrans_repeat {quote(char)} $(( COLUMNS - {self.indent} ))"),
            style,
            Datum(NOWHERE, "$_ptrans_repeated"),
        )
        return (*nodes, *pen.drawn((*ruler, _RESET, _NEWLINE), pen.UNSTYLED))

    def finished(self) -> ir.Nodes:
        """The transient prompt."""
        kind = self.options.text("TRANSIENT_PROMPT")
        if kind not in ("always", "same-dir"):
            return ()

        def mark(state: str, colour: str) -> ir.Nodes:
            scope = Scope("prompt_char", f"{state}_VIINS")
            name = self.options.name_in(scope, "CONTENT_EXPANSION")
            style = pen.Reset(NOWHERE, "", foreground(self.options.colour(scope, "FOREGROUND", colour)))
            text = self.expanded(self.options.text(name, f"${CONTENT}"), name, "prompt_char", (Fixed(NOWHERE, "❯"),))
            return pen.drawn((style, *text, _RESET, *self.end_separator(), _RESET), pen.UNSTYLED)

        only = require(negated(Filled("$_ptrans_has_moved"))) if kind == "same-dir" else ()
        nodes = (*only, *factored(SUCCEEDED, mark("OK", "76"), mark("ERROR", "196")))
        return tuple(replace(node, span=self.options.place("TRANSIENT_PROMPT")) for node in nodes)
