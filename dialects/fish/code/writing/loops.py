"""Writes loops."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.reading.arithmetic import split_at
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import arithmetic
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import compound, headed, negated


def written_loop(writer: Context, loop: code.While | code.ForEach | code.ForCounting) -> Lines:
    first, step = Lines(), Lines()
    if isinstance(loop, code.While):
        test = writer.condition(loop.condition)
        head = headed("while", negated(test) if loop.keyword == "until" else test)
    elif isinstance(loop, code.ForEach):
        is_outlived = id(loop) in writer.frames.outlived  # fish's own variable would end with the block
        name = writer.temporary() if is_outlived else writer.variable(loop.name)
        head = [f"for {name} in {writer.arguments(loop.words)}".rstrip()]
        first = [writer.set_line(loop.name, f"${name}")] if is_outlived else []
    else:
        if len(header := split_at(loop.header, ";")) != 3:
            raise Unsupported("this header of a loop")
        start, check, count = (arithmetic.read(writer, each) if code.sketch(each).strip() else None for each in header)
        writer.before += arithmetic.effect(writer, start) if start else []
        head = headed("while", arithmetic.condition(writer, check) if check else ["true"])
        step = arithmetic.effect(writer, count) if count else []
    with writer.changed(loops=(*writer.loops, step)):
        return compound(head, [*first, *writer.nested(loop.body), *step])
