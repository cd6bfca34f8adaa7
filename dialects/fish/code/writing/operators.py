"""Writes the operators of `${name…}`: defaults, filters, cuts and replacements."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Piece, Unsupported
from dialects.code.lowering import hoisting
from dialects.code.lowering.expansions import Step
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import patterns
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import apart, chained, command, compound, headed, negated
from dialects.fish.code.writing.traits import May, of_text
from dialects.fish.code.writing.values import Value, lines_of, listed, named, replaced, text, through
from dialects.fish.emitting.words import quote, word

_MARK = "\x1f"


def compared(writer: Context, value: Value, step: Step) -> Value:
    """The elements that another array has too, or lacks."""
    if writer.kind(other := code.literal(step.operands[0]) or "") != "array":
        raise Unsupported(f"{step.source.operator} with what is not known to be an array")
    others, item = writer.value_of(code.Parameter(other), quoted=False).arguments, writer.temporary()
    test = f"contains -- ${item} {others} {'&&' if step.manner == 'keep' else '||'} echo -- ${item}"
    return lines_of(f"for {item} in {value.arguments}; {test}; end", value.may)


def is_set(writer: Context, node: code.Parameter, value: Value) -> str:
    """A variable without elements stands for one that is not set."""
    if value.is_list and not node.means_first and _may_have_no_elements(writer, node.name):
        writer.differs("asking whether an empty array is set")
    if not value.name:
        return f"test -n {value.word}"
    is_own = value.name.isidentifier() and value.name in writer.survey.written
    return f"set -q {value.name}[1]" if is_own or value.is_list else f"set -q {value.name}".replace("$(", "(")


def _may_have_no_elements(writer: Context, name: str) -> bool:
    return writer.is_arguments(name) or any(not (each.value or each.items) for each in writer.survey.assignments[name])


def default(writer: Context, step: Step, quoted: bool) -> Value:
    node = step.source
    is_given = writer.is_arguments(node.name) and May.BE_EMPTY in writer.traits.of_arguments(writer.scope)
    has_empty = writer.is_list(node) and (is_given or writer.survey.may_hold_empty(node.name))
    if ":" in node.operator and has_empty and (writer.separators == "" or not node.joins_last):
        writer.differs("a default for an array with empty elements")
    commands, value = hoisting.default(writer, step, quoted)
    writer.before += writer.in_a_row(commands, writer.command)
    return _whole_value(writer, value)


def written_bind(writer: Context, bind: hoisting.Bind) -> Lines:
    name, may = bind.temporary.name, writer.traits.of((bind.temporary,))
    value = Value(items="") if bind.value is None else _whole_value(writer, bind.value)
    earlier = writer.temporaries.get(name)
    is_list = (value.is_list and bind.value is not None) or (earlier and earlier.is_list)
    writer.temporaries[name] = listed(name, may) if is_list else named(name, may)
    return [command("set" if earlier else "set -l", name, value.arguments)]


def written_when(writer: Context, when: hoisting.When) -> Lines:
    is_negated = when.test.operator == "!"
    steps, test = apart(writer.command(when.test.tests[0] if is_negated else when.test))
    if len(body := writer.in_a_row([when.command], writer.command)) == 1:
        return [*steps, *chained(test, "||" if is_negated else "&&", body)]
    return [*steps, *compound(headed("if", negated(test) if is_negated else test), body)]


def _whole_value(writer: Context, word: code.Word) -> Value:
    """A lone expansion may be a list."""
    if len(parts := list(code.flattened(word))) == 1 and not isinstance(parts[0], code.Output):
        return writer.value_of(parts[0], quoted=isinstance(word[0], code.Quoted))
    return text(*writer.pieces(word, quoted=False), may=writer.traits.of(word))


def filtered(writer: Context, value: Value, step: Step) -> Value:
    pattern, keeps = patterns.read(writer, step.operands[0]), step.manner == "keep"
    if keeps and len(patterns.as_wildcards(pattern) or ()) != 1:
        return through(value, f"string match -er -- {patterns.whole(writer, pattern, value.may)}")
    return through(value, patterns.matcher(writer, pattern, value.may, "" if keeps else "v"))


def cut(writer: Context, value: Value, step: Step) -> Value:
    node, pattern = step.source, patterns.read(writer, step.operands[0])
    is_shortest = len(node.operator) == 1 and any(piece.kind in ("star", "group") for piece in pattern)
    inner = patterns.regex(writer, pattern, shortest=is_shortest)
    if node.operator[0] == "#":
        pieces, kept = ["^", *inner], "''"
    else:
        pieces, kept = (["^(.*)", *inner, "$"], "'$1'") if is_shortest else ([*inner, "$"], "''")
        # A last character that is cut off again is there to keep the newlines in front of it.
        guards_newlines = len(pattern) == 1 and pattern[0].text in (".", "x", "?") and May.HAVE_LINES in value.may
        value = value._replace(may=value.may | May.END_IN_NEWLINE) if guards_newlines else value
    if node.flag("M"):
        pieces = [r"^.*\K", *pieces[1:]] if pieces[0] == "^(.*)" else pieces
        return through(value, f"string match -r -- {patterns.finished(pieces, value.may)}")
    return through(value, f"string replace -r -- {patterns.finished(pieces, value.may)} {kept}")


def substituted(writer: Context, value: Value, step: Step) -> Value:
    node, pattern = step.source, patterns.read(writer, step.operands[0])
    anchors = "#%" if node.operator == ":/" else node.operator.lstrip("/")
    new = step.operands[1] if step.operands[1:] else ()
    if not (pattern or anchors):
        return value
    everywhere = node.operator == "//"
    value = value._replace(may=value.may | writer.traits.of(new) & (May.HAVE_LINES | May.END_IN_NEWLINE))
    if not anchors and (old := patterns.as_text(writer, pattern)) is not None:
        return replaced(value, word(old), writer.string(new), everywhere)
    refers = bool(re.search(r"\(#[bm]\)", code.sketch(step.operands[0])))
    pieces = patterns.regex(writer, pattern, shortest=bool(node.flag("S")), captures=refers)
    if "#" in anchors:
        pieces.insert(0, "^")
    if "%" in anchors:
        pieces.append("$")
    if everywhere and all(_may_match_nothing(writer, piece) for piece in pattern):
        pieces.append(r"(?:(?<=.)(?!\G)|^$)" if new else r"(?<=.)(?!\G)")  # not again behind a match
    options = "-ra" if everywhere else "-r"
    command = f"string replace {options} -- {patterns.finished([piece for piece in pieces if piece], value.may)}"
    if (template := _template(writer, new, refers)) is not None:
        return through(value, f"{command} {word(template)}")
    # In a replacement, $ and the backslash mean something, and not the same in all versions of fish.
    marked = through(value, f"{command} {quote(_MARK)}")
    return replaced(marked, quote(_MARK), writer.string(new), everywhere=True)


def _may_match_nothing(writer: Context, piece: Piece) -> bool:
    if piece.part:
        return patterns.is_active(writer, piece.part)
    return piece.kind == "star" or (piece.kind == "group" and piece.text in ("*", "?"))


def _template(writer: Context, new: code.Word, refers: bool) -> list[str] | None:
    pieces: list[str] = []
    for part in code.flattened(new):
        group = _group_of(part) if refers else None
        if group is not None:
            pieces.append(f"${{{group}}}")
        elif isinstance(part, code.Literal) and May.HAVE_BACKSLASHES not in of_text(part.text):
            pieces.append(part.text.replace("$", "$$"))
        elif refers:
            raise Unsupported("a replacement that works on its match")
        elif May.BE_TEXT in writer.traits.of((part,)):
            return None
        else:
            pieces += writer.pieces((part,))
    return pieces


def _group_of(part: code.Part) -> str | None:
    match part:
        case code.Parameter(name="MATCH") if part == code.Parameter("MATCH"):
            return "0"
        case code.Parameter(subscripts=(pick,)) if part == code.Parameter("match", subscripts=(pick,)):
            return index if (index := code.sketch(pick.start)).isdecimal() else None
    return None
