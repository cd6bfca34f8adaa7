"""Writes the commands that tell what a name stands for: `type`, `which`, `command -v` and their kin."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import names
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.lines import chained
from dialects.fish.emitting.words import quote


def function_names(writer: Context, words: Words) -> str:
    def renamed(word: code.Word) -> code.Word:
        return (code.Literal(names.function_name(name)),) if writer.is_defined(name := code.sketch(word)) else word

    return writer.operands(tuple(map(renamed, words)))


def function_exists(writer: Context, arguments: Words) -> Lines:
    if not (words := split_options(arguments)[1]):
        raise Unsupported("a list of functions")
    test = [f"functions -q {function_names(writer, words)}"]
    return chained(test, "&&", [f"echo {writer.operands(words)}"]) if writer.audience else test


def found_by(command: str, writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments)
    listed, name = function_names(writer, words), code.literal(words[0]) if len(words) == 1 else None
    says_not_found = "whence" in writer.builtins.names  # and its `which` and `hash` know functions too
    is_program = bool(options.keys() & {"p", "P"}) or (command in ("hash", "which") and not says_not_found)
    if not writer.audience or command == "hash":
        return [f"{'command' if is_program else 'type'} -q {listed}"]
    form = "kind" if "t" in options else "word" if "w" in options else "name" if command == "whence" else command
    if name and writer.always_exists(name) and form in ("kind", "name") and not is_program:
        return ["echo function" if form == "kind" else f"echo {quote(name)}"]
    is_foreign = name and not (writer.is_defined(name) or name in writer.builtins.names)
    if is_program or (is_foreign and form == "name" and writer.survey.config.whole):
        return [f"command -s {listed}"]
    if is_foreign and form == "kind" and not names.is_own_command(name or ""):
        return [f"type -t {listed} 2>/dev/null"]
    if options.keys() - set("tw") or command == "where":
        writer.differs(f"`{command}`, called like this,")
    writer.features.update(["says-not-found"] * says_not_found)
    return [f"_ptrans_describe {form} {writer.arguments(words)}"]
