"""The source's builtins, written for fish."""

from __future__ import annotations

import re
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.arithmetic.parser import parse
from dialects.code.builtins import Call, Manner
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import calls
from dialects.code.writing.agreement import Audience
from dialects.code.writing.base import by_lowering
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic, assignments, declarations, printing, read_command
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import chained, command
from dialects.reporting.diagnostics import Level

Written = Callable[[Context, Call], Lines | None]  # None leaves the call to a program of that name


def _nothing(writer: Context, call: Call) -> Lines:
    """`:`, whose arguments may assign."""
    for word in call.words:
        writer.pieces(word)
    return ["false"] if call.name == "false" else []


def _leave(writer: Context, call: Call) -> Lines:
    if call.name == "exit" and not writer.frame.is_subshell:
        raise Unsupported("`exit` at prompt time")
    return [f"return {arithmetic.whole_number(writer, call.words[0])}" if call.words else "return"]


def _jump(writer: Context, call: Call) -> Lines:
    if not writer.loops or (call.words and code.literal(call.words[0]) != "1"):
        raise Unsupported(f"`{call.name}` out of {'several loops' if writer.loops else 'no loop'}")
    return [*writer.loops[-1], "continue"] if call.name == "continue" else ["break"]


def _shift(writer: Context, call: Call) -> Lines:
    name = code.literal(call.words[-1]) or "" if call.words else ""
    is_array = writer.kind(name) == "array"
    counts = call.words[:-1] if is_array else call.words
    count = parse(counts[0]) if counts else arithmetic.ONE
    target = writer.variable(name) if is_array else "argv"
    last = arithmetic.calculated(writer, count).word
    if last == "1" and not writer.is_tested:
        return [f"set -e {target}[1]"]
    first = arithmetic.calculated(writer, arithmetic.plus(count, arithmetic.ONE)).word
    shifted = writer.set_line(name, f"${target}[{first}..]") if is_array else f"set argv $argv[{first}..]"
    return chained([f"test (count ${target}) -ge {last}"], "&&", [shifted])


def _set(writer: Context, call: Call) -> Lines:
    words = call.words
    first = code.sketch(words[0]) if words else "-o"
    if first == "-A" and words[1:]:
        return assignments.to_computed(writer, words[1], writer.arguments(words[2:]))
    if re.fullmatch(r"[-+][a-zA-Z]+", first):
        return writer.command(calls.setopt(writer, call._replace(words=words[1:]))) if first[1:] == "o" else []
    return [command("set argv", writer.arguments(words[1:] if first == "--" else words))]


def _hash(writer: Context, call: Call) -> Lines | None:
    options, words = split_options(call.words)
    if "d" in options:
        return [f"set -ga _ptrans_folders {' '.join(map(writer.string, words))}"]
    if "r" in options:
        return []
    with writer.changed(audience=Audience.NOBODY):
        return writer.command(calls.finding(writer, call)) if words and not options else None


def _is_at_least(writer: Context, call: Call) -> Lines:
    version = (code.Literal(writer.own.constants.get("ZSH_VERSION", "")),)
    return [f"_ptrans_is_at_least {' '.join(map(writer.string, (*call.words, version)[:2]))}"]


def _command(writer: Context, call: Call) -> Lines | None:
    if finding := calls.command(writer, call):
        return writer.command(finding)
    if not (rest := split_options(call.words)[1]):
        return []
    inner = Call.of(rest)
    return COMMANDS[inner.name](writer, inner) if inner.is_builtin and inner.name in COMMANDS else None


def _builtin(writer: Context, call: Call) -> Lines:
    if not call.words:
        return []
    inner = Call.of(call.words)
    lines = COMMANDS[inner.name](writer, inner) if inner.name in COMMANDS else None
    return writer.call(call.words) if lines is None else lines


def _jobs(writer: Context, call: Call) -> Lines:
    options, named = split_options(call.words)
    is_read = writer.audience is Audience.READER
    if named or options.keys() - set("prs" if is_read else "lprs") or (is_read and "p" not in options):
        writer.differs("`jobs`, called like this,")
    elif writer.in_subshell and Manner.LISTS_IN_SUBSHELL not in call.manners:
        message = "inside $(…), the old shell may leave the newest job out of the list, and fish does not"
        writer.lose(message, writer.span, Level.APPROXIMATED)
    if options.keys() & {"r", "s"}:
        return [f"_ptrans_job_groups {'running' if 'r' in options else 'stopped'}"]
    return ["jobs" if is_read and "p" not in options else "jobs -p"]


def _compgen(writer: Context, call: Call) -> Lines:
    if list(map(code.literal, call.words)) != ["-j"]:
        raise Unsupported("the builtin compgen")
    return ["jobs -c"]


