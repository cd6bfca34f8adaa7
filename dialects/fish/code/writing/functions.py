"""Writes functions and subshells, each with its own variables."""

from __future__ import annotations

import re
from itertools import count

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import names
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.frames import Frame
from dialects.fish.code.writing.lines import after, command, compound, function, joined, single
from dialects.fish.emitting.words import quote

_SEES_CALLER = "--no-scope-shadowing"
# With how many arguments, besides options, each reads standard input.
_FILTERS = {**dict.fromkeys("cat cut head sort tail wc".split(), 0), "awk": 1, "grep": 1, "sed": 1, "tr": 2}


def _in_frame(writer: Context, frame: Frame, statements: code.Block, is_block: bool) -> Lines:
    """With `is_block`, they do not have a function's scope to themselves."""
    state = {"frame": frame, "depth": 0, "loops": (), "status": "status", "kept_status": "", "hides_fraction": False}
    splitting = {
        "separators": writer.separators,
        "doubts_separators": writer.doubts_separators,
        "prints_arguments": False,
    }
    with writer.changed(**state, **splitting, declared_first={} if is_block else None):
        lines = writer.block(statements, may_be_empty=True)
        return after([command("set -l", *each) for each in (writer.declared_first or {}).items()], lines)


def written_function(writer: Context, definition: code.Function) -> Lines:
    frame, body = writer.frames.by_node.get(id(definition), writer.frame), definition.body.statements
    is_block = not (definition.name or "return" in frame.commands)
    sees_caller = not definition.name or writer.frames.looks_outside(frame, definition)
    state = {"scope": id(definition), "definition": definition, "is_silenced": frame.is_silenced}
    with writer.changed(**state, audience=Audience.READER, output_depth=writer.output_depth if is_block else 0):
        lines = _declared_late(_in_frame(writer, frame, body, sees_caller), frame.shared())
    if is_block:
        if any("argv" in line for line in lines):
            lines = [command("set -l argv", writer.arguments(definition.arguments)), *lines]
        return compound(["begin"], lines)
    arguments, lines = _named_arguments(lines)
    name = quote(names.function_name(definition.name)) if definition.name else writer.temporary()
    defined = function(name, lines, command(_SEES_CALLER if sees_caller else "", *arguments))
    return defined if definition.name else [*defined, command(name, writer.arguments(definition.arguments))]


def _declared_late(lines: Lines, shared: set[str]) -> Lines:
    """A local is declared where it is first set, if that is outside any block and nothing reads it sooner."""
    lines = list(lines)
    for index in reversed(range(len(lines))):
        if not (found := re.fullmatch(r"set -l (\w+)( '')?", lines[index])) or found[1] in shared:
            continue
        name, mention = found[1], re.compile(rf"(?:\$|\bset (?:-\w+ )*|\b(?:for|\w*read\w*) .*){found[1]}\b")
        at = next((at for at in range(index + 1, len(lines)) if mention.search(lines[at])), index)
        is_commented = index > 0 and lines[index - 1].startswith("#") and at > index + 1
        if f"${name}" in lines[at] or is_commented or at == index:
            continue
        if lines[at].startswith(f"set {name} "):
            lines[at] = "set -l" + lines[at][3:]
        if lines[at].startswith((f"set -l {name} ", f"for {name} in ")) or lines[at] == lines[index]:
            del lines[index]
    return lines


def _named_arguments(lines: Lines) -> tuple[Lines, Lines]:
    """The option for the locals that take the arguments in turn, and the other lines."""
    given: list[str] = []
    for number, line in enumerate(lines, start=1):
        if not (found := re.fullmatch(rf'set -l (\w+) "\$argv\[{number}\]"', line)):
            break
        given.append(found[1])
    return ["--argument-names", *given] if given else [], lines[len(given) :]


def written_output(writer: Context, part: code.Output) -> Lines:
    statements = part.script.statements
    with writer.changed(audience=writer.reader, reader=Audience.READER, output_depth=writer.output_depth + 1):
        lines = subshell(writer, part, statements)
    if writer.frame.is_fed and statements and _reads_input(statements[0]):  # a substitution does not get a pipe
        writer.before.append(f"read -lz {(name := writer.temporary())}")
        lines = joined([f"printf %s ${name}"], " | ", single(lines))
    if writer.status != "status" and writer.reads_status_first(statements):
        return [f"_ptrans_return ${writer.status}", *lines]
    return lines


def _reads_input(statement: code.Statement) -> bool:
    command = statement.command
    if isinstance(command, code.Chain):
        return _reads_input(command.left)
    if not isinstance(command, code.Simple) or any("<" in each.operator for each in statement.redirects):
        return False
    operands = [word for word in split_options(command.words[1:], "dfn")[1] if not code.sketch(word).startswith("-")]
    return len(operands) <= _FILTERS.get(code.command_name(command) or "", -1)


def subshell(writer: Context, node: code.Code, statements: code.Block) -> Lines:
    """fish starts no process for it, so it gets copies of the variables that it sets."""
    frame = writer.frames.by_node.get(id(node), writer.frame)
    lines = _in_frame(writer, frame, statements, is_block=True)
    if id(node) not in writer.frames.by_node:
        return lines
    copied = [each for name in sorted(frame.copied - {"IFS"}) for each in writer.variables_for(name)]
    copies = [f"set {'-lx' if names.is_exported(name) else '-l'} {name} ${name}" for name in copied]
    moves = frame.runs_any("cd", "chdir", "pushd", "popd")
    called = lines[0].partition(" ")[0] if len(lines) == 1 and isinstance(statements[0].command, code.Simple) else ""
    if len(copies) > 1 and called and writer.is_defined(called) and not moves:
        return [_generated(writer, called, [*copies, f"{called} $argv"]) + lines[0].removeprefix(called)]
    if not (moves or frame.commands & {"return", "exit", "shift", "set"}):
        return after(copies, lines)
    return [command("_ptrans_coming_back" if moves else "", _generated(writer, "", copies + lines), "$argv")]


def _generated(writer: Context, purpose: str, body: Lines) -> str:
    """The name of a function with this body."""
    start = f"_ptrans_subshell_{purpose}" if purpose else "_ptrans_subshell"
    named = (start + str(number or "") for number in count())
    name = next(each for each in named if writer.generated.get(each) in (None, function(each, body, _SEES_CALLER)))
    writer.generated[name] = function(name, body, _SEES_CALLER)
    return name
