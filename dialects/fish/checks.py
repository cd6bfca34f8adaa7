"""fish has no escapes and measures a prompt by itself, so its faults are in the code."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from dialects.fish.code import grammar, syntax
from dialects.plan.checks import BY_HAND, Checks, Examination
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span

_PROMPTS = ("fish_prompt", "fish_right_prompt", "fish_mode_prompt")
# Nobody asks whether these have succeeded.
_ONLY_PRINT = frozenset(
    """basename date dirname echo fish_git_prompt fish_vcs_prompt __fish_git_prompt hostname printf prompt_hostname
    prompt_login prompt_pwd pwd set_color tput whoami""".split()
)
_TAKE_PATTERNS = frozenset("ag awk egrep git grep rg sed string tr".split())
_STATUS = re.compile(r"\$((?:pipe)?status)\b")
_SAVING = re.compile(r"set +(?:-\S+ +)*(\w+) +\$(?:pipe)?status *")
_CARET = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|(?<=\s)(\^\^?)(?=&[1-]|\s*[/~$])""")


class _Status(Enum):
    """Whose status `$status` is."""

    USERS = auto()
    ASKED_FOR = auto()  # that of a command in the prompt, which the code may want to know
    SPOILT = auto()  # that of a command whose status tells nothing


class _Fault(NamedTuple):
    diagnostic: Diagnostic
    unit: Span  # what a repair prints: the statement or the function that holds the fault
    edits: tuple[tuple[Span, str], ...]


def _examine(source: Source) -> Examination:
    statements = grammar.parse(source.text, lambda start, end: Span(source, start, end))
    functions = {function.words[0].text or "": function for function in _functions(statements)}
    finder = _LateStatuses(functions)
    checked = tuple(name for name in _PROMPTS if name in functions)
    for name in checked:
        finder.call(name, _Status.USERS)
    faults = [*finder.faults.values(), *(fault for each in statements for fault in _carets(each))]
    faults.sort(key=lambda fault: fault.diagnostic.span.start)
    units = dict.fromkeys(fault.unit for fault in faults if fault.edits)
    edits = sorted(
        {edit for fault in faults for edit in fault.edits}, key=lambda edit: (edit[0].start, edit[0].end, edit[1])
    )
    outermost = [unit for unit in units if not any(other != unit and _holds(other, unit) for other in units)]
    return Examination([fault.diagnostic for fault in faults], [_edited(unit, edits) for unit in outermost], checked)


def _functions(tree: object) -> Iterator[syntax.Function]:
    for node in syntax.walk(tree):
        if isinstance(node, syntax.Function) and node.words:
            yield node
            yield from _functions(node.body)


