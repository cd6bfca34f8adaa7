"""Writes loops."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import compound, headed, negated


def written_loop(writer: Context, loop: code.While | code.ForEach | code.ForCounting) -> Lines:
    first, step = Lines(), Lines()
    if isinstance(loop, code.While):
        if any(code.command_name(statement.command) == "return" for statement in loop.condition):
            writer.differs("`return` in the condition of a loop")
        test = writer.condition(loop.condition)
        head = headed("while", negated(test) if loop.keyword == "until" else test)
    elif isinstance(loop, code.ForEach):
        is_outlived = id(loop) in writer.frames.outlived  # fish's own variable would end with the block
        name = writer.temporary() if is_outlived else writer.variable(loop.name)
        head = [f"for {name} in {writer.arguments(loop.words)}".rstrip()]
        first = [writer.set_line(loop.name, f"${name}")] if is_outlived else []
    else:
        if loop.start:
            writer.before += arithmetic.effect(writer, loop.start)
        head = headed("while", arithmetic.condition(writer, loop.condition or arithmetic.ONE))
        step = arithmetic.effect(writer, loop.step) if loop.step else []
    with writer.changed(loops=(*writer.loops, step)):
        return compound(head, [*first, *writer.nested(loop.body), *step])
