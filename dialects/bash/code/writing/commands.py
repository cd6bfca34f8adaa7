"""Writes builtins for bash. Each function gives None for a call that can stay as it is."""

from __future__ import annotations

import re

from dialects.bash.code.writing import printing, variables
from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Builtin, Manner, Print, Read, Words
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import conditions
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Handler, Writer
from dialects.prompt.timeformat import for_any_library
from dialects.reporting.diagnostics import Level

MEANING_OPTIONS = ("shwordsplit", "ksharrays", "globsubst", "rcexpandparam", "kshglob", "rematchpcre")
_TERMCAP = {"UP": "\x1b[{}A", "DO": "\x1b[{}B", "RI": "\x1b[{}C", "LE": "\x1b[{}D", "up": "\x1b[A", "Co": "256\n"}
_TERMINFO_NAMES = {"cuu": "UP", "cud": "DO", "cuf": "RI", "cub": "LE"}


def written_builtin(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if isinstance(builtin.meaning, Print):
        return printing.written_print(writer, builtin, builtin.meaning)
    if isinstance(builtin.meaning, Read):
        return _read(writer, builtin.meaning)
    return _HANDLERS[builtin.text](writer, builtin, arguments) if builtin.text in _HANDLERS else None


def _read(writer: Writer, call: Read) -> Lines:
    if call.unknown:
        raise Unsupported(f"read -{call.unknown[0]}")
    valued = {"d": call.delimiter, "n": call.length, "t": call.timeout, "u": call.descriptor}
    options = [f"-{letter} {writer.string(value)}" for letter, value in valued.items() if value is not None]
    names = ["-a", writer.target(call.array)] if call.array else list(map(writer.target, call.names))
    if not (names or call.keeps_blanks):
        names = ["REPLY"]
    return [command_line("read -r" if call.is_raw else "read", *options, *names)]


def _setopt(writer: Writer, _: Builtin, arguments: Words) -> Lines:
    if not arguments:
        raise Unsupported("a list of options")
    for word in arguments:
        if code.sketch(word).lower().replace("_", "") in (*MEANING_OPTIONS, "sh", "ksh", "csh"):
            raise Unsupported(f"running under {code.sketch(word)}")
    return []


def function_exists(writer: Writer, names: Words) -> Lines:
    if names and all(writer.always_exists(code.sketch(name)) for name in names):
        return ["true"]
    return [f"declare -F -- {writer.arguments(names)}"]


def _whence(writer: Writer, _: Builtin, arguments: Words) -> Lines:
    options, names = split_options(arguments)
    if options.keys() - {"w", "p"} and (writer.audience or "m" in options):
        writer.differs("`whence`, called like this,")
    if "w" in options:
        return [f"_ptrans_whence {writer.arguments(names)}"]
    if names and "p" not in options and all(writer.always_exists(code.sketch(name)) for name in names):
        return [f"{writer.unaliased('echo')} {writer.arguments(names)}"]
    return [f"{'type -P' if 'p' in options else 'command -v'} -- {writer.arguments(names)}"]


def _describe(writer: Writer, builtin: Builtin, arguments: Words) -> Lines:
    """`type`, `which` and `where`."""
    if Manner.SAYS_NOT_FOUND not in builtin.manners and builtin.text == "type":
        return [f"type {writer.arguments(arguments)}"]
    options, names = split_options(arguments)
    is_known = all(writer.always_exists(code.sketch(word)) for word in names)
    if writer.audience is Audience.NOBODY or "w" in options or is_known:
        return _whence(writer, builtin, arguments)
    if options or builtin.text == "where":
        writer.differs(f"`{builtin.text}`, called like this,")
        return _whence(writer, builtin, arguments)
    return [f"_ptrans_describe {builtin.text} {writer.arguments(names)}"]


def _command(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    return _whence(writer, builtin, arguments[1:]) if arguments and code.literal(arguments[0]) == "-v" else None


def _set(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    first = code.literal(arguments[0]) if arguments[1:] else None
    if first != "-A":
        return _setopt(writer, builtin, arguments) if first in ("-o", "+o") else None
    if (name := code.literal(arguments[1])) is None:
        raise Unsupported("an array with a computed name")
    if variables.kind_of(writer, name) == "table":
        return [f"_ptrans_pairs {name} {writer.arguments(arguments[2:])}"]
    return [writer.assign(code.Assign(name, items=tuple(map(code.Item, arguments[2:]))))]


def _strftime(writer: Writer, _: Builtin, arguments: Words) -> Lines:
    options, words = split_options(arguments, "s")
    if "r" in options or not words:
        raise Unsupported("strftime -r")
    text = code.literal(words[0])
    if re.search(r"%-?([fKLN]|\d*\.)", code.sketch(words[0]).replace("%%", "")):
        writer.differs("a time format with zsh's own directives")
    given = words[0] if text is None else (code.Literal(for_any_library(text)),)
    format = writer.string((code.Literal("%("), *given, code.Literal(")T" if options else ")T\\n")))
    target = f"-v {writer.string(options['s'])}" if "s" in options else ""
    return [command_line(writer.unaliased("printf"), target, format, writer.string(words[1]) if words[1:] else "-1")]


def _terminal(writer: Writer, _: Builtin, arguments: Words) -> Lines:
    name, *numbers = (code.literal(word) or "\0" for word in arguments or ((),))
    sequence = terminfo.tput([name, *numbers]) or _TERMCAP.get(_TERMINFO_NAMES.get(name, name), "")
    if sequence and "\0" not in numbers:
        return [f"{writer.unaliased('printf')} %s {quote(unescape(sequence.format(*numbers, 1)))}"]
    return [f"\\tput {writer.arguments(arguments)}"]


def _hash(writer: Writer, _: Builtin, arguments: Words) -> Lines | None:
    options, folders = split_options(arguments)
    if "d" not in options:
        return None
    writer.features.add("named-folders")
    writer.preamble["_ptrans_folders=()"] = None
    return [f"_ptrans_folders+=({' '.join(map(writer.string, folders))})"]


def _zstyle(writer: Writer, _: Builtin, arguments: Words) -> Lines:
    if not arguments or code.sketch(arguments[0]) in ("-e", "-g", "-L", "-m", "-a", "-b"):
        raise Unsupported("this form of zstyle")
    return [f"_ptrans_zstyle {writer.arguments(arguments)}"]


def _with_number(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if Manner.CALCULATES not in builtin.manners or len(arguments) != 1:
        return None
    if re.fullmatch(r"\d+|\0", code.sketch(arguments[0])):
        return None
    return [f"{builtin.text} $(({writer.arithmetic(arguments[0])}))"]


def _shift(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    """The last argument may be an array, which is then shifted."""
    name = code.literal(arguments[-1]) if arguments else None
    if not name or variables.kind_of(writer, name) != "array":
        return _with_number(writer, builtin, arguments)
    count = writer.arithmetic(arguments[0]) if arguments[1:] else "1"
    return [f'{writer.variable(name)}=("${{{writer.variable(name)}[@]:({count})}}")']


def _jobs(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if Manner.LISTS_IN_SUBSHELL not in builtin.manners:
        if not (writer.output_depth or writer.scope in writer.survey.in_outputs):
            return None
        message = "inside $(…), zsh 5.9 may leave the newest job out of the list, and bash does not"
        writer.report.add("untranslatable-code", Level.APPROXIMATED, message, writer.span)
    return [command_line(writer.unaliased("jobs"), writer.arguments(arguments))]


def _kill(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if not re.fullmatch(r"-l( [\d\0]+)?", " ".join(map(code.sketch, arguments))):
        return None
    if Manner.OLDER_SIGNAL_NAMES not in builtin.manners:
        return [f"kill {writer.arguments(arguments)}"]
    names = variables.signals(writer).name
    if arguments[1:]:
        return [f"_ptrans_signal {writer.string(arguments[1])}"]
    return [f'{writer.unaliased("echo")} "${{{names}[@]:1:31}}"']


def _umask(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if arguments:
        return None
    return [
        f"{writer.unaliased('printf')} '0%02o\\n' \"$(umask)\"" if Manner.SHORT_MASK in builtin.manners else "umask"
    ]


def _change_folder(writer: Writer, builtin: Builtin, arguments: Words) -> Lines:
    """With -q, the folder is changed without a word."""
    name = "cd" if builtin.text == "chdir" else builtin.text
    if not arguments or code.literal(arguments[0]) != "-q":
        return [writer.as_it_is(name, arguments, is_builtin=True)]
    with writer.changed(audience=Audience.NOBODY):
        line = writer.as_it_is(name, arguments[1:], is_builtin=True)
    return [line if name == "cd" else f"{line} >/dev/null"]


def _test(writer: Writer, builtin: Builtin, arguments: Words) -> Lines | None:
    if any(
        isinstance(part, code.Parameter) and "+" in part.prefix for word in arguments for part in code.flattened(word)
    ):
        return writer.test(conditions.of_command(writer, builtin.text, arguments))
    return None


_HANDLERS: dict[str, Handler] = {
    "command": _command,
    "hash": _hash,
    "jobs": _jobs,
    "kill": _kill,
    "printf": printing.written_printf,
    "return": _with_number,
    "set": _set,
    "shift": _shift,
    "strftime": _strftime,
    "umask": _umask,
    "whence": _whence,
    "zstyle": _zstyle,
    "functions": lambda writer, _, words: function_exists(writer, split_options(words)[1]),
    "is-at-least": lambda writer, _, words: [f"_ptrans_is_at_least {writer.arguments(words)}"],
    "unfunction": lambda writer, _, words: [f"unset -f {writer.arguments(words)}"],
    **dict.fromkeys(("[", "test"), _test),
    **dict.fromkeys(("builtin", "noglob"), lambda writer, _, words: writer.call(words) if words else []),
    **dict.fromkeys(("cd", "chdir", "pushd", "popd"), _change_folder),
    **dict.fromkeys(("echoti", "echotc"), _terminal),
    **dict.fromkeys(("setopt", "emulate"), _setopt),
    **dict.fromkeys(("which", "where", "type"), _describe),
}
