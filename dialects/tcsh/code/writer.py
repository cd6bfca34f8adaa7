"""Writes the statements of the shared tree as csh."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import hoisting
from dialects.code.prompt_text import PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Event
from dialects.reporting.diagnostics import Report
from dialects.tcsh.code import programs
from dialects.tcsh.code.conditions import Conditions
from dialects.tcsh.code.context import Context
from dialects.tcsh.code.functions import Functions
from dialects.tcsh.code.quoting import reference, word
from dialects.tcsh.code.recovery import Recovery
from dialects.tcsh.code.steps import (
    STATUS,
    Choice,
    Compound,
    Names,
    Steps,
    assignment,
    on_lines,
    opposite,
    sets_first,
    without_dead_stores,
)
from dialects.tcsh.code.values import PROMPTS


class Writer(Context):
    def __init__(
        self, survey: Survey, names: Names, spelled: Callable[[PromptText], list[str]], report: Report
    ) -> None:
        super().__init__(survey, names, spelled, report)
        self.functions, self.recovery = Functions(self), Recovery(self)
        self.conditions = Conditions(self, self.functions)

    def completed(self, load: Steps, hooks: Mapping[Event, Steps]) -> tuple[list[str], dict[Event, Steps]]:
        """The lines that run at load and the hooks, with all that must be set before they read it."""
        if self.has_losses:
            load, *each = without_dead_stores([load, *hooks.values()], set(PROMPTS.values()))
            hooks = dict(zip(hooks, each, strict=True))
        load, fetching = self.values.with_fetches(load), self.values.with_fetches
        hooks = {event: fetching(steps) for event, steps in hooks.items()}
        unset = (
            name
            for name in self.values.read
            if name != "prompt" and not sets_first(load, name)
            if any(sets_first(steps, name) is False for steps in (load, *hooks.values()))
        )
        return [*(f"if (! $?{name}) set {name}" for name in unset), *self.aliases, *on_lines(load)], hooks

    def top(self, statements: code.Block, sees_status: bool = False) -> Steps:
        """Each of a hook's statements sees the status of the command line."""
        steps: Steps = []
        for index, statement in enumerate(statements):
            self.values.status = STATUS if sees_status else ""
            with self.values.apart() as own:
                self.recovery.recovering(statement, statements[index + 1 :])
            steps += own
        return steps

    def block(self, statements: code.Block, recovers: bool = True) -> Steps:
        with self.changed(recovers=self.recovers and recovers), self.values.apart() as steps:
            self.in_a_row(statements)
        return steps

    def in_a_row(self, statements: code.Block) -> None:
        for index, statement in enumerate(statements):
            later = statements[index + 1 :]
            if not self.recovers:
                self.statement(statement)
            elif (
                not self.recovery.recovering(statement, later)
                and programs.returns(statement)
                and self.usage.runs_programs(later)
            ):
                return  # it may have kept them from running
            if later and programs.returns(statement):
                self.values.status = ""
                self.values.steps.append(Choice(f"! ${self.values.frames[-1].left}", self.block(later), []))
                return

    def choice(self, condition: str, yes: code.Block, no: Callable[[], Steps]) -> None:
        ended_line = self.printing.ended_line
        with self.branch():
            first = self.block(yes)
        ended_line, self.printing.ended_line = self.printing.ended_line, ended_line
        self.values.status = ""
        with self.branch():
            self.values.steps += no()
            second = self.values.steps
        self.printing.ended_line |= ended_line
        self.values.steps.append(Choice(condition, first, second))

    def statement(self, statement: code.Statement) -> None:
        self.span = statement.span if statement.span.end else self.span
        self.check_plumbing(statement)
        match command := statement.command:
            case code.Simple(words=()) | code.Declare(computed=()):
                self.assignments(command)
            case code.If():
                self.choice(self.conditions.of_block(command.condition), command.yes, lambda: self.block(command.no))
            case code.Chain(operator="&&" | "||") if not programs.is_plain(statement, self.survey):
                holds = self.conditions.of_block((command.left,))
                self.choice(holds if command.operator == "&&" else opposite(holds), (command.right,), list)
            case code.Case() if all(arm.ending == ";;" for arm in command.arms):
                self.values.steps += self.arms(self.values.word(command.word), command.arms)
            case code.Group(subshell=False):
                self.values.steps += self.block(command.body)
            case code.Group():
                self.functions.subshell(command.body)
            case code.Calculate():
                self.calculation(command.term)
            case code.Function(name=""):
                self.functions.inline(command, command.arguments)
            case code.Function():
                pass
            case code.Test():
                self.conditions.test(command)
            case code.Simple() if code.command_name(command) in self.survey.defined:
                self.functions.call(command)
            case code.Simple() if self.builtin(statement, command):
                pass
            case _ if self.printing.output and not programs.is_silenced(statement):
                self.run_into(name := self.names.new("output"), self.program(statement))
                self.printing.add([reference(name)], ends_line=True)
            case _:
                self.values.steps.append(Compound(self.program(statement)))
        self.values.status = ""

    def calculation(self, term: code.Term) -> None:
        """For what it assigns. csh refuses a term with an assignment further inside."""
        for effect in hoisting.effects_of(self, term):
            if isinstance(effect, code.Simple):
                self.assignments(effect)
            else:
                self.values.arithmetic.expression(term)

    def assignments(self, command: code.Simple | code.Declare) -> None:
        options = command.options if isinstance(command, code.Declare) else ""
        is_local = isinstance(command, code.Declare) and effects.is_local(command)
        for assign in command.assigns:
            if assign.items is not None or assign.subscript or set(options) & set("aA"):
                raise Unsupported("an array")
            if (unknown := set(options) - set("gxr")) and not (unknown == {"i"} and self.is_integer(assign.name)):
                raise Unsupported(f"a variable with the attribute -{min(unknown)}")
            if assign.value is not None:
                self.assignment(assign, is_local)
            elif is_local and self.values.declare(assign.name):
                self.values.steps.append(assignment(self.values.variable(assign.name), ["0"] if "i" in options else []))
            is_exported = "x" in options or (isinstance(command, code.Declare) and command.verb == "export")
            if is_exported and not _is_prompt_text(assign) and self.usage.runs_programs(self.survey.program):
                self.values.steps.append(f"setenv {assign.name} {self.values.word(code.reference(assign.name))}")

    def is_integer(self, name: str) -> bool:
        given = self.survey.assignments[name]
        return all(not each.append and self.values.arithmetic.is_number(each.value or ()) for each in given)

    def assignment(self, assign: code.Assign, is_local: bool) -> None:
        program = None if assign.append else self.lone_program(assign.value)
        verb, earlier = "set", self.values.lookup(assign.name) if assign.append else []
        match tuple(code.flattened(assign.value or ())):
            case _ if program:
                value = self.program(program)
            case (code.Arithmetic() as number,) if not assign.append:
                verb, value = "@", f"({self.values.arithmetic.expression(number.term)})"
            case parts if self.recovers and _is_prompt_text(assign):
                value = word(earlier + self.recovery.prompt_pieces(parts))
            case _:
                value = word(earlier + self.values.pieces(assign.value or ()))
        if is_local:
            self.values.declare(assign.name)
        if program:
            self.run_into(self.values.variable(assign.name), value)
        else:
            self.values.steps.append(f"{verb} {self.values.variable(assign.name)} = {value}")

    def arms(self, subject: str, arms: tuple[code.Arm, ...]) -> Steps:
        if not arms or any(pattern == (code.Literal("*", quoted=False),) for pattern in arms[0].patterns):
            return self.block(arms[0].body if arms else ())
        with self.values.apart() as steps:
            condition = " || ".join(f"{subject} =~ {self.values.pattern(pattern)}" for pattern in arms[0].patterns)
            self.choice(condition, arms[0].body, lambda: self.arms(subject, arms[1:]))
        return steps

    def builtin(self, statement: code.Statement, command: code.Simple) -> bool:
        name, arguments = effects.arguments_of(command)
        if name == "return" and len(self.values.frames) > 1:
            self.functions.leave(arguments)
        elif name == "unset" and all((code.literal(each) or "").isidentifier() for each in arguments):
            self.values.steps += [f"set {self.values.variable(each)}" for each in effects.writes(command)]
        elif name == "printf" and any(effects.writes(command)):
            raise Unsupported("printf -v")
        elif name in programs.PRINTERS and self.printing.output:
            self.printing.command(command)
        elif name in ("true", "false", ":"):
            for argument in arguments:
                self.values.pieces(argument)
        else:
            return False
        return True

    def captured(self, statements: code.Block) -> str:
        name, printing, status = self.names.new("output"), self.printing, self.values.status
        if len(statements) == 1 and programs.is_plain(statements[0], self.survey):
            self.run_into(name, self.program(statements[0]))
            return name
        outer = printing.output, printing.ended_line
        printing.output, printing.ended_line = name, False
        self.values.steps.append(f"set {name}")
        self.functions.subshell(statements)
        printing.output, printing.ended_line = outer
        self.values.status = status if len(self.values.frames) == 1 else ""
        return name


def _is_prompt_text(assign: code.Assign) -> bool:
    return assign.name in PROMPTS or any(isinstance(part, PromptText) for part in code.flattened(assign.value or ()))
