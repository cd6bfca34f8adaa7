"""Names the constructs in assignments and declarations."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.rules.in_expansions import has_quoted_key
from dialects.code.rules.variables import BLANKS, Variables

_SETTINGS = re.compile(r"CDPATH|FUNCNEST|GLOBIGNORE|LINENO|POSIXLY_CORRECT|RANDOM|TIMEFORMAT|\w*NULLCMD|\w+_COMPAT")


def of_declaration(declaration: code.Declare, variables: Variables, is_in_loop: bool) -> Iterator[str]:
    for letter in declaration.options.replace("i10", "i"):
        yield "an attribute that is taken away" if letter == "+" else f"the attribute `-{letter}`"
    if declaration.starts_empty:
        yield from _of_locals(declaration, variables, is_in_loop)
    if not (declaration.assigns or declaration.computed):
        yield "a listing of variables"
    for assign in declaration.assigns:
        yield from of_assignment(assign, variables, is_brief=False)
        if effects.is_local(declaration) and any(
            each.name == assign.name for each in find(assign.items, code.Parameter)
        ):
            yield "a local array that starts from the outer one of its name"
    texts = [code.sketch(word) for word in declaration.computed]
    if any(assign.append for assign in declaration.assigns) or any("+=" in text for text in texts):
        yield "`+=` in a declaration"
    if any(variables.may_be(word, r"[^=]*([{[]|=\().*") for word in declaration.computed):
        yield "a declaration whose text is read again"


def _of_locals(declaration: code.Declare, variables: Variables, is_in_loop: bool) -> Iterator[str]:
    """In a shell that starts them empty, a second declaration prints the value."""
    if declaration.verb == "readonly" and variables.scope:
        yield "`readonly` that makes a local variable"
    is_repeated = is_in_loop and not declaration.options
    for assign in declaration.assigns if effects.is_local(declaration) else ():
        local = variables.scope, assign.name
        if assign.value or assign.items:
            variables.declared.add(local)
        elif (assign.value, assign.items) == (None, None) and (is_repeated or local in variables.declared):
            yield "a variable that is declared again"


def of_assignment(assign: code.Assign, variables: Variables, is_brief: bool) -> Iterator[str]:
    """`is_brief` says that it stands in front of a command."""
    kind = variables.kind(assign.name)
    if is_brief and (assign.append or assign.subscript or assign.items is not None):
        yield "this assignment in front of a command"
    if variables.survey.kind(assign.name, variables.scope) == "integer" and variables.may_hold(assign.name, r".*\[.*"):
        yield "text that is worked out as a number"
    values = [assign.value or (), *(item.value for item in assign.items or () if item.key)]
    if any(re.search(r":~|^~[^/]", code.unquoted_text(value)) for value in values):
        yield "a `~` that is not the home folder at the start of a word"
    if variables.separators[:1] != " " and variables.survey.is_list(assign.value or ()):
        yield "a list that is joined by an assignment while IFS is changed"
    if assign.subscript:
        yield from _of_subscript(assign, assign.subscript, variables)
    elif kind and assign.value is not None and (is_brief or assign.means_first):
        yield f"text that is {'added' if assign.append else 'given'} to an array"
    for item in assign.items or ():
        yield from _of_item(item, is_table=kind == "table")
    yield from _of_setting(assign, variables)


def _of_subscript(assign: code.Assign, subscript: code.Subscript, variables: Variables) -> Iterator[str]:
    kind = variables.kind(assign.name)
    if kind == "table":
        yield "a key in quotes" if has_quoted_key(assign.name, subscript, variables) else "an assignment to entries"
        return
    yield _of_place(assign, subscript, is_text=not kind and subscript.picks_characters)
    if not kind and variables.survey.is_declared_empty(assign.name):
        yield "an assignment to characters of empty text"


def _of_item(item: code.Item, is_table: bool) -> Iterator[str]:
    text = code.unquoted_text(item.value)
    if re.match(r"\[.*\]\+=", text):
        yield "`+=` inside a list"
    if item.key and not is_table:
        yield "indices inside a list"
    if item.key and re.search(r"\{.*\}", text):
        yield "braces behind an index inside a list"


def _of_setting(assign: code.Assign, variables: Variables) -> Iterator[str]:
    """For the variables by which code changes how its shell works."""
    if assign.name == "IFS":
        yield "IFS with a digit or a wildcard" if variables.may_be(assign.value or (), r".*[\d*?[].*") else "IFS"
        text = code.literal(assign.value)  # a computed value is most often the one that was saved before
        variables.separators = BLANKS if text is None else text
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
