"""Where csh cannot do what code does, leaves a statement out, or puts the nearest value in its place."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.evaluating.patterns import Unsupported
from dialects.reporting.diagnostics import Level, Span
from dialects.tcsh.code import nearest, programs
from dialects.tcsh.code.context import Context
from dialects.tcsh.code.nearest import Nearest
from dialects.tcsh.code.steps import assignment
from dialects.tcsh.code.values import PROMPTS


class Recovery:
    def __init__(self, writer: Context) -> None:
        self.writer, self.values, self.usage, self.survey = writer, writer.values, writer.usage, writer.survey
        self.shows_branch = False  # in the place of lost code

    def recovering(self, statement: code.Statement, later: code.Block) -> bool:
        """Writes the statement, or what comes nearest to it. Tells whether it was written."""
        outer = self.writer.span
        if not (why := self.attempt(lambda: self.writer.statement(statement))):
            return True
        why = self.stand_in_call(statement) or why
        span = self.writer.span = self.place_of(statement, outer)
        match statement.command:
            case code.If(no=otherwise) if otherwise and not self.usage.runs_programs(otherwise):
                self.lose(f"{why}; the last branch is always taken", span)
                self.values.steps += self.writer.block(otherwise)
                return not programs.returns(statement)
            case _:
                self.lose(why, span, self.stand_in(statement, later))
        return False

    def stand_in_call(self, tree: object) -> str:
        """Where the failure lies in a stand-in, the reason in the words that the user knows."""
        for function in self.usage.graph.reachable(tree) if self.writer.span.source.is_own else ():
            is_own = any(statement.span.source.is_own for statement in function.body.statements)
            if is_own and not function.name.startswith(self.values.names.prefix):
                return f"what {function.name} does has no counterpart in tcsh"
        return ""

    def place_of(self, statement: code.Statement, around: Span) -> Span:
        """A hook's call has no place of its own, so the function's first statement stands for it."""
        versions = self.survey.defined.get(code.command_name(statement.command) or "", ())
        inside = (each.span for version in versions for each in version.body.statements[:1])
        return next((span for span in (statement.span, *inside) if span.end), around)

    def stand_in(self, statement: code.Statement, later: code.Block) -> Nearest | None:
        """Gives the one variable that a lost statement sets the nearest value that csh can work out."""
        results = self.usage.results(statement)
        if len(results) != 1 or any(each.items is not None for each in self.survey.assignments.get(results[0], ())):
            return None
        (name,), found = results, self.nearest(statement)
        inside = [each for each in find(self.usage.with_callees(statement), code.Assign) if each.name == name]
        is_added = all(assign.append for assign in inside)
        if found is Nearest.FOLDER and is_added and nearest.mentions_folder(later, self.survey):
            return None  # a loop over the parents, behind which the last part is shown
        variable = self.values.variable(name)
        is_only_giver = len(inside) == len(self.survey.assignments.get(name, ())) and name not in PROMPTS
        if found is Nearest.FOLDER and is_only_giver and variable not in self.values.read:
            self.values.folders.add(name)
        elif found:
            value = self.values.nearest(found, self.values.holds_prompt_text(name))
            self.values.steps.append(assignment(variable, [*(self.values.lookup(name) if is_added else ()), *value]))
        elif isinstance(command := statement.command, (code.Simple, code.Declare)) and command.assigns:
            assigns = tuple(replace(each, value=nearest.unedited(each.value or ())) for each in command.assigns)
            simpler = replace(statement, command=replace(command, assigns=assigns))
            return None if self.attempt(lambda: self.writer.statement(simpler)) else Nearest.UNEDITED
        return found

    def nearest(self, tree: object) -> Nearest | None:
        found = nearest.nearest(tree, self.usage.with_callees(tree), self.survey)
        if found not in (Nearest.BRANCH, Nearest.BOTH):
            return found
        is_second, self.shows_branch = self.shows_branch, True
        if is_second:
            return Nearest.FOLDER if found is Nearest.BOTH else None
        return found

    def value(self, word: code.Word, span: Span) -> tuple[list[str] | Nearest, bool]:
        """Its pieces, or what stands for them, and whether it is exact."""
        pieces: list[str] = []
        if not (why := self.attempt(lambda: pieces.extend(self.values.pieces(word)))):
            return pieces, True
        why, found = self.stand_in_call(word) or why, self.nearest(word)
        is_unedited = not found and not self.attempt(lambda: pieces.extend(self.values.pieces(nearest.unedited(word))))
        self.lose(why, span if span.end else self.writer.span, Nearest.UNEDITED if is_unedited else found)
        return found or pieces, False

    def prompt_pieces(self, word: code.Word) -> list[str]:
        """A part that is lost does not take the rest of a prompt with it."""
        pieces: list[str] = []
        for part in code.flattened(word):
            value, _ = self.value((part,), self.writer.span)
            pieces += self.values.nearest(value, as_prompt_text=True) if isinstance(value, Nearest) else value
        return pieces

    def attempt(self, write: Callable[[], object]) -> str:
        """Keeps the steps of `write`, or says why there are none."""
        aliases, written = len(self.writer.aliases), self.writer.calls
        printing = self.writer.printing.output, self.writer.printing.ended_line
        try:
            with self.values.apart() as steps:
                write()
        except Unsupported as error:
            del self.writer.aliases[aliases:]
            self.writer.calls, self.values.status = min(self.writer.calls, written + 1), ""
            self.writer.printing.output, self.writer.printing.ended_line = printing
            return f"{error} has no counterpart in tcsh"
        self.values.steps += steps
        return ""

    def lose(self, why: str, span: Span, stand_in: Nearest | None = None) -> None:
        if stand_in:
            self.writer.lose(f"{why}; {stand_in.value}", span, Level.APPROXIMATED)
        else:
            self.writer.lose(why, span)
