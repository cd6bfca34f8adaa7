"""Writes `[[ ]]`, `[ ]` and `test` as jobs of fish's `test` and `string match`."""

from __future__ import annotations

import re
from functools import reduce

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, expansions, patterns
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.frames import inside
from dialects.fish.code.writing.lines import after, chained, negated
from dialects.fish.code.writing.traits import May
from dialects.fish.emitting.words import word as joined_word
from dialects.reporting.diagnostics import Level

_OF_FILES = {**{f"-{letter}": f"-{letter}" for letter in "bcdefgGkLOprsStuwx"}, "-a": "-e", "-h": "-L"}
_SIGNS = {option: sign for sign, option in arithmetic.COMPARISONS.items()}
_BINARY = ("=", "==", "!=", "<", ">", "-nt", "-ot", "-ef", *_SIGNS)
_OPTIONS_ON = ("interactive", "promptsubst", "promptpercent", "multibyte", "zle", "monitor", "history")
_OPTIONS_OFF = ("extendedglob", "promptbang", "shwordsplit", "ksharrays", "posix", "errexit", "nounset", "xtrace")
_OPTION_TESTS = {
    "login": "status is-login",
    "vi": 'test "$fish_key_bindings" = fish_vi_key_bindings',
    "emacs": 'test "$fish_key_bindings" != fish_vi_key_bindings',
}


def written_test(writer: Context, test: code.Test) -> Lines:
    if test.tests:
        sides = [written_test(writer, inner) for inner in test.tests]
        return negated(sides[0]) if test.operator == "!" else reduce(lambda a, b: chained(a, test.operator, b), sides)
    with writer.steps() as before:
        lines = _check(writer, test.operator, test.operands)
    return after(before, lines)


def _string(writer: Context, word: code.Word) -> str:
    return writer.string(word, quoted=not writer.semantics.has_whole_arrays)


def _check(writer: Context, operator: str, operands: Words) -> Lines:
    first = operands[0]
    if operator in _SIGNS:
        return arithmetic.condition(
            writer, code.Operation(_SIGNS[operator], tuple(arithmetic.read(writer, each) for each in operands))
        )
    if operator in ("==", "!="):
        return matching(writer, first, operands[1], is_negated=operator == "!=")
    if operator == "=~":
        return _searching(writer, first, patterns.extended(writer, operands[1]))
    if operator == "-o":
        return [option_test(writer, code.sketch(first).lower().replace("_", ""))]
    is_captured = writer.output_depth or writer.scope in writer.survey.in_outputs
    if operator == "-t" and code.literal(first) == "1" and not is_captured:
        return ["isatty stderr"]  # the code may move into a prompt function, whose output is a pipe
    if operator == "-v":
        found = re.fullmatch(r"(\w+)(?:\[([^\0]*)\])?", code.sketch(first))
        picks = (code.Subscript((code.Literal(found[2]),)),) if found and found[2] else ()
        return [
            expansions.exists(writer, code.Parameter(found[1], subscripts=picks))
            if found
            else f"set -q {writer.operands((first,))}"
        ]
    if operator in ("-n", "-z") and (job := _asks_if_set(writer, first)):
        return [job] if operator == "-n" else negated([job])
    if operator in ("<", ">"):
        left, right = (_string(writer, each) for each in operands[:: 1 if operator == "<" else -1])
        return [f"_ptrans_sorts_before {left} {right}"]
    if operator not in (*_OF_FILES, "-n", "-z", "-nt", "-ot", "-ef"):
        raise Unsupported(f"the test {operator}")
    is_counted = operator in ("-n", "-z") and [type(part) for part in code.flattened(first)] == [code.Output]
    with writer.changed(reader=Audience.COUNTER if is_counted else Audience.READER):
        *others, last = [_string(writer, each) for each in operands]
    return [" ".join(["test", *others, _OF_FILES.get(operator, operator), last])]


