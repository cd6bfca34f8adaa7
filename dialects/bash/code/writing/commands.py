"""Writes builtins for bash. Each function gives None for a call that can stay as it is."""

from __future__ import annotations

import re

from dialects.bash.code.writing import printing, variables
from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Manner
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import calls
from dialects.code.writing.agreement import Audience
from dialects.code.writing.base import by_lowering
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.writer import Handler, Writer
from dialects.reporting.diagnostics import Level


def written_builtin(writer: Writer, call: Call) -> Lines | None:
    return _HANDLERS[call.name](writer, call) if call.name in _HANDLERS else None


def _read(writer: Writer, builtin: Call) -> Lines:
    call = builtin.as_read()
    valued = {"d": call.delimiter, "n": call.length, "t": call.timeout, "u": call.descriptor}
    options = [f"-{letter} {writer.string(value)}" for letter, value in valued.items() if value is not None]
    names = ["-a", writer.target(call.array)] if call.array else list(map(writer.target, call.names))
    if not (names or call.keeps_blanks):
        names = ["REPLY"]
    return [command_line("read -r" if call.is_raw else "read", *options, *names)]


def _type(writer: Writer, call: Call) -> Lines:
    if Manner.SAYS_NOT_FOUND in call.manners:
        return writer.command(calls.finding(writer, call))
    return [f"type {writer.arguments(call.words)}"]


def _command(writer: Writer, call: Call) -> Lines | None:
    return by_lowering(calls.command)(writer, call) if call.words and code.literal(call.words[0]) == "-v" else None


def _set(writer: Writer, call: Call) -> Lines | None:
    first = code.literal(call.words[0]) if call.words[1:] else None
    if first != "-A":
        return writer.command(calls.setopt(writer, call)) if first in ("-o", "+o") else None
    if (name := code.literal(call.words[1])) is None:
        raise Unsupported("an array with a computed name")
    if variables.kind_of(writer, name) == "table":
        return [f"_ptrans_pairs {name} {writer.arguments(call.words[2:])}"]
    return [writer.assign(code.Assign(name, items=tuple(map(code.Item, call.words[2:]))))]


def _hash(writer: Writer, call: Call) -> Lines | None:
    options, folders = split_options(call.words)
    if "d" not in options:
        return None
    writer.features.add("named-folders")
    writer.preamble["_ptrans_folders=()"] = None
    return [f"_ptrans_folders+=({' '.join(map(writer.string, folders))})"]


def _zstyle(writer: Writer, call: Call) -> Lines:
    if not call.words or code.sketch(call.words[0]) in ("-e", "-g", "-L", "-m", "-a", "-b"):
        raise Unsupported("this form of zstyle")
    return [f"_ptrans_zstyle {writer.arguments(call.words)}"]


def _with_number(writer: Writer, call: Call) -> Lines | None:
    if Manner.CALCULATES not in call.manners or len(call.words) != 1:
        return None
    if re.fullmatch(r"\d+|\0", code.sketch(call.words[0])):
        return None
    return [f"{call.name} $(({writer.arithmetic(call.words[0])}))"]


def _shift(writer: Writer, call: Call) -> Lines | None:
    """The last argument may be an array, which is then shifted."""
    name = code.literal(call.words[-1]) if call.words else None
    if not name or variables.kind_of(writer, name) != "array":
        return _with_number(writer, call)
    count = writer.arithmetic(call.words[0]) if call.words[1:] else "1"
    return [f'{writer.variable(name)}=("${{{writer.variable(name)}[@]:({count})}}")']


def _jobs(writer: Writer, call: Call) -> Lines | None:
    if Manner.LISTS_IN_SUBSHELL not in call.manners:
        if not (writer.output_depth or writer.scope in writer.survey.in_outputs):
            return None
        message = "inside $(…), zsh 5.9 may leave the newest job out of the list, and bash does not"
        writer.report.add("untranslatable-code", Level.APPROXIMATED, message, writer.span)
    return [command_line(writer.unaliased("jobs"), writer.arguments(call.words))]


def _kill(writer: Writer, call: Call) -> Lines | None:
    if not re.fullmatch(r"-l( [\d\0]+)?", " ".join(map(code.sketch, call.words))):
        return None
    if Manner.OLDER_SIGNAL_NAMES not in call.manners:
        return [f"kill {writer.arguments(call.words)}"]
    names = variables.signals(writer).name
    if call.words[1:]:
        return [f"_ptrans_signal {writer.string(call.words[1])}"]
    return [f'{writer.unaliased("echo")} "${{{names}[@]:1:31}}"']


def _umask(writer: Writer, call: Call) -> Lines | None:
    if call.words:
        return None
    return [f"{writer.unaliased('printf')} '0%02o\\n' \"$(umask)\"" if Manner.SHORT_MASK in call.manners else "umask"]


def _change_folder(writer: Writer, call: Call) -> Lines:
    """With -q, the folder is changed without a word."""
    call = call._replace(name="cd") if call.name == "chdir" else call
    if not call.words or code.literal(call.words[0]) != "-q":
        return [writer.as_it_is(call)]
    with writer.changed(audience=Audience.NOBODY):
        line = writer.as_it_is(call._replace(words=call.words[1:]))
    return [line if call.name == "cd" else f"{line} >/dev/null"]


def _test(writer: Writer, call: Call) -> Lines | None:
    if any(
        isinstance(part, code.Parameter) and "+" in part.prefix for word in call.words for part in code.flattened(word)
    ):
        return writer.command(calls.test(writer, call))
    return None


_HANDLERS: dict[str, Handler] = {
    "command": _command,
    "functions": by_lowering(calls.functions),
    "hash": _hash,
    "is-at-least": lambda writer, call: [f"_ptrans_is_at_least {writer.arguments(call.words)}"],
    "jobs": _jobs,
    "kill": _kill,
    "printf": printing.written_printf,
    "read": _read,
    "return": _with_number,
    "set": _set,
    "shift": _shift,
    "strftime": by_lowering(calls.strftime),
    "type": _type,
    "umask": _umask,
    "unfunction": by_lowering(calls.unfunction),
    "zstyle": _zstyle,
    **dict.fromkeys(("[", "test"), _test),
    **dict.fromkeys(("builtin", "noglob"), lambda writer, call: writer.call(call.words) if call.words else []),
    **dict.fromkeys(("cd", "chdir", "pushd", "popd"), _change_folder),
    **dict.fromkeys(("echo", "print"), printing.written_print),
    **dict.fromkeys(("echoti", "echotc"), by_lowering(calls.terminal)),
    **dict.fromkeys(("setopt", "emulate"), by_lowering(calls.setopt)),
    **dict.fromkeys(("whence", "which", "where"), by_lowering(calls.finding)),
}
