"""Rewrites a test of `$+commands[git]` and its kin as the command that asks the same, with no variable between."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.writing.writer import Writer

# For each table of the shell's own, the command that looks a key up.
LOOKUPS = {
    "commands": "type -P",
    "functions": "declare -F",
    "aliases": "alias",
    "builtins": "enable",
    "parameters": "declare -p",
}
_SILENT = (code.Redirect("&>", (code.Literal("/dev/null"),)),)
_MEANS_SET = {("==", 1): True, ("!=", 0): True, (">", 0): True, ("==", 0): False, ("!=", 1): False}


def as_commands(writer: Writer, term: code.Term) -> code.Statement | None:
    """None if the term looks nothing up in a way that a command can stand for."""
    match term:
        case code.Expanded((code.Parameter(name, prefix="+", subscripts=(key,), operator="", flags=()),)):
            return _lookup(writer, name, key) if name in writer.survey.own.special_tables and not key.flags else None
        case code.Operation("(" | "!" as sign, (inner,)):
            return _negated(as_commands(writer, inner), sign == "!")
        case code.Operation("&&" | "||" as sign, operands):
            sides = [as_commands(writer, operand) for operand in operands]
            left, right = (
                side or code.Statement(code.Calculate(operand), writer.span)
                for side, operand in zip(sides, operands, strict=True)
            )
            return code.Statement(code.Chain(sign, left, right), writer.span) if any(sides) else None
        case code.Operation(sign, (code.Expanded() as left_term, bound)) if (sign, constant(bound)) in _MEANS_SET:
            return _negated(as_commands(writer, left_term), not _MEANS_SET[sign, constant(bound) or 0])
    return None


def _lookup(writer: Writer, table: str, key: code.Subscript) -> code.Statement:
    if table == "functions" and writer.always_exists(code.sketch(key.start)):
        return code.Statement(code.call("true"), writer.span)
    name, *options = f"{LOOKUPS[table]} --".split()
    call = code.call(name, *((code.Literal(option),) for option in options), (code.Quoted(key.start),))
    return code.Statement(call, writer.span, _SILENT)


def _negated(statement: code.Statement | None, is_negated: bool) -> code.Statement | None:
    return replace(statement, negated=not statement.negated) if statement and is_negated else statement
