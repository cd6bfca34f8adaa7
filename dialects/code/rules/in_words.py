"""Names the constructs in arguments and assignments: braces, patterns for files, splitting, and elements."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.rules.in_expansions import has_quoted_key
from dialects.code.rules.kinds import BLANKS, Variables

_SETTINGS = re.compile(r"CDPATH|FUNCNEST|GLOBIGNORE|LINENO|POSIXLY_CORRECT|RANDOM|TIMEFORMAT|\w*NULLCMD|\w+_COMPAT")


def of_argument(word: code.Word, variables: Variables) -> Iterator[str]:
    text = code.unquoted_text(word)
    if re.search(r"\{.*(,|\.\.|\.\0|\0\.).*\}", text):
        yield from _of_braces(word, text)
    if _has_empty_quotes(word):
        yield "empty quotes beside or inside an expansion that is not quoted"
    if re.match(r"~[^/]|(.*[{,]|\w+=(.*:)?)~", text):
        yield "a `~` that is not the home folder at the start of a word"
    yield from (f"`{sign}` in a pattern for files" for sign in re.findall(r"\*+|\?", text))
    if re.search(r"\[.+\]", text):
        yield "`[…]` in a pattern for files"
    if found := re.search(r"\(([^()]*)\)$", text):
        yield from (f"the qualifier `({letter})`" for letter in found[1].removeprefix("#q"))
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
    if any(code.is_quoted(part) and "," in code.sketch((part,)) for part in word):
        yield "a quoted comma beside braces"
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


def of_assignment(assign: code.Assign, variables: Variables, is_brief: bool) -> Iterator[str]:
    """`is_brief` says that it stands in front of a command."""
    kind = variables.kind(assign.name)
    yield from _of_setting(assign, variables)
    if is_brief and (assign.append or assign.subscript or assign.items is not None):
        yield "this assignment in front of a command"
    if variables.survey.kind(assign.name, variables.scope) == "integer" and variables.may_hold(assign.name, r".*\[.*"):
        yield "text that is worked out as a number"
    values = [assign.value or (), *(item.value for item in assign.items or () if item.key)]
    if any(re.search(r":~|^~[^/]", code.unquoted_text(value)) for value in values):
        yield "a `~` that is not the home folder at the start of a word"
    if variables.separators[:1] != " " and variables.survey.is_list(assign.value or ()):
        yield "a list that is joined by an assignment while IFS is changed"
    if assign.subscript and kind == "table":
        yield (
            "a key in quotes"
            if has_quoted_key(assign.name, assign.subscript, variables)
            else "an assignment to entries"
        )
    elif assign.subscript:
        yield _of_place(assign, assign.subscript, is_text=not kind and assign.subscript.picks_characters)
        if not kind and variables.survey.is_declared_empty(assign.name):
            yield "an assignment to characters of empty text"
    elif kind and assign.value is not None and (is_brief or assign.means_first):
        yield f"text that is {'added' if assign.append else 'given'} to an array"
    items = assign.items or ()
    if any(re.match(r"\[.*\]\+=", code.unquoted_text(item.value)) for item in items):
        yield "`+=` inside a list"
    if kind != "table" and any(item.key for item in items):
        yield "indices inside a list"
    if any(item.key and re.search(r"\{.*\}", code.unquoted_text(item.value)) for item in items):
        yield "braces behind an index inside a list"


def _of_setting(assign: code.Assign, variables: Variables) -> Iterator[str]:
    """For the variables by which code changes how its shell works."""
    if assign.name == "IFS":
        yield "IFS with a digit or a wildcard" if variables.may_be(assign.value or (), r".*[\d*?[].*") else "IFS"
    is_given = assign.items or assign.value not in (None, (), (code.Literal(""),))
    if is_given and (_SETTINGS.fullmatch(assign.name) or assign.name in variables.survey.own.special_tables):
        yield f"an assignment to `${assign.name}`"


def _of_place(assign: code.Assign, subscript: code.Subscript, is_text: bool) -> str:
    indices = [constant(parse(word)) for word in (subscript.start, subscript.end) if word]
    if subscript.flags or subscript.is_whole or (assign.append and is_text):
        return "an assignment to this kind of subscript"
    if (indices[0] or 0) < -1 and not is_text and assign.items is None:
        return "an assignment to an element that may lie before the start"
    if subscript.end and (indices[0] or 0) > subscript.first + 1:
        return "an assignment to a range that may lie past the end"
    return "an assignment to characters" if is_text else "an assignment to elements"