def _holds(outer: Span, inner: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def _edited(unit: Span, edits: list[tuple[Span, str]]) -> str:
    text, at = "", unit.start
    for span, new in edits:
        if _holds(unit, span) and span.start >= at:
            text, at = text + unit.source.text[at : span.start] + new, span.end
    return (text + unit.source.text[at : unit.end]).rstrip()


def _within(span: Span, start: int, end: int) -> Span:
    return Span(span.source, span.start + start, span.start + end)


def _carets(statement: syntax.Statement) -> Iterator[_Fault]:
    """Each ^ that was meant to redirect errors."""
    seen: set[Span] = set()
    for node in syntax.walk((statement, *(function.body for function in _functions(statement)))):
        command = node.statement if isinstance(node, syntax.Redirected) else node
        if not isinstance(command, syntax.Command) or not isinstance(node, syntax.Statement):
            continue
        for found in _CARET.finditer(node.span.text):
            rest = node.span.text[found.end() :].lstrip()
            is_pattern = command.name in _TAKE_PATTERNS and not rest.startswith(("/dev/null", "&"))
            span = _within(node.span, *found.span())
            is_own = any(_bare_start(word).startswith("^") for word in command.words[1:])
            if found[1] and is_own and not is_pattern and span not in seen:
                seen.add(span)
                right = "2" + ">" * len(found[1])
                message = f"since fish 3.3, {found[1]} is an argument and redirects nothing: write {right}"
                yield _Fault(Diagnostic("old-syntax", Level.WARNING, message, span), statement.span, ((span, right),))


def _bare_start(word: syntax.Word) -> str:
    first = word.pieces[0] if word.pieces else None
    return first.text if isinstance(first, syntax.Text) and not first.quoted else ""


def _reads_status(tree: object) -> bool:
    return any(
        isinstance(node, syntax.Variable) and node.name in ("status", "pipestatus") for node in syntax.walk(tree)
    )


class _LateStatuses:
    """Follows the status through a prompt's function, and notes where it is read once the user's is gone."""

    def __init__(self, functions: dict[str, syntax.Function]) -> None:
        self.functions = functions
        self.faults: dict[Span, _Fault] = {}
        self.calls: list[tuple[syntax.Function, _Status]] = []  # each with the status that it starts with
        self.ends: dict[tuple[str, _Status], _Status] = {}

    def call(self, name: str, status: _Status) -> _Status:
        if (name, status) not in self.ends:
            self.ends[name, status] = _Status.ASKED_FOR  # for a function that calls itself
            self.calls.append((function := self.functions[name], status))
            end = self.block(function.body, status)
            self.calls.pop()
            is_asked = any(
                isinstance(node, syntax.Command) and node.name == "return" for node in syntax.walk(function.body)
            )
            self.ends[name, status] = _Status.ASKED_FOR if is_asked else end
        return self.ends[name, status]

    def block(self, statements: syntax.Block, status: _Status) -> _Status:
        for statement in statements:
            status = self.statement(statement, status)
        return status

    def statement(self, statement: syntax.Statement, status: _Status) -> _Status:
        match statement:
            case syntax.Command():
                return self.command(statement, status)
            case syntax.Redirected() | syntax.Negated():
                return self.statement(statement.statement, status)
            case syntax.Pipeline():
                return [self.statement(stage, status) for stage in statement.stages][-1]
            case syntax.Chain():
                left = self.statement(statement.left, status)
                return _either(left, self.statement(statement.right, left))
            case syntax.Begin():
                return self.block(statement.body, status)
            case syntax.If():
                asked = self.statement(statement.condition, status)
                # Where no branch is taken, `if` succeeds.
                no = self.block(statement.no, asked) if statement.no else _Status.SPOILT
                return _either(self.block(statement.yes, _Status.SPOILT), no)
            case syntax.Switch():
                status = self.words((statement.subject,), status, _first_line(statement.span))
                return _either(status, *(self.block(case.body, status) for case in statement.cases))
            case syntax.While() | syntax.For():
                self.block(statement.body, _Status.ASKED_FOR)
            case syntax.Comment() | syntax.LastStatus() | syntax.Function():
                return status
        return _Status.ASKED_FOR

    def command(self, command: syntax.Command, status: _Status) -> _Status:
        status = self.words(command.words, status, command.span)
        name, *arguments = (word.text for word in command.words)
        if name in self.functions:
            return self.call(name or "", status)
        if name == "set" and not any(
            re.fullmatch(r"-\w*[qe]\w*|--query|--erase", each or "") for each in arguments[:2]
        ):
            return status
        if name in _ONLY_PRINT or (name in ("test", "[", "contains") and _reads_status(command.words)):
            return _Status.SPOILT
        return _Status.ASKED_FOR

    def words(self, words: tuple[syntax.Word, ...], status: _Status, span: Span) -> _Status:
        """In each word, the commands run before the variables are read."""
        for word in words:
            for piece in word.pieces:
                if isinstance(piece, syntax.Substitution):
                    status = self.block(piece.body, status)
            is_read = _reads_status(tuple(piece for piece in word.pieces if isinstance(piece, syntax.Variable)))
            saved = _SAVING.fullmatch(span.text)
            is_named_so = saved and re.match(r"_*last", saved[1]) and status is not _Status.USERS
            if is_read and (status is _Status.SPOILT or is_named_so):
                self.note(span)
        return status

    def note(self, span: Span) -> None:
        function, at_start = self.calls[-1]
        reads = [(_within(span, *found.span()), found[1]) for found in _STATUS.finditer(span.text)]
        if not reads:
            return
        edits = _saved_first(function, span, reads) if at_start is _Status.USERS else ()
        message = f"{reads[-1][0].text} is that of an earlier command of the prompt here, not of the one that was typed"
        fault = Diagnostic("late-status", Level.WARNING, message if edits else message + BY_HAND, reads[-1][0])
        self.faults[span] = _Fault(fault, function.span, edits)


def _either(*statuses: _Status) -> _Status:
    """One way on which the user's status is spoilt is a fault, unless another asks for a status of its own."""
    return next(status for status in (_Status.ASKED_FOR, _Status.SPOILT, _Status.USERS) if status in statuses)


def _first_line(span: Span) -> Span:
    return _within(span, 0, len(re.split("[;\n]", span.text)[0]))


def _saved_first(function: syntax.Function, span: Span, reads: list[tuple[Span, str]]) -> tuple[tuple[Span, str], ...]:
    """The edits by which the function saves the status before all else, and the command at `span` reads the copy."""
    text, start = span.source.text, function.body[0].span.start
    indentation = text[text.rfind("\n", 0, start) + 1 : start]
    separator = "; " if indentation.strip() else f"\n{indentation}"
    top = Span(span.source, start, start)
    if _SAVING.fullmatch(span.text) and any(statement.span == span for statement in function.body):
        gap = re.compile(r"[;\s]*").match(text, span.end)
        return (top, span.text.strip() + separator), (span._replace(end=gap.end() if gap else span.end), "")
    edits = []
    for place, name in reads:
        copy = f"last_{name}"
        while re.search(rf"\b{copy}\b", function.span.text):
            copy = f"_{copy}"
        edits += [(top, f"set -l {copy} ${name}{separator}"), (place, f"${copy}")]
    return tuple(edits)


CHECKS = Checks(examine=_examine)
