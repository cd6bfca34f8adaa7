"""Writes `read` and `mapfile`. fish's own `read` keeps the blanks around a line, and knows no IFS."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Read
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.calls import mapfile_array
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import BLANKS
from dialects.fish.emitting.words import quote


def read(writer: Context, call: Call) -> Lines:
    meaning = call.as_read()
    targets, options = _targets(writer, meaning), _options(writer, meaning)
    separators = "" if meaning.keeps_blanks else writer.splitting()
    _check_input(writer, meaning)
    scopes, listed = {writer.scope_option(name) for name in targets}, " ".join(map(writer.variable, targets))
    if len(scopes) == 1 and separators is not None and not (meaning.array or isinstance(separators, Expansion)):
        if len(targets) == 1 and (separators == "" or (separators == "\n" and meaning.delimiter is None)):
            return [command("read", *scopes, options, listed)]
        if len(separators) == 1 and not separators.isspace():
            return [command("read", *scopes, options, "-d", quote(separators), listed)]
    _make_exist(writer, targets)
    if separators is None and not (options or meaning.array):
        return [f"_ptrans_read {listed}"]
    signs = quote(BLANKS if separators is None else separators)
    return [f"_ptrans_read_with {quote(options)} {signs} {'all' if meaning.array else 'each'} {listed}"]


def _targets(writer: Context, meaning: Read) -> list[str]:
    names = [code.literal(word) or "" for word in ((meaning.array,) if meaning.array else meaning.names)] or ["REPLY"]
    if not all(name.isidentifier() and not writer.is_record(name) for name in names):
        raise Unsupported("read into a computed name")
    return names


def _options(writer: Context, meaning: Read) -> str:
    if meaning.timeout is not None or meaning.descriptor is not None:
        raise Unsupported("this form of read")
    if code.literal(meaning.delimiter or ()) != "":
        raise Unsupported("read -d with a character")
    length = f"-n {writer.string(meaning.length)}" if meaning.length else ""
    return command("" if meaning.delimiter is None else "-z", length)


def _check_input(writer: Context, meaning: Read) -> None:
    """Only the code's own text counts: a backslash in data is text."""
    if not meaning.is_raw and May.HAVE_BACKSLASHES in writer.traits.of_input(writer.input):
        writer.differs("`read` without -r, of text with backslashes,")
    if writer.is_tested and _leaves_line_open(writer.input) and not meaning.length:
        writer.differs("the status of `read` at a last line without a newline")


def _leaves_line_open(source: code.Statement | code.Word) -> bool:
    if not (isinstance(source, code.Statement) and isinstance(source.command, code.Simple) and source.command.words):
        return False
    call = Call.of(source.command.words)
    if call.name in ("echo", "print") and not (printed := call.as_print()).ends_line:
        last = printed.words[-1:]
    elif call.name == "printf":
        last = split_options(call.words)[1][:1]
    else:
        return False
    return not any(code.sketch(word).endswith(("\n", "\\n", "\\0")) for word in last)


def mapfile(writer: Context, call: Call) -> Lines:
    if not (name := code.sketch(mapfile_array(call))).isidentifier():
        raise Unsupported("mapfile into a computed name")
    _make_exist(writer, [name])
    return [f"_ptrans_read_lines {writer.variable(name)}"]


def _make_exist(writer: Context, names: list[str]) -> None:
    for name in filter(writer.scope_option, names):
        writer.make_exist(name)
