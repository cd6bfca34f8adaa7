"""Writes whether a statement succeeds as an expression of csh, with the steps that must come before it."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.code.arithmetic.operators import COMPARISON_OF_TEST
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import conditions
from dialects.tcsh.code import programs
from dialects.tcsh.code.context import Context
from dialects.tcsh.code.functions import Functions
from dialects.tcsh.code.steps import Choice, Compound, opposite

_INQUIRIES = {**{f"-{letter}": f"-{letter}" for letter in "rwxefdsbcpSt"}, "-L": "-l", "-h": "-l", "-O": "-o"}
ALWAYS, NEVER = "1", "0"


class Conditions:
    def __init__(self, writer: Context, functions: Functions) -> None:
        self.writer, self.values, self.functions = writer, writer.values, functions

    def of_block(self, statements: code.Block) -> str:
        if not statements:
            return ALWAYS
        *before, last = statements
        if programs.returns(statements):
            raise Unsupported("`return` in a condition")
        self.values.steps += self.writer.block(tuple(before), recovers=False)
        condition = self.success(last)
        self.values.status = ""
        return opposite(condition) if last.negated else condition

    def success(self, statement: code.Statement) -> str:
        self.writer.check_plumbing(statement)
        name = code.command_name(statement.command)
        match command := statement.command:
            case code.Test():
                return self.test(command)
            case code.Calculate():
                return self.values.arithmetic.expression(command.term)
            case code.Group(subshell=False):
                return self.of_block(command.body)
            case code.Chain(operator="&&" | "||"):
                return self.chain(command)
            case code.Simple() if name in ("[", "test"):
                return self.test(conditions.of_command(self.writer, name or "", command.words[1:]))
            case code.Simple() if name in ("true", ":", "false") and not command.words[1:]:
                return NEVER if name == "false" else ALWAYS
            case code.Simple() if name in self.writer.survey.defined:
                return f"${self.functions.call(command, wants_status=True)} == 0"
            case code.Simple(words=(), assigns=(code.Assign(value=value),)) if self.writer.lone_program(value):
                self.writer.statement(statement)
            case code.Simple(words=()) if has_output(command):
                raise Unsupported("the status of this assignment")
            case code.Declare() | code.Simple() if not getattr(command, "words", ()) or name in programs.PRINTERS:
                self.writer.statement(statement)
                return ALWAYS
            case _ if self.writer.printing.output and not programs.is_silenced(statement):
                raise Unsupported("the status of a command whose output is shown")
            case _:
                self.values.steps.append(Compound(self.writer.program(statement)))
        self.values.steps.append(f"set {(status := self.values.names.new('failed'))} = $status")
        return f"${status} == 0"

    def chain(self, chain: code.Chain) -> str:
        left = self.of_block((chain.left,))
        with self.writer.branch() as steps:
            right = self.of_block((chain.right,))
        if not steps:
            return f"({left}) {chain.operator} ({right})"
        flag = self.values.names.new("holds")
        goes_on = f"${flag}" if chain.operator == "&&" else f"! ${flag}"
        self.values.steps += [f"@ {flag} = ({left})", Choice(goes_on, [*steps, f"@ {flag} = ({right})"], [])]
        return f"${flag}"

    def test(self, test: code.Test) -> str:
        inner = [f"({self.test(each)})" if each.operator == "||" else self.test(each) for each in test.tests]
        if test.operator == "!":
            return opposite(inner[0])
        if test.tests:
            return f"({inner[0]})" if test.operator == "(" else f" {test.operator} ".join(inner)
        if not test.operands:
            return ALWAYS if test == conditions.ALWAYS else NEVER
        if test.operator in COMPARISON_OF_TEST:
            return self.values.arithmetic.expression(conditions.comparison(test))
        if test.operator == "-v" and (name := code.literal(test.operands[0]) or "").isidentifier():
            return self.values.is_set(name)
        first = self.values.word(test.operands[0])
        if test.operator in ("-n", "-z"):
            return f'{first} {"!=" if test.operator == "-n" else "=="} ""'
        if test.operator in _INQUIRIES and len(test.operands) == 1:
            return f"{_INQUIRIES[test.operator]} {first}"
        if test.operator not in ("==", "!="):
            raise Unsupported(f"the test {test.operator}")
        if self.values.is_pattern(test.operands[1]):
            return f"{first} {test.operator[0]}~ {self.values.pattern(test.operands[1])}"
        return f"{first} {test.operator} {self.values.word(test.operands[1])}"
