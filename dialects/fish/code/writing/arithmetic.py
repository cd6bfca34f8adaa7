"""Writes arithmetic: `math` works numbers out, `test` compares them, and `set` assigns."""

from __future__ import annotations

import re
from itertools import pairwise

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.operators import AS_IN_C, COMPARISON_OF_TEST
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import hoisting
from dialects.code.lowering.conditions import of_arithmetic
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import chained, substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Value, computed, text
from dialects.fish.emitting.words import Single, word

COMPARISONS = {sign: option for option, sign in COMPARISON_OF_TEST.items()}
_OPPOSITES = dict(zip(COMPARISONS, ("!=", "==", ">=", "<", "<=", ">"), strict=True))
_INFIX = ("+", "-", "*", "/", "%")
_CALLED = {"&": "bitand", "|": "bitor", "^": "bitxor", "**": "pow"}
_FUNCTIONS = {"abs": "abs", "ceil": "ceil", "floor": "floor", "sqrt": "sqrt", "rint": "round", "float": ""}
_LOGIC = ("&&", "||", "!", *COMPARISONS)
_DOUBTFUL = May.BE_EMPTY | May.BE_TEXT | May.HAVE_BLANKS
_LARGEST = 2**53  # `math` works with doubles
ZERO, ONE = code.Number(0), code.Number(1)


def whole_number(writer: Context, expression: code.Word) -> str:
    """The argument for a word that the source reads as arithmetic."""
    return calculated(writer, parse(expression), whole=True).word


def plus(left: code.Term, right: code.Term) -> code.Term:
    return code.Operation("+", (left, right))


def _word(term: code.Term) -> code.Word:
    """For an operand that is no operation."""
    match term:
        case code.Number(value=value):
            return (code.Literal(str(value)),)
        case code.Variable():
            return (term.parameter,)
        case code.Expanded(word=(code.Literal(text=start), *rest)) if start.startswith("10#"):
            return (code.Literal(start.removeprefix("10#")), *rest)
        case code.Expanded():
            return term.word
    raise Unsupported("this arithmetic")


def _is_hexadecimal(term: code.Term) -> bool:
    return isinstance(term, code.Expanded) and code.sketch(term.word) in ("0x\0", "0X\0", "16#\0")


def calculated(writer: Context, term: code.Term, whole: bool = False) -> Value:
    """With `whole`, a fraction is cut off."""
    match term := _settled(writer, term):
        case _ if (known := constant(term)) is not None:
            _check_size(writer, known)
            return text(str(known))
        case code.Operation("(" | "int" as sign, (inner,)):
            return calculated(writer, inner, whole or sign == "int")
        case code.Operation("?", (test, yes, no)):
            return _chosen(writer, test, (yes, no), whole)
        case code.Operation(sign) if sign in _LOGIC:
            return _chosen(writer, term, (ONE, ZERO), whole)
        case code.Operation("#", (variable,)):
            return computed(f"printf %d {word([chr(39), *writer.pieces(_word(variable))])}")
        case code.Operation("*" | "%", factors) if any((constant(each) or 0) < 0 for each in factors):
            # Without the sum, `math` shows a result of zero as -0.
            return _math([*_operation(writer, term), " + 0"], whole and writer.traits.has_fraction(term))
        case code.Operation(sign):
            return _math(_operation(writer, term), whole if writer.traits.has_fraction(term) else sign == "/")
        case code.Expanded(word=(_, digits)) if _is_hexadecimal(term):
            if not (isinstance(digits, code.Parameter) and (digits.operands[1:] or digits.subscripts)):
                writer.differs("a number that may have more than 13 hexadecimal digits")
            return computed(f"math {word(['0x', *writer.pieces((digits,))])}")
    cuts, pieces = whole and writer.traits.has_fraction(term), _operand(writer, term)
    if _is_doubtful(writer, term):
        return _math([*pieces, " + 0"], cuts)
    return _math(pieces, cuts) if cuts or _is_padded(writer, term) else text(*pieces)


def _chosen(writer: Context, test: code.Term, choices: tuple[code.Term, code.Term], whole: bool) -> Value:
    lines = condition(writer, test)
    for operator, choice in zip(("&&", "||"), choices, strict=True):
        with writer.steps() as before:
            shown = f"echo {calculated(writer, choice, whole).word}"
        lines = chained(lines, operator, [*before, shown])
    return text(substitution(lines, is_single=True))


def _math(pieces: list[str], cuts: bool) -> Value:
    formula = word(pieces)
    is_plain = all(isinstance(each, Single) or re.fullmatch(r"[\d ./+-]*| % ", each) for each in pieces)
    if is_plain and not any(isinstance(one, Single) and other[:1].isdigit() for one, other in pairwise(pieces)):
        formula = "".join(word([each]) if isinstance(each, Single) else each for each in pieces)
    return computed(f"math -s0 {formula}" if cuts else f"math {formula}")


def _is_doubtful(writer: Context, term: code.Term) -> bool:
    """Whether an operand may be something else than a number. Nothing at all counts as 0."""
    return not isinstance(term, code.Number) and bool(writer.traits.of(_word(term)) & _DOUBTFUL)


def _is_padded(writer: Context, term: code.Term) -> bool:
    parts = _word(term)
    names = (part.name for part in parts if isinstance(part, code.Parameter) and not part.prefix)
    return (
        len(parts) > 1
        or any(isinstance(part, code.Output) for part in parts)
        or any(name in writer.survey.zero_padded or writer.survey.is_given(name, r"0\d+") for name in names)
    )


