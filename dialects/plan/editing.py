"""What a dialect is given, to say how its prompt changes while a line is edited."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from dialects.code import nodes as code
from dialects.code.analysis.call_graph import CallGraph
from dialects.emitting.config import MODE, Event
from dialects.plan.loading import FIRST, Hook, Motion, ShellState
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE, Diagnostic, Level, Span
from dialects.standing_in.rc_code import RcCode


@dataclass
class Editing:
    program: RcCode
    hooks: list[Hook]  # those that are registered
    state: ShellState
    finished: dict[ir.Role, tuple[str, Span]] = field(default_factory=dict)  # fixed prompts for a finished line
    needed: set[str] = field(default_factory=set)  # the variables that a prompt shows, although no code reads them
    motion: Motion = field(default_factory=Motion)

    @property
    def graph(self) -> CallGraph:
        return self.program.graph

    def body(self, name: str) -> code.Block:
        versions = self.program.functions.get(name)
        return versions[-1].body.statements if versions else ()

    def new_name(self, stem: str) -> str:
        count = sum(name.startswith(stem) for name in self.program.functions)
        return f"{stem}{count + 1}" if count else stem

    def define(self, name: str, body: code.Block, span: Span = NOWHERE) -> None:
        """Adds a function, or gives one another body."""
        program = self.program
        made = code.Function(name, program.script(body))

        def changed(statement: code.Statement) -> code.Statement:
            is_old = isinstance(statement.command, code.Function) and statement.command.name == name
            return replace(statement, command=made) if is_old else statement

        load = (
            tuple(map(changed, program.load))
            if name in program.functions
            else (*program.load, code.Statement(made, span))
        )
        self.program = replace(program, load=load, functions={**program.functions, name: [made]})

    def differs(self, message: str, span: Span, function: str = "") -> None:
        """A loss. With a `function`, only if the prompt needs that."""
        self.motion.remarks.append((function, Diagnostic("no-counterpart", Level.APPROXIMATED, message, span)))

    def add_hook(self, event: Event, command: code.Command, *, first: bool = False, flag: str = "") -> None:
        """With a `flag`, it runs only where the hook that has this flag was registered."""
        name = code.command_name(command) or ""
        places = (each.span for each in self.program.load if getattr(each.command, "name", None) == name)
        statement = code.Statement(command, next(places, NOWHERE))
        self.hooks.append(Hook(event, FIRST if first else "", name, statement, flag))


def by_mode(variable: str, values: Mapping[str, str]) -> code.Case:
    """Sets a variable by vi's mode. Each key has modes with a | between them, and the last is * for all others."""
    return _choice({modes: code.assignment(variable, value) for modes, value in values.items()})


def printed_by_mode(texts: Mapping[str, str]) -> code.Case:
    return _choice({modes: code.call("printf", (code.Literal(text),)) for modes, text in texts.items()})


def _choice(commands: Mapping[str, code.Command]) -> code.Case:
    arms = (
        code.Arm(tuple((code.Literal(mode, quoted=False),) for mode in modes.split("|")), (code.Statement(command),))
        for modes, command in commands.items()
    )
    return code.Case(_unless_unset(MODE), tuple(arms))


def _unless_unset(name: str) -> code.Word:
    return (code.Quoted((code.Parameter(name, operator="-", operands=((),)),)),)


def once_set(flag: str, body: code.Block) -> code.Block:
    """Runs `body` if the variable `flag` has been set since the last time. Unlike a test, `case` leaves $? as it is."""
    arm = code.Arm(((code.Literal("1"),),), (*body, code.Statement(code.assignment(flag, ""))))
    return (code.Statement(code.Case(_unless_unset(flag), (arm,))),)
