"""Names the constructs in arguments: braces, patterns for files, and splitting."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.rules.variables import BLANKS, Variables


def of_argument(word: code.Word, variables: Variables) -> Iterator[str]:
    text = code.unquoted_text(word)
    if re.search(r"\{.*(,|\.\.|\.\0|\0\.).*\}", text):
        yield from _of_braces(word, text)
    if _has_empty_quotes(word):
        yield "empty quotes beside or inside an expansion that is not quoted"
    if re.match(r"~[^/]|(.*[{,]|\w+=(.*:)?)~", text):
        yield "a `~` that is not the home folder at the start of a word"
    yield from _of_wildcards(text)
    match word:
        case (code.Quoted((code.Parameter(prefix="", operator="") as whole,)),) if whole.is_spread:
            yield from _of_all_elements(whole, variables)
    for part in word:
        if isinstance(part, code.Output) and part.opener != "$(":
            yield f"`{part.opener}…)` as an argument"
        elif isinstance(part, code.Literal) and not part.quoted and re.search(r"[<>]|\$[({]", part.text):
            yield "an operator inside a word"
        elif isinstance(part, code.Output) or (isinstance(part, code.Parameter) and part.splits):
            yield from _of_splitting(word, part, variables)
        elif isinstance(part, code.Parameter) and "~" in part.prefix:
            yield "a pattern for files in a variable"
        elif variables.separators[:1] != " " and variables.is_list(part) and not variables.survey.is_list((part,)):
            yield "a whole array without quotes while IFS is changed"


def _of_wildcards(text: str) -> Iterator[str]:
    yield from (f"`{sign}` in a pattern for files" for sign in re.findall(r"\*+|\?", text))
    if re.search(r"\[.+\]", text):
        yield "`[…]` in a pattern for files"
    if found := re.search(r"\(([^()]*)\)$", text):
        yield from (f"the qualifier `({letter})`" for letter in found[1].removeprefix("#q"))


def _of_all_elements(whole: code.Parameter, variables: Variables) -> Iterator[str]:
    """Where a name alone stands for all of an array, one that is not set gives an empty word."""
    survey, name = variables.survey, whole.name
    is_own_array = whole.subscripts and name in survey.written
    if variables.is_empty(code.Parameter(name)):
        yield "all elements of a variable that is never set"
    elif is_own_array and not whole.means_first and survey.may_be_unset(name, variables.scope):
        yield "all of an array that may not be set"


def _of_splitting(word: code.Word, part: code.Part, variables: Variables) -> Iterator[str]:
    operands = part.operands if isinstance(part, code.Parameter) else ()
    if variables.separators.strip(BLANKS) and (
        re.search(r"[-\d]", variables.separators) or not variables.survey.is_number((part,))
    ):
        is_lone = word == (part,) and isinstance(part, code.Parameter) and not (operands or variables.is_list(part))
        yield f"splitting {'a variable' if is_lone else 'this word'} at other characters than blanks"
    elif not variables.separators and variables.is_list(part):
        yield "an unquoted list while IFS is empty"
    if code.is_pattern(part) and variables.may_be((part,), r"[^\x1b]*\*.*"):
        yield "a pattern for files in a variable"
    if any(code.is_quoted(each) and re.search(r"\s", code.sketch((each,))) for each in _default_of(part)):
        yield "quoted blanks in a default that is split"


def _default_of(part: code.Part) -> code.Word:
    return part.operands[0] if isinstance(part, code.Parameter) and part.operator.endswith(("-", "+", "=")) else ()


def _has_empty_quotes(word: code.Word) -> bool:
    """They keep an empty word alive, but not in the same places in each shell."""
    beside = word if any(map(code.is_split, word)) else ()
    return any(code.literal((part,)) == "" for parts in (beside, *map(_default_of, word)) for part in parts)


def _of_braces(word: code.Word, text: str) -> Iterator[str]:
    if text.count("{") != text.count("}"):
        yield "braces that do not pair"
    if any(isinstance(node, (code.Output, code.Operation)) for node in code.walk(word)) and "," in text:
        yield "a list in braces beside a command or arithmetic"
    if any(code.is_quoted(part) and set(",{}") & set(code.sketch((part,))) for part in word):
        yield "a quoted comma or brace beside braces"
    if re.search(r"\{[^}]*\0(,[^}]*)?\}\w", text):
        yield "an expansion in braces that a letter follows"
    if any(code.literal((part,)) == "" for part in word) or re.fullmatch(r"\{(,.*|.*,,.*|.*,)\}", text):
        yield "an empty word from braces"
    for inside in re.findall(r"\{([^{}]*)\}", text):
        if "," in inside:
            yield "a list in braces"
        elif ".." in inside:
            yield _of_range(inside, is_alone=text == f"{{{inside}}}")
        elif re.search(r"\.\0|\0\.", inside):
            yield "this computed range"


def _of_range(inside: str, is_alone: bool) -> str:
    if "\0" in inside:
        return "a computed range in braces" if is_alone and inside.count("..") == 1 else "this computed range"
    if re.fullmatch(r"[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z]", inside):
        return "a range of letters in braces"
    if found := re.fullmatch(r"(-?\d+)\.\.(-?\d+)(\.\.[1-9]\d*)?", inside):
        is_padded = any(re.match(r"-?0.", end) for end in (found[1], found[2]))
        if not is_padded or len(found[1]) == len(found[2]):
            return "a range of numbers in braces"
    return f"the range `{{{inside}}}`"
