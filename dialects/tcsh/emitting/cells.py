"""Gives each control sequence a printable character behind it, without which tcsh never sends it."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.prompt import ir
from dialects.prompt.cells import char_width
from dialects.reporting.diagnostics import Level, Report
from dialects.tcsh.code.steps import Steps, on_lines
from dialects.tcsh.profile import PROFILE

_FINAL = re.compile(r"\x1b\[[\d;?]*[A-Za-z]\Z")
_TITLE = re.compile(r"\x1b\][^\a\x1b]*(\a|\x1b\\)")


def may_end_hidden(nodes: ir.Nodes, at_start: bool = False, seen: frozenset[ir.Holder] = frozenset()) -> bool:
    """`at_start` is the answer if the nodes may show nothing at all."""
    if not nodes:
        return at_start
    *before, last = nodes
    # The styles in the text of a variable are still to become sequences.
    if (isinstance(last, ir.ZeroWidth) and last.children) or (isinstance(last, ir.Style) and seen):
        return True
    if isinstance(last, ir.Conditional):
        ways = [last.yes, last.no]
    elif isinstance(last, ir.Substitution) and last.holder and last.holder.content is ir.Content.PROMPT_TEXT:
        ways = [] if last.holder in seen else last.holder.whole + last.holder.appended
        seen |= {last.holder}
    elif isinstance(last, (ir.Substitution, ir.Style, ir.ZeroWidth)) or last == ir.Text(last.span, ""):
        ways = [()]
    else:
        return False
    earlier = may_end_hidden(tuple(before[-20:]), at_start, seen)
    return any(may_end_hidden(way, earlier, seen) for way in ways)


def before_newlines(nodes: ir.Nodes, at_start: bool) -> ir.Nodes:
    """A blank at the end of a line cannot be seen."""
    done: list[ir.Node] = []
    for node in nodes:
        if isinstance(node, ir.Text) and node.text.startswith("\n") and may_end_hidden(tuple(done), at_start):
            node = replace(node, text=f" {node.text}")
        elif isinstance(node, ir.Conditional):
            is_hidden = may_end_hidden(tuple(done), at_start)
            node = replace(node, yes=before_newlines(node.yes, is_hidden), no=before_newlines(node.no, is_hidden))
        done.append(node)
    return tuple(done)


def ends_in_text(steps: Steps, role: ir.Role) -> bool:
    """Whether the code that builds a prompt is sure to leave a printable character at its end."""
    name = PROFILE.variable(role)
    lines = [line.strip() for line in on_lines(steps) if f"set {name} = " in line]
    if lines and lines[-1] in steps and not re.search(rf'\$\{{?{name}\}}?"$', lines[-1]):
        lines = lines[-1:]
    return not any(re.search(rf"""(%[}}BbSsUu]|\$\{{?(?!{name}\b)\w+\}}?)['"]$""", line) for line in lines)


def at_end(nodes: ir.Nodes, role: ir.Role, report: Report) -> ir.Nodes:
    mended = ended(nodes, role)
    if may_end_hidden(mended):
        message = "tcsh never sends a control sequence at the very end of a prompt: put a character behind it"
        report.add("lost-sequence", Level.APPROXIMATED, message, mended[-1].span)
    return mended


def ended(nodes: ir.Nodes, role: ir.Role) -> ir.Nodes:
    """The sequence's last letter stands outside the marks, and is counted for a character that stands inside."""
    match nodes:
        case (*before, ir.ZeroWidth() as run) if before and _TITLE.fullmatch("".join(map(_text, run.children))):
            return ended((run, *before), role) if not may_end_hidden(tuple(before)) else nodes
        case (*before, ir.ZeroWidth(children=(*inside, ir.Text() as last)) as run) if _FINAL.search(last.text):
            inside, final = [*inside, replace(last, text=last.text[:-1])], replace(last, text=last.text[-1])
            match before:
                case (*start, ir.Text() as text) if (
                    text.text[-1:].isprintable() and char_width(text.text[-1:]) == 1 and text.text
                ):
                    run = replace(run, children=(replace(text, text=text.text[-1]), *inside))
                    return ir.joined([*start, replace(text, text=text.text[:-1]), run, final])
                case _ if role is ir.Role.RIGHT:  # a blank that is not counted makes up for the letter
                    blank = replace(run, children=(replace(last, text=" "),))
                    return ir.joined([blank, *before, replace(run, children=tuple(inside)), final])
                case (*start, ir.Conditional() as choice) if choice.yes and choice.no:
                    return ended((*start, replace(choice, yes=(*choice.yes, run), no=(*choice.no, run))), role)
        case (*before, ir.Conditional() as choice):
            yes, no = (ended(ir.joined(list(branch)), role) for branch in (choice.yes, choice.no))
            return (*before, replace(choice, yes=yes, no=no)) if role is not ir.Role.RIGHT or not before else nodes
    return nodes


def _text(node: ir.Node) -> str:
    return node.text if isinstance(node, ir.Text) else "x"
