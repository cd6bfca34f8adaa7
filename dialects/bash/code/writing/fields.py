"""Writes a word that may yield any number of arguments: arrays, ranges and globs."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.bash.code.writing import expansions, values, variables
from dialects.bash.code.writing.values import Value, named
from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Bare, Expansion, concatenate
from dialects.code.writing.writer import Writer

_RANGE = re.compile(r"\{([^{},]+)\.\.([^{},]+)\}")
_QUALIFIERS = re.compile(r"\((?:#q)?([N./D]+)\)$")


def is_several(writer: Writer, word: code.Word) -> bool:
    """Whether an argument may yield other words than its text, as one string, has."""
    unquoted = code.unquoted_text(word)
    if writer.survey.is_list(word) and writer.survey.has_other_separators(writer.scope):
        return True
    return bool(_is_glob(unquoted) or re.search(r"\{.*(,|\.\.).*\}", unquoted)) or any(
        code.is_split(part) or _drops_elements(writer, part) for part in word
    )


def _drops_elements(writer: Writer, part: code.Part) -> bool:
    """zsh leaves out the empty elements of an unquoted array."""
    return (
        isinstance(part, code.Parameter)
        and not part.splits
        and replace(part, subscripts=(), flags=()) == code.Parameter(part.name)
        and all(flag.letter == "@" for flag in part.flags)
        and all(subscript.is_whole or subscript.end for subscript in part.subscripts)
        and variables.kind_of(writer, part.name) == "array"
        and writer.survey.may_hold_empty(part.name)
    )


def written_argument(writer: Writer, word: code.Word) -> str:
    unquoted = code.unquoted_text(word)
    stays_unmatched = any(isinstance(part, code.Literal) and part.stays_unmatched for part in word)
    if "\0" in unquoted and not stays_unmatched and _RANGE.fullmatch(unquoted):
        bounds = _range_bounds(writer, word)
        return f'"${{{writer.hoist_call("_ptrans_range", bounds)}[@]}}"'
    if _is_glob(unquoted) or (stays_unmatched and re.search(r"\?|\[[^\0]+\]", unquoted)):
        return _glob(writer, word, unquoted, stays_unmatched)
    pieces: list[str] = []
    for outer in word:
        quoted = isinstance(outer, code.Quoted)
        for part in code.flattened((outer,)):
            if isinstance(part, code.Literal):
                pieces.append(writer.literal(part, word) if part is outer else part.text)
            elif isinstance(part, PromptText):
                pieces += writer.spelled(part)
            elif isinstance(part, code.Output) and (not quoted or part.opener != "$("):
                writer.needs_options |= part.opener == "$("
                pieces.append(Bare(writer.output(part)))
            elif not quoted and code.is_split(part):
                writer.needs_options |= not writer.is_one_argument((part,))
                pieces.append(Bare(expansions.value_of(writer, part, quoted).text))
            else:
                value = expansions.value_of(writer, part, quoted)
                if value.is_list and len(word) > 1 and isinstance(part, code.Parameter) and "^" in part.prefix:
                    raise Unsupported("joining text to each element with ^")
                if len(word) == 1 and not quoted and isinstance(part, code.Parameter):
                    return _without_empty(writer, part, value)
                pieces.append(
                    Expansion(f"${{{value.each}}}" if value.is_list else expansions.safely(writer, part, value))
                )
    return concatenate(pieces)


def _without_empty(writer: Writer, part: code.Parameter, value: Value) -> str:
    """In zsh an unquoted expansion is not split, but is no argument at all if it is empty."""
    if value.is_list:
        value = values.filtered(writer, value, "''", "drop") if _drops_elements(writer, part) else value
        return f'"${{{value.each}}}"'
    if not writer.may_be_empty((part,)):
        return f'"{value.text}"'
    if value.kind == "unknown":  # an array or a string, set by code that is not at hand
        return f'${{{value.name}[*]:+"${{{value.name}[@]}}"}}'
    value = values.held(writer, value)
    return f'${{{value.name}:+"{value.text}"}}'


def _range_bounds(writer: Writer, word: code.Word) -> str:
    first, last = code.split_at(word, "..")[:2]
    return " ".join(map(writer.string, (code.split_at(first, "{")[1], code.split_at(last, "}")[0])))


def _glob(writer: Writer, word: code.Word, unquoted: str, stays_unmatched: bool) -> str:
    qualifiers = _QUALIFIERS.search(unquoted)
    if qualifiers and isinstance(word[-1], code.Literal):
        word = (*word[:-1], replace(word[-1], text=word[-1].text[: -len(qualifiers[0])]))
    elif unquoted.endswith(")") and "|" not in unquoted:
        raise Unsupported("this glob qualifier")
    name = writer.temporary()
    line = f"set +f; {name}=({writer.pattern(word)}); set -f"
    if qualifiers and "D" in qualifiers[1]:
        line = f"if shopt -q dotglob; then {line}; else shopt -s dotglob; {line}; shopt -u dotglob; fi"
    writer.before.append(line)
    if stays_unmatched:
        writer.needs_options = True
        return f'"${{{name}[@]}}"'
    test = next((flag for letter, flag in ((".", "-f"), ("/", "-d")) if qualifiers and letter in qualifiers[1]), "-e")
    return f'"${{{values.listed(writer, "_ptrans_existing", named(name, "array"), test).each}}}"'


def _is_glob(unquoted: str) -> bool:
    return bool(re.search(r"\*|\?.*/|/.*\?", unquoted) or _QUALIFIERS.search(unquoted))
