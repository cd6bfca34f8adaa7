"""Writes `if`, and `case`: as `switch` where fish's wildcards are enough, and else as a row of tests."""

from __future__ import annotations

import re
from functools import reduce

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import conditions, patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import Chained, Compound, after, chained, compound, headed, indented
from dialects.fish.code.writing.values import text
from dialects.fish.emitting.words import quote


def written_if(writer: Context, branch: code.If) -> Lines:
    lines, steps = Lines(), Lines()
    while True:
        test = writer.condition(branch.condition)
        *first, last = test
        if type(test) is list and first and not lines and all(line.startswith(("set ", "test ")) for line in first):
            steps, test = first, Chained([last])
        lines += [*headed("else if" if lines else "if", test), *indented(writer.nested(branch.yes))]
        only = branch.no[0] if len(branch.no) == 1 else None
        if not (only and isinstance(only.command, code.If)) or only.redirects or only.negated or only.comments:
            break
        branch, writer.span = only.command, only.span
    no = writer.nested(branch.no)
    return after(steps, Compound([*lines, *["else"] * bool(no), *indented(no), "end"]))


def written_choice(writer: Context, test: code.Statement, yes: code.Statement, no: code.Statement) -> Lines:
    """`test && yes || no`, where `yes` cannot fail. In fish it could, if a substitution is part of it."""
    head, first, second = writer.condition((test,)), writer.nested((yes,)), writer.nested((no,))
    if len(first) == len(second) == 1 and "(" not in first[0]:
        return chained(chained(head, "&&", first), "||", second)
    return Compound([*headed("if", head), *indented(first), "else", *indented(second), "end"])


def written_case(writer: Context, case: code.Case, is_tested: bool) -> Lines:
    reads = [writer.statuses.reads_first(arm.body) for arm in case.arms]
    kept = writer.hoist("$status") if any(reads) and writer.status == "status" else ""  # fish's tests change it
    subject = text(*writer.pieces(case.word), may=writer.traits.of(case.word))
    read = [[patterns.read(writer, word) for word in arm.patterns] for arm in case.arms]
    bodies = [_body(writer, case.arms[index:], is_tested) for index in range(len(case.arms))]
    bodies = [
        [f"_ptrans_return ${kept}"] * bool(kept and first) + body for first, body in zip(reads, bodies, strict=True)
    ]
    wildcards = [list(map(patterns.as_wildcards, choices)) for choices in read]
    goes_on = any(_tests_on(arm) for arm in case.arms[:-1])
    is_one_test = len(case.arms) == 1 and len(wildcards[0]) == 1 and not is_tested
    if not (goes_on or is_one_test) and all(None not in choices for choices in wildcards):
        lines: Lines = []
        for choices, body in zip(wildcards, bodies, strict=True):
            lines += [
                "case " + " ".join(_no_option(quote(each)) for choice in choices for each in choice or ()),
                *indented(body),
            ]
        has_default = any(["*"] in choices for choices in wildcards)
        return compound(
            [f"switch {_no_option(subject.word)}"], lines + ["case '*'", "    true"] * (is_tested and not has_default)
        )
    if goes_on and not all(_tests_on(arm) or arm.ending == ";&" for arm in case.arms[:-1]):
        raise Unsupported("a `case` that tests on after only some of its arms")
    is_steady = is_one_test or not (goes_on or "(" in subject.word)
    word = subject.word if is_steady else writer.copied(subject).word
    if is_one_test and len(bodies[0]) == 1:
        return chained(conditions.matches(writer, word, subject.may, read[0][0]), "&&", bodies[0])
    lines = []
    for index, (arm, body) in enumerate(zip(read, bodies, strict=True)):
        if wildcards[index] == [["*"]] and index and not goes_on:
            lines += ["else", *indented(body)]
            break
        tests = (conditions.matches(writer, word, subject.may, pattern) for pattern in arm)
        keyword = "else if" if index and not goes_on else "if"
        lines += [
            *["end"] * bool(index and goes_on),
            *headed(keyword, reduce(lambda a, b: chained(a, "||", b), tests)),
            *indented(body),
        ]
    return [*lines, "end"] if goes_on else Compound([*lines, "end"])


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
