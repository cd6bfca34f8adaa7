"""Writes arithmetic: `math` works numbers out, `test` compares them, and `set` assigns."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.reading.arithmetic import ASSIGNING, LEVELS, Term, number, read_arithmetic
from dialects.code.writing.agreement import binds_otherwise
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import after, chained, negated, substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import Value, Worked, computed, text
from dialects.fish.emitting.words import Single, word

COMPARISONS = {"==": "-eq", "!=": "-ne", "<": "-lt", ">=": "-ge", ">": "-gt", "<=": "-le"}
_OPPOSITES = dict(zip(COMPARISONS, ("!=", "==", ">=", "<", "<=", ">"), strict=True))
_BITS = {"&": "bitand", "|": "bitor", "^": "bitxor"}
_FUNCTIONS = {"abs": "abs", "ceil": "ceil", "floor": "floor", "sqrt": "sqrt", "rint": "round", "float": ""}
_STEPS = ("++x", "--x", "x++", "x--")
_LOGIC = ("&&", "||", "!", *COMPARISONS)
_DOUBTFUL = May.BE_EMPTY | May.BE_TEXT | May.HAVE_BLANKS


def read(writer: Context, expression: code.Word) -> Term:
    if not writer.semantics.reads_octal and binds_otherwise(code.sketch(expression)):
        writer.differs("a bit operator beside others, without parentheses,")
    return read_arithmetic(expression, writer.semantics.reads_octal)


def constant(term: Term) -> int | None:
    if term.sign in ("(", "-") and len(term.operands) == 1 and (inner := constant(term.operands[0])) is not None:
        return -inner if term.sign == "-" else inner
    digits = code.literal(term.word) or ""
    return int(digits) if digits.isdecimal() else None


def has_fraction(writer: Context, term: Term) -> bool:
    if not term.sign:
        return May.HAVE_FRACTION in writer.traits.of(term.word) or "." in code.sketch(term.word)
    is_whole = term.sign in (*_LOGIC, "int")
    return term.sign in ("float", "sqrt") or (
        not is_whole and any(has_fraction(writer, each) for each in term.operands)
    )


def calculated(writer: Context, term: Term, whole: bool = False) -> Value:
    """With `whole`, a fraction is cut off."""
    term = _settled(writer, term)
    if term.sign in ("(", "int"):
        return calculated(writer, term.operands[0], whole or term.sign == "int")
    if (known := constant(term)) is not None:
        return text(str(known))
    if term.sign in ("?", *_LOGIC):
        test, *choices = term.operands if term.sign == "?" else (term, number(1), number(0))
        lines = condition(writer, test)
        for operator, choice in zip(("&&", "||"), choices, strict=True):
            with writer.steps() as before:
                shown = f"echo {calculated(writer, choice, whole).word}"
            lines = chained(lines, operator, [*before, shown])
        return text(substitution(lines, is_single=True))
    if term.sign == "hex":
        (digits,) = term.operands[0].word
        if not (isinstance(digits, code.Parameter) and (digits.operands[1:] or digits.subscripts)):
            writer.differs("a number that may have more than 13 hexadecimal digits")
        return computed(f"math {word(['0x', *writer.pieces((digits,))])}")
    if term.sign == "#":
        return computed(f"printf %d {word([chr(39), *writer.pieces(term.operands[0].word)])}")
    is_fraction = has_fraction(writer, term)
    if not term.sign and not (
        writer.traits.of(term.word) & _DOUBTFUL or (whole and is_fraction) or _is_padded(writer, term)
    ):
        return text(*writer.pieces(term.word))
    cuts = whole if is_fraction else term.sign == "/"
    pieces = _operation(writer, term) if term.sign else _leaf(writer, term, alone=True)
    is_bare = all(isinstance(each, Single) or re.fullmatch(r"[\d ./+-]*| % ", each) for each in pieces)
    formula = (
        "".join(word([each]) if isinstance(each, Single) else each for each in pieces) if is_bare else word(pieces)
    )
    return computed(f"math {'-s0 ' * cuts}{formula}")


def _is_padded(writer: Context, term: Term) -> bool:
    names = (part.name for part in code.flattened(term.word) if isinstance(part, code.Parameter) and not part.prefix)
    return (
        len(term.word) > 1
        or any(isinstance(part, code.Output) for part in code.flattened(term.word))
        or any(name in writer.survey.zero_padded or writer.survey.is_given(name, r"0\d+") for name in names)
    )


def _leaf(writer: Context, term: Term, alone: bool = False) -> list[str]:
    pieces = writer.pieces(term.word)
    if not writer.traits.of(term.word) & _DOUBTFUL:
        return pieces
    return [*pieces, " + 0"] if alone else ["(", *pieces, " + 0)"]  # nothing at all counts as 0


def _formula(writer: Context, term: Term, level: int) -> list[str]:
    """For an operand of `math`, beside an operator of this level."""
    term = _settled(writer, term)
    if not term.sign:
        return _leaf(writer, term)
    if term.sign == "(":
        return _formula(writer, term.operands[0], level)
    if term.sign in ("?", "#", "hex", "int", *_LOGIC) or (term.sign == "/" and not has_fraction(writer, term)):
        return calculated(writer, term).text
    is_looser = len(term.operands) == 2 and term.sign in "+-*/%" and LEVELS[term.sign] < level
    return ["(" * is_looser, *_operation(writer, term), ")" * is_looser]


def _operation(writer: Context, term: Term) -> list[str]:
    sign, (left, *others) = term.sign, term.operands
    if sign in _FUNCTIONS:
        return [f"{_FUNCTIONS[sign]}(", *_formula(writer, left, 0), ")"]
    if sign in ("-", "+", "~") and not others:
        inner = _formula(writer, left, len(LEVELS))
        return inner if sign == "+" else ["(0 - " if sign == "-" else "(-1 - ", *inner, ")"]
    if sign in ("<<", ">>"):
        power = Term("**", (number(2), others[0]))
        scaled = [*_formula(writer, left, LEVELS["*"]), " * " if sign == "<<" else " / ", *_formula(writer, power, 0)]
        return ["floor(" if sign == ">>" else "(", *scaled, ")"]
    if sign in (*_BITS, "**"):
        return [_BITS.get(sign, "pow") + "(", *_formula(writer, left, 0), ", ", *_formula(writer, others[0], 0), ")"]
    if sign not in ("+", "-", "*", "/", "%"):
        raise Unsupported(f"{sign} in arithmetic")
    return [*_formula(writer, left, LEVELS[sign]), f" {sign} ", *_formula(writer, others[0], LEVELS[sign] + 1)]


def _settled(writer: Context, term: Term) -> Term:
    """Hoists what the term assigns, and gives the term for its value."""
    if term.sign == ",":
        writer.before += effect(writer, term.operands[0])
        return _settled(writer, term.operands[1])
    if term.sign not in (*ASSIGNING, *_STEPS):
        return term
    steps, is_late = effect(writer, term), term.sign.startswith("x")
    writer.before += steps * (not is_late)
    held = writer.copied(calculated(writer, term.operands[0])._replace(may=May.NOTHING))
    writer.before += steps * is_late
    return Term(word=(Worked(held),))


def effect(writer: Context, term: Term) -> Lines:
    """The statements for a term whose value nobody looks at."""
    if term.sign in (",", "("):
        return [line for each in term.operands for line in effect(writer, each)]
    if term.sign not in (*ASSIGNING, *_STEPS):
        return condition(writer, term)
    target, operand = term.operands[0], term.operands[-1] if term.sign in ASSIGNING else number(1)
    sign = term.sign[:-1] if term.sign in ASSIGNING else term.sign[1]
    if len(target.word) != 1 or not isinstance(variable := target.word[0], code.Parameter):
        raise Unsupported("an assignment to a computed name in arithmetic")
    with writer.steps() as before:
        value = calculated(
            writer, Term(sign, (target, operand)) if sign else operand, writer.kind(variable.name) == "integer"
        )
        lines = writer.assign(code.Assign(variable.name, (Worked(value),), subscript=(*variable.subscripts, None)[0]))
    return after(before, lines)


def condition(writer: Context, term: Term) -> Lines:
    """A job that succeeds if the term is not zero."""
    if term.sign in ("&&", "||"):
        return chained(condition(writer, term.operands[0]), term.sign, condition(writer, term.operands[1]))
    if term.sign in ("(", "!"):
        inner = condition(writer, term.operands[0])
        return negated(inner) if term.sign == "!" else inner
    if (known := constant(term)) is not None:
        return ["true" if known else "false"]
    with writer.steps() as before:
        line = _compared(
            writer, *((term.sign, *term.operands) if term.sign in COMPARISONS else ("!=", term, number(0)))
        )
    return [*before, line]


def _compared(writer: Context, sign: str, left: Term, right: Term) -> str:
    if not left.sign and (bound := constant(right)) is not None:
        part = left.word[0] if len(left.word) == 1 else None
        if (
            isinstance(part, code.Parameter)
            and "+" in part.prefix
            and (sign, bound) in (("!=", 0), ("==", 1), (">", 0))
        ):
            return str(re.sub(r"^\$\((.*) && echo 1 \|\| echo 0\)$", r"\1", writer.pieces(left.word)[0]))
        if writer.traits.of(left.word) & _DOUBTFUL:
            # What is no number counts as 0, and makes `test` fail.
            holds_for_zero = {
                "==": bound == 0,
                "!=": bound != 0,
                "<": bound > 0,
                ">": bound < 0,
                "<=": bound >= 0,
                ">=": bound <= 0,
            }[sign]
            operator = COMPARISONS[_OPPOSITES[sign] if holds_for_zero else sign]
            return f"{'not ' * holds_for_zero}test {writer.string(left.word)} {operator} {bound} 2>/dev/null"
    sides = [
        calculated(writer, each).word
        if each.sign or writer.traits.of(each.word) & _DOUBTFUL
        else writer.string(each.word)
        for each in (left, right)
    ]
    return f"test {sides[0]} {COMPARISONS[sign]} {sides[1]}"
