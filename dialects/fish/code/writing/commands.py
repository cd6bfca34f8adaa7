"""The source's builtins, written for fish."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import (
    arithmetic,
    assignments,
    conditions,
    declarations,
    finding,
    printing,
    reading,
)
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.lines import chained, compound
from dialects.reporting.diagnostics import Level

Written = Callable[[Context, Words], Lines | None]
_MEANING_OPTIONS = (
    "sh ksh csh shwordsplit ksharrays globsubst rcexpandparam kshglob nocasematch nocaseglob pipefail "
    "nullglob dotglob globdots globstar lastpipe xpgecho".split()
)
_SHOPT_ON = ("promptvars", "extglob", "checkwinsize", "expand_aliases", "interactive_comments")


def _bracket(writer: Context, words: Words) -> Lines:
    if not words or code.literal(words[-1]) != "]":
        raise Unsupported("a [ without its ]")
    return conditions.as_command(writer, words[:-1])


def _nothing(writer: Context, words: Words) -> Lines:
    """`:`, whose arguments may assign."""
    for word in words:
        writer.pieces(word)
    return []


def _leaving(name: str) -> Written:
    def write(writer: Context, words: Words) -> Lines:
        if name == "exit" and not writer.frame.is_subshell:
            raise Unsupported("`exit` at prompt time")
        return [f"return {arithmetic.whole_number(writer, words[0])}" if words else "return"]

    return write


def _jumping(name: str) -> Written:
    def write(writer: Context, words: Words) -> Lines:
        if not writer.loops or (words and code.literal(words[0]) != "1"):
            raise Unsupported(f"`{name}` out of {'several loops' if writer.loops else 'no loop'}")
        return [*writer.loops[-1] * (name == "continue"), name]

    return write


def _shift(writer: Context, words: Words) -> Lines:
    name = code.literal(words[-1]) or "" if words else ""
    is_array = writer.kind(name) == "array"
    counts = words[:-1] if is_array else words
    count = arithmetic.read(writer, counts[0]) if counts else arithmetic.ONE
    target = writer.variable(name) if is_array else "argv"
    last = arithmetic.calculated(writer, count).word
    if last == "1" and not writer.is_tested:
        return [f"set -e {target}[1]"]
    first = arithmetic.calculated(writer, arithmetic.plus(count, arithmetic.ONE)).word
    shifted = writer.set_line(name, f"${target}[{first}..]") if is_array else f"set argv $argv[{first}..]"
    return chained([f"test (count ${target}) -ge {last}"], "&&", [shifted])


def _options(writer: Context, words: Words) -> Lines:
    if not words:
        raise Unsupported("a list of the shell's options")
    for word in words:
        if code.sketch(word).lower().replace("_", "") in _MEANING_OPTIONS:
            raise Unsupported(f"running under {code.sketch(word)}")
    return []


def _shopt(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments)
    if "s" in options or "u" in options:
        return _options(writer, words) if "s" in options else []
    if writer.audience and "q" not in options:
        raise Unsupported("a list of the shell's options")
    name = " ".join(map(code.sketch, words))
    return ["true" if name in _SHOPT_ON else conditions.option_test(writer, name.removesuffix("_shell"))]


def _set(writer: Context, words: Words) -> Lines:
    first = code.sketch(words[0]) if words else "-o"
    if first == "-A" and words[1:]:
        return assignments.to_computed(writer, words[1], writer.arguments(words[2:]))
    if re.fullmatch(r"[-+][a-zA-Z]+", first):
        return _options(writer, words[1:]) if first[1:] == "o" else []
    return [f"set argv {writer.arguments(words[first == '--' :])}".rstrip()]


def _hash(writer: Context, arguments: Words) -> Lines | None:
    options, words = split_options(arguments)
    if "d" in options:
        return [f"set -ga _ptrans_folders {' '.join(map(writer.string, words))}"]
    return [] if "r" in options else finding.found_by("hash", writer, words) if words and not options else None


def _is_at_least(writer: Context, words: Words) -> Lines:
    version = (code.Literal(writer.semantics.constants.get("ZSH_VERSION", "")),)
    return [f"_ptrans_is_at_least {' '.join(map(writer.string, (*words, version)[:2]))}"]


def _command(writer: Context, words: Words) -> Lines | None:
    options, rest = split_options(words)
    if options.keys() & {"v", "V"}:
        return finding.found_by("whence" if "v" in options else "type", writer, rest)
    name = code.literal(rest[0]) if rest else ":"
    if name in writer.builtins.names and name in COMMANDS:
        return COMMANDS[name](writer, rest[1:])
    return None


def _builtin(writer: Context, words: Words) -> Lines:
    name = code.literal(words[0]) if words else ":"
    lines = COMMANDS[name](writer, words[1:]) if name in COMMANDS else None
    return writer.call(words) if lines is None else lines


def _jobs(writer: Context, arguments: Words) -> Lines:
    options, named = split_options(arguments)
    if (
        named
        or options.keys() - set("prs" if writer.audience is Audience.READER else "lprs")
        or (writer.audience is Audience.READER and "p" not in options)
    ):
        writer.differs("`jobs`, called like this,")
    elif writer.semantics.has_whole_arrays and writer.in_subshell:
        message = "inside $(…), the old shell may leave the newest job out of the list, and fish does not"
        writer.lose(message, writer.span, Level.APPROXIMATED)
    if options.keys() & {"r", "s"}:
        return [f"_ptrans_jobs {'running' if 'r' in options else 'stopped'}"]
    return ["jobs -p" if "p" in options or writer.audience is not Audience.READER else "jobs"]


def _compgen(writer: Context, words: Words) -> Lines:
    if list(map(code.literal, words)) != ["-j"]:
        raise Unsupported("the builtin compgen")
    return ["jobs -c"]


def _cd(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments)
    folder = writer.arguments(words)
    if "P" in options and folder:
        folder = f"(path resolve -- {folder})"
    if not writer.in_subshell:
        return [f"cd {folder}".rstrip()]
    return [f"builtin cd -- {folder}" if folder else "builtin cd"]


def _dirs(writer: Context, words: Words) -> Lines:
    options = " ".join(map(code.sketch, words))
    if not re.fullmatch(r"(-[lpv]+ ?)*(\+0)?", options) or ("v" in options and writer.audience is Audience.READER):
        writer.differs("`dirs`, called like this,")
    folders = "$PWD" if "+0" in options else "$PWD $dirstack"
    folders = folders if "l" in options else f"(_ptrans_with_tilde {folders})"
    return [rf"printf '%s\n' {folders}" if re.search("[pv]", options) else f"echo {folders}"]


def _kill(writer: Context, words: Words) -> Lines | None:
    if not re.fullmatch(r"-l( [\d\0]+)?", " ".join(map(code.sketch, words))):
        if code.sketch(sum(words[:1], ())).lower() == "-l":
            writer.differs("`kill`, called like this,")
        return None
    if not (words[1:] or writer.semantics.has_whole_arrays):
        writer.differs("the table of signals")
    return [f"_ptrans_signal {writer.string(words[1])}" if words[1:] else "echo (_ptrans_signals)[2..]"]


def _umask(writer: Context, words: Words) -> Lines:
    shortens = writer.semantics.has_whole_arrays and not words
    return ["umask | string replace -r '^00' 0" if shortens else f"umask {writer.arguments(words)}".rstrip()]


def _zstyle(writer: Context, words: Words) -> Lines:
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


def _repeat(writer: Context, words: Words) -> Lines:
    count = arithmetic.whole_number(writer, words[0])
    return compound([f"for {writer.temporary()} in (seq {count})"], writer.call(words[1:]))


def _of_path(name: str) -> Written:
    """fish does the work of these programs without a process."""

    def write(writer: Context, arguments: Words) -> Lines | None:
        options, words = split_options(arguments)
        is_one = len(words) == 1 and (
            isinstance(words[0][0], code.Quoted)
            or (not writer.semantics.splits_variables and not isinstance(words[0][0], code.Output))
        )
        return [f"path {name} -- {writer.string(words[0])}"] if is_one and not options and len(words[0]) == 1 else None

    return write


COMMANDS: dict[str, Written] = {
    ":": _nothing,
    "true": _nothing,
    "false": lambda writer, words: ["false"],
    "[": _bracket,
    "test": conditions.as_command,
    "echo": printing.echo,
    "printf": printing.printf,
    "pwd": lambda writer, words: [f"pwd {writer.arguments(words)}".rstrip()],
    "tput": printing.terminal,
    "cd": _cd,
    "dirs": _dirs,
    "hash": _hash,
    "is-at-least": _is_at_least,
    "jobs": _jobs,
    "kill": _kill,
    "read": reading.read,
    "set": _set,
    "shift": _shift,
    "umask": _umask,
    "unset": declarations.unset,
    "command": _command,
    **{name: _leaving(name) for name in ("return", "exit")},
    **{name: _jumping(name) for name in ("break", "continue")},
    **{name: _of_path(name) for name in ("basename", "dirname")},
    **{name: partial(finding.found_by, name) for name in ("type", "which")},
    **dict.fromkeys(("builtin", "noglob", "nocorrect"), _builtin),
    "repeat": _repeat,
}
# These names are programs, or nothing, to a shell that has no such builtin.
OF_SOME_SHELLS: dict[str, Written] = {
    "print": printing.print_,
    "strftime": printing.strftime,
    "chdir": _cd,
    "compgen": _compgen,
    "functions": finding.function_exists,
    "shopt": _shopt,
    "zstyle": _zstyle,
    "unfunction": declarations.unfunction,
    **{name: partial(finding.found_by, name) for name in ("whence", "where")},
    **dict.fromkeys(("echoti", "echotc"), printing.terminal),
    **dict.fromkeys(("mapfile", "readarray"), reading.mapfile),
    **dict.fromkeys(("setopt", "emulate"), _options),
}
