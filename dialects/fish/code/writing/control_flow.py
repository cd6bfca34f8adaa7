"""Writes branches and loops. A `case` is a `switch` where fish's wildcards are enough, and else a row of tests."""

from __future__ import annotations

import re
from functools import reduce
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, conditions, patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import (
    Compound,
    after,
    apart,
    branched,
    chained,
    command,
    compound,
    headed,
    indented,
    negated,
)
from dialects.fish.code.writing.values import Value, text
from dialects.fish.emitting.words import quote


def written_if(writer: Context, branch: code.If) -> Lines:
    lines, steps = Lines(), Lines()
    while True:
        test = writer.condition(branch.condition)
        if not lines:
            steps, test = apart(test)
        lines += [*headed("else if" if lines else "if", test), *indented(writer.nested(branch.yes))]
        only = branch.no[0] if len(branch.no) == 1 else None
        if not (only and isinstance(only.command, code.If)) or only.redirects or only.negated or only.comments:
            break
        branch, writer.span = only.command, only.span
    no = writer.nested(branch.no)
    return after(steps, branched(lines, [], no))


def written_choice(writer: Context, test: code.Statement, yes: code.Statement, no: code.Statement) -> Lines:
    """`test && yes || no`, where `yes` cannot fail. In fish it could, if a substitution is part of it."""
    head, first, second = writer.condition((test,)), writer.nested((yes,)), writer.nested((no,))
    if len(first) == len(second) == 1 and "(" not in first[0]:
        return chained(chained(head, "&&", first), "||", second)
    return branched(headed("if", head), first, second)


class _Arm(NamedTuple):
    patterns: list[Pattern]
    body: Lines

    @property
    def wildcards(self) -> list[str] | None:
        """None if fish has none for one of the patterns."""
        each = list(map(patterns.as_wildcards, self.patterns))
        return None if None in each else [wildcard for found in each for wildcard in found or ()]


def written_case(writer: Context, case: code.Case) -> Lines:
    is_tested = writer.is_tested
    reads = [writer.reads_status_first(arm.body) for arm in case.arms]
    kept = writer.hoist("$status") if any(reads) and writer.status == "status" else ""  # fish's tests change it
    subject, arms = text(*writer.pieces(case.word), may=writer.traits.of(case.word)), []
    for index, arm in enumerate(case.arms):
        restoring = [f"_ptrans_return ${kept}"] if kept and reads[index] else []
        body = restoring + _body(writer, case.arms[index:], is_tested)
        arms.append(_Arm([patterns.read(writer, word) for word in arm.patterns], body))
    if any(map(_tests_on, case.arms[:-1])):
        if not all(_tests_on(arm) or arm.ending == ";&" for arm in case.arms[:-1]):
            raise Unsupported("a `case` that tests on after only some of its arms")
        subject = writer.copied(subject)
        return [line for arm in arms for line in compound(headed("if", _test(writer, subject, arm)), arm.body)]
    if len(arms) == len(arms[0].patterns if arms else ()) == 1 and not is_tested:
        test, body = _test(writer, subject, arms[0]), arms[0].body
        return chained(test, "&&", body) if len(body) == 1 else compound(headed("if", test), body)
    if all(arm.wildcards is not None for arm in arms):
        return _switch(subject, arms, is_tested)
    return _row_of_tests(writer, writer.copied(subject) if "(" in subject.word else subject, arms)


def _switch(subject: Value, arms: list[_Arm], is_tested: bool) -> Lines:
    lines: Lines = []
    for arm in arms:
        lines += [command("case", *(_no_option(quote(each)) for each in arm.wildcards or ())), *indented(arm.body)]
    if is_tested and not any("*" in (arm.wildcards or ()) for arm in arms):
        lines += ["case '*'", "    true"]
    return compound([f"switch {_no_option(subject.word)}"], lines)


def _row_of_tests(writer: Context, subject: Value, arms: list[_Arm]) -> Lines:
    lines: Lines = []
    for arm in arms:
        if lines and arm.wildcards == ["*"]:
            return branched(lines, [], arm.body)
        lines += [*headed("else if" if lines else "if", _test(writer, subject, arm)), *indented(arm.body)]
    return Compound([*lines, "end"])


def _test(writer: Context, subject: Value, arm: _Arm) -> Lines:
    tests = (conditions.matches(writer, subject.word, subject.may, pattern) for pattern in arm.patterns)
    return reduce(lambda left, right: chained(left, "||", right), tests)


def _no_option(word: str) -> str:
    """A keyword with -h behind it asks for help."""
    return f"'{word}'" if re.fullmatch(r"-[\w=-]*", word) else word


def _tests_on(arm: code.Arm) -> bool:
    return arm.ending in (";;&", ";|")


def _body(writer: Context, arms: tuple[code.Arm, ...], is_tested: bool) -> Lines:
    """That of the first arm, and of those that it falls through to."""
    with writer.changed(depth=writer.depth + 1):
        lines = writer.block(arms[0].body, may_be_empty=not is_tested)
    return lines + (_body(writer, arms[1:], is_tested) if arms[0].ending == ";&" and arms[1:] else [])


def written_loop(writer: Context, loop: code.While | code.ForEach | code.ForCounting) -> Lines:
    first, step = Lines(), Lines()
    if isinstance(loop, code.While):
        if any(code.command_name(statement.command) == "return" for statement in loop.condition):
            writer.differs("`return` in the condition of a loop")
        test = writer.condition(loop.condition)
        head = headed("while", negated(test) if loop.keyword == "until" else test)
    elif isinstance(loop, code.ForEach):
        is_outlived = id(loop) in writer.frames.outlived  # fish's own variable would end with the block
        name = writer.temporary() if is_outlived else writer.variable(loop.name)
        head = [f"for {name} in {writer.arguments(loop.words)}".rstrip()]
        first = [writer.set_line(loop.name, f"${name}")] if is_outlived else []
    else:
        if loop.start:
            writer.before += arithmetic.effect(writer, loop.start)
        head = headed("while", arithmetic.condition(writer, loop.condition or arithmetic.ONE))
        step = arithmetic.effect(writer, loop.step) if loop.step else []
    with writer.changed(loops=(*writer.loops, step)):
        return compound(head, [*first, *writer.nested(loop.body), *step])
