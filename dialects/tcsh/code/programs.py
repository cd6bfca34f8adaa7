"""Writes pipelines and lists of programs as one line of csh."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.survey import Survey
from dialects.tcsh.code.quoting import word
from dialects.tcsh.code.values import Values

_BUILTINS = frozenset(
    ". : alias autoload bind bindkey break builtin cd compgen continue declare dirs echoti emulate eval exec exit fc "
    "getopts hash history jobs let local mapfile print read return set setopt shift shopt source strftime trap type "
    "typeset unset unsetopt whence zle zmodload zstyle".split()
)
PRINTERS = ("echo", "printf", "print")
NO_PROGRAMS = frozenset((*PRINTERS, "[", "test", "true", "false", ":", "return", "unset"))
_MERGED = "\0"  # stands for 2>&1 until it is known what follows
# These only look, and complain only when they fail.
_ONLY_LOOK = frozenset(
    "basename cat date git grep head hg hostname id ls readlink stat svn tail tput uname whoami".split()
)


def is_plain(statement: code.Statement, survey: Survey) -> bool:
    """Whether it does nothing but run programs."""
    command = statement.command
    if isinstance(command, code.Chain):
        return "|" in command.operator.replace("||", "") or all(
            is_plain(each, survey) for each in (command.left, command.right)
        )
    if not (isinstance(command, code.Simple) and command.words):
        return False
    name = effects.arguments_of(command)[0]
    if body := _body(command, survey):
        return is_plain(body, survey) if code.command_name(body.command) not in survey.defined else False
    return name not in (*survey.defined, *_BUILTINS, *NO_PROGRAMS)


def returns(tree: object) -> bool:
    """Whether it may leave the function that it stands in."""
    calls = find(tree, code.Simple, lambda node: effects.outside_scripts(node) and not getattr(node, "subshell", False))
    return "return" in map(code.command_name, calls)


def is_silenced(statement: code.Statement) -> bool:
    if isinstance(command := statement.command, code.Chain) and command.operator == "|":
        return is_silenced(command.right)
    return any(redirect.operator in (">", "1>", "&>") for redirect in statement.redirects)


def _body(call: code.Simple, survey: Survey) -> code.Statement | None:
    """That of the function which is called, if it is one statement and takes no arguments."""
    versions = survey.defined.get(code.command_name(call) or "", ())
    statements = versions[-1].body.statements if versions and not call.words[1:] else ()
    return statements[0] if len(statements) == 1 else None


def line(statement: code.Statement, survey: Survey, values: Values) -> str:
    return _line(statement, survey, values).replace(_MERGED, " |& cat")


def _line(statement: code.Statement, survey: Survey, values: Values) -> str:
    command = statement.command
    if statement.background or (
        isinstance(command, code.Chain) and any(each.negated for each in (command.left, command.right))
    ):
        raise Unsupported("this list of commands")
    if isinstance(command, code.Chain):
        left, right = (_line(side, survey, values) for side in (command.left, command.right))
        is_merged = command.operator == "|" and left.endswith(_MERGED)
        operator = "|&" if is_merged else command.operator
        left = left.removesuffix(_MERGED) if is_merged else left
        return f"{_operand(left, operator)} {operator} {_operand(right, operator)}"
    if not isinstance(command, code.Simple) or not command.words:
        raise Unsupported("this statement")
    if (body := _body(command, survey)) and is_plain(statement, survey) and not statement.redirects:
        return _line(body, survey, values)
    name, arguments = _program(command, survey)
    words = [word([name]), *_arguments(name, arguments, values)]
    settings = [f"{assign.name}={values.word(assign.value or ())}" for assign in command.assigns]
    return _redirected(" ".join(["env", *settings, *words] if settings else words), name, statement, values)


def _program(command: code.Simple, survey: Survey) -> tuple[str, code.Words]:
    name, arguments = effects.arguments_of(command)
    if name == "command" and arguments:
        is_query = code.literal(arguments[0]) == "-v"
        name, arguments = "which" if is_query else code.literal(arguments[0]), arguments[1:]
    if not name or name in survey.defined or "_" in name.rpartition("/")[2]:
        raise Unsupported(f"the shell function {name}" if name else "a command that is computed")
    if name in _BUILTINS:
        raise Unsupported(f"`{name}`")
    return name, arguments


def _arguments(name: str, arguments: code.Words, values: Values) -> list[str]:
    if any(isinstance(part, code.Output) for each in arguments for part in each):
        raise Unsupported("output that is split into arguments")
    for each in arguments:
        values.check_argument(each, is_alone=len(arguments) == 1)
    # An option is no operator here, and needs no quotes.
    words = [re.sub(r'^"(-\w*)"$', r"\1", values.word(each)) for each in arguments]
    if name == "echo" and words and re.fullmatch("-[ne]+", words[0]):  # tcsh's echo always reads backslashes
        words[:1] = ["-n"] if "n" in words[0] else []
    if name == "pwd" and not words:  # tcsh has no builtin for it, and the program would follow links
        return ["-L"]
    return words


def _operand(text: str, operator: str) -> str:
    outside = re.sub(r"'[^']*'|\"[^\"]*\"|\([^()]*\)", "", text)
    return f"({text})" if ({"&&", "||"} - {operator}) & set(outside.split()) else text


def _redirected(text: str, name: str, statement: code.Statement, values: Values) -> str:
    """csh cannot redirect errors alone."""
    redirects = [(redirect.operator, code.literal(redirect.target)) for redirect in statement.redirects]
    match redirects:
        case []:
            return text
        case [("&>" | ">&", "/dev/null")] | [(">" | "1>", "/dev/null"), ("2>&", "1") | ("2>", "/dev/null")]:
            return f"{text} >& /dev/null"
        case [("2>", "/dev/null"), (">" | "1>", "/dev/null")]:
            return f"{text} >& /dev/null"
        case [("2>", "/dev/null")] if name in _ONLY_LOOK:
            return f"{text} >& /dev/null && {text}"
        case [("2>", "/dev/null")]:
            raise Unsupported("2>/dev/null")
        case [("2>&", "1")]:
            return text + _MERGED
        case [("<" | ">" as operator, _)]:
            return f"{text} {operator} {values.word(statement.redirects[0].target)}"
    raise Unsupported("this redirection")
