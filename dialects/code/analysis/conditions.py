"""Decides conditions whose outcome is known at translation time."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.analysis.editing import as_test
from dialects.code.evaluating.evaluator import Evaluator, Unknown

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    f"-{name}": getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")
}
_FILE_TESTS: dict[str, Callable[[str], bool]] = {
    "-e": os.path.exists, "-a": os.path.exists, "-r": os.path.exists, "-s": os.path.isfile, "-f": os.path.isfile,
    "-d": os.path.isdir,
}  # fmt: skip


class Conditions:
    """Each answer is None where only a running shell can tell. `path` gives a file's name if files may be looked at."""

    def __init__(self, evaluator: Evaluator, path: Callable[[code.Word], str | None] = lambda _: None) -> None:
        self.evaluator, self.path = evaluator, path

    def command(self, command: code.Command) -> bool | None:
        try:
            if isinstance(command, code.Test):
                return self.test(command)
            if isinstance(command, code.Calculate):
                return bool(self.evaluator.calculate(command.term))
            return self.simple(command) if isinstance(command, code.Simple) and not command.assigns else None
        except Unknown:
            return None

    def simple(self, command: code.Simple) -> bool | None:
        name = code.command_name(command)
        if name in ("true", "false") and len(command.words) == 1:
            return name == "true"
        test = as_test(command)
        return self.test(self.expanded(test)) if test else None

    def expanded(self, test: code.Test) -> code.Test:
        """The words of `[` are split first, and are never patterns."""
        if test.tests[1:]:
            raise Unknown("-a or -o")  # a value may be read as an operator there
        if test.operator not in _FILE_TESTS and any(len(self.evaluator.fields(word)) != 1 for word in test.operands):
            raise Unknown("the number of operands")
        operands = tuple((code.Quoted(word),) for word in test.operands)
        return code.Test(test.operator, operands, tuple(map(self.expanded, test.tests)))

    def test(self, test: code.Test) -> bool | None:
        if not test.tests:
            return self.check(test.operator, test.operands)
        outcomes = [self.command(inner) for inner in test.tests]
        decisive = test.operator == "||"
        if test.operator in ("&&", "||") and decisive in outcomes:
            return decisive
        return None if None in outcomes else outcomes[0] != (test.operator == "!")

    def check(self, sign: str, operands: tuple[code.Word, ...]) -> bool | None:
        text = self.evaluator.text
        if len(operands) == 2:
            if sign in ("==", "!="):
                return self.evaluator.matches(text(operands[0]), operands[1]) == (sign == "==")
            return _COMPARISONS[sign](*map(self.evaluator.number, operands)) if sign in _COMPARISONS else None
        if sign in ("-n", "-z"):
            return bool(text(operands[0])) == (sign == "-n")
        if sign == "-o":
            return True if text(operands[0]).lower() == "interactive" else None
        if sign in _FILE_TESTS and (path := self.path(operands[0])):
            return _FILE_TESTS[sign](path)
        return None
