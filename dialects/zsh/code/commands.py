"""bash's builtins, written for zsh."""

from __future__ import annotations

import re
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.code.writing.writer import Writer
from dialects.reporting.diagnostics import Level

Words = tuple[code.Word, ...]
# Programs to bash, which a builtin of zsh's would hide.
_HIDDEN_PROGRAMS = ("log", "print", "r", "which")
_MAY_BE_MISREAD = re.compile(r"\0|\\[uUx](?![0-9a-fA-F])")
_SHOPT_ON = ("promptvars", "extglob", "checkwinsize", "expand_aliases", "interactive_comments")
_SHOPT_OFF = ("dotglob", "failglob", "nocaseglob", "nocasematch", "nullglob", "posix", "restricted_shell", "xpg_echo")
_SHOPT_AS_SETOPT = {"nullglob": "null_glob", "dotglob": "glob_dots"}


def _name(writer: Writer, word: code.Word) -> str:
    name = code.literal(word)
    return writer.variable(name) if name and name.isidentifier() else writer.argument(word)


def _echo(writer: Writer, arguments: Words) -> Lines | None:
    texts = [code.literal(word) for word in arguments]
    first = next((index for index, text in enumerate(texts) if not re.fullmatch("-[neE]+", text or "")), 0)
    if texts[first : first + 1] == ["-"]:  # to zsh, it ends the options
        flags = ((code.Literal("-E"),), *arguments[: first + 1])
        return [f"{writer.own('echo')} {writer.arguments((*flags, *arguments[first:]))}"]
    decodes = any(re.fullmatch("-[nE]*e[neE]*", code.sketch(word)) for word in arguments[:2])
    if decodes and any(_MAY_BE_MISREAD.search(code.sketch(word)) for word in arguments):
        return [f"_ptrans_echo {writer.arguments(arguments)}"]
    if decodes or writer.under_options or not any(re.search(r"[\0\\]", code.sketch(word)) for word in arguments):
        return None
    return [f"{writer.own('echo')} -E {writer.arguments(arguments)}"]


def _printf(writer: Writer, arguments: Words) -> Lines:
    options, words = split_options(arguments, "v")
    format = code.sketch(words[0]) if words else ""
    head = (
        "_ptrans_printf"
        if not writer.survey.semantics.has_whole_arrays
        and (_MAY_BE_MISREAD.search(format) or re.search(r"%b|%\(|%-?[\d.*]+s", format))
        else writer.own("printf")
    )
    target = f" -v {_name(writer, options['v'])}" if "v" in options else ""
    return [f"{head}{target}{' --' * format.startswith(('-', chr(0)))} {writer.arguments(words)}"]


def _read(writer: Writer, arguments: Words) -> Lines:
    options, names = split_options(arguments, "adnNptu")
    if unknown := set(options) - set("radnNtus"):
        raise Unsupported(f"read -{unknown.pop()}")
    flags = [f"-{letter}" for letter in "rs" if letter in options]
    flags += [f"-{letter} {writer.string(options[letter])}" for letter in "dtu" if letter in options]
    flags += [f"-u 0 -k {writer.string(options[letter])}" for letter in "nN" if letter in options]
    if "a" in options:
        return [" ".join(["_ptrans_read_array", _name(writer, options["a"]), *flags])]
    return [" ".join(["read", *flags, *(_name(writer, name) for name in names)])]


def _mapfile(writer: Writer, arguments: Words) -> Lines:
    options, names = split_options(arguments, "dnOsu")
    if set(options) != {"t"}:
        raise Unsupported("mapfile with other options than -t")
    return [f"_ptrans_mapfile {_name(writer, names[0]) if names else 'MAPFILE'}"]


def _unset(writer: Writer, arguments: Words) -> Lines | None:
    options, names = split_options(arguments)
    if "f" in options:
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
    return [" ".join(["unset", *(_name(writer, name) for name in names)])]


def _type(writer: Writer, arguments: Words) -> Lines:
    options, names = split_options(arguments)
    if names and all(writer.always_exists(code.sketch(name)) for name in names):
        return ["echo function" if "t" in options else f"echo {writer.arguments(names)} is a function"]
    if "t" in options:
        return [f"_ptrans_type {writer.arguments(names)}"]
    if writer.audience and options.keys() - {"p", "P"}:
        writer.differs("`type`, called like this,")
    elif writer.audience and not options:
        return [f"_ptrans_describe {writer.arguments(names)}"]
    return [f"whence {'-p ' * ('p' in options or 'P' in options)}-- {writer.arguments(names)}"]


def _command(writer: Writer, arguments: Words) -> Lines | None:
    """zsh's `command` looks only for programs."""
    first = code.literal(arguments[0]) if arguments else None
    if first == "-v" and arguments[1:] and writer.always_exists(code.sketch(arguments[1])):
        return [f"echo {writer.arguments(arguments[1:])}"]
    return _builtin(writer, arguments) if first in writer.builtins.names else None


