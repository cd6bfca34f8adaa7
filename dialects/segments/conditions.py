"""What decides whether a piece of a segment is shown, and how that is written as a shell command."""

from __future__ import annotations

from dataclasses import dataclass, field

from dialects.prompt import ir


class Condition:
    pass


@dataclass(frozen=True)
class Filled(Condition):
    """The expansions in `word` yield some text."""

    word: str


@dataclass(frozen=True)
class Test(Condition):
    """`expression` stands between [[ and ]]. `native` is the same question for a shell's own prompt escapes."""

    expression: str
    native: tuple[ir.Test, int] | None = None


@dataclass(frozen=True)
class Succeeds(Condition):
    """`command` succeeds. With `choices` it is asked about any of them, so that two such calls can become one."""

    command: str
    choices: tuple[str, ...] = ()
    name: str = field(default="", compare=False)  # for a comment, where the choices do not speak for themselves


@dataclass(frozen=True)
class Not(Condition):
    inner: Condition


@dataclass(frozen=True)
class AllOf(Condition):
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class AnyOf(Condition):
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class Drawn(Condition):
    """Some segment draws text. Only drawing it tells, so this is never written as a command."""


ALWAYS: Condition = AllOf(())
NEVER: Condition = AnyOf(())
IS_ROOT = Test("$EUID == 0", (ir.Test.PRIVILEGED, 0))
SUCCEEDED = Test("$_ptrans_status == 0", (ir.Test.STATUS, 0))


def known(holds: bool) -> Condition:
    return ALWAYS if holds else NEVER


def is_set(*names: str) -> Condition:
    """Any of these variables is set, even if it is empty."""
    return any_of(*(Filled(f"${{{name}+set}}") for name in names))


def negated(condition: Condition) -> Condition:
    if condition in (ALWAYS, NEVER):
        return known(condition == NEVER)
    return condition.inner if isinstance(condition, Not) else Not(condition)


def all_of(*conditions: Condition) -> Condition:
    parts = [part for each in conditions for part in (each.parts if isinstance(each, AllOf) else (each,))]
    parts = list(dict.fromkeys(parts))
    if NEVER in parts:
        return NEVER
    return parts[0] if len(parts) == 1 else AllOf(tuple(parts))


def any_of(*conditions: Condition) -> Condition:
    parts = [part for each in conditions for part in (each.parts if isinstance(each, AnyOf) else (each,))]
    parts = list(dict.fromkeys(parts))
    if ALWAYS in parts or any(negated(part) in parts for part in parts):
        return ALWAYS
    return parts[0] if len(parts) == 1 else AnyOf(tuple(parts))


def command(condition: Condition) -> str:
    """A list of commands that succeeds if the condition holds. `&&` or `||` may follow it."""
    if _is_test(condition):
        return f"[[ {_expression(condition)} ]]"
    if isinstance(condition, Succeeds):
        return " ".join((condition.command, *condition.choices))
    if isinstance(condition, Not):
        return f"! {grouped(condition.inner)}"
    assert isinstance(condition, (AllOf, AnyOf))
    return _operator(condition).join(map(grouped, _merged(condition)))


def _merged(condition: AllOf | AnyOf) -> list[Condition]:
    """The parts, with the tests in one pair of brackets, and the choices of one command in one call."""
    tests = tuple(part for part in condition.parts if _is_test(part))
    commands: dict[object, Condition] = {}
    for part in condition.parts:
        if isinstance(condition, AnyOf) and isinstance(part, Succeeds) and part.choices:
            earlier = commands.get(part.command)
            before = earlier.choices if isinstance(earlier, Succeeds) else ()
            commands[part.command] = Succeeds(part.command, tuple(dict.fromkeys(before + part.choices)))
        elif part not in tests:
            commands[part] = part
    return [type(condition)(tests), *commands.values()] if tests else [*commands.values()]


def grouped(condition: Condition) -> str:
    is_list = isinstance(condition, (AllOf, AnyOf)) and len(_merged(condition)) > 1
    return f"{{ {command(condition)}; }}" if is_list else command(condition)


def _is_test(condition: Condition) -> bool:
    if isinstance(condition, (AllOf, AnyOf)):
        return all(map(_is_test, condition.parts))
    return _is_test(condition.inner) if isinstance(condition, Not) else isinstance(condition, (Filled, Test))


def _operator(condition: AllOf | AnyOf) -> str:
    return " && " if isinstance(condition, AllOf) else " || "


def _expression(condition: Condition) -> str:
    match condition:
        case Filled(word):
            return word
        case Test(expression):
            return expression
        case Not(Filled(word)):
            return f"-z {word}"
        case Not(Test(expression)) if " == " in expression:
            return expression.replace(" == ", " != ", 1)
        case Not(inner):
            return f"! {_bracketed(inner)}"
    assert isinstance(condition, (AllOf, AnyOf))
    return _operator(condition).join(map(_bracketed, condition.parts))


def _bracketed(condition: Condition) -> str:
    is_list = isinstance(condition, (AllOf, AnyOf)) and len(condition.parts) > 1
    return f"( {_expression(condition)} )" if is_list else _expression(condition)
