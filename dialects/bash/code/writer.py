"""Writes code for bash."""

from __future__ import annotations

import re
from types import MappingProxyType

from dialects.bash.code.writing import (
    arithmetic,
    assignments,
    commands,
    existence,
    expansions,
    fields,
    patterns,
    variables,
)
from dialects.code import nodes as code
from dialects.code.builtins import Builtin, Words
from dialects.code.writing.lines import Lines, enclosed, joined, single
from dialects.code.writing.quoting import function
from dialects.code.writing.writer import Writer
from dialects.reporting.diagnostics import Level

_OPTIONS_ON = ("interactive", "promptsubst", "promptpercent", "multibyte", "zle", "monitor")
_OPTIONS_OFF = ("extendedglob", "promptbang")  # where they are on, the config says so
_OPTION_TESTS = {
    "login": "shopt -q login_shell",
    **{name: f"[[ -o {name} ]]" for name in ("emacs", "errexit", "noclobber", "nounset", "privileged", "vi", "xtrace")},
}


class BashWriter(Writer):
    dialect = "bash"
    arm_endings = MappingProxyType({";|": ";;&"})
    own_builtins = frozenset(("compgen", "mapfile", "readarray", "shopt"))

    def variable(self, name: str) -> str:
        return variables.name_of(self, name)

    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        return expansions.pieces_of(self, word, quoted)

    def argument(self, word: code.Word) -> str:
        return fields.written_argument(self, word)

    def pattern(self, word: code.Word) -> str:
        return patterns.written_pattern(self, word)

    def term(self, term: code.Term) -> str:
        return arithmetic.written_term(self, term)

    def assign(self, assign: code.Assign) -> str:
        return assignments.written_assignment(self, assign)

    def declare(self, declaration: code.Declare) -> Lines:
        return assignments.written_declaration(self, declaration)

    def function_name(self, name: str) -> str:
        """bash-preexec calls functions of these names, and the user may have some."""
        return f"_ptrans_own_{name}" if name in ("precmd", "preexec", "chpwd") else name

    def reads_status(self, node: code.Code) -> bool:
        prints = isinstance(node, code.Simple) and code.command_name(node) == "print"
        expands = isinstance(node, code.Parameter) and bool(node.flag("%"))
        return super().reads_status(node) or (self.survey.shows_status and (prints or expands))

    def check(self, test: code.Test) -> str:
        operator, operands = test.operator, test.operands
        if operator == "-o":
            return self.option_test(code.sketch(operands[0]).lower().replace("_", ""))
        if operator == "-v":
            return (
                f"[[ ${{{self.variable(code.sketch(operands[0]))}+1}} ]]"
                if code.literal(operands[0])
                else f"test -v {self.string(operands[0])}"
            )
        if operator != "=~" and not (operator in ("==", "!=") and "(#b)" in code.sketch(operands[1])):
            return super().check(test)
        left = self.string(operands[0])
        if operator != "=~":
            matches = expansions.matching(self, left, operands[1])
            return f"! {matches}" if operator == "!=" else matches
        if test.captures_in_one:
            self.features.add("regex")
            return f"[[ {left} =~ {patterns.written_regex(self, operands[1])} ]]"
        self.features.add("regex")
        return f"_ptrans_matches {left} {self.string(operands[1])}"

    def option_test(self, name: str) -> str:
        if name in _OPTION_TESTS:
            return _OPTION_TESTS[name]
        is_on = name in (*_OPTIONS_ON, *self.survey.config.options)
        if not (is_on or name in (*commands.MEANING_OPTIONS, *_OPTIONS_OFF)):
            self.lose(f"bash has no such option as {name}, so it is taken to be off", self.span, Level.APPROXIMATED)
        return "true" if is_on else "false"

    def command(self, command: code.Command) -> Lines:
        if isinstance(command, code.Calculate) and (asking := existence.as_commands(self, command.term)):
            lines = self.statement(asking)
            return enclosed("{", lines, "}") if isinstance(asking.command, code.Chain) else lines
        return super().command(command)

    def complete(self, statement: code.Statement) -> Lines:
        """bash complains about a locale that is not installed, and zsh does not."""
        lines, command = super().complete(statement), statement.command
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
        if any(re.fullmatch(r"LC_\w+|LANG", a.name) and code.literal(a.value) not in ("", "C") for a in assigns):
            return joined(enclosed("{", lines, "}"), " ", ["2>/dev/null"])
        return lines

    def chain(self, chain: code.Chain) -> Lines:
        """bash runs the end of a pipeline in a subshell, so what it reads would be lost."""
        last = chain.right.command
        reads = isinstance(last, code.While) or code.command_name(last) == "read"
        if chain.operator == "|" and reads and not chain.ends_in_subshell:
            source = self.output(code.Output(code.script_of((chain.left,)), "<("))
            return joined(single(self.statement(chain.right)), " < ", [source])
        return super().chain(chain)

    def builtin(self, builtin: Builtin, arguments: Words) -> Lines | None:
        return commands.written_builtin(self, builtin, arguments)

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        name = self.temporary()
        return [*function(name, body), f"{name} {arguments}".rstrip()]
