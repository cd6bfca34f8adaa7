"""Writes `echo`, `print` and `printf` for bash."""

from __future__ import annotations

import re
from functools import partial

from dialects.bash.code.writing import expansions, fields
from dialects.bash.code.writing.values import Value, named
from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Manner, Print
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.writer import Writer


def written_print(writer: Writer, builtin: Call) -> Lines:
    call = builtin.as_print()
    if all("\\" not in (code.literal(word) or "\\") for word in call.words):
        call = call._replace(backslashes="")
    if builtin.name == "echo":
        return [_echo(writer, call, keeps_unfinished=Manner.READS_BACKSLASHES not in builtin.manners)]
    if call.shortens_home:
        names = (writer.hoist_call("_ptrans_with_tilde", writer.string(word)) for word in call.words)
        call = call._replace(words=tuple(map(code.reference, names)))
    target = f"-v {writer.string(call.variable)}" if call.variable is not None else ""
    redirect = f">&{writer.string(call.descriptor)}" if call.descriptor is not None else ""
    if call.format is not None:
        arguments = f"-- {writer.arguments((call.format, *call.words))}"
    else:
        arguments = ("'%s\\n' " if call.ends_line else "%s ") + _text(writer, call)
    return [command_line(writer.unaliased("printf"), target, arguments, redirect)]


def _echo(writer: Writer, call: Print, keeps_unfinished: bool) -> str:
    """bash's own leaves a \\u or \\x without digits as it is, and knows \\E."""
    is_lone = len(call.words) == 1 and not fields.is_several(writer, call.words[0])
    words = _one_word(writer, call) if is_lone else writer.arguments(call.words)
    letters = "" if call.ends_line else "n"
    may_differ = any(re.search(r"\0|\\[uUxE]", code.sketch(word)) for word in call.words)
    if call.backslashes and may_differ and not keeps_unfinished:
        return command_line("_ptrans_echo", letters and "-n", words)
    if call.backslashes:
        letters += "e"
    return command_line(writer.unaliased("echo"), letters and f"-{letters}", words)


def _text(writer: Writer, call: Print) -> str:
    word = _one_word(writer, call)
    if not (call.backslashes or call.expands_prompt):
        return word
    text: Value = named(
        writer.hoist_call("_ptrans_unescape", word, "print") if call.backslashes else writer.hoist(word)
    )
    if call.expands_prompt:
        text = expansions.with_escapes_read(writer, expansions.substituted(writer, text))
    return f'"{text.text}"'


def _one_word(writer: Writer, call: Print) -> str:
    words, is_several = call.words, partial(fields.is_several, writer)
    if call.separator != " " or (writer.survey.has_other_separators(writer.scope) and any(map(is_several, words))):
        joined = writer.hoist_call(
            "_ptrans_join", writer.string((code.Literal(call.separator),)), writer.arguments(words)
        )
        return f'"${{{joined}}}"'
    is_each_one = not any(map(is_several, words))
    if len(words) <= 1 and is_each_one:
        return writer.string(words[0], quoted=False) if words else "''"
    if is_each_one and all(
        isinstance(part, (code.Literal, code.Quoted, PromptText)) for word in words for part in word
    ):
        return writer.string(tuple(part for word in words for part in (code.Literal(" "), *word))[1:])
    return f'"${{{writer.hoist(f"({writer.arguments(words)})")}[*]}}"'


def written_printf(writer: Writer, call: Call) -> Lines | None:
    """bash measures a field in bytes."""
    options, words = split_options(call.words, "v")
    if options or not words or Manner.COUNTS_BYTES in call.manners:
        return None
    if not re.search(r"%-?[\d.*\0]+s", code.sketch(words[0])) or code.sketch(words[-1], hole="é").isascii():
        return None
    return [f"_ptrans_printf {writer.arguments(words)}"]
