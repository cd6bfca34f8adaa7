"""A prompt function that only prints text, colours and the usual values becomes one text, with no code around it.

It is carried out four times: for root and for others, after success and after failure. Where the results differ,
the text has a conditional.
"""

from __future__ import annotations

import re
from difflib import SequenceMatcher

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import CallGraph
from dialects.code.analysis.calls import definitions
from dialects.code.evaluating.interpreter import MOST_STEPS, Interpreter
from dialects.fish.code.builtins.set_color import LOOKUP
from dialects.fish.code.builtins.string_match import matched
from dialects.fish.code.meaning import fish_functions, tree
from dialects.fish.code.meaning.own_variables import OWN, with_marks
from dialects.fish.code.meaning.work import Work
from dialects.fish.prompt import marks
from dialects.fish.prompt.marks import CLOSE, OPEN, mark
from dialects.fish.startup import rules
from dialects.fish.startup.entry_points import RIGHT, EntryPoint

_STATUS, _USER = mark(marks.STATUS), mark(marks.USER)
_LASTING = re.compile(
    f"(?:[^{OPEN}]|{'|'.join(re.escape(mark(each)) for each in (marks.USER, marks.HOST, marks.SHORT_HOST))})*"
)
_TOKEN = re.compile(rf"(?s)\x1b\][^\a]*\a|{OPEN}[^{CLOSE}]*{CLOSE}|\x1b\[[^@-~]*[@-~]|\w+|.")
_UNDONE = re.compile(r"(?:\x1b\[[\d;]*m)+(?=\x1b\[0[;m])")
_CHARACTERS_PER_STEP = 40


class _NotPlain(Exception):
    pass


def with_plain_prompts(work: Work, program: code.Block, hooks: list[EntryPoint]) -> code.Block:
    """With each hook registered, unless it comes down to a text."""
    graph = CallGraph(definitions(program))
    load = tuple(each for each in program if not (isinstance(each.command, code.Function) and each.command.name))
    pieces = {
        each.name: each.sink.name
        for (definition, _), each in work.summaries.items()
        if each and each.sink and definition.is_standard and definition.name != LOOKUP
    }
    set_at_load = {name for node in code.walk(load) for name in effects.writes(node)}
    versions = {fish_functions.version_of(each.name) for each in work.handlers}
    added: list[code.Statement] = []
    for event, summary, definition in hooks:
        name, span, sink = summary.name, definition.node.span, summary.sink
        others = [other.summary for other in hooks if other.summary is not summary]
        outer = set_at_load | {var.name for other in others for var in other.writes}
        watched = versions | {var.name for other in others for var in other.reads}
        is_prompt = sink and sink.is_prompt
        if sink and is_prompt and (plain := _plain(name, sink.name, graph, pieces, outer, watched)):
            text, calls = plain
            added.append(
                code.Statement(code.Simple(assigns=(code.Assign(sink.name, tree.quoted(text), span=span),)), span)
            )
            if not calls:
                name = ""
            elif len(calls) == 1 and len(calls[0].words) == 1:
                name = code.command_name(calls[0]) or ""
            else:
                body = code.script_of(tuple(code.Statement(call, span) for call in calls))
                added.append(code.Statement(code.Function(name, body), span))
        elif sink and is_prompt:
            added.append(code.Statement(code.Simple(assigns=(code.Assign(sink.name, tree.quoted(), span=span),)), span))
        if sink and sink.name == RIGHT:  # fish draws it up to the edge
            added.append(code.Statement(tree.assignment("ZLE_RPROMPT_INDENT", tree.word("0")), span))
        if name:
            added.append(code.Statement(tree.call(rules.HOOK, event.name if event else "", name), span))
    return (*program, *added)


def _plain(
    name: str, prompt: str, graph: CallGraph, pieces: dict[str, str], outer: set[str], watched: set[str]
) -> tuple[str, list[code.Simple]] | None:
    """The text, and the calls of fish's own functions whose results it refers to. Other hooks read `watched`."""
    texts, calls = [], []
    try:
        for succeeded in (True, False):
            for is_root in (True, False):
                run = _Run(graph, pieces, outer, is_root, succeeded)
                first, again = run.prompt(name, prompt), run.prompt(name, prompt)  # it may keep something for later
                kept = {
                    each: str(text)
                    for each, text in run.values.items()
                    if each != prompt and not each.startswith("_ptrans")
                }
                is_shared = kept.keys() & outer or run.values.keys() & watched
                if first != again or is_shared or not all(map(_LASTING.fullmatch, kept.values())):
                    return None
                texts.append(_TOKEN.findall(_UNDONE.sub("", first)))
                calls.append(run.calls)
    except _NotPlain:
        return None
    if any(each != calls[0] for each in calls):
        return None
    by_user = (_merged(marks.IF_ROOT, *texts[at : at + 2]) for at in (0, 2))
    return "".join(_merged(marks.IF_SUCCESS, *by_user)), calls[0]


def _merged(test: str, yes: list[str], no: list[str]) -> list[str]:
    tokens: list[str] = []
    for kind, a, b, c, d in SequenceMatcher(None, yes, no, autojunk=False).get_opcodes():
        either = "".join([mark(test), *yes[a:b], mark(marks.ELSE), *no[c:d], mark(marks.END)])
        tokens += yes[a:b] if kind == "equal" else [either]
    if sum(token.startswith(mark(test)) for token in tokens) < 3:
        return tokens
    start = next(at for at, token in enumerate(tokens) if token.startswith(mark(test)))
    end = next(at for at, token in enumerate(reversed(tokens)) if token.startswith(mark(test)))
    whole = "".join(
        [mark(test), *yes[start : len(yes) - end], mark(marks.ELSE), *no[start : len(no) - end], mark(marks.END)]
    )
    return min(tokens, [*tokens[:start], whole, *tokens[len(tokens) - end :]], key=lambda each: len("".join(each)))


