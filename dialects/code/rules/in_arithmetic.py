"""Names the constructs in arithmetic, and in the variables that it reads."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.rules.in_expansions import of_subscripts, of_variable
from dialects.code.rules.variables import Variables

_WHOLE_NUMBERS = re.compile(r"(0[xX][\da-fA-F]+|[-+*/%()\d\s])*")  # with the operators that bind alike everywhere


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
            yield from of_subscripts(term.parameter, variables)
            yield from of_held_text(code.reference(name), variables)
            if variables.kind(name) == "table":
                if re.search("['\"]", code.sketch(subscript.start)):
                    yield "a quoted key in arithmetic"
            elif subscript.first and constant(parse(subscript.start)) == 0:
                yield "the element 0 in arithmetic"


def _of_operand(name: str, variables: Variables, is_bare: bool) -> Iterator[str]:
    if variables.kind(name) and (is_bare or name not in ("@", "*")):
        yield "a whole array in arithmetic"
    if is_bare:
        yield from of_variable(name, variables)
    if is_bare and name.lower() in ("inf", "nan"):
        yield f"`{name}` in arithmetic"
    if name not in variables.counters:
        yield from of_held_text(code.reference(name), variables)


def of_held_text(word: code.Word, variables: Variables) -> Iterator[str]:
    """For a word whose text is worked out as a number."""
    reads_octal = variables.survey.semantics.notation.reads_octal
    for text in variables.fixed_texts(word):
        if not _WHOLE_NUMBERS.fullmatch(text):
            yield "text that is worked out as a number"
        elif re.fullmatch(r"\s*[-+]?0+[1-9]\d+\s*", text) and (reads_octal or text[0] != "0"):
            yield "a variable that holds an octal number"


def _of_expanded(word: code.Word) -> Iterator[str]:
    form = re.sub("\0+", "…", code.sketch(word))
    if re.match(r"[A-Za-z_]", form):
        yield "a computed name in arithmetic"
    elif re.fullmatch(r"\d+#.*|0[xX].*", form):
        yield f"a number written as `{re.sub(r'(?<=[#xX]).*', '…', form)}`"
    elif form != "…":
        yield f"a number written as `{form}`"
