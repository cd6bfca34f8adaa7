"""Writes builtins for zsh. Each function gives None for a call that can stay as it is."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Manner, Words, directives
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import calls
from dialects.code.writing.agreement import Audience
from dialects.code.writing.base import by_lowering
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.writer import Handler, Writer
from dialects.reporting.diagnostics import Level
from dialects.zsh.code.writing.expansions import nested

_UNFINISHED_ESCAPE = re.compile(r"\0|\\[uUx](?![0-9a-fA-F])")
_SHOPT_AS_SETOPT = {"nullglob": "null_glob", "dotglob": "glob_dots"}


def written_builtin(writer: Writer, call: Call) -> Lines | None:
    return _HANDLERS[call.name](writer, call) if call.name in _HANDLERS else None


def _echo(writer: Writer, builtin: Call) -> Lines | None:
    if Manner.READS_BACKSLASHES in builtin.manners:
        return None
    call = builtin.as_print()
    texts = list(map(code.sketch, call.words))
    head, letters = writer.unaliased("echo"), "" if call.ends_line else "n"
    if call.backslashes:
        letters += "e"
        head = "_ptrans_echo" if any(map(_UNFINISHED_ESCAPE.search, texts)) else head
    elif not writer.under_options and re.search(r"[\0\\]", "".join(texts)):
        letters += "E"
    # zsh takes a lone - for the end of the options.
    dash = "-" if call.words and writer.survey.may_be(call.words[0], r"-( .*)?") else ""
    return [command_line(head, letters and f"-{letters}", dash, writer.arguments(call.words))]


def _printf(writer: Writer, call: Call) -> Lines:
    options, words = split_options(call.words, "v")
    format, head = code.sketch(words[0]) if words else "", writer.unaliased("printf")
    if Manner.COUNTS_BYTES in call.manners and (
        _UNFINISHED_ESCAPE.search(format) or re.search(r"%b|%\(|%-?[\d.*]+s", format)
    ):
        head = "_ptrans_printf"
    elif Manner.CALCULATES not in call.manners and words:
        values = _with_numbers(writer, directives(format), words[1:])
        head, words = ("_ptrans_printf", words) if values is None else (head, (words[0], *values))
    target = f"-v {writer.target(options['v'])}" if "v" in options else ""
    return [command_line(head, target, "--" if format.startswith(("-", "\0")) else "", writer.arguments(words))]


def _with_numbers(writer: Writer, letters: str, words: Words) -> Words | None:
    """None if it takes a run to know which of the words go to a directive for a number."""
    if not letters.strip("bcqs") or all(map(writer.survey.is_number, words)):
        return words
    if not all(map(writer.is_one_argument, words[:-1])) or any(map(writer.survey.is_list, words)):
        return None
    return tuple(
        word if letters[place % len(letters)] in "bcqs" else _number(writer, word) for place, word in enumerate(words)
    )


def _number(writer: Writer, word: code.Word) -> code.Word:
    """zsh would take the text for arithmetic, where a subscript can run a command."""
    if writer.survey.is_number(word) or code.sketch(word).startswith(("'", '"')):
        return word
    return code.reference(writer.hoist_call("_ptrans_number", writer.string(word)))


def _with_number(writer: Writer, call: Call) -> Lines | None:
    """Only digits get through to zsh's arithmetic."""
    if Manner.CALCULATES in call.manners or len(call.words) != 1 or writer.survey.is_number(call.words[0]):
        return None
    return [f'{call.name} "${{{nested(writer, writer.pieces(call.words[0]))}//[^0-9-]}}"']


def _read(writer: Writer, builtin: Call) -> Lines:
    call = builtin.as_read()
    timeout = call.timeout and _number(writer, call.timeout)
    valued = {"-d": call.delimiter, "-t": timeout, "-u": call.descriptor, "-u 0 -k": call.length}
    options = ["-r"] if call.is_raw else []
    options += [f"{option} {writer.string(value)}" for option, value in valued.items() if value is not None]
    if call.array and "A" not in split_options(builtin.words, "d")[0]:
        return [command_line("_ptrans_read_array", writer.target(call.array), *options)]
    names = ["-A", writer.target(call.array)] if call.array else map(writer.target, call.names)
    return [command_line("IFS= read" if call.keeps_blanks else "read", *options, *names)]


def _mapfile(writer: Writer, call: Call) -> Lines:
    return [f"_ptrans_mapfile {writer.target(calls.mapfile_array(call))}"]


def _unset(writer: Writer, call: Call) -> Lines | None:
    options, names = split_options(call.words)
    if "f" in options or Manner.LEAVES_GAPS not in call.manners:
        return None
    for name in names:
        element = re.fullmatch(r"(\w+)\[([^@*].*)\]", code.sketch(name))
        if not element or writer.survey.kind(element[1], writer.scope) != "array":
            continue
        holes = [part for part in code.flattened(name) if not isinstance(part, code.Literal)]
        by_length = all(
            isinstance(hole, code.Parameter) and (hole.prefix, hole.name) == ("#", element[1]) for hole in holes
        )
        if len(names) == 1 and by_length and re.fullmatch(r"(\0|\$\{#\w+\[@\]\})? ?- ?1", element[2]):
            return [f"{writer.variable(element[1])}[-1]=()"]
        writer.lose("zsh's arrays have no gaps, so this element stays, empty", writer.span, Level.APPROXIMATED)
    return [command_line("unset", *map(writer.target, names))]


