"""Takes defaults and assignments out of words, for a target whose expansions can neither choose nor assign.

Each becomes commands that run first, and a part that yields the value afterwards.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import has_output, is_bare
from dialects.code.arithmetic.operators import ASSIGNING
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.conditions import IS_SET, negation, of_arithmetic
from dialects.code.lowering.expansions import Step
from dialects.code.lowering.target import Target

Commands = tuple[code.Command, ...]


@dataclass(frozen=True)
class Temporary(code.Part):
    """A variable that lowering brings in. It holds the same kind of value as `like` yields."""

    name: str
    like: code.Word


@dataclass(frozen=True)
class Bind(code.Command):
    """Gives a temporary a string or a list, or without a `value` nothing. The first time, it declares it."""

    temporary: Temporary
    value: code.Word | None


@dataclass(frozen=True)
class When(code.Command):
    """Runs a command, and all that is hoisted out of that, only if the test holds."""

    test: code.Test
    command: code.Command


class Hoisted(NamedTuple):
    commands: Commands
    value: code.Word


def default(target: Target, step: Step, quoted: bool) -> Hoisted:
    """For `${name:-word}` and its kin."""
    node, sign = step.source, step.source.operator[-1]
    subject, operand = (((code.Quoted(word),) if quoted else word) for word in ((step.subject,), node.operands[0]))
    if sign == "?" or (sign == "-" and code.literal(operand) == ""):
        return Hoisted((), subject)
    if not (node.name or node.inner):
        return Hoisted((), () if sign == "+" else operand)
    if sign == "=":
        setting = code.Simple(assigns=(code.Assign(node.name, operand, subscript=(*node.subscripts, None)[0]),))
        is_forced = node.operator == "::="
        return Hoisted((setting if is_forced else When(negation(_is_given(node, subject)), setting),), subject)
    result = Temporary(target.temporary(), (replace(node, prefix="", flags=()),))
    if sign == "+":
        return Hoisted((Bind(result, None), When(_is_given(node, subject), Bind(result, operand))), (result,))
    lacks = negation(_is_given(node, (result,)))
    return Hoisted((Bind(result, subject), When(lacks, Bind(result, operand))), (result,))


def _is_given(node: code.Parameter, value: code.Word) -> code.Test:
    if ":" in node.operator or node.inner:
        return code.Test("-n", (value,))
    return code.Test(IS_SET, ((replace(node, operator="", operands=()),),))


def default_in_place(target: Target, assign: code.Assign) -> tuple[code.Assign, When] | None:
    """`name=${other:-word}` needs no temporary: it is an assignment, and a second one on a condition."""
    match list(code.flattened(assign.value or ())):
        case [code.Parameter(prefix="", flags=(), modifiers=(), operator="-" | ":-" | "+" | ":+") as node] if node.name:
            subject, operand = replace(node, operator="", operands=()), node.operands[0]
        case _:
            return None
    is_own = is_bare(subject) and (node.name, node.operator) == (assign.name, ":-")
    reads_old = any(assign.name in effects.reads(each) for each in code.walk(node))
    if assign.append or target.kind(assign.name) or has_output(node) or (reads_old and not is_own):
        return None
    second = _assignment(replace(assign, value=operand))
    if "+" in node.operator:
        return replace(assign, value=(code.Literal(""),)), When(_is_given(node, (subject,)), second)
    lacks = negation(_is_given(node, (code.Parameter(assign.name),)))
    return (
        None
        if code.literal(operand) == ""
        else (replace(assign, value=(code.Quoted((subject,)),)), When(lacks, second))
    )


def _assignment(assign: code.Assign) -> code.Simple:
    return code.Simple(assigns=(assign,))


def check_order(target: Target, words: code.Words) -> None:
    """What a word assigns is hoisted in front of the words before it too, so those must not read it."""
    read: set[str] = set()
    for node in code.walk(words, effects.outside_scripts):
        if read.intersection(effects.writes(node)):
            target.differs("a variable that one command reads and then changes")
        if isinstance(node, code.Parameter) and "=" not in node.operator:
            read.add(node.name)


def without_effects(target: Target, term: code.Term) -> tuple[Commands, code.Term]:
    """What the outermost operator assigns, and the term for its value. Its operands are left for their turn."""
    match term:
        case code.Operation(",", (first, second)):
            commands, value = without_effects(target, second)
            return (*effects_of(target, first), *commands), value
        case code.Operation(sign, (variable, *_)) if term.target:
            value_now = (code.Arithmetic(variable),)
            keeping = Bind(held := Temporary(target.temporary(), value_now), value_now)
            changing = effects_of(target, term)
            return (keeping, *changing) if sign.startswith("x") else (*changing, keeping), code.Expanded((held,))
    return (), term


def effects_of(target: Target, term: code.Term) -> Commands:
    """For a term whose value nobody looks at."""
    if isinstance(term, code.Operation) and term.sign in (",", "("):
        return tuple(command for each in term.operands for command in effects_of(target, each))
    if not (isinstance(term, code.Operation) and term.target):
        return (of_arithmetic(term),)
    if not isinstance(variable := term.target, code.Variable):
        raise Unsupported("an assignment to a computed name in arithmetic")
    sign, operand = (term.sign[:-1], term.operands[1]) if term.sign in ASSIGNING else (term.sign[1], code.Number(1))
    index = code.walk(parse(variable.subscript.start) if variable.subscript else ())
    if sign and any(isinstance(node, code.Operation) and node.target for node in index):
        target.differs("an assignment in the subscript of what is changed")
    new = code.Arithmetic(code.Operation(sign, (variable, operand)) if sign else operand)
    return (_assignment(code.Assign(variable.name, (new,), subscript=variable.subscript)),)
