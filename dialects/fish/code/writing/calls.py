"""Writes the call of a function, a builtin or a program."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import CONTROL
from dialects.fish.code.writing import evaluating, names
from dialects.fish.code.writing.commands import COMMANDS, OF_SOME_SHELLS
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.lines import chained
from dialects.fish.code.writing.traits import May
from dialects.fish.emitting.words import quote

# Where any other is missing, fish says so even if errors are hidden, and gives up the statement around a substitution.
_EVERYWHERE = frozenset(
    """awk basename cat cut date df dirname du echo env expr find git grep head hostname id kill ls od ps pwd readlink
    sed seq sleep sort stat stty tail tee tput tr tty uname uniq uptime wc who whoami xargs""".split()
)
_OFTEN_WRAPPED = ("df", "du", "free", "ps", "top")
_RELEASE_FILE = re.compile(r"/(etc|usr/lib)/(os|lsb)-release")


def written_call(writer: Context, words: Words) -> Lines:
    name, arguments = code.literal(words[0]), words[1:]
    if name is None:
        return _computed(writer, words)
    if writer.is_defined(name):
        return [f"{quote(names.function_name(name))} {writer.arguments(arguments)}".rstrip()]
    if name == "eval":
        return evaluating.evaluated(writer, arguments)
    known = COMMANDS.get(name) or (OF_SOME_SHELLS.get(name) if name in writer.builtins.names else None)
    if known and (lines := known(writer, arguments)) is not None:
        return lines
    if writer.builtins.is_harmless(name, arguments):
        return []
    if name in ("source", ".") and arguments and _RELEASE_FILE.fullmatch(code.sketch(arguments[0])):
        return [f"_ptrans_read_settings {writer.string(arguments[0])}"]
    if name in ("source", ".", "exec", "trap"):
        raise Unsupported(f"`{name}` at prompt time")
    if name in ("pushd", "popd", "ulimit", "wait", "disown"):
        writer.differs(f"`{name}`")
        return [f"{name} {writer.arguments(arguments)}".rstrip()]
    if name in writer.builtins.names and name not in ("command", "kill", "which"):
        raise Unsupported(f"the builtin {name}")
    return _program(writer, split_options(arguments)[1], True) if name == "command" else _program(writer, words, False)


def _program(writer: Context, words: Words, skips_functions: bool) -> Lines:
    name = code.literal(words[0])
    if name is None:
        return _computed(writer, words, "command ")
    head = "command " * (skips_functions or names.is_own_command(name) or name in _OFTEN_WRAPPED)
    is_guarded = writer.is_silenced or (writer.survey.config.whole and writer.in_subshell)
    if is_guarded and name not in _EVERYWHERE and not _is_looked_for(writer, name):
        head = "env " if head else "_ptrans_if_there "
    arguments = (_awk_program(word) if name.endswith("awk") else "" for word in words[1:])
    written = (text or writer.arguments((word,)) for text, word in zip(arguments, words[1:], strict=True))
    return [" ".join(filter(None, (head + quote(name), *written)))]


def _awk_program(word: code.Word) -> str:
    """It keeps its lines, since awk does not mind that they are indented anew."""
    text = code.literal(word) or ""
    if "\n" not in text.strip() or "\\\n" in text or CONTROL.search(re.sub(r"\s", "", text)):
        return ""
    return "'" + re.sub(r"'|\\(?=['\\]|\Z)", r"\\\g<0>", text) + "'"


def _is_looked_for(writer: Context, name: str) -> bool:
    """Whether the code around it asks if there is such a command."""
    for node in code.walk(writer.definition or writer.survey.config.load):
        if isinstance(node, code.Parameter) and node.name == "commands" and node.subscripts:
            asked: Words = (node.subscripts[0].start,)
        else:
            words = node.words if isinstance(node, code.Simple) else ()
            is_asking = re.match(r"(command -[vV]|type|which|whence|hash) ", " ".join(map(code.sketch, words)))
            asked = words if is_asking else ()
        if name in map(code.literal, asked):
            return True
    return False


def _computed(writer: Context, words: Words, head: str = "") -> Lines:
    """fish takes no substitution for a command, and complains about an empty one."""
    called = [function.name for function in writer.frames.called(code.Simple(words))]
    head = "env " if head and writer.is_silenced else head or "_ptrans_if_there " * writer.is_silenced
    first, rest = writer.arguments(words[:1]), writer.arguments(words[1:])
    is_renamed = any(names.function_name(each) != each for each in called)
    if not (is_renamed or "(" in first or May.BE_EMPTY in writer.traits.of(words[0])):
        return [f"{head}{first} {rest}".rstrip()]
    name = writer.hoist(f"{first} {rest}")
    if is_renamed:
        writer.before.append(f'functions -q "_ptrans_own_${name}[1]" && set {name}[1] _ptrans_own_${name}[1]')
    line = f"{head}${name}"
    return chained([f"not set -q {name}[1]"], "||", [line]) if code.sketch(words[0]) == "\0" else [line]