def _asks_if_set(writer: Context, word: code.Word) -> str:
    match list(code.flattened(word)):
        case [code.Parameter(operator="+", prefix="" | "!") as node] if code.literal(node.operands[0]):
            return expansions.exists(writer, node)
    return ""


def option_test(writer: Context, name: str) -> str:
    if name in _OPTION_TESTS:
        return _OPTION_TESTS[name]
    is_on = name in (*_OPTIONS_ON, *writer.survey.config.options)
    if not (is_on or name in _OPTIONS_OFF):
        writer.lose(f"fish has no such option as {name}, so it is taken to be off", writer.span, Level.APPROXIMATED)
    return "true" if is_on else "false"


def matching(writer: Context, subject: code.Word, word: code.Word, is_negated: bool = False) -> Lines:
    pattern = patterns.read(writer, word)
    if re.search(r"\(#[bm]\)", code.sketch(word)):
        lines = _searching(writer, subject, ["^", *patterns.regex(writer, pattern, captures=True), "$"])
        return negated(lines) if is_negated else lines
    return matches(writer, _string(writer, subject), writer.traits.of(subject), pattern, is_negated)


def matches(writer: Context, subject: str, may: May, pattern: Pattern, is_negated: bool = False) -> Lines:
    if (same := patterns.as_text(writer, pattern)) is not None:
        if not same:
            return [f"test {'-n' if is_negated else '-z'} {subject}"]
        return [f"test {subject} {'!' * is_negated}= {joined_word(same)}"]
    return [f"{'not ' * is_negated}{patterns.matcher(writer, pattern, may, 'q')} {subject}"]


def _searching(writer: Context, subject: code.Word, regex: list[str]) -> Lines:
    arguments = f"{patterns.finished(regex, writer.traits.of(subject))} {_string(writer, subject)}"
    names = (
        ("MATCH", "match")
        if writer.semantics.has_whole_arrays and "BASH_REMATCH" not in writer.survey.read
        else ("BASH_REMATCH",)
    )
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


def as_command(writer: Context, words: Words) -> Lines:
    """The arguments of `test`, which are told apart by their number and place."""
    texts = [code.literal(word) for word in words]
    for joiner, operator in (
        (("-o", "||"), ("-a", "&&")) if len(words) > 3 or (texts[1:2] in (["-a"], ["-o"]) and len(words) == 3) else ()
    ):
        for index in reversed(range(1, len(words) - 1)):
            if (
                texts[index] == joiner
                and texts[:index].count("(") == texts[:index].count(")")
                and texts[index - 1] not in (*_BINARY, "!")
            ):
                return chained(as_command(writer, words[:index]), operator, as_command(writer, words[index + 1 :]))
    if len(words) == 3 and (operator := texts[1] or "") in _BINARY:
        if operator in _SIGNS and words[0] == words[2]:  # it asks whether this is a number
            return [f"string match -qr -- '^\\s*[-+]?\\d+\\s*$' {writer.string(words[0])}"]
        right = (code.Quoted(words[2]),) if operator in ("=", "==", "!=") else words[2]
        return written_test(writer, code.Test("==" if operator == "=" else operator, (words[0], right)))
    if len(words) > 1 and texts[0] == "!":
        return negated(as_command(writer, words[1:]))
    if len(words) > 2 and (texts[0], texts[-1]) == ("(", ")"):
        return as_command(writer, words[1:-1])
    if len(words) == 2 and (operator := texts[0] or "").startswith("-"):
        lines = written_test(writer, code.Test(operator, words[1:]))
        if operator == "-z" or not (
            all(isinstance(part, (code.Parameter, code.Output)) for part in words[1])
            and May.BE_EMPTY in writer.traits.of(words[1])
        ):
            return lines
        # Without quotes an empty value is no argument, and the option alone is a string that is not empty.
        return ["true"] if operator == "-n" else chained(written_test(writer, code.Test("-z", words[1:])), "||", lines)
    if len(words) > 1:
        raise Unsupported("a test with these arguments")
    return written_test(writer, code.Test("-n", words)) if words else ["false"]
