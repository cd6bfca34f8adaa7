"""Writes the commands that tell what a name stands for: `type`, `which`, `command -v` and their kin."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Manner
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.agreement import Audience
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import names
from dialects.fish.code.writing.context import Call, Context, Words
from dialects.fish.code.writing.lines import chained
from dialects.fish.emitting.words import quote

_FORMS = {"t": "kind", "w": "word"}  # what `_ptrans_describe` prints, by the option


def function_names(writer: Context, words: Words) -> str:
    def renamed(word: code.Word) -> code.Word:
        return (code.Literal(names.function_name(name)),) if writer.is_defined(name := code.sketch(word)) else word

    return writer.operands(tuple(map(renamed, words)))


def function_exists(writer: Context, words: Words, prints_code: bool) -> Lines:
    if not words:
        raise Unsupported("a list of functions")
    if prints_code and writer.audience is Audience.READER:
        writer.differs("the text of a function")
    test = [f"functions -q {function_names(writer, words)}"]
    return chained(test, "&&", [f"echo {writer.operands(words)}"]) if writer.audience else test


def found_by(writer: Context, call: Call) -> Lines:
    options, words = split_options(call.words)
    knows_functions = call.manners & (Manner.FINDS_BUILTINS | Manner.SAYS_NOT_FOUND) or call.name not in (
        "hash",
        "which",
    )
    listed, is_heard = function_names(writer, words), writer.audience and call.name != "hash"
    if options.keys() - set("twpP" if is_heard else "twpPav") or (is_heard and call.name == "where"):
        writer.differs(f"`{call.name}`, called like this,")
    if options.keys() & {"p", "P"} or not knows_functions:
        return [f"command {'-s' if is_heard else '-q'} {listed}"]
    if not is_heard:
        return [f"type -q {listed}"]
    forms = (form for option, form in _FORMS.items() if option in options)
    form = next(forms, "name" if call.name == "whence" else call.name)
    if len(words) == 1 and (line := _of_known_name(writer, code.literal(words[0]) or "", form)):
        return [line]
    if Manner.SAYS_NOT_FOUND in call.manners:
        writer.features.add("says-not-found")
    return [f"_ptrans_describe {form} {writer.arguments(words)}"]


def _of_known_name(writer: Context, name: str, form: str) -> str:
    """The plain way to ask, if there is one."""
    if not name or form not in ("kind", "name"):
        return ""
    if writer.always_exists(name):
        return "echo function" if form == "kind" else f"echo {quote(name)}"
    if writer.is_defined(name) or names.is_own_command(name):
        return ""
    if form == "kind":
        return f"type -t {quote(name)} 2>/dev/null"
    return f"command -s {quote(name)}" if writer.survey.config.whole else ""
