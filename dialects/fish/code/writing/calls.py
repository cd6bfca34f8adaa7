"""Writes the call of a function, a builtin or a program."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Manner
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.base import reads_release_file
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import CONTROL
from dialects.fish.code.writing import eval_command, names, separators
from dialects.fish.code.writing.commands import COMMANDS, OF_SOME_SHELLS
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import branched, chained, command
from dialects.fish.code.writing.traits import May
from dialects.fish.emitting.words import quote

# Where any other is missing, fish says so even if errors are hidden, and gives up the statement around a substitution.
_EVERYWHERE = frozenset(
    """awk basename cat cut date df dirname du echo env expr find git grep head hostname id kill ls od ps pwd readlink
    sed seq sleep sort stat stty tail tee tput tr tty uname uniq uptime wc who whoami xargs""".split()
)
_OFTEN_WRAPPED = ("df", "du", "free", "ps", "top")
_DECLARING = ("declare", "export", "let", "local", "readonly", "typeset")


def written_call(writer: Context, words: code.Words) -> Lines:
    if code.literal(words[0]) is None:
        return _computed(writer, words)
    call = Call.of(words)
    if writer.is_defined(call.name):
        for function in writer.frames.functions.get(call.name, ()):
            separators.follow_call(writer, function)
        return [command(quote(names.function_name(call.name)), writer.arguments(call.words))]
    if call.name == "eval":
        return eval_command.evaluated(writer, call.words)
    known = COMMANDS.get(call.name) or (OF_SOME_SHELLS.get(call.name) if call.is_builtin else None)
    if known and (lines := known(writer, call)) is not None:
        return lines
    if call.name == "command":
        return _program(writer, split_options(call.words)[1], skips_functions=True)
    if call.is_builtin and call.name not in ("kill", "which"):
        return _other_builtin(writer, call)
    return _program(writer, words, skips_functions=False)


def _other_builtin(writer: Context, call: Call) -> Lines:
    if Manner.HARMLESS in call.manners:
        return []
    if reads_release_file(call):
        return [f"_ptrans_read_settings {writer.string(call.words[0])}"]
    if call.name not in ("pushd", "popd", "ulimit", "wait", "disown"):
        raise Unsupported(f"the builtin {call.name}")
    writer.differs(f"`{call.name}`")
    return [command(call.name, writer.arguments(call.words))]


def _program(writer: Context, words: code.Words, skips_functions: bool) -> Lines:
    name = code.literal(words[0])
    if name is None:
        return _computed(writer, words, skips_functions=True)
    if name in ("source", ".", "eval", "exec"):  # fish must not run text that was written for another shell
        raise Unsupported(f"`{name}` at prompt time")
    skips_functions |= names.is_own_command(name) or name in _OFTEN_WRAPPED
    is_guarded = writer.is_silenced or (writer.survey.config.whole and writer.in_subshell)
    head = _head(skips_functions, is_guarded and name not in _EVERYWHERE and not _is_looked_for(writer, name))
    arguments = ((name.endswith("awk") and _awk_program(word)) or writer.arguments((word,)) for word in words[1:])
    return [command(head, quote(name), *arguments)]


def _head(skips_functions: bool, may_be_missing: bool) -> str:
    if may_be_missing:
        return "env" if skips_functions else "_ptrans_if_there"
    return "command" if skips_functions else ""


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
            asked: code.Words = (node.subscripts[0].start,)
        else:
            words = node.words if isinstance(node, code.Simple) else ()
            is_asking = re.match(r"(command -[vV]|type|which|whence|hash) ", " ".join(map(code.sketch, words)))
            asked = words if is_asking else ()
        if name in map(code.literal, asked):
            return True
    return False


def _computed(writer: Context, words: code.Words, skips_functions: bool = False) -> Lines:
    """fish takes no substitution for a command, and complains about an empty one."""
    called = [function.name for function in writer.frames.called(code.Simple(words))]
    _check_computed(writer, words[0])
    is_output = writer.is_tested and any(isinstance(part, code.Output) for part in words[0])
    with writer.changed(kept_status=writer.hoist("0") if is_output else writer.kept_status):
        first, rest, kept = writer.arguments(words[:1]), writer.arguments(words[1:]), writer.kept_status
    head = _head(skips_functions, writer.is_silenced)
    is_renamed = any(names.function_name(each) != each for each in called)
    if not (is_renamed or "(" in first or May.BE_EMPTY in writer.traits.of(words[0])):
        return [command(head, first, rest)]
    name = writer.hoist(command(first, rest))
    if is_renamed:
        writer.before.append(f'functions -q "_ptrans_own_${name}[1]" && set {name}[1] _ptrans_own_${name}[1]')
    line = command(head, f"${name}")
    if is_output:  # without a command, the status is that of the substitution
        return branched([f"if set -q {name}[1]"], [line], [f"_ptrans_return ${kept}"])
    return chained([f"not set -q {name}[1]"], "||", [line]) if code.sketch(words[0]) == "\0" else [line]


def _check_computed(writer: Context, word: code.Word) -> None:
    """A builtin is only translated where its name is written out."""
    for part in code.flattened(word):
        for text in writer.traits.fixed_texts(part.name) if isinstance(part, code.Parameter) else ():
            name = text.partition(" ")[0]
            is_builtin = name in (*COMMANDS, *OF_SOME_SHELLS, *_DECLARING) or name in names.BUILTINS
            if is_builtin and name not in ("true", "false", ":") and len(word) == 1 and not writer.is_defined(name):
                writer.differs(f"`{name}`, called by a computed name,")