def _check_size(writer: Context, number: float) -> None:
    if abs(number) >= _LARGEST:
        writer.differs("arithmetic with such a large number")


def _operand(writer: Context, term: code.Term, is_tested: bool = False) -> list[str]:
    """The source reads what an operand yields as arithmetic again. fish only gets a decimal number right.

    With `is_tested`, other text counts as 0, as a name that is not set does in the source.
    """
    parts = _word(term)
    if not re.fullmatch(r"[\d.\0]+", code.sketch(parts)):
        raise Unsupported("this arithmetic")
    if isinstance(term, code.Number):
        _check_size(writer, term.value)
    is_decimal = isinstance(term, code.Expanded) and parts != term.word
    for part in parts:
        if isinstance(part, code.Parameter) and not (part.prefix or part.operator or is_decimal):
            texts = writer.traits.fixed_texts(part.name) if writer.kind(part.name) != "integer" else ()
            if any(_is_formula(writer, each.strip(), is_tested) for each in texts):
                writer.differs("arithmetic with a variable that holds a name or a formula")
    return writer.pieces(parts)


def _is_formula(writer: Context, value: str, takes_names: bool) -> bool:
    if re.fullmatch(r"-?\d+", value):
        # Some shells read octal.
        return bool(re.match(r"-?0+[1-7][0-7]+$", value)) or abs(int(value)) >= _LARGEST
    if value.isidentifier():
        return value in writer.survey.written or not takes_names
    return not (re.fullmatch(r"-?[\d.]*", value) or isinstance(parse((code.Literal(value),)), code.Unparsed))


def _formula(writer: Context, term: code.Term, level: int = 0) -> list[str]:
    """For an operand of `math`, beside an operator of this level."""
    match term := _settled(writer, term):
        case code.Operation("(", (inner,)):
            return _formula(writer, inner, level)
        case code.Operation(sign) if sign in ("?", "#", "int", *_LOGIC):
            return calculated(writer, term).text
        case code.Operation("/") if not writer.traits.has_fraction(term):
            return calculated(writer, term).text
        case code.Operation(sign, (_, _)) if sign in _INFIX and AS_IN_C[sign] < level:
            return ["(", *_operation(writer, term), ")"]
        case code.Operation():
            return _operation(writer, term)
    if _is_hexadecimal(term):
        return calculated(writer, term).text
    return ["(", *_operand(writer, term), " + 0)"] if _is_doubtful(writer, term) else _operand(writer, term)


def _operation(writer: Context, term: code.Operation) -> list[str]:
    match term.sign, term.operands:
        case sign, (only,) if sign in _FUNCTIONS:
            return [f"{_FUNCTIONS[sign]}(", *_formula(writer, only), ")"]
        case "+", (only,):
            return _formula(writer, only, len(AS_IN_C))
        case "-" | "~" as sign, (only,):
            return ["(0 - " if sign == "-" else "(-1 - ", *_formula(writer, only, len(AS_IN_C)), ")"]
        case "<<", (left, right):
            if (constant(right) or _LARGEST) >= 53:
                writer.differs("a shift that may go beyond 53 bits")
            return ["(", *_formula(writer, left, AS_IN_C["*"]), " * pow(2, ", *_formula(writer, right), "))"]
        case ">>", (left, right):
            return ["floor(", *_formula(writer, left, AS_IN_C["*"]), " / pow(2, ", *_formula(writer, right), "))"]
        case sign, (left, right) if sign in _CALLED:
            return [f"{_CALLED[sign]}(", *_formula(writer, left), ", ", *_formula(writer, right), ")"]
        case sign, (left, right) if sign in _INFIX:
            return [*_formula(writer, left, AS_IN_C[sign]), f" {sign} ", *_formula(writer, right, AS_IN_C[sign] + 1)]
    raise Unsupported(f"{term.sign} in arithmetic")


def _settled(writer: Context, term: code.Term) -> code.Term:
    """Hoists what the term assigns, and gives the term for its value."""
    commands, value = hoisting.without_effects(writer, term)
    with writer.changed(hides_fraction=True):
        writer.before += writer.in_a_row(commands, writer.command)
    return value


def effect(writer: Context, term: code.Term) -> Lines:
    """The statements for a term whose value nobody looks at."""
    with writer.changed(hides_fraction=True):
        return writer.in_a_row(hoisting.effects_of(writer, term), writer.command)


def condition(writer: Context, term: code.Term) -> Lines:
    """A job that succeeds if the term is not zero."""
    return writer.command(of_arithmetic(term))


def is_not_zero(writer: Context, whole: code.Term) -> str:
    if not (isinstance(whole, code.Operation) and whole.sign in COMPARISONS):
        whole = code.Operation("!=", (whole, ZERO))
    sign, (left, right) = whole.sign, whole.operands

    def is_operand(term: code.Term) -> bool:
        return not (isinstance(term, code.Operation) or _is_hexadecimal(term))

    def side(term: code.Term) -> str:
        is_number = is_operand(term) and not _is_doubtful(writer, term)
        return word(_operand(writer, term)) if is_number else calculated(writer, term).word

    # What is no number counts as 0, and makes `test` fail.
    if is_operand(left) and (bound := constant(right)) is not None and _is_doubtful(writer, left):
        subject = word(_operand(writer, left, is_tested=True))
        if constant(code.Operation(sign, (ZERO, right))):
            return f"not test {subject} {COMPARISONS[_OPPOSITES[sign]]} {bound} 2>/dev/null"
        return f"test {subject} {COMPARISONS[sign]} {bound} 2>/dev/null"
    return f"test {side(left)} {COMPARISONS[sign]} {side(right)}"
