"""Names the constructs in parameter expansions."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.rules.in_patterns import of_pattern
from dialects.code.rules.last_argument import is_only_put_back
from dialects.code.rules.variables import Variables

# What some shell sets by itself, apart from what a writer refuses by name.
_SET_BY_A_SHELL = re.compile(
    r"[-_?#@*$!]|HIST(CMD|FILE|FILESIZE|SIZE)|SAVEHIST|LINENO|PPID|\w+_(REMATCH|SUBSHELL|LINENO)|KEYTIMEOUT|TMPPREFIX"
    r"|WORDCHARS|psvar|OPTIND|OPTERR|MAILCHECK|\w*NULLCMD|TIMEFMT"
)
_SET_BY_ANOTHER = (
    "0",
    "ARGC",
    "EGID",
    "FUNCNAME",
    "GID",
    "GROUPS",
)  # unless its own shell has them too
_SUBSTITUTION = r".*(\$\(|`).*"


def of_variable(name: str, variables: Variables) -> Iterator[str]:
    survey = variables.survey
    is_foreign = name in _SET_BY_ANOTHER and name not in survey.own.special
    is_unseen = name == "_" and is_only_put_back(survey)
    if (is_foreign or _SET_BY_A_SHELL.fullmatch(name)) and name not in survey.written and not is_unseen:
        yield f"the variable `${name}`"


def of_expanded_again(word: code.Word, variables: Variables) -> Iterator[str]:
    """For text that the code expands as a prompt."""
    if variables.scope not in variables.survey.without_subst and variables.may_be(word, _SUBSTITUTION):
        yield "a command in text that is expanded again"


def of_parameter(node: code.Parameter, variables: Variables) -> Iterator[str]:
    subject = "a list" if variables.is_list(node, before_flags=True) else "text"
    yield from of_variable(node.name, variables)
    yield from (f"the sign `{sign}` on {subject}" for sign in node.prefix)
    if node.name.lower() == "pipestatus" and variables.follows_pipe:
        yield f"`${node.name}` behind a pipeline of the code's own"
    yield from _of_flags(node, subject)
    yield from of_subscripts(node, variables)
    if node.operator:
        yield f"the operator `{node.operator}` on {subject}"
        yield from _of_operands(node, variables, subject)
    for modifier in node.modifiers:
        yield f"the modifier `:{modifier.letter}`"
        if modifier.letter.endswith("s") and "&" in code.sketch(modifier.arguments[1]):
            yield "an `&` in a replacement"
    if "!" in node.prefix:
        yield from _of_reference(node, subject, variables)
    if node.flag("%"):
        yield from of_expanded_again(code.reference(node.name), variables)
    if node.means_first and not node.subscripts and variables.kind(node.name) == "table":
        yield "a table without a key"
    if variables.shows_order(node):
        yield "the order of the values in a table"


def _of_reference(node: code.Parameter, subject: str, variables: Variables) -> Iterator[str]:
    if subject == "text" and (node.subscripts or variables.kind(node.name)):
        yield "a reference through an element"
    if "=" in node.operator or node.name in ("@", "*") or variables.may_hold(node.name, r"[@*#?]|\w+\[\*\]"):
        yield "this use of a reference"


def _of_flags(node: code.Parameter, subject: str) -> Iterator[str]:
    letters = "".join(flag.letter for flag in node.flags)
    yield from (f"the flag `({letter})` on {subject}" for letter in re.findall("q+|.", letters))
    for letter in {"M", "S"} & {*letters}:
        yield f"the flag `({letter})` with `{node.operator}` on {subject}"
    if "m" in letters and "#" not in node.prefix:
        yield "the flag `(m)` without `#`"
    if "l" in letters and "r" in letters:
        yield "padding on both sides"
    if isinstance(node.inner, code.Parameter) and node.inner.flag("P") and node.subscripts:
        yield "an element through the flag `(P)`"


def of_subscripts(node: code.Parameter, variables: Variables) -> Iterator[str]:
    kind = variables.kind(node.name)
    if node.inner:
        kind = "array" if variables.is_list(node.inner) else ""
    for subscript in node.subscripts:
        yield from _of_search(node.name, subscript, variables)
        is_whole = subscript.is_whole
        if kind == "table" and not is_whole:
            yield "a key in quotes" if has_quoted_key(node.name, subscript, variables) else "an entry of a table"
        elif kind:
            yield (
                "all of an array" if is_whole else "a range of elements" if subscript.end else "an element of an array"
            )
        elif subscript.picks_characters:
            yield "characters by their index"
        elif variables.is_text(node.name) and code.literal(subscript.start) != "0":
            yield "text as an array of one"
        if variables.may_have_gaps(node.name) and (is_whole or code.sketch(subscript.start).startswith("-")):
            yield "all of an array that may have gaps"
        kind = kind if is_whole or subscript.end else ""


def has_quoted_key(name: str, subscript: code.Subscript, variables: Variables) -> bool:
    """Where a subscript may pick characters, quotes in it belong to the key. Around a variable, they may cancel out."""
    if not subscript.picks_characters or code.unquoted_text(subscript.start) == code.sketch(subscript.start):
        return False
    return code.literal(subscript.start) is not None or any(each.items for each in variables.survey.assignments[name])


def _of_search(name: str, subscript: code.Subscript, variables: Variables) -> Iterator[str]:
    flags = re.sub(r"(?<=[snb])(\W).*?\1", "", subscript.flags)
    yield from (f"the subscript flag `({letter})`" for letter in flags)
    if flags and variables.is_empty(code.Parameter(name)):
        yield "a search in a variable that is never set"
    is_computed = flags and "e" not in flags and code.literal(subscript.start) is None
    if is_computed and variables.may_be(subscript.start, r".*[*?[].*"):
        yield "a pattern in a variable as a subscript"


def _of_operands(node: code.Parameter, variables: Variables, subject: str) -> Iterator[str]:
    first, *others = node.operands or ((),)
    if node.name == "#" or re.search(r"'[^']*\}|^'$", code.sketch(first)):
        yield f"this operand of `{node.operator}`"
    if node.operator == ":":
        if subject == "a list" and others and (constant(parse(others[0])) or 0) < 0:
            yield "a slice of a list with a negative length"
        if node.name in ("@", "*") and constant(parse(first)) == 0:
            yield "a slice of the arguments with `$0` in it"
    elif node.operator[-1] in "-+=":
        if "=" in node.operator and (node.name == "IFS" or node.subscripts):
            yield f"`{node.operator}` on IFS or on an element"
        if ":" not in node.operator and variables.may_have_gaps(node.name):
            yield "a test for a gap in an array"
        if variables.survey.is_list(first):
            yield "a list as a default"
        if subject == "a list" and variables.survey.may_hold_empty(node.name):
            yield "a default for a list with an empty element"
    elif node.operator[0] in "#%/" or node.operator == ":#":
        yield from _of_replacement(node, variables)
    elif any(node.operands):
        yield f"the operator `{node.operator}` with a pattern"


def _of_replacement(node: code.Parameter, variables: Variables) -> Iterator[str]:
    pattern, *replacements = node.operands
    yield from of_pattern(pattern, variables)
    if node.operator in ("/", "//") and all(map(variables.may_be_empty, code.flattened(pattern))):
        yield "a replacement without a pattern"
    if any(re.match(r"~[^/]", code.unquoted_text(word)) for word in node.operands):
        yield "a `~` that is not the home folder at the start of a word"
    if node.has_wildcards and any("&" in code.unquoted_text(word) for word in replacements):
        yield "an `&` in a replacement"
