"""Writes statements in the grammar that the shells share. A dialect fills in words, tests and commands."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Callable, Collection, Mapping
from types import MappingProxyType

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import PIPES
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.places import NUMERIC_TESTS
from dialects.code.builtins import Call, Manner, Words
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.calls import Find
from dialects.code.prompt_text import DIRECTIVE_SIGN, PrintedAsText, PromptText
from dialects.code.writing.agreement import Audience, agrees, counts_lines, is_shared, is_unheard
from dialects.code.writing.base import BaseWriter, reads_release_file
from dialects.code.writing.evals import read_template
from dialects.code.writing.lines import Lines, command_line, enclosed, joined, on_one_line, one_line, single
from dialects.code.writing.quoting import (
    CONTROL,
    Bare,
    Expansion,
    concatenate,
    double_quoted,
    function,
    indented,
    quote,
    visible,
    with_bare_slashes,
)
from dialects.code.writing.survey import Survey
from dialects.reporting.diagnostics import Level, Report

# Programs that people's aliases often change.
_OFTEN_ALIASED = frozenset(
    "cat cd date df diff du egrep fgrep find free grep head ls ps pwd sort tail top which".split()
)
_SHELL_WORDS = frozenset(
    (": . [ break builtin command continue eval exit false local return set shift true typeset unset").split()
)
_BRACE_EXPANSION = re.compile(r"\{[^{}]*(,|\.\.)[^{}]*\}")
Handler = Callable[["Writer", Call], Lines | None]


class Writer(BaseWriter):
    own_builtins: Collection[str] = ()  # those that no other shell has, which stay as they are
    hiding_builtins: Collection[str] = ()  # those that would hide a program of the same name
    arm_endings: Mapping[str, str] = MappingProxyType({})  # those that this dialect spells otherwise
    finders: Mapping[str, str] = MappingProxyType({})  # the command for each form of `Find`

    def __init__(self, survey: Survey, report: Report) -> None:
        super().__init__(survey, report)
        self.needs_options = False  # whether the code keeps its meaning only under options of its own
        self.under_options = False  # whether it is written to run under those
        self.renamed: dict[str, str] = {}

    @abstractmethod
    def piece(self, part: code.Part, quoted: bool) -> str:
        """An expansion that yields one string."""

    @abstractmethod
    def argument(self, word: code.Word) -> str:
        """A word that may yield any number of strings."""

    @abstractmethod
    def pattern(self, word: code.Word) -> str: ...

    @abstractmethod
    def term(self, term: code.Term) -> str: ...

    @abstractmethod
    def assign(self, assign: code.Assign) -> str: ...

    @abstractmethod
    def declare(self, declaration: code.Declare) -> Lines: ...

    @abstractmethod
    def builtin(self, call: Call) -> Lines | None:
        """The counterpart of a command that differs between the shells. None if it does not differ."""

    @abstractmethod
    def anonymous(self, body: Lines, arguments: str) -> Lines: ...

    @abstractmethod
    def variable(self, name: str) -> str:
        """The name under which a variable of the source is kept."""

    def arithmetic(self, word: code.Word) -> str:
        return self.term(parse(word))

    def target(self, word: code.Word) -> str:
        """An argument that names a variable."""
        name = code.literal(word) or ""
        return self.variable(name) if name.isidentifier() else self.argument(word)

    def function_name(self, name: str) -> str:
        return name

    def pieces(self, word: code.Word, quoted: bool = True) -> list[str]:
        pieces: list[str] = []
        for part in word:
            if isinstance(part, code.Quoted):
                pieces += self.pieces(part.parts)
            elif isinstance(part, PromptText):
                pieces += self.spelled(part)
            elif isinstance(part, code.Output) and part.opener != "$(":
                pieces.append(Bare(self.output(part)))
            else:
                pieces.append(part.text if isinstance(part, code.Literal) else self.piece(part, quoted))
        return pieces

    def string(self, word: code.Word, quoted: bool = True) -> str:
        return concatenate(self.pieces(word, quoted))

    def tested(self, word: code.Word) -> str:
        """An operand of a test. A whole array without quotes is worked on element by element, and then joined."""
        written = self.string(word, quoted=False)
        return quote(written) if re.fullmatch(r"-[a-zA-Z]+", written) else written

    def arguments(self, words: tuple[code.Word, ...]) -> str:
        return " ".join(map(self.argument, words))

    def literal(self, part: code.Literal, word: code.Word) -> str:
        """Text in an argument. Where it has no quotes, its wildcards and brace expansions are left active."""
        active = "*?[]{}," if _BRACE_EXPANSION.search(code.sketch(word)) else "*?[]"
        if part.quoted:
            return Bare(quote(part.text)) if "," in part.text and "{" in code.unquoted_text(word) else part.text
        if len(word) == 1 and part.text in ("[", "]", "=", "==", "!=", "!"):
            return Bare(part.text)
        if not any(char in active for char in part.text):
            return part.text
        return Bare(re.sub(rf"[^\w{re.escape(active)}./:@%+!^-]", r"\\\g<0>", part.text))

    def operand(self, pieces: list[str]) -> str:
        """Pieces inside `${…}`, where the shells agree on little but double quotes."""
        if all(type(piece) is str and re.fullmatch(r"[\w .,:@=+-]*", piece) for piece in pieces):
            return "".join(pieces)
        if any(type(piece) is str and (CONTROL.search(piece) or re.search("[!'{}]", piece)) for piece in pieces):
            pieces = [Expansion(f"${{{self.hoist(concatenate(pieces))}}}")]
        return double_quoted(pieces)

    def split_operand(self, word: code.Word) -> str:
        """For a default outside quotes. An expansion that has no quotes in it gets none, so that it is split."""
        texts = []
        for part in word:
            pieces = self.pieces((part,))
            texts.append("".join(pieces) if isinstance(part, (code.Parameter, code.Output)) else self.operand(pieces))
        return "".join(texts)

    def pattern_text(self, text: str) -> str:
        if CONTROL.search(text) or re.search("[!'\"]", text):
            return quote(text) if "'" not in text and '"' not in text else f'"${{{self.hoist(quote(text))}}}"'
        return re.sub(r"[^\w.,:@=+\x80-\U0010ffff-]", r"\\\g<0>", text)

    def hoist(self, value: str) -> str:
        name = self.temporary()
        self.before.append(f"{name}={value}")
        return name

    def variable_with(self, pieces: list[str]) -> str:
        """The name of a variable that holds the value of `pieces`."""
        found = re.fullmatch(r"\$\{(\w+)-?\}", pieces[0]) if len(pieces) == 1 and type(pieces[0]) is Expansion else None
        return found[1] if found else self.hoist(concatenate(pieces))

    def as_format(self, pieces: list[str]) -> list[str]:
        def quoted(piece: str) -> str:
            if not isinstance(piece, Expansion):
                return piece.replace("%", "%%").replace("\\", "\\\\").replace(DIRECTIVE_SIGN, "%")
            plain = self.hoist(f'"${{{self.variable_with([piece])}//\\\\/\\\\\\\\}}"')
            return Expansion(f"${{{plain}//\\%/%%}}")

        return list(map(quoted, pieces))

    def hoist_call(self, helper: str, *arguments: str) -> str:
        """Calls a helper that sets the variable named by its first argument."""
        name = self.temporary()
        self.before.append(" ".join((helper, name, *arguments)))
        return name

    def output(self, part: code.Output) -> str:
        if part.opener != "$(" and part.opener not in ("<(", ">("):
            raise Unsupported(f"{part.opener}…)")
        with self.changed(audience=Audience.READER, output_depth=self.output_depth + (part.opener == "$(")):
            lines = one_line(self.block(part.script.statements, may_be_empty=True))
        if len(lines) > 1:
            return "\n".join([part.opener, *indented(lines), ")"])
        line = lines[0] if lines else ":"
        return f"{part.opener} {line})" if line.startswith("(") else f"{part.opener}{line})"

    def block(self, statements: code.Block, may_be_empty: bool = False) -> Lines:
        lines: Lines = []
        for statement in statements:
            if written := self.statement(statement):
                lines += [f"#{visible(text)}" for text in statement.comments] + written
        return lines if lines or may_be_empty else [":"]

    def statement(self, statement: code.Statement, tested: bool = False) -> Lines:
        """`tested` says that its exit status matters."""
        self.span = statement.span
        try:
            with self.changed(status="?"):
                before, lines = self.with_steps(statement, lambda: self.complete(statement))
        except Unsupported as error:
            self.leave_out(statement, error)
            return ["false"]
        only_assigns = isinstance(statement.command, code.Simple) and not statement.command.words
        commands = [index for index, line in enumerate(before) if re.search(r"\$\([^(]", line)]
        if tested and only_assigns and commands:  # the status is that of the last substitution
            kept = self.temporary()
            before.insert(commands[-1] + 1, f"{kept}=$?")
            lines.append(f"(( {kept} == 0 ))")
        return before + lines

    def complete(self, statement: code.Statement) -> Lines:
        with self.changed(audience=Audience.NOBODY if is_unheard(statement) else self.audience):
            lines = self.command(statement.command)
        if not lines and isinstance(statement.command, code.Simple) and statement.command.words:
            return []
        if not (statement.redirects or statement.negated or statement.background):
            return lines
        if not isinstance(statement.command, code.Chain):
            lines = list(single(lines))
        elif statement.redirects or (statement.negated and statement.command.operator not in PIPES):
            lines = enclosed("{", lines, "}")
        if statement.redirects:
            suffix = " ".join(map(self.redirect, statement.redirects))
            lines = [suffix] if statement.command == code.Simple() else [*lines[:-1], f"{lines[-1]} {suffix}"]
        if statement.negated:
            lines[0] = f"! {lines[0]}"
        # In a subshell, so that the job is neither announced nor counted.
        return ["(", *indented(lines[:-1]), f"  {lines[-1]} &", ")"] if statement.background else lines

    def redirect(self, redirect: code.Redirect) -> str:
        operator = redirect.operator.replace("!", "|")
        target = self.string(redirect.target)
        if operator in ("&>>", ">>&"):
            return f">>{target} 2>&1"
        return f"{operator} {target}" if target.startswith(("<", ">")) else operator + target

    def command(self, command: code.Command) -> Lines:
        match command:
            case code.Simple():
                return self.simple(command)
            case PrintedAsText():
                *assigns, call = [
                    *self.simple(code.Simple(assigns=command.command.assigns)),
                    *self.call(command.command.words),
                ]
                return [" ".join([*assigns, "_ptrans_as_text", call])]
            case code.Declare():
                return self.declare(command)
            case code.Chain():
                return self.chain(command)
            case code.Group():
                opener, closer = ("(", ")") if command.subshell else ("{", "}")
                return enclosed(opener, self.block(command.body), closer)
            case code.If():
                return self.branch(command)
            case code.While() | code.ForEach() | code.ForCounting():
                return [*self.loop_head(command), *indented(self.block(command.body)), "done"]
            case code.Case():
                arms = [line for arm in command.arms for line in self.arm(arm)]
                return [f"case {self.string(command.word)} in", *indented(arms), "esac"]
            case code.Test():
                return self.test(command)
            case code.Calculate():
                return [f"(( {self.term(command.term)} ))"]
            case code.Function():
                return self.function(command)
            case Find():
                return [f"{self.finders[command.form]} {self.arguments(command.names)}"]
        raise Unsupported(f"this cannot be read: {command.reason}" if isinstance(command, code.Unreadable) else "this")

    def loop_head(self, loop: code.While | code.ForEach | code.ForCounting) -> Lines:
        if isinstance(loop, code.While):
            return self.head(loop.keyword, loop.condition, "do")
        if isinstance(loop, code.ForEach):
            return [f"for {self.variable(loop.name)} in {self.arguments(loop.words)}; do"]
        header = (self.term(term) if term else "" for term in (loop.start, loop.condition, loop.step))
        return [f"for (( {'; '.join(header)} )); do"]

    def simple(self, command: code.Simple) -> Lines:
        assigns: Lines = []
        for assign in command.assigns:
            with self.steps() as before:
                written = self.assign(assign)
            if before and assigns and not command.words:
                self.before.append(" ".join(assigns))  # what is hoisted may read them
                assigns.clear()
            self.before += before
            assigns.append(written)
        if not command.words:
            return [" ".join(assigns)] if assigns else []
        lines = self.call(self.with_targets_renamed(command))
        if assigns and code.command_name(command) == "eval" and not lines[0].startswith("eval "):
            lines = [f"eval {quote(chr(10).join(lines))}"]  # only so do they hold for all of its fixed text
        return [" ".join([*assigns, lines[0]]), *lines[1:]] if lines else []

    def with_targets_renamed(self, command: code.Simple) -> tuple[code.Word, ...]:
        """`read` and its kin name the variables that they set."""
        names = {id(word): code.literal(word) or "" for word in effects.targets(command)}
        new = {key: self.variable(name) for key, name in names.items() if name.isidentifier()}
        changed = {key: name for key, name in new.items() if name != names[key] and name.isidentifier()}
        return tuple((code.Literal(changed[id(word)]),) if id(word) in changed else word for word in command.words)

    def call(self, words: Words) -> Lines:
        if code.literal(words[0]) is None:
            return [self.arguments(words)]
        call = Call.of(words)
        if self.is_defined(call.name):
            return [command_line(self.function_name(call.name), self.arguments(call.words))]
        if reads_release_file(call):
            return [f". {self.arguments(call.words)}"]
        if call.is_builtin:
            return self.builtin_call(call)
        return [f"command {self.arguments(words)}" if call.name in self.hiding_builtins else self.as_it_is(call)]

    def builtin_call(self, call: Call) -> Lines:
        if call.name == "eval":
            return self.evaluated(call.words)
        if (lines := self.builtin(call)) is not None:
            return lines
        return [] if Manner.HARMLESS in call.manners and call.name not in self.own_builtins else [self.as_it_is(call)]

    def as_it_is(self, call: Call) -> str:
        name, arguments = call.name, call.words
        if call.is_builtin and name not in self.own_builtins and not agrees(name, arguments, self.audience):
            if not is_shared(name):
                raise Unsupported(f"the builtin {name}")
            self.differs(f"`{name}`, called like this,")
        head = name if name in _SHELL_WORDS else concatenate([name])
        is_among_aliases = not (self.survey.config.whole or name in _SHELL_WORDS or name.startswith("_"))
        if head == name and (is_among_aliases or name in _OFTEN_ALIASED):
            head = f"\\{name}"  # which keeps an alias in the new shell from standing in
        return command_line(head, self.arguments(arguments))

    def unaliased(self, builtin: str) -> str:
        """A builtin's name. A prompt that comes without its rc file may land among any aliases."""
        return builtin if self.survey.config.whole else f"\\{builtin}"

    def chain(self, chain: code.Chain) -> Lines:
        is_pipe = chain.operator in PIPES
        counter = Audience.COUNTER if counts_lines(chain.right.command) else Audience.READER
        with self.changed(audience=counter if is_pipe else self.audience):
            left = self.side(chain.left, is_pipe, takes_list=not is_pipe)
        right = self.side(chain.right, is_pipe, takes_list=False)
        return joined(left, " 2>&1 | " if chain.operator == "|&" else f" {chain.operator} ", right)

    def side(self, side: code.Statement, of_pipe: bool, takes_list: bool) -> Lines:
        """One side of a chain, in braces where its own operators would bind otherwise."""
        lines = self.statement(side, tested=True) or [":"]
        inner = side.command if isinstance(side.command, code.Chain) and not side.redirects else None
        if (side.negated and of_pipe) or (inner and not (takes_list or side.negated or inner.operator in PIPES)):
            return enclosed("{", lines, "}")
        return lines if inner else single(lines)

    def head(self, keyword: str, condition: code.Block, ending: str) -> Lines:
        lines = one_line([line for statement in condition for line in self.statement(statement, tested=True)] or [":"])
        return [f"{keyword} {lines[0]}; {ending}"] if len(lines) == 1 else [keyword, *indented(lines), ending]

    def branch(self, branch: code.If, keyword: str = "if") -> Lines:
        head, yes = self.head(keyword, branch.condition, "then"), self.block(branch.yes)
        if keyword == "if" and not branch.no and (short := on_one_line(head, yes, "fi")):
            return short
        lines = head + indented(yes)
        only = branch.no[0] if len(branch.no) == 1 else None
        if only and isinstance(only.command, code.If) and not (only.redirects or only.negated):
            return lines + self.branch(only.command, "elif")
        no = self.block(branch.no, may_be_empty=True)
        return [*lines, *(["else", *indented(no)] if no else []), "fi"]

    def arm(self, arm: code.Arm) -> Lines:
        patterns = " | ".join(self.pattern(pattern) or "''" for pattern in arm.patterns)
        body = self.block(arm.body, may_be_empty=True)
        ending = self.arm_endings.get(arm.ending, arm.ending)
        if len(body) <= 1:
            return [" ".join([f"({patterns})", *body, ending])]
        return [f"({patterns})", *indented([*body, ending])]

    def check(self, test: code.Test) -> str:
        """One check that has operands, as a whole command. These are the ones that read alike in both shells."""
        operator, operands = test.operator, test.operands
        if not operands:
            return operator
        if operator == "-o":
            return self.option_test(operands[0])
        if operator in NUMERIC_TESTS:
            words = [_as_operand(self.arithmetic(word)) for word in operands]
        elif operator in ("==", "!="):
            words = [self.tested(operands[0]), with_bare_slashes(self.pattern(operands[1])) or "''"]
        else:
            words = list(map(self.tested, operands))
        return " ".join(["[[", *words[:-1], operator, words[-1], "]]"])

    def test(self, test: code.Test, is_whole: bool = True) -> Lines:
        if test.operator == "(" and is_whole:
            return self.test(test.tests[0])
        if not test.tests:
            with self.steps() as before:
                check = self.check(test)
            return single([*before, check])
        sides = [self.test(inner, is_whole=False) for inner in test.tests]
        insides = [
            found[1] for side in sides if len(side) == 1 and (found := re.fullmatch(r"\[\[ (.*) \]\]", side[0], re.S))
        ]
        if len(insides) == len(sides) and not any(" ]] " in inside for inside in insides):
            inside = {"!": "! {}", "(": "( {} )"}.get(test.operator, "{}").format(f" {test.operator} ".join(insides))
            return [f"[[ {inside} ]]"]
        if test.operator in ("!", "("):
            return joined(["!"], " ", sides[0]) if test.operator == "!" else sides[0]
        lines = sides[0]
        for side in sides[1:]:
            lines = joined(lines, f" {test.operator} ", side)
        return enclosed("{", lines, "}")

    def function(self, definition: code.Function) -> Lines:
        with self.changed(scope=id(definition)):
            body = self.block(definition.body.statements)
        if definition.name:
            return function(self.function_name(definition.name), body)
        return self.anonymous(body, self.arguments(definition.arguments))

    def evaluated(self, words: Words) -> Lines:
        """The text is translated now. An `eval` stays only for what the original itself pastes into code."""
        template = read_template(words, self.survey, self.span)
        if template.holes and not template.is_readable():
            self.lose(f"`eval` runs this text as {self.dialect} code, untranslated", self.span, Level.APPROXIMATED)
            return [f"eval {self.string(template.text)}"]
        lines = self.block(template.statements)
        text = template.filled("\n".join(lines))
        return single(lines) if code.literal(text) is not None else [f"eval {self.string(text)}"]


def _as_operand(number: str) -> str:
    """Arithmetic, as a word inside `[[ ]]`."""
    if found := re.fullmatch(r"\$\{([A-Za-z_]\w*|[\d?])\}", number):
        return f"${found[1]}"
    return number if re.fullmatch(r"\w+|\$\{\w+-\}", number) else f'"{number}"'
