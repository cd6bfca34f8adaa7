"""Names the constructs in redirections and pipes, and the places where a shell's own errors decide what is shown."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import PIPES, find, has_output
from dialects.code.builtins import builtin_in
from dialects.code.rules.variables import Variables
from dialects.code.writing.agreement import is_unheard

LOOKUPS = ("hash", "type", "whence", "where", "which")


def of_statement(statement: code.Statement, variables: Variables) -> Iterator[str]:
    command, redirects = statement.command, statement.redirects
    if isinstance(command, code.Chain) and command.operator in PIPES:
        yield from _of_pipe(command)
    if isinstance(command, code.Declare) and "f" in command.options and not is_unheard(statement):
        yield "the text of a function"
    if not redirects:
        return
    yield from map(_of_redirect, redirects)
    if len(_inputs(statement)) > 1:
        yield "several inputs for one command"
    if len(_outputs(statement)) > 1:
        yield "several outputs for one command"
    if any(name for node in code.walk(redirects, effects.outside_scripts) for name in effects.writes(node)):
        yield "an assignment inside a redirection"
    match command:
        case code.Simple(words=()):
            yield "a redirection without a command"
        case code.Case(head) | code.ForEach(words=head) if has_output(head):
            yield "a redirection of a `case` or a `for` that runs a command for its words"
    yield from _of_errors(statement, variables)


def reads_file(output: code.Output) -> bool:
    """Whether it is `$(<file)`."""
    match output.script.statements:
        case (code.Statement(code.Simple((), ()), redirects=(code.Redirect("<"),)),):
            return output.opener == "$("
    return False


def _of_redirect(redirect: code.Redirect) -> str:
    operator, target = re.sub(r"^\d(?!\d)", "", redirect.operator), code.sketch(redirect.target, "…")
    if operator.endswith("&") and not re.fullmatch(r"\d|/dev/null", target):
        return f"the redirection `{redirect.operator}{target}`"
    return f"the redirection `{operator}`"


def _inputs(statement: code.Statement) -> list[code.Redirect]:
    return [redirect for redirect in statement.redirects if re.match("0?<", redirect.operator)]


def _outputs(statement: code.Statement) -> list[code.Redirect]:
    return [redirect for redirect in statement.redirects if re.match("[1&]?>", redirect.operator)]


def _of_pipe(pipe: code.Chain) -> Iterator[str]:
    if _inputs(pipe.right):
        yield "a redirection that competes with a pipe"
    if any(isinstance(side.command, code.Function) and side.command.name for side in (pipe.left, pipe.right)):
        yield "a function that is defined in a pipeline"
    if code.command_name(pipe.right.command) in ("exit", "return"):
        yield "a pipeline that ends in `exit` or `return`"
    outputs = tuple(find(getattr(pipe.right.command, "words", ()), code.Output))
    if any(map(_reads_input, find(outputs, code.Statement, lambda node: not isinstance(node, code.Statement)))):
        yield "a substitution that reads from a pipe"


def _reads_input(statement: code.Statement) -> bool:
    command = statement.command
    return not _inputs(statement) and (code.command_name(command) == "read" or command == code.call("cat"))


def _of_errors(statement: code.Statement, variables: Variables) -> Iterator[str]:
    """Shells word their errors differently, and do not stop at the same ones."""
    targets = [code.literal(redirect.target) for redirect in statement.redirects if redirect.operator[:2] == "2>"]
    is_shown = bool(targets) and targets[-1] not in ("/dev/null", "-") and not is_unheard(statement)
    is_tried = getattr(statement.command, "subshell", False) or code.command_name(statement.command) == "eval"
    if (is_shown or (targets and is_tried)) and not _has_other_errors(statement.command, variables):
        yield "an error of the shell's own that is caught"


def _has_other_errors(command: code.Command, variables: Variables) -> bool:
    """Whether it runs or looks for a program, or prints an error by itself."""
    everything = (command, *variables.survey.graph.reachable(command))
    for call in find(everything, code.Simple):
        name = code.command_name(call)
        if call.words and name not in variables.survey.functions and not builtin_in(call.words[0]):
            return True
        if name in (*LOOKUPS, "command", "cd"):
            return True
    return any(each.operator == ">&" and code.literal(each.target) == "2" for each in find(everything, code.Redirect))
