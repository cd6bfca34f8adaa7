"""Draws a prompt from the IR, with no shell."""

from __future__ import annotations

import re
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import dialects
from dialects.emitting.config import substitutions_in
from dialects.prompt import ir, styles
from dialects.prompt.cells import char_width, text_width
from dialects.reporting import limits
from dialects.reporting.diagnostics import Report, Source
from translator.rendering import escape_values
from translator.rendering.situation import Situation

if TYPE_CHECKING:
    from translator.rendering.substituting import Substituting


class _Cell(NamedTuple):
    """A character, or a zero-width run, with the columns that the shell counts for it."""

    text: str
    width: int
    hidden: bool


def render(
    prompt: ir.Prompt, situation: Situation | None = None, *, right: ir.Prompt | None = None, run: bool = False
) -> str:
    """What the shell sends to the terminal for `prompt`, with `right` at the end of its last line if there is room.

    Commands in the prompt are run only with `run`; otherwise each is shown as a placeholder.
    """
    return render_with(prompt, situation or Situation(), right, run, "")


def render_with(prompt: ir.Prompt, situation: Situation, right: ir.Prompt | None, run: bool, definitions: str) -> str:
    """`definitions` is code for the functions that the prompt's commands may call."""
    with limits.room_to_nest():
        canvas = _Canvas(prompt, situation, run, definitions)
        left = canvas.whole(prompt)
        both = {ir.Role.MAIN: prompt, ir.Role.RIGHT: right} if right else {}
        if right is None or ir.Role.RIGHT not in dialects.fragment_rules(prompt.dialect).together(both, Report()):
            return left
        used, canvas.cells = canvas.column(), []
        text = canvas.whole(right)
        start = canvas.situation.columns - 1 - _width(canvas.cells)
        fits = text and used + 1 < start and not any(cell.text in ("\n", "\t") for cell in canvas.cells)
        return f"{left}\x1b7\x1b[{start + 1}G{text}\x1b8" if fits else left


def _width(cells: list[_Cell], width: int = 0, columns: int = 0) -> int:
    """Of the last line, if the first starts in column `width`. With `columns`, a wide character may have to wrap."""
    for cell in cells:
        moves = "" if cell.hidden else cell.text
        if columns and moves and cell.width == 2 and (width + 1) % columns == 0:
            width += 1
        width = 0 if moves == "\n" else (width | 7) + 1 if moves == "\t" else width + cell.width
    return width


def _cut(cells: list[_Cell], columns: int) -> tuple[list[_Cell], list[_Cell]]:
    """Parts `cells` behind the first that reaches `columns`."""
    index = 0
    while columns > 0 and index < len(cells):
        columns -= cells[index].width
        index += 1
    return cells[:index], cells[index:]


def _overwritten(cells: list[_Cell], marker: str) -> list[_Cell]:
    """zsh writes the marker over the first bytes that it cuts off, and so loses a zero-width run there."""

    def size(text: str) -> int:
        return sum(1 + (0x83 <= byte <= 0xA2) for byte in text.encode(errors="surrogateescape"))

    first = next((index for index, cell in enumerate(cells) if cell.hidden), len(cells))
    return cells[first + 1 :] if size("".join(cell.text for cell in cells[:first])) < size(marker) else cells


