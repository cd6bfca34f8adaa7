"""Writes the commands that tell what a name stands for: `type`, `which`, `command -v` and their kin."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.lowering.calls import Find
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import names
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import chained
from dialects.fish.emitting.words import quote


def function_names(writer: Context, words: code.Words) -> str:
    def renamed(word: code.Word) -> code.Word:
        return (code.Literal(names.function_name(name)),) if writer.is_defined(name := code.sketch(word)) else word

    return writer.operands(tuple(map(renamed, words)))


def written_find(writer: Context, find: Find) -> Lines:
    listed = function_names(writer, find.names)
    if find.form in ("function", "definition"):
        if find.form == "definition" and writer.audience is Audience.READER:
            writer.differs("the text of a function")
        test = [f"functions -q {listed}"]
        return chained(test, "&&", [f"echo {writer.operands(find.names)}"]) if writer.audience else test
    if find.form == "path":
        return [f"command {'-s' if writer.audience else '-q'} {listed}"]
    if not writer.audience:
        return [f"type -q {listed}"]
    name = code.literal(find.names[0]) if len(find.names) == 1 else None
    if name and not (writer.is_defined(name) or names.is_own_command(name)):  # fish's own ways to ask will do
        if find.form == "kind":
            return [f"type -t {quote(name)} 2>/dev/null"]
        if find.form == "name" and writer.survey.config.whole:
            return [f"command -s {quote(name)}"]
    if find.says_not_found:
        writer.features.add("says-not-found")
    return [f"_ptrans_describe {find.form} {writer.arguments(find.names)}"]
