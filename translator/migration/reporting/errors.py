"""Where the original shows an error of its shell's, which the new shell words and handles differently."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from itertools import takewhile

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import checks_in, find, has_output
from dialects.reporting.diagnostics import Diagnostic, Level
from translator.migration.selecting.selection import Selection


def errors_shown(selection: Selection) -> Iterator[Diagnostic]:
    functions = [version for name in sorted(selection.kept_functions) for version in selection.functions[name]]
    assigned = selection.loaded.assigned | selection.needs.used.writes
    assigned |= {name for function in functions for name in effects.local_names(function)}
    for function in functions:
        statements = function.body.statements
        unguarded = takewhile(lambda statement: not _is_guard(statement.command), statements)
        errors = [(message, each.span) for each in statements for message in (*_unset(each, assigned), *_by_path(each))]
        errors += [(message, each.span) for each in unguarded for message in _missing(each, selection)]
        yield from (Diagnostic("untranslatable-code", Level.APPROXIMATED, *error) for error in errors)


def _unset(statement: code.Statement, assigned: frozenset[str]) -> Iterator[str]:
    """A name in small letters hardly ever comes from the environment."""
    for node in find(statement, code.Parameter):
        if node.operator.endswith("?") and node.name.islower() and node.name not in assigned:
            yield f"nothing sets {node.name}, so the original stops here with an error"


def _missing(statement: code.Statement, selection: Selection) -> Iterator[str]:
    """Programs whose errors are caught with their output, and which are run without a test that they exist."""
    for node in filter(_joins_errors, find(statement, code.Statement, _runs_for_certain)):
        name = code.command_name(node.command) or ""
        is_program = name.isalnum() and name not in (*selection.functions, *effects.COMMON_BUILTINS)
        if is_program and not shutil.which(name):
            yield f"{name} is not installed here, so the prompt shows the shell's own words for that"


def _by_path(statement: code.Statement) -> Iterator[str]:
    """A program in a folder that a variable names, as of a Python environment, may be gone at any prompt."""
    if any(check.operator == "-x" for node in code.walk(statement) for check in checks_in(node)):
        return
    for node in filter(_joins_errors, find(tuple(find(statement, code.Output)), code.Statement)):
        path = "".join(map(code.sketch, node.command.words[:1])) if isinstance(node.command, code.Simple) else ""
        if path.startswith("\0/"):
            yield f"where {path.rpartition('/')[2]} is missing, the prompt shows the shell's own words for that"


def _joins_errors(statement: code.Statement) -> bool:
    return [(each.operator, code.sketch(each.target)) for each in statement.redirects] == [("2>&", "1")]


def _is_guard(command: code.Command) -> bool:
    if not (isinstance(command, code.Chain) and code.command_name(command.right.command) in ("return", "exit")):
        return False
    return not has_output(command.left)


def _runs_for_certain(node: code.Code) -> bool:
    return not isinstance(node, (code.If, code.Case, code.ForEach, code.While, code.Group, code.Function))
