"""Writes tests as jobs of fish's `test` and `string match`."""

from __future__ import annotations

import re
from functools import reduce

from dialects.code import nodes as code
from dialects.code.arithmetic.operators import COMPARISON_OF_TEST
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.lowering import conditions
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing import arithmetic, patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.frames import inside
from dialects.fish.code.writing.lines import after, chained, negated
from dialects.fish.code.writing.traits import May
from dialects.fish.emitting.words import word as joined_word

_OF_FILES = {**{f"-{letter}": f"-{letter}" for letter in "bcdefgGkLOprsStuwx"}, "-a": "-e", "-h": "-L"}


def written_test(writer: Context, test: code.Test) -> Lines:
    if (test := conditions.simplified(writer, test)).tests:
        sides = [written_test(writer, inner) for inner in test.tests]
        return negated(sides[0]) if test.operator == "!" else reduce(lambda a, b: chained(a, test.operator, b), sides)
    with writer.steps() as before:
        lines = _check(writer, test) if test.operands else [test.operator]
    return after(before, lines)


def _string(writer: Context, word: code.Word) -> str:
    return writer.string(word, quoted=False)


def _check(writer: Context, test: code.Test) -> Lines:
    operator, (first, *others) = test.operator, test.operands
    match operator:
        case conditions.IS_SET:
            return [writer.exists(conditions.subject(test))]
        case conditions.IS_NOT_ZERO:
            return [arithmetic.is_not_zero(writer, parse(first))]
        case _ if operator in COMPARISON_OF_TEST:
            return written_test(writer, conditions.of_arithmetic(conditions.comparison(test)))
        case "==" | "!=":
            return _matching(writer, test)
        case "=~":
            return _searching(writer, test, patterns.extended(writer, others[0], test.quotes_regex))
        case "<":
            return [f"_ptrans_sorts_before {_string(writer, first)} {_string(writer, others[0])}"]
        case ">":
            return [f"_ptrans_sorts_before {_string(writer, others[0])} {_string(writer, first)}"]
        case "-o":
            return [writer.option_test(first)]
        case "-v":
            return [_is_set(writer, first)]
        case "-t" if code.literal(first) == "1" and not (
            writer.output_depth or writer.scope in writer.survey.in_outputs
        ):
            return ["isatty stderr"]  # the code may move into a prompt function, whose output is a pipe
        case "-n" | "-z":
            return _is_filled(writer, first, operator)
        case "-nt" | "-ot" | "-ef":
            return [f"test {_string(writer, first)} {operator} {_string(writer, others[0])}"]
    if operator not in _OF_FILES or (operator == "-t" and not re.fullmatch(r"[\d\0]+", code.sketch(first))):
        raise Unsupported(f"the test {operator}")
    return [f"test {_OF_FILES[operator]} {_string(writer, first)}"]


def _is_set(writer: Context, word: code.Word) -> str:
    if (name := code.sketch(word)).isidentifier() or name.isdecimal():
        return writer.exists(code.Parameter(name))
    found = re.fullmatch(r"(\w+)\[([^\0]*)\]", name)
    if found and writer.kind(found[1]) == "table":
        return writer.exists(code.Parameter(found[1], subscripts=(code.Subscript((code.Literal(found[2]),)),)))
    if "[" in name:
        raise Unsupported("the test -v of an element")
    return f"set -q {writer.operands((word,))}"


def _is_filled(writer: Context, word: code.Word, operator: str) -> Lines:
    is_counted = [type(part) for part in code.flattened(word)] == [code.Output]
    with writer.changed(reader=Audience.COUNTER if is_counted else Audience.READER):
        pieces = writer.pieces(word, quoted=False)
    # Quotes are not always needed, but whoever knows fish looks for them here.
    quoted = [Expansion(piece) if isinstance(piece, Expansion) else piece for piece in pieces]
    return [f"test {operator} {joined_word(quoted)}"]


def _matching(writer: Context, test: code.Test) -> Lines:
    (subject, word), is_negated = test.operands, test.operator == "!="
    pattern = patterns.read(writer, word)
    if re.search(r"\(#[bm]\)", code.sketch(word)):
        lines = _searching(writer, test, ["^", *patterns.regex(writer, pattern, captures=True), "$"])
        return negated(lines) if is_negated else lines
    return matches(writer, _string(writer, subject), writer.traits.of(subject), pattern, is_negated)


def matches(writer: Context, subject: str, may: May, pattern: Pattern, is_negated: bool = False) -> Lines:
    same = patterns.as_text(writer, pattern)
    if same is None:
        lines = [f"{patterns.matcher(writer, pattern, may, 'q')} {subject}"]
        return negated(lines) if is_negated else lines
    if not same:
        return [f"test {'-n' if is_negated else '-z'} {subject}"]
    return [f"test {subject} {'!=' if is_negated else '='} {joined_word(same)}"]


def _searching(writer: Context, test: code.Test, regex: list[str]) -> Lines:
    subject = test.operands[0]
    arguments = f"{patterns.finished(regex, writer.traits.of(subject))} {_string(writer, subject)}"
    is_asked_for = "bashrematch" in writer.survey.config.options or re.search(r"(?i)bash_?rematch", writer.survey.text)
    names = ("BASH_REMATCH",) if test.captures_in_one or is_asked_for else ("MATCH", "match")
    frames = (writer.frames.top, *writer.frames.by_node.values())
    readers = [frame for frame in frames if frame.reads.intersection(names)]
    if not any(frame is writer.frame or not any(map(_sets_matches, inside(frame.body))) for frame in readers):
        return [f"string match -qr -- {arguments}"]
    if len(names) == 1:
        return [writer.set_line(names[0], f"(_ptrans_groups {arguments})")]
    for name in names:
        writer.make_exist(name)
    return [f"_ptrans_matches {arguments}"]


def _sets_matches(node: code.Code) -> bool:
    return isinstance(node, code.Test) and node.operator == "=~"
