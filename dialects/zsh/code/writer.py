"""Writes code for zsh.

Where zsh has no plain way to say what a node means, the code runs under `_ptrans_as_bash`, so that arrays from 0,
splitting and patterns stay as they are.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import PIPES, find
from dialects.code.arithmetic.printer import printed
from dialects.code.evaluating.patterns import Pattern, Piece, Unsupported, read_pattern
from dialects.code.prompt_text import PromptText
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.quoting import (
    CONTROL,
    Bare,
    Expansion,
    concatenate,
    double_quoted,
    indented,
    with_visible_members,
)
from dialects.code.writing.survey import Survey
from dialects.code.writing.writer import Writer
from dialects.reporting.diagnostics import Report
from dialects.zsh.code.writing import assignments, commands, expansions, matching, variables

_HOOK_NAMES = ("chpwd", "periodic", "precmd", "preexec", "zshaddhistory", "zshexit")
_REPEATS = {"*": "{}#", "+": "{}##", "?": "({}|)", "!": "(^{})"}
_WITHOUT_WILDCARDS = ("HOME", "USER")
_OPTIONS = ("extendedglob", "interactive", "login", "monitor", "multibyte", "privileged", "promptsubst", "zle")
_FINDERS = {
    "definition": "typeset -f --", "function": "typeset +f --", "kind": "_ptrans_type", "name": "whence --",
    "path": "whence -p --", "type": "_ptrans_describe", "word": "whence -w --",
}  # fmt: skip


class ZshWriter(Writer):
    dialect = "zsh"
    arm_endings = MappingProxyType({";;&": ";|"})
    own_builtins = frozenset(
        """autoload echotc echoti emulate functions is-at-least noglob print setopt strftime unfunction unsetopt whence
        which zformat zmodload zparseopts zstyle""".split()
    )
    hiding_builtins = frozenset(("log", "print", "r", "which"))
    refused_attributes = "n"
    option_tests, finders = MappingProxyType({name: f"[[ -o {name} ]]" for name in _OPTIONS}), _FINDERS

    variable = variables.name_of
    assign = assignments.written_assignment
    builtin = commands.written_builtin
    nested = expansions.nested

    def __init__(self, survey: Survey, report: Report) -> None:
        super().__init__(survey, report)
        self.declared: dict[int, set[str]] = defaultdict(set)
        self.in_loop = False

    @property
    def needs_options(self) -> bool:
        return self._needs_options and self.bears_options

    @needs_options.setter
    def needs_options(self, is_so: bool) -> None:
        self._needs_options = is_so

    @cached_property
    def bears_options(self) -> bool:
        """Those options would change a name that stands for a whole array, and a bare group in a pattern."""
        return not any(
            not node.means_first if isinstance(node, code.Parameter) else node.has_bare_groups
            for node in code.walk(self.survey.program)
            if isinstance(node, (code.Parameter, code.Literal))
        )

    def command(self, command: code.Command) -> Lines:
        if isinstance(command, (code.Calculate, code.ForCounting)):
            # zsh would make a new variable an integer for good, and a later `for i in *` would fail.
            targets = (each.target for each in find(command, code.Operation, _is_calculation))
            names = {each.name: None for each in targets if isinstance(each, code.Variable) and not each.subscript}
            self.before += [f": ${{{self.variable(name)}=0}}" for name in names if not self.survey.assignments[name]]
        with self.changed(in_loop=self.in_loop or isinstance(command, (code.While, code.ForEach, code.ForCounting))):
            return super().command(command)

    def declare(self, declaration: code.Declare) -> Lines:
        return assignments.written_declaration(self, declaration, self.declared[self.scope], self.in_loop)

    def function_name(self, name: str) -> str:
        return f"_ptrans_own_{name}" if name in _HOOK_NAMES else name

    def anonymous(self, body: Lines, arguments: str) -> Lines:
        return ["() {", *indented(body), command_line("}", arguments)]

    def piece(self, part: code.Part, quoted: bool) -> str:
        if not quoted and self.is_joined_early(part):
            return Bare(self.expansion(part, quoted=False))
        return Expansion(self.expansion(part))

    def is_joined_early(self, part: code.Part) -> bool:
        """Whether double quotes would join a list before the expansion has worked on its elements."""
        if not isinstance(part, code.Parameter) or part.joins_last:
            return False
        is_list = self.survey.kind(part.name, self.scope) in ("array", "table") or part.name in ("@", "*")
        return bool((is_list or part.inner) and (part.flags or part.operator or part.modifiers or part.inner))

    def argument(self, word: code.Word) -> str:
        match word:
            case (code.Parameter(splits=True),) if self.survey.has_other_separators(self.scope):
                if not (self.survey.is_list(word) or self.survey.is_number(word)):
                    return f'"${{{self.hoist_call("_ptrans_fields", self.string(word))}[@]}}"'
            case (code.Quoted((code.Parameter(name, None, "", (), (_,), "", means_first=True) as node,)),):
                if node.is_spread and name not in self.own.special and self.survey.may_be_unset(name, self.scope):
                    return f"${{{self.variable(name)}[@]+{self.string(word)}}}"  # or zsh makes one empty word
        pieces: list[str] = []
        for part in word:
            if isinstance(part, (code.Quoted, PromptText)):
                pieces += self.pieces((part,))
            elif isinstance(part, code.Literal):
                pieces += self.file_pattern(part, word)
            else:
                pieces.append(Bare(self.split(part)))
        return concatenate(pieces)

    def file_pattern(self, part: code.Literal, word: code.Word) -> list[str]:
        if part.quoted or part.text == "==":
            return [self.literal(part, word) if part.quoted else part.text]
        if not part.stays_unmatched and (qualifiers := re.search(r"\((#q)?[N./D]+\)$", part.text)):
            return [self.literal(replace(part, text=part.text[: qualifiers.start()]), word), Bare(qualifiers[0])]
        written = self.literal(part, word)
        is_pattern = isinstance(written, Bare) and re.search(r"[*?[]", part.text) and code.literal(word) != "["
        self.needs_options |= bool(is_pattern) and part.stays_unmatched
        return [written]

    def split(self, part: code.Part) -> str:
        """An unquoted expansion."""
        text = self.expansion(part, quoted=False)
        if self.under_options or not (isinstance(part, code.Parameter) and part.splits) or "#" in part.prefix:
            return text
        if self.is_one_argument((part,)):
            return text
        self.needs_options |= not re.match(r"\$\{[\w@*]", text) or text.count("${") > 1
        return "${=" + text[2:]

    def expansion(self, part: code.Part, quoted: bool = True) -> str:
        match part:
            case code.Parameter():
                return expansions.written_parameter(self, part, quoted)
            case code.Output(keeps_effects=True):
                return self.output_in_this_shell(part)
            case code.Output():
                return self.output(part)
            case code.Arithmetic():
                return f"$(({self.term(part.term)}))"
        raise Unsupported(part.source if isinstance(part, code.Unreadable) else "this word")

    def output_in_this_shell(self, part: code.Output) -> str:
        """zsh makes the file for =(<<<…), and reads $(<…), without a process."""
        name, body = self.temporary(), self.block(part.script.statements)
        inner = ["() {", *indented(body), '} "${@:2}" >|"$1"', f'{name}=$(<"$1")']
        self.before += ["() {", *indented(inner), "} =(<<<'') \"$@\""]
        return f"${{{name}}}"

    def operand(self, pieces: list[str]) -> str:
        """zsh takes braces between double quotes for text."""
        texts = [piece for piece in pieces if type(piece) is str]
        has_braces = any(re.search("[{}]", text) for text in texts)
        if has_braces and not any(CONTROL.search(text) or re.search(r"'|!(?![. =(])", text) for text in texts):
            return double_quoted(pieces)
        return super().operand(pieces)

    def complete(self, statement: code.Statement) -> Lines:
        """With MULTIOS, zsh would send output both ways."""
        outputs = [redirect.operator for redirect in statement.redirects if re.match(r"[12&]?>", redirect.operator)]
        self.needs_options |= len({operator.lstrip("1")[0] for operator in outputs}) < len(outputs)
        return super().complete(statement)

    def chain(self, chain: code.Chain) -> Lines:
        """zsh runs the end of a pipeline in the shell itself."""
        if chain.operator not in PIPES:
            return super().chain(chain)
        self.needs_options |= any(re.match(r"[1&]?>", redirect.operator) for redirect in chain.left.redirects)
        if chain.ends_in_subshell and any(any(effects.writes(node)) for node in code.walk(chain.right)):
            chain = replace(chain, right=code.Statement(code.Group((chain.right,), subshell=True), chain.right.span))
        return super().chain(chain)

    def pattern(self, word: code.Word) -> str:
        if re.search(r"\(#[bm]\)", code.sketch(word)):
            raise Unsupported("a pattern with backreferences")
        return self.written_pattern(read_pattern(word, self.survey.extended_glob))

    def written_pattern(self, pattern: Pattern) -> str:
        return "".join(map(self.pattern_piece, pattern))

    def pattern_piece(self, piece: Piece) -> str:
        if piece.kind == "group":
            choices = f"({'|'.join(map(self.written_pattern, piece.choices))})"
            self.needs_options |= piece.text != "@"
            if self.under_options or piece.text == "@" or self.bears_options:
                return piece.text + choices if self.under_options else choices
            if choices != "([0-9])" and not self.survey.extended_glob:
                raise Unsupported("a repeated group in a pattern")
            return "<->" if choices + piece.text == "([0-9])+" else _REPEATS[piece.text].format(choices)
        if piece.part:
            text = self.pieces((piece.part,))
            if not code.is_pattern(piece.part) or getattr(piece.part, "name", "") in _WITHOUT_WILDCARDS:
                return self.operand(text)
            self.needs_options = True
            self.features.add("patterns-in-variables")
            return f"${{~{self.variable_with(text)}}}"
        if piece.kind == "text":
            return self.pattern_text(piece.text)
        return with_visible_members(re.sub(r"\\.|[ ;&|<>()/{}$`'\"]", lambda found: "\\" + found[0][-1], piece.text))

    def term(self, term: code.Term) -> str:
        return printed(term, self.leaf)

    def leaf(self, term: code.Term) -> str | None:
        match term:
            case code.Variable(name, subscript):
                subject = variables.lookup(self, name)
                subject += expansions.written_subscript(self, name, subscript) if subscript else ""
                # Without the backslash, zsh would expand the key, and then again what that gave.
                subject = subject.replace("[$", "[\\$") if self.survey.is_table(name, self.scope) else subject
                return subject if re.match(r"[^\W\d]", subject) else f"${{{subject}}}"
            case code.Expanded(word) | code.Unparsed(word):
                return "".join(self.pieces(word))
        return None

    def check(self, test: code.Test) -> str:
        operator, operands = test.operator, test.operands
        if operator == "-v" and (name := code.literal(operands[0])):
            return f"[[ -v {concatenate([self.variable(name)])} ]]"
        if operator != "=~" or not test.quotes_regex:
            return super().check(test)
        if "BASH_REMATCH" not in self.survey.read and matching.is_all_quoted(operands[1]):
            anything = code.Literal("*", quoted=False)
            return super().check(code.Test("==", (operands[0], (anything, *operands[1], anything))))
        check = super().check(code.Test("=~", (operands[0], matching.regex(self, operands[1]))))
        return f"{{ {check} || {{ BASH_REMATCH=(); false; }}; }}" if self.reads_failed_match else check

    @cached_property
    def reads_failed_match(self) -> bool:
        config = self.survey.config
        blocks = [config.functions, config.load, *config.hooks.values()]
        return "BASH_REMATCH" in self.survey.read and matching.may_read_failed_match(blocks, self.survey.program[-1])


def _is_calculation(node: code.Code) -> bool:
    return isinstance(node, (code.Calculate, code.ForCounting, code.Operation))
