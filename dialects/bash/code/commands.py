"""zsh's builtins, written for bash."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from dialects.bash.code import expansions, fields, variables
from dialects.bash.code.values import Value, named
from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Writer
from dialects.prompt.timeformat import for_any_library
from dialects.reporting.diagnostics import Level

Words = tuple[code.Word, ...]
MEANING_OPTIONS = ("shwordsplit", "ksharrays", "globsubst", "rcexpandparam", "kshglob", "rematchpcre")
_TERMCAP = {"UP": "\x1b[{}A", "DO": "\x1b[{}B", "RI": "\x1b[{}C", "LE": "\x1b[{}D", "up": "\x1b[A", "Co": "256\n"}
_TERMINFO_NAMES = {"cuu": "UP", "cud": "DO", "cuf": "RI", "cub": "LE"}


def _spaced(writer: Writer, words: Words, separator: str = "") -> str:
    """One word for all of `words`, with spaces or the word `separator` between them."""
    if separator:
        return f'"${{{writer.hoist_call("_ptrans_join", separator, writer.arguments(words))}}}"'
    if (
        len(words) > 1
        and not any(map(partial(fields.is_several, writer), words))
        and all(isinstance(part, (code.Literal, code.Quoted, PromptText)) for word in words for part in word)
    ):
        return writer.string(tuple(part for word in words for part in (code.Literal(" "), *word))[1:])
    if len(words) > 1 or any(map(partial(fields.is_several, writer), words)):
        return f'"${{{writer.hoist(f"({writer.arguments(words)})")}[*]}}"'
    return writer.string(words[0], quoted=False) if words else "''"


def _echo(writer: Writer, arguments: Words) -> Lines:
    flags = ""
    while arguments and re.fullmatch("-[neE]+", text := code.sketch(arguments[0])):
        flags, arguments = flags + text, arguments[1:]
    arguments = arguments[1:] if arguments and code.literal(arguments[0]) == "-" else arguments
    plain = all("\\" not in (code.literal(word) or "\\") for word in arguments)
    letters = "n" * ("n" in flags) + "e" * ("E" not in flags and not plain)
    lone = len(arguments) == 1 and not fields.is_several(writer, arguments[0])
    words = _spaced(writer, arguments) if lone else writer.arguments(arguments)
    if "e" in letters and any(re.search(r"\0|\\[uUxE]", code.sketch(word)) for word in arguments):
        return [f"_ptrans_echo {'-n ' * ('n' in letters)}{words}"]
    return [" ".join(filter(None, (writer.own("echo"), letters and f"-{letters}", words)))]


def _print(writer: Writer, arguments: Words) -> Lines:
    options, words = split_options(arguments, "fuv")
    if unknown := set(options) - set("nrRPlfuvDb"):
        raise Unsupported(f"print -{unknown.pop()}")
    head = writer.own("printf") + (f" -v {writer.string(options['v'])}" if "v" in options else "")
    tail = f" >&{writer.string(options['u'])}" if "u" in options else ""
    if "D" in options:
        words = tuple(code.reference(writer.hoist_call("_ptrans_with_tilde", writer.string(word))) for word in words)
    if "f" in options:
        return [f"{head} -- {writer.arguments((options['f'], *words))}{tail}"]
    raw = "r" in options or "R" in options or all("\\" not in (code.literal(word) or "\\") for word in words)
    text = Value(_spaced(writer, words, "$'\\n'" if "l" in options else ""))
    if not raw:
        text = named(writer.hoist_call("_ptrans_unescape", text.text, "print"))
    elif "P" in options:
        text = named(writer.hoist(text.text))
    if "P" in options:
        text = expansions.with_escapes_read(writer, expansions.substituted(writer, text))
    format = "%s" if "n" in options or "v" in options else "'%s\\n'"
    word = text.text if raw and "P" not in options else f'"{text.text}"'
    return [f"{head} {format} {word}{tail}"]


def _printf(writer: Writer, arguments: Words) -> Lines | None:
    """zsh measures a field in characters, and bash in bytes."""
    options, words = split_options(arguments, "v")
    measures = words and re.search(r"%-?[\d.*\0]+s", code.sketch(words[0]))
    if options or not measures or all(code.sketch(word, hole="é").isascii() for word in words[-1:]):
        return None
    return [f"_ptrans_printf {writer.arguments(words)}"]


def _setopt(writer: Writer, arguments: Words) -> Lines:
    if not arguments:
        raise Unsupported("a list of zsh's options")
    for word in arguments:
        if (name := code.sketch(word).lower().replace("_", "")) in MEANING_OPTIONS or name in ("sh", "ksh", "csh"):
            raise Unsupported(f"running under {code.sketch(word)}")
    return []


def function_exists(writer: Writer, arguments: Words) -> Lines:
    names = split_options(arguments)[1]
    if names and all(writer.always_exists(code.sketch(name)) for name in names):
        return ["true"]
    return [f"declare -F -- {writer.arguments(names)}"]


def _whence(writer: Writer, arguments: Words) -> Lines:
    options, names = split_options(arguments)
    if options.keys() - {"w", "p"} and (writer.audience or "m" in options):
        writer.differs("`whence`, called like this,")
    if "w" in options:
        return [f"_ptrans_whence {writer.arguments(names)}"]
    if names and "p" not in options and all(writer.always_exists(code.sketch(name)) for name in names):
        return [f"{writer.own('echo')} {writer.arguments(names)}"]
    return [f"{'type -P' if 'p' in options else 'command -v'} -- {writer.arguments(names)}"]


def _describing(name: str) -> Callable[[Writer, Words], Lines]:
    """`type` and `which` say what a command is, and say it on standard output if there is none."""

    def write(writer: Writer, arguments: Words) -> Lines:
        options, names = split_options(arguments)
        is_known = all(writer.always_exists(code.sketch(word)) for word in names)
        if writer.audience is Audience.NOBODY or "w" in options or is_known:
            return _whence(writer, arguments)
        if options or name == "where":
            writer.differs(f"`{name}`, called like this,")
            return _whence(writer, arguments)
        return [f"_ptrans_describe {name} {writer.arguments(names)}"]

    return write


def _command(writer: Writer, arguments: Words) -> Lines | None:
    return _whence(writer, arguments[1:]) if arguments and code.literal(arguments[0]) == "-v" else None


def _read(writer: Writer, arguments: Words) -> Lines:
    options, names = split_options(arguments, "dut")
    names = names or ((code.Literal("reply"),),) * ("A" in options)
    if unknown := set(options) - set("rAdut"):
        raise Unsupported(f"read -{unknown.pop()}")
    flags = [
        f"-{letter} {writer.string(value)}" if letter in "dut" else f"-{letter.lower()}"
        for letter, value in options.items()
    ]
    return [" ".join(["read", *sorted(flags, key="-a".__eq__), *map(writer.string, names)])]


def _set(writer: Writer, arguments: Words) -> Lines | None:
    if len(arguments) > 1 and code.literal(arguments[0]) == "-A":
        name = code.sketch(arguments[1])
        if variables.kind_of(writer, name) == "table":
            return [f"_ptrans_pairs {name} {writer.arguments(arguments[2:])}"]
        return [writer.assign(code.Assign(name, items=tuple(map(code.Item, arguments[2:]))))]
    return _setopt(writer, arguments) if arguments[1:] and code.literal(arguments[0]) in ("-o", "+o") else None


def _strftime(writer: Writer, arguments: Words) -> Lines:
    options, words = split_options(arguments, "s")
    if "r" in options or not words:
        raise Unsupported("strftime -r")
    text = code.literal(words[0])
    if re.search(r"%-?([fKLN]|\d*\.)", code.sketch(words[0]).replace("%%", "")):
        writer.differs("a time format with zsh's own directives")
    given = words[0] if text is None else (code.Literal(for_any_library(text)),)
    format = writer.string((code.Literal("%("), *given, code.Literal(")T" + "\\n" * (not options))))
    target = f" -v {writer.string(options['s'])}" if "s" in options else ""
    return [f"{writer.own('printf')}{target} {format} {writer.string(words[1]) if words[1:] else -1}"]


def _terminal(writer: Writer, arguments: Words) -> Lines:
    name, *numbers = (code.literal(word) or "\0" for word in arguments or ((),))
    sequence = terminfo.tput([name, *numbers]) or _TERMCAP.get(_TERMINFO_NAMES.get(name, name), "")
    if sequence and "\0" not in numbers:
        return [f"{writer.own('printf')} %s {quote(unescape(sequence.format(*numbers, 1)))}"]
    return [f"\\tput {writer.arguments(arguments)}"]


def _hash(writer: Writer, arguments: Words) -> Lines | None:
    options, folders = split_options(arguments)
    if "d" not in options:
        return None
    writer.features.add("named-folders")
    writer.preamble["_ptrans_folders=()"] = None
    return [f"_ptrans_folders+=({' '.join(map(writer.string, folders))})"]


def _repeat(writer: Writer, arguments: Words) -> Lines:
    count = writer.hoist(f"$(({writer.arithmetic(arguments[0])}))")
    return [f"while (( {count}-- > 0 )); do", *["  " + line for line in writer.call(arguments[1:])], "done"]


def _zstyle(writer: Writer, arguments: Words) -> Lines:
    if not arguments or code.sketch(arguments[0]) in ("-e", "-g", "-L", "-m", "-a", "-b"):
        raise Unsupported("this form of zstyle")
    return [f"_ptrans_zstyle {writer.arguments(arguments)}"]


def _with_number(name: str) -> Callable[[Writer, Words], Lines | None]:
    """zsh reads the argument as arithmetic."""

    def write(writer: Writer, arguments: Words) -> Lines | None:
        if len(arguments) != 1 or re.fullmatch(r"\d+|\0", code.sketch(arguments[0])):
            return None
        return [f"{name} $(({writer.arithmetic(arguments[0])}))"]

    return write


def _shift(writer: Writer, arguments: Words) -> Lines | None:
    """zsh shifts arrays too."""
    name = code.literal(arguments[-1]) if arguments else None
    if not name or variables.kind_of(writer, name) != "array":
        return _with_number("shift")(writer, arguments)
    count = writer.arithmetic(arguments[0]) if arguments[1:] else "1"
    return [f'{writer.variable(name)}=("${{{writer.variable(name)}[@]:({count})}}")']


def _jobs(writer: Writer, arguments: Words) -> Lines | None:
    if not (writer.output_depth or writer.scope in writer.survey.in_outputs):
        return None
    message = "inside $(…), zsh 5.9 may leave the newest job out of the list, and bash does not"
    writer.report.add("untranslatable-code", Level.APPROXIMATED, message, writer.span)
    return [f"{writer.own('jobs')} {writer.arguments(arguments)}".rstrip()]


def _kill(writer: Writer, arguments: Words) -> Lines | None:
    if not re.fullmatch(r"-l( [\d\0]+)?", " ".join(map(code.sketch, arguments))):
        return None
    names = variables.signals(writer).name
    if arguments[1:]:
        return [f"_ptrans_signal {writer.string(arguments[1])}"]
    return [f'{writer.own("echo")} "${{{names}[@]:1:31}}"']


def _unset(writer: Writer, arguments: Words) -> Lines | None:
    names = [code.literal(word) or "" for word in arguments]
    if not all(map(str.isidentifier, names)):
        return None
    return [" ".join(["unset", *map(writer.variable, names)])]


def _umask(writer: Writer, arguments: Words) -> Lines | None:
    return None if arguments else [f"{writer.own('printf')} '0%02o\\n' \"$(umask)\""]


def _moving(name: str) -> Callable[[Writer, Words], Lines | None]:
    """With -q, zsh changes the folder without a word and without its hooks."""

    def write(writer: Writer, arguments: Words) -> Lines | None:
        if not arguments or code.literal(arguments[0]) != "-q":
            return [f"cd {writer.arguments(arguments)}".rstrip()] if name == "chdir" else None
        with writer.heard_by(Audience.NOBODY):
            *before, last = writer.call(((code.Literal(name),), *arguments[1:]))
        return [*before, last + " >/dev/null" * (name in ("pushd", "popd"))]

    return write


def _plainly(writer: Writer, arguments: Words) -> Lines:
    return writer.call(arguments) if arguments else []


COMMANDS: dict[str, Callable[[Writer, Words], Lines | None]] = {
    "echo": _echo,
    "print": _print,
    "printf": _printf,
    "read": _read,
    "set": _set,
    "strftime": _strftime,
    "hash": _hash,
    "jobs": _jobs,
    "kill": _kill,
    "umask": _umask,
    "unset": _unset,
    "whence": _whence,
    "repeat": _repeat,
    "zstyle": _zstyle,
    "command": _command,
    "functions": function_exists,
    "is-at-least": lambda writer, words: [f"_ptrans_is_at_least {writer.arguments(words)}"],
    "return": _with_number("return"),
    "shift": _shift,
    "eval": lambda writer, words: writer.eval_template(words),
    "unfunction": lambda writer, words: [f"unset -f {writer.arguments(words)}"],
    **{name: _describing(name) for name in ("which", "where", "type")},
    **{name: _moving(name) for name in ("cd", "chdir", "pushd", "popd")},
    **dict.fromkeys(("setopt", "emulate"), _setopt),
    **dict.fromkeys(("echoti", "echotc"), _terminal),
    **dict.fromkeys(("builtin", "noglob", "nocorrect"), _plainly),
}
