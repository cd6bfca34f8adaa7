"""Lays out lines of fish."""

from __future__ import annotations

from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.quoting import Expansion
from dialects.fish.emitting.words import Single

_SHORT = 90
command = command_line


class Chained(list[str]):
    """Jobs that are joined by && or ||."""


class Compound(list[str]):
    """One statement of several lines."""


def indented(lines: Lines) -> Lines:
    """A substitution or a program of several lines stands in one string. Other text has \\n for a newline."""
    return ["    " + line.replace("\n", "\n    ") for line in lines]


def compound(head: Lines, body: Lines) -> Lines:
    return Compound([*head, *indented(body), "end"])


def branched(head: Lines, yes: Lines, no: Lines) -> Lines:
    otherwise = ["else", *indented(no)] if no else []
    return Compound([*head, *indented(yes), *otherwise, "end"])


def function(name: str, body: Lines, options: str = "") -> Lines:
    return compound([f"function {name} {options}".rstrip()], body)


def _on_one_line(lines: Lines) -> str:
    """Empty where they would not read well there."""
    line = "; ".join(lines)
    return line if len(line) < _SHORT and not any(each.startswith((" ", "#")) or "\n" in each for each in lines) else ""


def grouped(lines: Lines) -> Lines:
    return [f"begin; {line}; end"] if (line := _on_one_line(lines)) else compound(["begin"], lines)


def single(lines: Lines) -> Lines:
    """The lines as one job."""
    is_one = isinstance(lines, Compound) or (len(lines) == 1 and not isinstance(lines, Chained))
    return lines if is_one else grouped(lines) if lines else ["true"]


def leading(lines: Lines) -> Lines:
    """The lines as what stands behind `if`, or in front of && or ||."""
    return lines if isinstance(lines, Chained) else single(lines)


def apart(lines: Lines) -> tuple[Lines, Lines]:
    """The statements that can run in front of a condition, and the job whose status counts."""
    if type(lines) is not list or len(lines) < 2 or lines[-1].startswith(("end", "#")) or lines[-2].startswith("#"):
        return [], lines
    return lines[:-1], Chained(lines[-1:]) if "&&" in lines[-1] or "||" in lines[-1] else lines[-1:]


def joined(left: Lines, between: str, right: Lines) -> Lines:
    return Compound([*left[:-1], left[-1] + between + right[0], *right[1:]])


def chained(left: Lines, operator: str, right: Lines) -> Lines:
    return Chained(joined(leading(left), f" {operator} ", single(right)))


def headed(keyword: str, condition: Lines) -> Lines:
    return joined([keyword], " ", leading(condition))


def negated(lines: Lines) -> Lines:
    first, *rest = single(lines)
    return Compound([first[4:] if first.startswith("not ") else f"not {first}", *rest])


def after(steps: Lines, lines: Lines) -> Lines:
    return [*steps, *lines] if steps else lines


def substitution(lines: Lines, is_single: bool = False) -> Expansion:
    line = lines[0] if len(lines) == 1 else _on_one_line(lines)
    text = f"$({line})" if line else "\n".join(["$(", *indented(lines), ")"])
    return Single(text) if is_single else Expansion(text)
