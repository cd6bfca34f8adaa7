"""Writes the shared tree as csh. tcsh has no functions, so a call is replaced by the function's statements."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import DIRECTIVE_SIGN, PromptText
from dialects.code.writing.survey import Survey
from dialects.emitting.config import Event
from dialects.reporting.diagnostics import NOWHERE, Level, Report, Span
from dialects.tcsh.code import programs
from dialects.tcsh.code.quoting import quote, reference, word
from dialects.tcsh.code.steps import Choice, Compound, Names, Steps, assignment, on_lines, sets_first, special_aliases
from dialects.tcsh.code.values import Values, opposite

_ORDERS = {"-eq": "==", "-ne": "!=", "-lt": "<", "-le": "<=", "-gt": ">", "-ge": ">="}
_INQUIRIES = {**{f"-{letter}": f"-{letter}" for letter in "rwxefdsbcpSt"}, "-L": "-l", "-h": "-l", "-O": "-o"}
_MOST_CALLS = 40  # that are written out; past that, the result is no prompt that anybody could own


class Writer:
    def __init__(
        self, survey: Survey, names: Names, spelled: Callable[[PromptText], list[str]], report: Report
    ) -> None:
        self.survey, self.names, self.report = survey, names, report
        self.values = Values(names, survey.written, spelled, self.captured)
        self.aliases: list[str] = []
        self.output = ""  # the variable that takes what is printed, inside a $(…)
        self.left = ""  # the variable that tells that the function has returned
        self.calls, self.span = 0, NOWHERE

    def program_lines(self, load: Steps, hooks: Mapping[Event, Steps]) -> tuple[list[str], list[list[str]]]:
        """What runs at load and the special aliases, with all that must be set before they read it."""
        load, fetching = self.values.with_fetches(load), self.values.with_fetches
        hooks = {event: fetching(steps) for event, steps in hooks.items()}
        unset = (
            name
            for name in self.values.read
            if name != "prompt" and not name.startswith(self.names.prefix)
            if not sets_first(load, name) and any(sets_first(steps, name) is False for steps in (load, *hooks.values()))
        )
        opening = [*(f"if (! $?{name}) set {name}" for name in unset), *self.aliases]
        return opening + on_lines(load), special_aliases(hooks, self.names)

    def guarded(self, span: Span, write: Callable[[], None]) -> bool:
        """Keeps the steps of `write`, or reports why there are none."""
        saved = self.output, self.left
        try:
            with self.values.apart() as steps:
                write()
        except Unsupported as error:
            self.output, self.left = saved
            self.report.add("untranslatable-code", Level.DROPPED, f"{error} has no counterpart in tcsh", span)
            return False
        self.values.steps += steps
        return True

    def top(self, statements: code.Block, sees_status: bool = False) -> Steps:
        with self.values.apart() as steps:
            for statement in statements:
                self.values.status_is_fresh = sees_status
                self.guarded(statement.span, lambda: self.statement(statement))  # noqa: B023
        return steps

    def block(self, statements: code.Block) -> Steps:
        with self.values.apart() as steps:
            for index, statement in enumerate(statements):
                self.statement(statement)
                if statements[index + 1 :] and _returns(statement):
                    steps.append(Choice(f"! ${self.left}", self.block(statements[index + 1 :]), []))
                    break
        return steps

    def statement(self, statement: code.Statement) -> None:
        add, command = self.values.steps.append, statement.command
        self.span = statement.span if statement.span.end else self.span
        match command:
            case code.Simple(words=()) | code.Declare(computed=()):
                self.assignments(command)
            case code.If():
                condition = self.condition(command.condition)
                add(Choice(condition, self.block(command.yes), self.block(command.no)))
            case code.Chain(operator="&&" | "||") if not programs.is_plain(statement, self.survey):
                condition = self.condition((command.left,))
                add(
                    Choice(
                        condition if command.operator == "&&" else opposite(condition), self.block((command.right,)), []
                    )
                )
            case code.Case() if all(arm.ending == ";;" for arm in command.arms):
                self.values.steps += self.arms(self.values.word(command.word), command.arms)
            case code.Group():
                self.values.steps += self.block(command.body)
            case code.Function(name=""):
                self.call(command, command.arguments)
            case code.Function() | code.Test():
                pass
            case code.Simple() if (name := code.command_name(command)) in self.survey.defined:
                self.call(self.survey.defined[name or ""][-1], command.words[1:])
            case code.Simple() if self.builtin(statement, command):
                pass
            case _ if self.output:
                self.print([reference(self.captured((statement,), is_program=True))])
            case _:
                add(Compound(self.program(statement)))
        self.values.status_is_fresh = False

    def program(self, statement: code.Statement) -> str:
        return programs.line(statement, self.survey, self.values.word)

    def assignments(self, command: code.Simple | code.Declare) -> None:
        for assign in command.assigns:
            if assign.items is not None or assign.subscript:
                raise Unsupported("an array")
            parts = tuple(code.flattened(assign.value or ()))
            if len(parts) == 1 and not assign.append and (program := self.lone_program(parts[0])):
                self.run_into(self.values.variable(assign.name), program)
            elif assign.value is not None or (isinstance(command, code.Declare) and effects.is_local(command)):
                earlier = self.values.lookup(assign.name) if assign.append else []
                pieces = earlier + self.values.pieces(assign.value or ())
                self.values.steps.append(assignment(self.values.variable(assign.name), pieces))

    def arms(self, subject: str, arms: tuple[code.Arm, ...]) -> Steps:
        if not arms or any(pattern == (code.Literal("*", quoted=False),) for pattern in arms[0].patterns):
            return self.block(arms[0].body if arms else ())
        condition = " || ".join(f"{subject} =~ {self.values.pattern(pattern)}" for pattern in arms[0].patterns)
        return [Choice(condition, self.block(arms[0].body), self.arms(subject, arms[1:]))]

    def call(self, function: code.Function, arguments: tuple[code.Word, ...]) -> None:
        self.calls += 1
        if self.calls > _MOST_CALLS:
            raise Unsupported("so much code in functions")
        given = {str(number): self.values.held(self.values.pieces(each)) for number, each in enumerate(arguments, 1)}
        self.survey.written.update(given.values())

        def with_arguments(node: code.Code) -> code.Code:
            return (
                replace(node, name=given.get(node.name, ""))
                if isinstance(node, code.Parameter) and node.name.isdigit()
                else node
            )

        self.leaving(code.rewrite(function.body.statements, with_arguments))

    def leaving(self, body: code.Block) -> None:
        """Statements that `return` leaves."""
        body = body[:-1] if body and code.command_name(body[-1].command) == "return" else body
        outer, self.left = self.left, self.names.new("left") if _returns(body) else ""
        self.values.steps += [f"set {self.left} = 0"] * bool(self.left)
        self.values.steps += self.block(body)
        self.left = outer

    def builtin(self, statement: code.Statement, command: code.Simple) -> bool:
        name, arguments = effects.arguments_of(command)
        if name == "return" and self.left:
            self.values.steps.append(f"set {self.left} = 1")
        elif name == "unset" and "-f" not in map(code.literal, arguments):
            self.values.steps += [f"set {self.values.variable(each)}" for each in effects.writes(command)]
        elif name in ("echo", "printf", "print") and self.output and not statement.redirects:
            self.print(self.printed(name, arguments))
        else:
            return name in ("true", ":")
        return True

    def print(self, pieces: list[str]) -> None:
        self.values.steps.append(assignment(self.output, [reference(self.output), *pieces]))

    def printed(self, name: str, arguments: tuple[code.Word, ...]) -> list[str]:
        """Without the newline at the end, which a $(…) takes off."""
        options, words = effects.split_options(arguments)
        if options.keys() - set("nerE"):
            raise Unsupported(f"{name} with these options")
        if name != "printf":
            pieces = [piece for each in words for piece in (" ", *self.values.pieces(each))][1:]
            is_read = "e" in options and not any(isinstance(part, PromptText) for each in words for part in each)
            return [unescape(piece) if is_read and type(piece) is str else piece for piece in pieces]
        values, pieces = list(words[1:]), []
        for part in code.flattened(words[0] if words else ()):
            if not isinstance(part, (code.Literal, PromptText)):
                raise Unsupported("a format that is computed")
            for piece in self.values.part(part):
                is_format = isinstance(part, code.Literal)
                texts = (
                    re.split("(%.)" if is_format else f"({DIRECTIVE_SIGN}.)", piece) if type(piece) is str else [piece]
                )
                for index, text in enumerate(texts):
                    if not index % 2:
                        pieces.append(unescape(text).rstrip("\n") if is_format else text)
                    elif text[1] not in "sd%":
                        raise Unsupported("this format")
                    else:
                        pieces += ["%"] if text == "%%" else self.values.pieces(values.pop(0) if values else ())
        return pieces

    def captured(self, statements: code.Block, is_program: bool = False) -> str:
        """The variable that holds what the statements print."""
        name = self.names.new("output")
        if is_program or (len(statements) == 1 and programs.is_plain(statements[0], self.survey)):
            self.run_into(name, statements[0])
            return name
        outer, self.output = self.output, name
        self.values.steps.append(f"set {name}")
        self.leaving(statements)
        self.output = outer
        return name

    def lone_program(self, part: code.Part) -> code.Statement | None:
        statements = part.script.statements if isinstance(part, code.Output) and part.opener == "$(" else ()
        return statements[0] if len(statements) == 1 and programs.is_plain(statements[0], self.survey) else None

    def run_into(self, name: str, program: code.Statement) -> None:
        line = self.program(program)
        if re.search(r'["`$!]', line):  # between double quotes and backquotes, these would be read twice
            self.aliases.append(f"alias {(alias := self.names.new('command'))} {quote(line)}")
            line = alias
        self.values.steps.append(f'set {name} = "`{line}`"')

    def condition(self, statements: code.Block) -> str:
        *before, last = statements
        self.values.steps += self.block(tuple(before))
        condition = self.success(last)
        self.values.status_is_fresh = False
        return opposite(condition) if last.negated else condition

    def success(self, statement: code.Statement) -> str:
        command = statement.command
        match command:
            case code.Test():
                return self.test(command)
            case code.Calculate():
                return self.values.arithmetic(command.expression)
            case code.Group():
                return self.condition(command.body)
            case code.Chain(operator="&&" | "||"):
                left = self.condition((command.left,))
                with self.values.apart() as steps:
                    right = self.condition((command.right,))
                if not steps:
                    return f"({left}) {command.operator} ({right})"
                flag = self.names.new("holds")
                goes_on = f"${flag}" if command.operator == "&&" else f"! ${flag}"
                self.values.steps += [f"@ {flag} = ({left})", Choice(goes_on, [*steps, f"@ {flag} = ({right})"], [])]
                return f"${flag}"
            case code.Simple() if code.command_name(command) in ("[", "test"):
                return self.test(_as_test(command))
            case code.Simple(words=(), assigns=(code.Assign(value=value),)) if value:
                (part, *more) = code.flattened(value)
                if more or not self.lone_program(part):
                    raise Unsupported("the status of this assignment")
                self.assignments(command)
            case _:
                self.values.steps.append(Compound(self.program(statement)))
        self.values.steps.append(f"set {(status := self.names.new('failed'))} = $status")
        return f"${status} == 0"

    def test(self, test: code.Test) -> str:
        inner = [self.test(each) for each in test.tests]
        if test.operator == "!":
            return opposite(inner[0])
        if test.tests:
            return f"({inner[0]})" if test.operator == "(" else f" {test.operator} ".join(inner)
        first = self.values.word(test.operands[0])
        if test.operator in ("-n", "-z"):
            return f'{first} {"!=" if test.operator == "-n" else "=="} ""'
        if test.operator in _INQUIRIES and len(test.operands) == 1:
            return f"{_INQUIRIES[test.operator]} {first}"
        if test.operator in _ORDERS:
            return f"{first} {_ORDERS[test.operator]} {self.values.word(test.operands[1])}"
        if test.operator not in ("==", "!="):
            raise Unsupported(f"the test {test.operator}")
        if any(
            isinstance(part, code.Literal) and not part.quoted and re.search(r"[*?[(]", part.text)
            for part in test.operands[1]
        ):
            return f"{first} {test.operator[0]}~ {self.values.pattern(test.operands[1])}"
        return f"{first} {test.operator} {word(self.values.pieces(test.operands[1]))}"


def _returns(tree: object) -> bool:
    nodes = code.walk(tree, lambda node: not isinstance(node, code.Script))
    return any(isinstance(node, code.Simple) and code.command_name(node) == "return" for node in nodes)


def _as_test(command: code.Simple) -> code.Test:
    words = command.words[1 : -1 if code.command_name(command) == "[" else None]
    if len(words) > 1 and code.literal(words[0]) == "!":
        return code.Test("!", tests=(_as_test(code.call("test", *words[1:])),))
    if not 0 < len(words) < 4:
        raise Unsupported("this form of `test`")
    sign = (code.literal(words[-2]) or "") if len(words) > 1 else "-n"
    operands = tuple((code.Quoted(each),) for each in (words[::2] if len(words) == 3 else words[-1:]))
    return code.Test("==" if sign == "=" else sign, operands)