def _cd(writer: Context, call: Call) -> Lines:
    options, words = split_options(call.words)
    if words[1:] or "-" in map(code.literal, call.words):
        writer.differs("`cd`, called like this,")
    folder = writer.arguments(words)
    if "P" in options and folder:
        folder = f"(path resolve -- {folder})"
    if not writer.in_subshell:
        return [command("cd", folder)]
    return [f"builtin cd -- {folder}" if folder else "builtin cd"]


def _dirs(writer: Context, call: Call) -> Lines:
    options = " ".join(map(code.sketch, call.words))
    if not re.fullmatch(r"(-[lpv]+ ?)*(\+0)?", options) or ("v" in options and writer.audience is Audience.READER):
        writer.differs("`dirs`, called like this,")
    folders = "$PWD" if "+0" in options else "$PWD $dirstack"
    folders = folders if "l" in options else f"(_ptrans_with_tilde {folders})"
    return [rf"printf '%s\n' {folders}" if re.search("[pv]", options) else f"echo {folders}"]


def _kill(writer: Context, call: Call) -> Lines | None:
    line = " ".join(map(code.sketch, call.words))
    if not re.fullmatch(r"-l( [\d\0]+)?", line):
        if line.lower().startswith("-l"):
            writer.differs("`kill`, called like this,")
        return None
    if Manner.OLDER_SIGNAL_NAMES in call.manners:
        writer.features.add("older-signal-names")
    elif line == "-l":
        writer.differs("the table of signals")
    return ["echo (_ptrans_signals)[2..]" if line == "-l" else f"_ptrans_signal {writer.string(call.words[1])}"]


def _umask(writer: Context, call: Call) -> Lines:
    if Manner.SHORT_MASK in call.manners and not call.words:
        return ["umask | string replace -r '^00' 0"]
    return [command("umask", writer.arguments(call.words))]


def _zstyle(writer: Context, call: Call) -> Lines:
    words = call.words
    option = code.sketch(words[0]) if words else "-L"
    if option == "-s" and len(words) == 4:
        style = f"_ptrans_style {writer.arguments(words[1:3])}"
        return assignments.to_computed(writer, words[3], f'"$({style})"')
    if option in ("-t", "-T") and words[2:]:
        return [f"_ptrans_style_is {writer.arguments(words)}"]
    if option.startswith("-"):
        raise Unsupported("this form of zstyle")
    writer.features.add("bare-groups")
    return [f"set -gp _ptrans_styles (string join -- \\x1f {writer.arguments(words)})"]


def _part_of_path(writer: Context, call: Call) -> Lines | None:
    """fish does the work of `basename` and `dirname` without a process."""
    match split_options(call.words):
        case options, ((only,),) if not (options or code.is_split(only)):
            return [f"path {call.name} -- {writer.string((only,))}"]
    return None


COMMANDS: dict[str, Written] = {
    **dict.fromkeys((":", "true", "false"), _nothing),
    **dict.fromkeys(("[", "test"), by_lowering(calls.test)),
    "echo": printing.echo,
    "printf": printing.printf,
    "pwd": lambda writer, call: [command("pwd", writer.arguments(call.words))],
    "tput": by_lowering(calls.terminal),
    "cd": _cd,
    "dirs": _dirs,
    "hash": _hash,
    "is-at-least": _is_at_least,
    "jobs": _jobs,
    "kill": _kill,
    "read": read_command.read,
    "set": _set,
    "shift": _shift,
    "umask": _umask,
    "unset": declarations.unset,
    "command": _command,
    **dict.fromkeys(("return", "exit"), _leave),
    **dict.fromkeys(("break", "continue"), _jump),
    **dict.fromkeys(("basename", "dirname"), _part_of_path),
    **dict.fromkeys(("type", "which"), by_lowering(calls.finding)),
    **dict.fromkeys(("builtin", "noglob", "nocorrect"), _builtin),
}
# These names are programs, or nothing, to a shell that has no such builtin.
OF_SOME_SHELLS: dict[str, Written] = {
    "print": printing.echo,
    "strftime": by_lowering(calls.strftime),
    "chdir": _cd,
    "compgen": _compgen,
    "functions": by_lowering(calls.functions),
    "shopt": by_lowering(calls.shopt),
    "zstyle": _zstyle,
    "unfunction": by_lowering(calls.unfunction),
    **dict.fromkeys(("whence", "where"), by_lowering(calls.finding)),
    **dict.fromkeys(("echoti", "echotc"), by_lowering(calls.terminal)),
    **dict.fromkeys(("mapfile", "readarray"), read_command.mapfile),
    **dict.fromkeys(("setopt", "emulate"), by_lowering(calls.setopt)),
}
