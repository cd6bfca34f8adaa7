"""Writes `[[ ]]`, `[ ]` and `test` as jobs of fish's `test` and `string match`."""

from __future__ import annotations

import re
from functools import reduce

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Pattern, Unsupported
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, patterns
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
        lines = _check(writer, test)
    return after(before, lines)


def _string(writer: Context, word: code.Word) -> str:
    return writer.string(word, quoted=False)


def _check(writer: Context, test: code.Test) -> Lines:
    operator, (first, *others) = test.operator, test.operands
    match operator:
        case _ if operator in _SIGNS:
            return arithmetic.condition(writer, code.Operation(_SIGNS[operator], tuple(map(parse, test.operands))))
        case "==" | "!=":
            return _matching(writer, test)
        case "=~":
            return _searching(writer, test, patterns.extended(writer, others[0], test.quotes_regex))
        case "<":
            return [f"_ptrans_sorts_before {_string(writer, first)} {_string(writer, others[0])}"]
        case ">":
            return [f"_ptrans_sorts_before {_string(writer, others[0])} {_string(writer, first)}"]
        case "-o":
            return [option_test(writer, code.sketch(first).lower().replace("_", ""))]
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
    if job := _asks_if_set(writer, word):
        return [job] if operator == "-n" else negated([job])
    is_counted = [type(part) for part in code.flattened(word)] == [code.Output]
    with writer.changed(reader=Audience.COUNTER if is_counted else Audience.READER):
        return [f"test {operator} {_string(writer, word)}"]


def _asks_if_set(writer: Context, word: code.Word) -> str:
    match list(code.flattened(word)):
        case [code.Parameter(operator="+", prefix="" | "!") as node] if code.literal(node.operands[0]):
            return writer.exists(node)
    return ""


def option_test(writer: Context, name: str) -> str:
    if name in _OPTION_TESTS:
        return _OPTION_TESTS[name]
    is_on = name in (*_OPTIONS_ON, *writer.survey.config.options)
    if not (is_on or name in _OPTIONS_OFF):
        writer.lose(f"fish has no such option as {name}, so it is taken to be off", writer.span, Level.APPROXIMATED)
    return "true" if is_on else "false"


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


def as_command(writer: Context, words: Words) -> Lines:
    """The arguments of `test`, which are told apart by their number and place."""
    texts = [code.literal(word) for word in words]
    if (index := _joiner_in(texts)) is not None:
        operator = "||" if texts[index] == "-o" else "&&"
        return chained(as_command(writer, words[:index]), operator, as_command(writer, words[index + 1 :]))
    match texts:
        case []:
            return ["false"]
        case [_]:
            return written_test(writer, code.Test("-n", words))
        case [_, "=" | "==" | "!=" as sign, _]:
            return written_test(writer, code.Test("!=" if sign == "!=" else "==", (words[0], (code.Quoted(words[2]),))))
        case [_, sign, _] if sign in _SIGNS and words[0] == words[2]:  # it asks whether this is a number
            return [f"string match -qr -- '^\\s*[-+]?\\d+\\s*$' {writer.string(words[0])}"]
        case [_, str(sign), _] if sign in _BINARY:
            return written_test(writer, code.Test(sign, (words[0], words[2])))
        case ["!", *_]:
            return negated(as_command(writer, words[1:]))
        case ["(", _, *_, ")"]:
            return as_command(writer, words[1:-1])
        case [str(option), _] if option.startswith("-"):
            return _with_option(writer, option, words[1])
    raise Unsupported("a test with these arguments")


def _joiner_in(texts: list[str | None]) -> int | None:
    """The place of the -o or -a that binds least."""
    for joiner in ("-o", "-a"):
        for index in reversed(range(1, len(texts) - 1)):
            is_outside = texts[:index].count("(") == texts[:index].count(")")
            if texts[index] == joiner and is_outside and texts[index - 1] not in (*_BINARY, "!"):
                return index
    return None


def _with_option(writer: Context, option: str, word: code.Word) -> Lines:
    """Without quotes an empty value is no argument, and the option alone is a string that is not empty."""
    lines, is_bare = (
        written_test(writer, code.Test(option, (word,))),
        all(isinstance(part, (code.Parameter, code.Output)) for part in word),
    )
    if option == "-z" or not (is_bare and May.BE_EMPTY in writer.traits.of(word)):
        return lines
    return ["true"] if option == "-n" else chained(written_test(writer, code.Test("-z", (word,))), "||", lines)
