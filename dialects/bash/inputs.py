"""What a drawn prompt depends on, so that it is drawn again only when one of those things has changed."""

from __future__ import annotations

from dialects import ir
from dialects.bash import spelling
from dialects.bash.drawing import CLOCK_TESTS

_FOLDER, _SLOTS = ("$PWD", "${HOME-}"), ("${psvar[*]-}",)
# Expansions, or bash's own escapes. What is not listed stays the same for the life of the shell.
_INPUTS: dict[ir.Fact | ir.Test, tuple[str, ...]] = {
    **dict.fromkeys((ir.Fact.STATUS, ir.Test.STATUS), ("$_ptrans_status",)),
    **dict.fromkeys((ir.Fact.JOBS, ir.Test.JOBS), (r"\j",)),
    **dict.fromkeys((ir.Fact.SHELL_LEVEL, ir.Test.SHELL_LEVEL), ("${SHLVL-}",)),
    **dict.fromkeys((ir.Fact.SLOT, ir.Test.SLOTS, ir.Test.SLOT_FILLED), _SLOTS),
    **dict.fromkeys((ir.Test.DEPTH, ir.Test.HOME_DEPTH), _FOLDER),
    **dict.fromkeys((ir.Test.COLUMN, ir.Test.ROOM), ("${COLUMNS-}",)),
    **{test: (f"\\D{{{format}}}",) for test, format in CLOCK_TESTS.items()},
    ir.Test.SECONDS: ("$SECONDS",),
}
_NEW_EACH_TIME = (ir.Fact.HISTORY, ir.Fact.COMMAND_NUMBER)


def inputs_of(nodes: ir.Nodes) -> list[str] | None:
    """None if the prompt differs every time, or may show anything."""
    inputs: list[str] = []
    for node in ir.walk(nodes):
        match node:
            case ir.Reread() | ir.Fraction():
                return None
            case ir.Value() if node.fact in _NEW_EACH_TIME:
                return None
            case ir.Value():
                inputs += _INPUTS.get(node.fact, ())
            case ir.Conditional():
                inputs += _INPUTS.get(node.test, ())
            case ir.Directory():
                inputs += _FOLDER
            case ir.Host():
                inputs.append("${HOSTNAME-}")
            case ir.Clock():
                inputs.append(spelling.escape(node) or r"\D{%s}")
            case ir.Truncation() if node.from_margin or not isinstance(node.width, int):
                inputs.append("${COLUMNS-}")
    return list(dict.fromkeys(inputs))