def _type(writer: Writer, call: Call) -> Lines:
    if Manner.SAYS_NOT_FOUND in call.manners:
        return [f"type {writer.arguments(call.words)}"]
    return writer.command(calls.finding(writer, call))


def _command(writer: Writer, call: Call) -> Lines | None:
    """zsh's `command` looks only for programs."""
    if call.words[1:] and code.literal(call.words[0]) == "-v" and writer.always_exists(code.sketch(call.words[1])):
        return by_lowering(calls.command)(writer, call)
    return _builtin(writer, call) if Manner.FINDS_BUILTINS in call.manners else None


def _builtin(writer: Writer, call: Call) -> Lines | None:
    if not (call.words and (inner := Call.of(call.words)).is_builtin):
        return None
    return [re.sub(rf"^\\?(?={re.escape(inner.name)}( |$))", "builtin ", line) for line in writer.builtin_call(inner)]


def _shopt(writer: Writer, call: Call) -> Lines:
    options, words = split_options(call.words)
    names = list(map(code.sketch, words))
    if "s" not in options and "u" not in options:
        return writer.command(calls.shopt(writer, call))
    if "s" in options and "nocasematch" in names:
        raise Unsupported("shopt -s nocasematch")
    known = [_SHOPT_AS_SETOPT[name] for name in names if name in _SHOPT_AS_SETOPT]
    writer.needs_options |= bool(known)
    return [command_line("setopt" if "s" in options else "unsetopt", *known)] if known else []


def _set(writer: Writer, call: Call) -> Lines | None:
    first = code.sketch(call.words[0]) if call.words else ""
    if first in ("-o", "+o") and not call.words[1:]:
        raise Unsupported("a list of options")
    if first == "-A":
        return [command_line("set -A", *map(writer.target, call.words[1:2]), writer.arguments(call.words[2:]))]
    if not re.fullmatch(r"[-+][a-zA-Z]+", first):
        return None
    if "f" not in first and "noglob" not in map(code.sketch, call.words):
        return []
    writer.needs_options = True
    return [f"set {first[0]}o noglob"]


def _dirs(writer: Writer, call: Call) -> Lines | None:
    shown = {"+0": 'print -rD -- "$PWD"', "-l +0": 'print -r -- "$PWD"'}.get(" ".join(map(code.sketch, call.words)))
    return [shown] if shown else None


def _kill(writer: Writer, call: Call) -> Lines | None:
    if not re.fullmatch(r"-l [\d\0]+", " ".join(map(code.sketch, call.words))):
        return None
    head = "kill -l" if Manner.OLDER_SIGNAL_NAMES in call.manners else "_ptrans_signal"
    return [f"{head} {writer.string(call.words[1])}"]


def _umask(writer: Writer, call: Call) -> Lines | None:
    if call.words:
        return None
    return [
        "umask" if Manner.SHORT_MASK in call.manners else f"{writer.unaliased('printf')} '%04d\\n' $(( 10#$(umask) ))"
    ]


def _compgen(writer: Writer, call: Call) -> Lines:
    if list(map(code.literal, call.words)) != ["-j"]:
        raise Unsupported("the builtin compgen")
    return _noted_jobs(writer, "-c")


def _jobs(writer: Writer, call: Call) -> Lines:
    if Manner.LISTS_IN_SUBSHELL not in call.manners:
        return [command_line("jobs", writer.arguments(call.words))]
    options, named = split_options(call.words)
    if named or options.keys() - set("prs" if writer.audience is Audience.READER else "lprs"):
        writer.differs("`jobs`, called like this,")
    return _noted_jobs(writer, writer.arguments(call.words))


def _noted_jobs(writer: Writer, arguments: str) -> Lines:
    writer.features.add("jobs")
    writer.needs_options = True
    return [command_line("_ptrans_jobs", arguments)]


def _history(writer: Writer, call: Call) -> Lines | None:
    if call.words and code.sketch(call.words[0]).startswith("-"):
        return None
    return [f"fc -l -{writer.string(call.words[0])}" if call.words else "fc -l 1"]


def _test(writer: Writer, call: Call) -> Lines:
    """Unquoted, zsh takes == for the place of a program named =."""
    words = tuple((code.Literal("=", quoted=False),) if code.literal(word) == "==" else word for word in call.words)
    return [writer.as_it_is(call._replace(words=words))]


_HANDLERS: dict[str, Handler] = {
    "builtin": _builtin,
    "command": _command,
    "compgen": _compgen,
    "dirs": _dirs,
    "echo": _echo,
    "history": _history,
    "jobs": _jobs,
    "kill": _kill,
    "printf": _printf,
    "read": _read,
    "set": _set,
    "shopt": _shopt,
    "type": _type,
    "umask": _umask,
    "unset": _unset,
    **dict.fromkeys(("[", "test"), _test),
    **dict.fromkeys(("mapfile", "readarray"), _mapfile),
    **dict.fromkeys(("break", "continue", "exit", "return", "shift"), _with_number),
}
