"""Spells IR nodes as the text of a bash prompt variable."""

from __future__ import annotations

import re

from dialects.bash.prompt import grammar
from dialects.code.writing.quoting import CONTROL, octal
from dialects.prompt import ir
from dialects.prompt.timeformat import for_any_library

_ESCAPES = {fact: "\\" + letter for letter, fact in grammar.FACTS.items()}
_CLOCKS = {format: "\\" + letter for letter, format in grammar.CLOCKS.items()}
_CHARACTERS = {"\x1b": r"\e", "\a": r"\a", "\n": r"\n", "\r": r"\r"}
_VARIABLES = {ir.Fact.STATUS: "$?", ir.Fact.SHELL_LEVEL: "${SHLVL}"}
_TRACE = {
    ir.Fact.SCRIPT: "${FUNCNAME[0]:-${BASH_SOURCE[0]:-$0}}",
    ir.Fact.FILE: "${BASH_SOURCE[0]:-$0}",
    ir.Fact.SCRIPT_LINE: "${LINENO}",
    ir.Fact.FILE_LINE: "${LINENO}",
    ir.Fact.CALL_DEPTH: "${#BASH_SOURCE[@]}",
}


def text(literal: str) -> str:
    """Quoted for both of bash's passes. A $ that cannot start a substitution needs none."""
    quoted = re.sub(r"\\|`|\$(?! )", r"\\\g<0>", literal)
    return CONTROL.sub(lambda found: _CHARACTERS.get(found[0]) or octal(found[0]), code(quoted))


def code(written: str) -> str:
    """Quoted for the first pass alone, in which POSIX mode takes a ! for the history number."""
    return written.replace("\\", "\\\\").replace("!", octal("!"))


def escape(node: ir.Node) -> str | None:
    """The one bash escape that shows the same as `node`."""
    match node:
        case ir.Value():
            return _ESCAPES.get(node.fact)
        case ir.Host(count=0 | 1):
            return r"\h" if node.count else r"\H"
        case ir.Directory(home=True, count=0):
            return r"\w"
        case ir.Directory(bare=True):
            return r"\W"
        case ir.Clock() if not CONTROL.search(node.format) and len(node.format) < 60:
            return _CLOCKS.get(node.format) or f"\\D{{{for_any_library(node.format)}}}"
        case ir.Conditional(yes=(ir.Text(text="#"),), no=(ir.Text(text="$"),)) if is_root_test(node):
            return r"\$"
    return None


def is_root_test(node: ir.Conditional) -> bool:
    return node.test is ir.Test.PRIVILEGED or (node.test is ir.Test.UID and node.number == 0)


def exact(node: ir.Node, role: ir.Role) -> str | None:
    """The spelling that shows the same as `node` and needs no helper, if there is one. Styles are resolved first."""
    match node:
        case ir.Text():
            return None if "\t" in node.text and role is ir.Role.MAIN else text(node.text)
        case ir.ZeroWidth():
            inside = sequence(node.children, role)
            return inside and f"\\[{inside}\\]"
        case ir.Value() if node.fact in _VARIABLES:
            return _VARIABLES[node.fact]
        case ir.Value(fact=ir.Fact.FILE | ir.Fact.SCRIPT, number=1) if role is ir.Role.TRACE:
            return _TRACE[node.fact].replace("BASH_SOURCE[0]:-$0", "BASH_SOURCE[0]##*/")
        case ir.Value(number=0) if node.fact in _TRACE and role is ir.Role.TRACE:
            return _TRACE[node.fact]
        case ir.Fraction(digits=6) if role is ir.Role.TRACE:
            return "${EPOCHREALTIME: -6}"
        case ir.Directory(home=False, count=0):
            return "${PWD//[[:cntrl:]]/?}" if role is ir.Role.TRACE else None
    return escape(node)


def sequence(nodes: ir.Nodes, role: ir.Role) -> str | None:
    spellings = [exact(node, role) for node in nodes]
    return None if None in spellings else "".join(filter(None, spellings))


def twin(node: ir.Node) -> tuple[str, str]:
    """The nearest spelling of a leaf that has no exact one, and how it differs."""
    match node:
        case ir.Text():
            return text(node.text), "readline miscounts the width of a tab"
        case ir.Directory(home=False, count=0):
            return "${PWD}", ""
        case ir.Directory(count=1, skipped=ir.Skipped()):
            return r"\W", r"\W shows the last part alone: src for ~/src, and usr for /usr"
        case ir.Directory(count=1, home=True):
            return r"\W", r"\W shows usr for /usr"
        case ir.Directory(count=1):
            return r"\W", r"\W shows usr for /usr, and ~ for the home folder"
        case ir.Directory():
            return r"\w" if node.home else "${PWD}", "the whole path is shown"
        case ir.Host():
            return r"\H", "the whole host name is shown"
        case ir.Clock():
            return f"\\D{{{CONTROL.sub(' ', node.format)}}}", "bash shows at most 127 bytes of it, on one line"
        case ir.Fraction():
            return f"${{EPOCHREALTIME: -6:{node.digits}}}", "the fraction is cut, not rounded, and needs bash 5"
        case ir.Value(fact=ir.Fact.TTY | ir.Fact.TTY_LINE):
            return r"\l", r"\l shows 0 for pts/0"
        case ir.Value(fact=ir.Fact.SLOT):
            return f"${{psvar[{node.number - (node.number > 0)}]-}}", ""
        case ir.Value() if node.fact in _TRACE:
            return _TRACE[node.fact], "the whole name is shown"
    return "", "nothing is shown"