class _Canvas:
    def __init__(self, prompt: ir.Prompt, situation: Situation, run: bool, definitions: str) -> None:
        self.prompt, self.situation, self.run, self.definitions = prompt, situation, run, definitions
        self.cells: list[_Cell] = []
        self.memory: dict[ir.Attribute, str] = {}
        self.measured: tuple[int, _Cell | None, int] = (0, None, 0)  # how far `column` got the last time
        self.made: dict[int, str] = {}

    @cached_property
    def substituting(self) -> Substituting:
        from translator.rendering.substituting import Substituting

        return Substituting(
            self.prompt.dialect, self.situation, self.run, lambda text: self.aside(self.read(text)), self.definitions
        )

    def whole(self, prompt: ir.Prompt) -> str:
        self.made = {id(made): self.substituting.text(made) for made in substitutions_in(prompt.nodes)}
        self.draw(prompt.nodes)
        return "".join(cell.text for cell in self.cells)

    def aside(self, nodes: ir.Nodes) -> str:
        """What `nodes` send, without drawing it."""
        cells, self.cells = self.cells, []
        self.draw(nodes)
        cells, self.cells = self.cells, cells
        return "".join(cell.text for cell in cells)

    def read(self, text: str) -> ir.Nodes:
        settings = self.prompt.settings._replace(prompt_subst=False)
        return dialects.parser(self.prompt.dialect).parse(Source("", text), settings, ir.Role.MAIN, None).nodes

    def column(self) -> int:
        count, last, width = self.measured
        if not 0 < count <= len(self.cells) or self.cells[count - 1] is not last:
            count, width = 0, 0
        width = _width(self.cells[count:], width, self.situation.columns)
        self.measured = (len(self.cells), self.cells[-1] if self.cells else None, width)
        return width % self.situation.columns

    def write(self, text: str) -> None:
        self.cells += [_Cell(char, char_width(char), False) for char in text]

    def draw(self, nodes: ir.Nodes) -> None:
        for node in nodes:
            match node:
                case ir.Text():
                    self.write(node.text)
                case ir.Substitution():
                    self.write(re.sub("[\x01\x02]", "", self.made[id(node)]))
                case ir.Reread():
                    self.draw(
                        self.read("".join(p.text if isinstance(p, ir.Text) else self.made[id(p)] for p in node.parts))
                    )
                case ir.ZeroWidth():
                    width = sum(child.width for child in node.children if isinstance(child, ir.Glitch))
                    self.cells.append(_Cell(self.aside(node.children), width, True))
                case ir.Glitch():
                    self.cells += [_Cell("", 1, False)] * min(node.width, limits.PADDING)
                case ir.Style():
                    self.style(node)
                case ir.ComputedColour():
                    self.style(
                        ir.Style(
                            node.span,
                            node.attribute,
                            styles.colour_code(node.attribute, self.aside(node.children)) or "",
                        )
                    )
                case ir.Conditional():
                    column = self.column() if node.test in (ir.Test.COLUMN, ir.Test.ROOM) else 0
                    self.draw(node.yes if escape_values.holds(node, self.situation, column) else node.no)
                case ir.Truncation():
                    self.truncate(node)
                case _:
                    self.write(escape_values.shown(node, self.situation, self.prompt.dialect))

    def style(self, style: ir.Style) -> None:
        self.cells.append(_Cell(styles.sequence(style, self.memory), 0, True))
        self.memory[style.attribute] = styles.remembered(style, self.memory)

    def limit(self, node: ir.Truncation) -> int:
        width, from_margin = node.width, node.from_margin
        if not isinstance(width, int):
            text = self.made[id(width)]
            width, from_margin = limits.number(re.sub("[^0-9]", "", text)), from_margin or text.startswith("-")
        return max(self.situation.columns - self.column() - width, 1) if from_margin else width

    def truncate(self, node: ir.Truncation) -> None:
        limit, start = self.limit(node), len(self.cells)
        self.draw(node.children)
        cells = self.cells[start:]
        excess, room = _width(cells) - limit, limit - text_width(node.marker)
        if excess <= 0 or not limit:
            return
        del self.cells[start:]
        if room <= 0:
            self.write(node.marker)
            return
        head, tail = _cut(cells, excess + limit - room if node.at_left else room)
        if not node.at_left:
            self.cells += head
            tail = _overwritten(tail, node.marker)
        self.write(node.marker)
        self.cells += [cell for cell in (head if node.at_left else tail) if cell.hidden] + (
            tail if node.at_left else []
        )
