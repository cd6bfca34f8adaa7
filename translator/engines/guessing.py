"""A loader that decides each condition on which an engine or its settings depend.

Unlike a migration of code, one of settings cannot leave a choice to the new shell. So this takes the branch that starts
an engine, and where settings depend on a condition, it takes the one that holds here and remembers that it did.
"""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis.conditions import Conditions
from dialects.reporting.diagnostics import Report, Span
from translator.engines.signs import Signs
from translator.migration.loading.loader import Loader, Outcome


class GuessingLoader(Loader):
    def __init__(self, dialect: str) -> None:
        super().__init__(dialect, Report())
        self.signs = Signs(self.memory, self.call_graph)
        self.guesses: list[Span] = []  # the conditions on settings that were decided as they stand here
        self.files_passed_over: list[Span] = []  # the lines that would have read a file of settings

    def has_engine(self) -> bool:
        raise NotImplementedError

    def follows_call(self, name: str, command: code.Simple) -> bool:
        body = self.functions[name][-1].body
        return super().follows_call(name, command) or bool(self.signs.started_by(body)) or self.signs.has_settings(body)

    def branch(self, statement: code.Statement, branch: code.If) -> Outcome:
        chosen = self.choice(branch.condition, branch.yes, branch.no, statement.span)
        if chosen is None:
            return super().branch(statement, branch)
        return self.block(branch.yes if chosen else branch.no), None

    def chain(self, statement: code.Statement, chain: code.Chain) -> Outcome:
        yes, no = ((chain.right,), ()) if chain.operator == "&&" else ((), (chain.right,))
        chosen = self.choice((chain.left,), yes, no, statement.span)
        if chosen is None:
            return super().chain(statement, chain)
        self.block((chain.left,))
        taken = yes if chosen else no
        return self.outcome(taken) if taken else ([], chosen)

    def case(self, statement: code.Statement, case: code.Case) -> Outcome:
        if self.memory.text(case.word) is not None:
            return super().case(statement, case)
        if starting := next((arm for arm in case.arms if self.signs.started_by(arm.body)), None):
            return self.block(starting.body), None
        if not self.signs.has_settings(case):
            return super().case(statement, case)
        self.guesses.append(statement.span)
        with self.commands.paths.on_this_machine():
            word = (code.Literal(self.memory.text(case.word) or ""),)
        return super().case(statement, replace(case, word=word))

    def choice(self, condition: code.Block, yes: code.Block, no: code.Block, span: Span) -> bool | None:
        """Which way a condition is taken to go. None leaves it to the loader."""
        if not condition or self.truth(condition[-1], here=False) is not None:
            return None
        starts = bool(self.signs.started_by(yes)), bool(self.signs.started_by(no))
        if starts[0] != starts[1] and not (self.has_engine() and self.sources((yes, no))):
            return starts[0]
        if _leaves(yes) != _leaves(no):
            return _leaves(no)
        if not (any(starts) or self.signs.has_settings((yes, no))):
            return None
        if not _only_looks_for_files(condition) and self.signs.has_settings((yes, no)):
            self.guesses.append(span)
        holds = self.truth(condition[-1], here=True) is not False
        if self.signs.reads_settings_file(no if holds else yes):
            self.files_passed_over.append(span)
        return holds

    def truth(self, statement: code.Statement, *, here: bool) -> bool | None:
        """With `here`, by this machine's files and environment."""
        command, paths = statement.command, self.commands.paths
        if is_list(command):
            assert isinstance(command, code.Chain)
            sides = {self.truth(command.left, here=here), self.truth(command.right, here=here)}
            decisive = command.operator == "||"
            truth = decisive if decisive in sides else None if None in sides else not decisive
        elif here:
            with paths.on_this_machine():
                truth = Conditions(self.memory.evaluator, self.file_here).command(command)
        else:
            truth = Conditions(self.memory.evaluator).command(command)
        return None if truth is None else truth != statement.negated

    def file_here(self, word: code.Word) -> str | None:
        text = self.memory.text(word)
        return text and os.path.join(Path.home(), text)


def is_list(command: code.Command) -> bool:
    return isinstance(command, code.Chain) and command.operator in ("&&", "||")


def _leaves(block: code.Block) -> bool:
    last = block[-1].command if block else code.Simple()
    return _leaves(last.body) if isinstance(last, code.Group) else code.command_name(last) in ("return", "exit")


def _only_looks_for_files(condition: code.Block) -> bool:
    tests = [node.operator for node in code.walk(condition) if isinstance(node, code.Test) and not node.tests]
    for node in code.walk(condition):
        if isinstance(node, code.Simple):
            tests += [code.sketch(word) for word in node.words[1:] if code.sketch(word) != "!"][:1]
    return bool(tests) and set(tests) <= {"-d", "-e", "-f", "-r", "-s"}