class _Run(Interpreter):
    """`pieces` are fish's own functions, each with the variable of its result. `outer` are set by other code."""

    def __init__(
        self, graph: CallGraph, pieces: dict[str, str], outer: set[str], is_root: bool, succeeded: bool
    ) -> None:
        super().__init__({name: versions[-1].body for name, versions in graph.functions.items()})
        self.graph, self.pieces, self.outer, self.is_root, self.succeeded = graph, pieces, outer, is_root, succeeded
        self.calls: list[code.Simple] = []
        self.has_users_status = True  # until the first statement has run

    def prompt(self, function: str, variable: str) -> str:
        self.calls, self.has_users_status = [], True
        self.call(self.functions[function], [])
        return str(self.values.get(variable, ""))

    def guessed(self) -> None:
        raise _NotPlain

    def statement(self, statement: code.Statement) -> bool | None:
        command = statement.command
        is_exported = isinstance(command, code.Declare) and command.verb != "local"
        if statement.redirects or is_exported or isinstance(command, (code.Function, code.ForEach)):
            raise _NotPlain
        truth, self.has_users_status = super().statement(statement), False
        return truth

    def simple(self, command: code.Simple) -> bool | None:
        """Whether one of fish's own functions succeeds is not known."""
        name = code.command_name(command) or ""
        if command.assigns:
            raise _NotPlain
        if name not in self.pieces:
            return super().simple(command)
        if command not in self.calls:
            is_alone = name not in map(code.command_name, self.calls) and not self.reads_own(name)
            if not is_alone or None in map(code.literal, command.words):
                raise _NotPlain
            self.calls.append(command)
        self.values[self.pieces[name]] = mark(f"${self.pieces[name]}")
        return None

    def leaf(self, command: code.Command) -> bool:
        if isinstance(command, code.Test):
            return self.test(command)
        if (name := code.command_name(command)) not in ("true", "false"):
            raise _NotPlain
        return name == "true"

    def fields(self, words: tuple[code.Word, ...]) -> list[str]:
        """A variable outside quotes may be no argument, or several."""
        if any(isinstance(part, code.Parameter) for word in words for part in word):
            raise _NotPlain
        return list(map(self.text, words))

    def reads_own(self, function: str) -> bool:
        """Whether one of fish's own functions reads what this run has set."""
        own = {*self.values, *(name for frame in self.frames for name in frame if name.isidentifier())}
        summary = self.graph.summary(function)
        return bool((summary.reads - summary.writes) & (own - set(self.pieces.values())))

    def assign(self, assign: code.Assign) -> None:
        if assign.value is None or assign.subscript:
            raise _NotPlain
        start = self.variable(assign.name) if assign.append else ""
        self.scope_of(assign.name)[assign.name] = start + self.text(assign.value)

    def variable(self, name: str) -> str:
        if name in (scope := self.scope_of(name)) and not isinstance(value := scope[name], (list, dict)):
            return value or ""
        if name == "?" and self.has_users_status:
            return _STATUS
        if not name.isidentifier() or name in ("pipestatus", "MATCH"):
            raise _NotPlain
        return mark(f"${name}")

    def text(self, word: code.Word) -> str:
        text = "".join(map(self.part, with_marks(tuple(code.flattened(word)))))
        self.steps += len(text) // _CHARACTERS_PER_STEP
        if self.steps > MOST_STEPS:
            raise _NotPlain
        return text

    def part(self, part: code.Part) -> str:
        match part:
            case code.Literal():
                return part.text
            case code.Parameter() if part == code.Parameter(part.name):
                return self.variable(part.name)
            case code.Parameter(operator=":+") if part == code.Parameter(
                part.name, operator=":+", operands=part.operands
            ):
                return self.text(part.operands[0]) if self.is_filled(self.variable(part.name)) else ""
        raise _NotPlain

    def is_filled(self, text: str) -> bool:
        known = re.sub(rf"{OPEN}\$(?!(?:USER|hostname|PWD|status){CLOSE})\w+{CLOSE}", "", text)
        if text and not known:
            raise _NotPlain
        return bool(text)

    def matches(self, subject: code.Word, patterns: tuple[code.Word, ...]) -> bool:
        text, plain = self.text(subject), {self.text(pattern) for pattern in patterns}
        if (tree.ANYTHING,) in patterns:
            return True
        if text == _USER and "root" in plain <= {"root", "toor"}:
            return self.is_root
        if text in (_STATUS, mark("$EUID")) and plain == {"0"}:
            return self.succeeded if text == _STATUS else self.is_root
        found = None if OPEN in text else matched([text], [tuple(code.flattened(pattern)) for pattern in patterns])
        if found is None:
            raise _NotPlain
        return bool(found)

    def test(self, test: code.Test) -> bool:
        if test.tests:
            truths = [self.test(each) for each in test.tests]
            return any(truths) if test.operator == "||" else all(truths) != (test.operator == "!")
        if test.operator == "-v":
            name = code.sketch(test.operands[0])
            if name in self.outer or not re.match("_|[a-z]", name) or name in OWN:
                raise _NotPlain
            return name in self.scope_of(name)
        text = self.text(test.operands[0])
        if test.operator in ("-n", "-z"):
            return self.is_filled(text) == (test.operator == "-n")
        is_zero = self.text(test.operands[-1]) == "0" and OPEN in text
        if test.operator in ("==", "!=") or (is_zero and test.operator in ("-eq", "-ne", "-gt", "-le")):
            return self.matches(test.operands[0], test.operands[1:]) == (test.operator in ("==", "-eq", "-le"))
        raise _NotPlain
