"""The pieces of a prompt that bash has no escape for. The hook puts each into a variable of its own."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from dialects.bash.emitting.drawing import Drawing
from dialects.bash.emitting.whole_line import measuring_features
from dialects.emitting.config import substitutions_in
from dialects.emitting.naming import Numbering
from dialects.prompt import ir

if TYPE_CHECKING:
    from dialects.bash.emitting.user_code import UserCode

_STEMS = {
    ir.Directory: "dir",
    ir.Truncation: "cut",
    ir.Host: "labels",
    ir.ComputedColour: "tone",
    ir.Substitution: "part",
}
_SLASH = [
    r"_ptrans_slash=/  # zsh shows /usr where \W is usr",
    '[[ $PWD == /*/* || $PWD == / || $PWD == "${HOME-}" ]] && _ptrans_slash=',
]
_READS_PSVAR = (ir.Fact.SLOT, ir.Test.SLOTS, ir.Test.SLOT_FILLED)


class Pieces:
    """Those that the user's hooks cannot change are `early`: they are made first, so that the hooks can use them."""

    def __init__(self, user_code: Callable[[], UserCode]) -> None:
        self.user_code = user_code
        self.drawing = Drawing(lambda made: self._values[id(made)])
        self.early: list[str] = []
        self.late: list[str] = []
        self.features: set[str] = set()
        self._values: dict[int, str] = {}
        self._names = Numbering()

    def slash(self) -> str:
        if _SLASH[0] not in self.early:
            self.early += _SLASH
        return "_ptrans_slash"

    def tested(self, node: ir.Conditional) -> str:
        """The variable that is 1 if the test holds."""
        return self._named("holds", [f"{self.drawing.test(node)} && \0=1 || \0=0"], node.test in _READS_PSVAR)

    def shown(self, node: ir.Node) -> str:
        steps: list[str] = []
        if isinstance(node, ir.Substitution):
            return self._named("part", self.user_code().assigned("\0", node), is_late=True)
        for made in substitutions_in((node,)):
            self._values[id(made)] = self.user_code().held(made, steps)
        lines = drawn(node, self.drawing)
        self.features |= measuring_features((node,))
        if len(lines) == 1 and lines[0].startswith("out+="):
            lines = ["\0=" + lines[0].removeprefix("out+=")]
        elif len(lines) == 1 and isinstance(node, ir.Directory) and lines[0].startswith("if "):
            lines = [lines[0].replace("out+=", "\0=")]
        else:
            self.drawing.declare("out")
            first, *rest = lines or ["out+=''"]
            lines = [*(["out=" + first[5:]] if first.startswith("out+=") else ["out=''", first]), *rest, "\0=$out"]
        reads_psvar = any(
            vars(inner).get("fact", vars(inner).get("test")) in _READS_PSVAR for inner in ir.walk((node,))
        )
        is_late = reads_psvar or bool(substitutions_in((node,)))
        return self._named(_STEMS.get(type(node), "shown"), steps + lines, is_late)

    def _named(self, stem: str, lines: list[str], is_late: bool) -> str:
        """A NUL in `lines` stands for the variable. Pieces that are made alike share one."""
        if not self._names.has(stem, key := tuple(lines)):
            name = self._names.name(stem, key)
            (self.late if is_late else self.early).extend(line.replace("\0", name) for line in lines)
        return self._names.name(stem, key)


def drawn(node: ir.Node, drawing: Drawing) -> list[str]:
    """Statements that make an empty `out` what the node shows."""
    if isinstance(node, ir.Truncation) and all(map(_is_plain, ir.reachable(node.children))):
        return drawing.cut(node)
    return drawing.lines((node,))


def _is_plain(node: ir.Node) -> bool:
    if isinstance(node, ir.Text):
        return node.text.isprintable()
    if isinstance(node, ir.Substitution):
        return node.holder is not None
    return not isinstance(node, (ir.ZeroWidth, ir.Style, ir.ComputedColour, ir.Glitch, ir.Truncation))