def _builtin(writer: Writer, arguments: Words) -> Lines | None:
    name = code.literal(arguments[0]) if arguments else None
    if (lines := writer.builtin(name or "", arguments[1:])) is not None:
        return lines
    if writer.builtins.is_harmless(name or "", arguments[1:]):
        return []
    writer.vouch_for(name or "", arguments[1:])
    return [f"builtin {writer.arguments(arguments)}"]


def takes_as_off(writer: Writer, option: str) -> None:
    if option != "posix":
        writer.lose(f"zsh has no such option as {option}, so it is taken to be off", writer.span, Level.APPROXIMATED)


def _shopt(writer: Writer, arguments: Words) -> Lines:
    options, words = split_options(arguments)
    names = list(map(code.sketch, words))
    if "s" not in options and "u" not in options:
        if writer.audience and "q" not in options:
            raise Unsupported("a list of bash's options")
        if names == ["login_shell"]:
            return ["[[ -o login ]]"]
        for name in sorted(set(names) - {*_SHOPT_ON, *_SHOPT_OFF}):
            takes_as_off(writer, name)
        return ["true" if all(name in _SHOPT_ON for name in names) else "false"]
    if "s" in options and "nocasematch" in names:
        raise Unsupported("shopt -s nocasematch")
    writer.needs_options |= any(name in _SHOPT_AS_SETOPT for name in names)
    known = [_SHOPT_AS_SETOPT[name] for name in names if name in _SHOPT_AS_SETOPT]
    return [f"{'setopt' if 's' in options else 'unsetopt'} {' '.join(known)}"] if known else []


def _set(writer: Writer, arguments: Words) -> Lines | None:
    first = code.sketch(arguments[0]) if arguments else ""
    if first in ("-o", "+o") and not arguments[1:]:
        raise Unsupported("a list of bash's options")
    if not re.fullmatch(r"[-+][a-zA-Z]+", first):
        return None
    writer.needs_options |= "f" in first or "noglob" in map(code.sketch, arguments)
    return [f"set {first[0]}o noglob"] if "f" in first or "noglob" in map(code.sketch, arguments) else []


def _dirs(writer: Writer, arguments: Words) -> Lines | None:
    shown = {"+0": 'print -rD -- "$PWD"', "-l +0": 'print -r -- "$PWD"'}.get(" ".join(map(code.sketch, arguments)))
    return [shown] if shown else None


def _kill(writer: Writer, arguments: Words) -> Lines | None:
    is_naming = re.fullmatch(r"-l [\d\0]+", " ".join(map(code.sketch, arguments)))
    return [f"_ptrans_signal {writer.string(arguments[1])}"] if is_naming else None


def _umask(writer: Writer, arguments: Words) -> Lines | None:
    return None if arguments else [f"{writer.own('printf')} '%04d\\n' $(( 10#$(umask) ))"]


def _program(name: str) -> Callable[[Writer, Words], Lines]:
    return lambda writer, arguments: [f"command {name} {writer.arguments(arguments)}".rstrip()]


def _compgen(writer: Writer, arguments: Words) -> Lines:
    if list(map(code.literal, arguments)) != ["-j"]:
        raise Unsupported("the builtin compgen")
    writer.features.add("jobs")
    writer.needs_options = True
    return ["_ptrans_jobs -c"]


def _jobs(writer: Writer, arguments: Words) -> Lines:
    options, named = split_options(arguments)
    if named or options.keys() - set("prs" if writer.audience is Audience.READER else "lprs"):
        writer.differs("`jobs`, called like this,")
    writer.features.add("jobs")
    writer.needs_options = True
    return [f"_ptrans_jobs {writer.arguments(arguments)}".rstrip()]


def _history(writer: Writer, arguments: Words) -> Lines | None:
    if arguments and code.sketch(arguments[0]).startswith("-"):
        return None
    return [f"fc -l -{writer.string(arguments[0])}" if arguments else "fc -l 1"]


COMMANDS: dict[str, Callable[[Writer, Words], Lines | None]] = {
    "echo": _echo,
    "printf": _printf,
    "read": _read,
    "unset": _unset,
    "type": _type,
    "command": _command,
    "builtin": _builtin,
    "shopt": _shopt,
    "set": _set,
    "dirs": _dirs,
    "jobs": _jobs,
    "compgen": _compgen,
    "history": _history,
    "kill": _kill,
    "umask": _umask,
    "eval": lambda writer, words: writer.eval_template(words),
    **dict.fromkeys(("mapfile", "readarray"), _mapfile),
    **{name: _program(name) for name in _HIDDEN_PROGRAMS},
}
