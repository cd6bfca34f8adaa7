"""Names the constructs in parameter expansions and in arithmetic."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.rules.kinds import Variables
from dialects.code.rules.last_argument import is_only_put_back

# What some shell sets by itself, apart from what a writer refuses by name.
_SET_BY_A_SHELL = re.compile(
    r"[-_?#@*$!]|HIST(CMD|FILE|FILESIZE|SIZE)|SAVEHIST|LINENO|PPID|\w+_(REMATCH|SUBSHELL)|KEYTIMEOUT|TMPPREFIX|WORDCHARS|psvar"
)


def of_parameter(node: code.Parameter, variables: Variables) -> Iterator[str]:
    subject = "a list" if variables.is_list(node, before_flags=True) else "text"
    is_unseen = node.name == "_" and is_only_put_back(variables.survey)
    if _SET_BY_A_SHELL.fullmatch(node.name) and node.name not in variables.survey.written and not is_unseen:
        yield f"the variable `${node.name}`"
    yield from (f"the sign `{sign}` on {subject}" for sign in node.prefix)
    if node.name.lower() == "pipestatus" and variables.follows_pipe:
        yield f"`${node.name}` behind a pipeline of the code's own"
    yield from _of_flags(node, subject)
    yield from _of_subscripts(node, variables)
    if node.operator:
        yield f"the operator `{node.operator}` on {subject}"
        yield from _of_operands(node, variables, subject)
    for modifier in node.modifiers:
        yield f"the modifier `:{modifier.letter}`"
        if modifier.letter.endswith("s") and "&" in code.sketch(modifier.arguments[1]):
            yield "an `&` in a replacement"
    if "!" in node.prefix and subject == "text" and (node.subscripts or variables.kind(node.name)):
        yield "a reference through an element"
    if "!" in node.prefix and ("=" in node.operator or variables.survey.is_given(node.name, r"[@*#?]|\w+\[\*\]")):
        yield "this use of a reference"
    if variables.shows_order(node):
        yield "the order of the values in a table"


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


def _of_subscripts(node: code.Parameter, variables: Variables) -> Iterator[str]:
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
    if is_computed and variables.survey.may_be(subscript.start, r".*[*?[].*"):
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
    if node.operator in ("/", "//") and all(map(variables.is_empty, code.flattened(pattern))):
        yield "a replacement without a pattern"
    if any(re.match(r"~[^/]", code.unquoted_text(word)) for word in node.operands):
        yield "a `~` that is not the home folder at the start of a word"
    if node.has_wildcards and any("&" in code.unquoted_text(word) for word in replacements):
        yield "an `&` in a replacement"


def of_pattern(word: code.Word, variables: Variables) -> Iterator[str]:
    text, survey = code.unquoted_text(word), variables.survey
    if re.search(r"\[[!^]?\](?!.*\])", text):
        yield "an empty set in a pattern"
    if re.search(r"\[:\0|\[\[[.=]", text):
        yield "this class of characters"
    if "(#" in text and survey.config.whole and not survey.extended_glob:
        yield "a flag in a pattern without EXTENDED_GLOB"
    if any(code.is_pattern(part) and survey.may_be((part,), r".*(\\|\([^)]*\(|\[[!^]?\]).*") for part in word):
        yield "this pattern in a variable"


def of_term(term: code.Term, variables: Variables) -> Iterator[str]:
    match term:
        case code.Number(value=float()):
            yield "a fraction in arithmetic"
        case code.Operation("**", (_, exponent)) if (constant(exponent) or 0) < 0:
            yield "a negative exponent"
        case code.Operation(sign):
            yield f"`{sign}` in arithmetic"
        case code.Unparsed():
            yield "arithmetic that has no fixed form"
        case code.Variable(name, None) | code.Expanded((code.Parameter(name, prefix="", subscripts=()),)):
            yield from _of_operand(name, variables, is_bare=isinstance(term, code.Variable))
        case code.Expanded(word):
            yield from _of_expanded(word)
        case code.Variable(name, code.Subscript() as subscript):
            yield from _of_subscripts(term.parameter, variables)
            if variables.kind(name) == "table":
                if re.search("['\"]", code.sketch(subscript.start)):
                    yield "a quoted key in arithmetic"
            elif subscript.first and constant(parse(subscript.start)) == 0:
                yield "the element 0 in arithmetic"


def _of_operand(name: str, variables: Variables, is_bare: bool) -> Iterator[str]:
    survey = variables.survey
    if variables.kind(name) and (is_bare or name not in ("@", "*")):
        yield "a whole array in arithmetic"
    if is_bare and _SET_BY_A_SHELL.fullmatch(name) and name not in survey.written:
        yield f"the variable `${name}`"
    if is_bare and name.lower() in ("inf", "nan"):
        yield f"`{name}` in arithmetic"
    if survey.is_given(name, r"[^/]*(\w\[|[\w )][&|^#]|<<|>>)[^/]*"):
        yield "a variable that holds a formula"
    if survey.semantics.notation.reads_octal and survey.is_given(name, r"\s*-?0+[1-9]\d+\s*"):
        yield "a variable that holds an octal number"


def _of_expanded(word: code.Word) -> Iterator[str]:
    form = re.sub("\0+", "…", code.sketch(word))
    if re.match(r"[A-Za-z_]", form):
        yield "a computed name in arithmetic"
    elif re.fullmatch(r"\d+#.*|0[xX].*", form):
        yield f"a number written as `{re.sub(r'(?<=[#xX]).*', '…', form)}`"
    elif form != "…":
        yield f"a number written as `{form}`"
