"""Writes code for bash."""

from __future__ import annotations

import re
from types import MappingProxyType

from dialects.bash.code.writing import (
    arithmetic,
    assignments,
    commands,
    expansions,
    fields,
    patterns,
    variables,
)
from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.lowering import conditions
from dialects.code.writing.lines import Lines, enclosed, joined, single
from dialects.code.writing.quoting import function
from dialects.code.writing.writer import Writer

_OPTION_TESTS = {
    "login": "shopt -q login_shell",
    **{name: f"[[ -o {name} ]]" for name in ("emacs", "errexit", "noclobber", "nounset", "privileged", "vi", "xtrace")},
}
_FINDERS = {
    "definition": "declare -F --", "function": "declare -F --", "kind": "type -t --", "name": "command -v --",
    "path": "type -P --", "type": "_ptrans_describe type", "which": "_ptrans_describe which", "word": "_ptrans_whence",
}  # fmt: skip


class BashWriter(Writer):
    dialect = "bash"
    arm_endings = MappingProxyType({";|": ";;&"})
    own_builtins = frozenset(("compgen", "mapfile", "readarray", "shopt"))
    expansion_flags = "%@CDFLMOPQSUVaefjklmopqrstuvz"
    refused_attributes = "ELRTZmp"
    refused_options = (*conditions.MEANING_OPTIONS, "rematchpcre")
    option_tests, finders = _OPTION_TESTS, _FINDERS

    variable = variables.name_of
    piece = expansions.written_piece
    argument = fields.written_argument
    pattern = patterns.written_pattern
    term = arithmetic.written_term
    assign = assignments.written_assignment
    declare = assignments.written_declaration
    builtin = commands.written_builtin

    def function_name(self, name: str) -> str:
        """bash-preexec calls functions of these names, and the user may have some."""
        return f"_ptrans_own_{name}" if name in ("precmd", "preexec", "chpwd") else name

    def reads_status(self, node: code.Code) -> bool:
        prints = isinstance(node, code.Simple) and code.command_name(node) == "print"
        expands = isinstance(node, code.Parameter) and bool(node.flag("%"))
        return super().reads_status(node) or (self.survey.shows_status and (prints or expands))

    def check(self, test: code.Test) -> str:
        operator, operands = test.operator, test.operands
        if operator == conditions.IS_SET:
            return expansions.exists(self, conditions.subject(test))
        if operator == conditions.IS_NOT_ZERO:
            return f"(( {self.arithmetic(operands[0])} ))"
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

    def command(self, command: code.Command) -> Lines:
        """bash has no `$+name`, so arithmetic that only asks for that becomes a test."""
        if isinstance(command, code.Calculate) and conditions.asks_if_set(
            test := conditions.of_arithmetic(command.term)
        ):
            return self.test(test)
        return super().command(command)

    def simple(self, command: code.Simple) -> Lines:
        lines, is_lone = super().simple(command), len(command.assigns) == 1 and not command.words
        if is_lone and assignments.filled_by_helper(self, command.assigns[0], self.before, lines[0]):
            return [self.before.pop()]
        return lines

    def test(self, test: code.Test, is_whole: bool = True) -> Lines:
        is_native = any(node.means_first for node in find(test.operands, code.Parameter))
        return super().test(test if is_native else conditions.simplified(self, test), is_whole)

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

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        name = self.temporary()
        return [*function(name, body), f"{name} {arguments}".rstrip()]
