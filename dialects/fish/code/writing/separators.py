"""Follows IFS at translation time, statement by statement: fish splits at no variable's characters."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.frames import Frame, inside
from dialects.fish.code.writing.values import BLANKS


def given_by(writer: Context, value: code.Word | None) -> str | None:
    """What the writer splits at, once IFS has this value. None stands for the usual blanks."""
    if _is_usual(writer, value):
        return None
    if "\0" in ((known := code.literal(value)) or ""):
        writer.differs("a NUL character")
    return Expansion(f"${writer.hoist(writer.string(value or ()))}") if known is None else known


def _is_usual(writer: Context, value: code.Word | None) -> bool:
    """A value that was saved from IFS is taken for the usual one."""
    match list(code.flattened(value or ())):
        case [code.Parameter(name=name)]:
            return any("IFS" in effects.reads(node) for node in code.walk(tuple(writer.survey.assignments[name])))
    return value is None or code.literal(value) == BLANKS


def follow_call(writer: Context, function: code.Function) -> None:
    """A function is written once, for the usual IFS, and its callers do not see what it does to that."""
    if (frame := writer.frames.by_node.get(id(function))) is None:
        return
    if writer.separators is not None and any(map(_splits_first, frame.reached())):
        writer.differs("a value of IFS that reaches into a function")
    last = [node for node in inside(frame.body) if isinstance(node, code.Assign) and node.name == "IFS"][-1:]
    if last and "IFS" in frame.writes - frame.declared and not _is_usual(writer, last[0].value):
        writer.doubts_separators = True


def _splits_first(frame: Frame) -> bool:
    """Whether it may split or join words before it has set IFS itself."""
    for node in inside(frame.body):
        match node:
            case code.Assign(name="IFS") | code.Simple(assigns=(code.Assign(name="IFS"), *_)):
                return False
            case code.Simple() if code.command_name(node) == "read":
                return True
            case code.Simple() | code.ForEach() if any(code.is_split(part) for word in node.words for part in word):
                return True
            case code.Item() if any(map(code.is_split, node.value)):
                return True
            case code.Parameter(name="*" | "IFS") | code.Subscript(start=(code.Literal(text="*"),)):
                return True
    return False
