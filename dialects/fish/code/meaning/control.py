"""fish's statements: blocks and conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.reading.comments import prose
from dialects.fish.code import syntax
from dialects.fish.code.builtins import colours, matching, setting
from dialects.fish.code.meaning import (
    blocks,
    commands,
    functions,
    items,
    lists,
    loops,
    output,
    sourcing,
    tree,
    variables,
    words,
)
from dialects.fish.code.meaning.facts import Ending, State, StatusMark
from dialects.fish.code.meaning.items import Item, Value
from dialects.fish.code.meaning.work import Printed, Untranslatable, Work
from dialects.fish.startup.folder import OWN_PLACE

_NOWHERE = Ending(None, None)
_Way = Callable[[State, syntax.Block, bool], tuple[code.Block, Ending]]


class Meaning(Work):
    def expanded(self, given: tuple[syntax.Word, ...], is_tested: bool = False) -> Value:
        return tuple(item for word in given for item in words.expanded(self, word, is_tested))

    def substituted(self, statements: syntax.Block, is_tested: bool = False) -> Value:
        size, state = len(self.out), self.state
        try:
            with self.scope():
                return commands.substituted(self, statements, is_tested)
        except Untranslatable as error:
            del self.out[size:]
            self.state, self.last = replace(state, status=None), None
            return (commands.unknown(self, str(error)),)

    def standard(self, name: str, *arguments: Item) -> Value:
        is_lookup = name == colours.LOOKUP
        definition = self.folder.written(colours.lookup(self), OWN_PLACE) if is_lookup else self.folder.standard(name)
        self.calls_at[self.span] += 1
        site = hash((self.span, self.calls_at[self.span]))
        return output.lines_of(self, functions.called(self, definition, arguments, site, False, False))

    @contextmanager
    def scope(self) -> Iterator[None]:
        frame, doubt = self.frame, self.frame.doubt
        frame.scopes.append({})
        frame.doubt = 0
        try:
            yield
        finally:
            frame.scopes.pop()
            frame.doubt = doubt

    def block(self, statements: syntax.Block, is_tested: bool = False) -> Ending:
        ending, comments = Ending(self.state), list[syntax.Statement]()
        real = [each for each in statements if not isinstance(each, syntax.Comment)]
        done = 0
        for statement in statements:
            if isinstance(statement, syntax.Comment):
                comments += [statement] * _starts_line(statement)
                continue
            if not (state := self.facts.merged(ending)):
                break
            self.state, done = state, done + 1
            variables.mark_status(self)
            size, following = len(self.out), real[done] if done < len(real) else None
            is_tail = self.frame.has_tails and _name(following) == "return" if following else self.is_tail
            with self.having(is_tail=is_tail and bool(self.sink and self.sink.is_prompt)):
                ending = self.statement(statement, self._is_status_read(real, done, is_tested))
            if self.out[size:] and comments and not isinstance(self.out[size].command, StatusMark):
                self.out[size] = replace(self.out[size], comments=prose(each.span.text[1:] for each in comments))
            if isinstance(statement, syntax.Pipeline) and following and "$pipestatus" in following.span.text:
                with self.having(span=following.span):
                    self.approximate("after a pipeline of the code's own, $pipestatus holds the last status alone")
            comments = []
        return ending

    def _is_status_read(self, statements: list[syntax.Statement], start: int, at_end: bool) -> bool:
        if start == len(statements):
            return at_end
        for statement in statements[start : start + 20]:
            if _name(statement) == "return" and self.frame.is_tested:
                return True
            head = statement.condition if isinstance(statement, syntax.If) else statement
            if "$status" in head.span.text or "$pipestatus" in head.span.text:
                return True
            if _name(statement) != "set" or "(" in statement.span.text:
                break
        return False

    def statement(self, statement: syntax.Statement, is_tested: bool) -> Ending:
        self.step()
        size, state, is_of_file = len(self.out), self.state, not self.frame.definition
        sources = is_of_file and any(sourcing.is_source(node) for node in syntax.walk(statement))
        reads, writes = (set(), set()) if is_of_file else (self.reads, self.writes)
        with self.having(
            span=statement.span, results=dict(self.results), reads=reads, writes=writes,
            decides_files=sources or (self.decides_files and not isinstance(statement, syntax.If)),
        ):  # fmt: skip
            self.fresh = self.fresh if self._takes_status_first(statement) else None
            try:
                ending = self._statement(statement, is_tested)
            except Untranslatable as error:
                del self.out[size:]
                self.state = state
                ending = self._left_out(statement, str(error), is_tested)
        if is_of_file:
            self.effects[id(statement)] = reads, writes
            self.reads |= reads
            self.writes |= writes
        return ending

    def _takes_status_first(self, statement: syntax.Statement) -> bool:
        """Whether nothing can come between the last command and the statement's own `$?`."""
        if not self.fresh or isinstance(statement, (syntax.If, syntax.Chain, syntax.Negated)):
            return bool(self.fresh and not self.fresh.is_entry)
        is_plain = isinstance(statement, syntax.Command) and "(" not in statement.span.text
        is_local = _name(statement) == "set" and " -l" in statement.span.text
        return is_plain and (
            is_local or (_name(statement) in ("set", "test", "[", "return") and not self.fresh.is_entry)
        )

    def _left_out(self, statement: syntax.Statement, what: str, is_tested: bool) -> Ending:
        unknown = commands.unknown(self, what)
        nodes = [node for node in syntax.walk(statement) if isinstance(node, syntax.Command)]
        for name, scope in (found for node in nodes for found in setting.names_set_by(node)):
            variables.assign(self, variables.target(self, name, scope.replace("l", "f"))[0], (unknown,))
        lines = (unknown,) * any(
            node.name not in ("set", "test", "[", "read")
            for node in nodes[:1] + nodes[1:] * (not commands.is_simple(statement))
        )
        return commands.ended(self, Printed(lines, False, tree.test("-n", unknown.word)), is_tested)

    def _statement(self, statement: syntax.Statement, is_tested: bool) -> Ending:
        match statement:
            case _ if commands.is_simple(statement):
                return commands.ended(self, commands.outcome(self, statement, is_tested, True), is_tested)
            case syntax.Chain():
                return self._chain(statement, is_tested)
            case syntax.Negated():
                return self._negated(statement, is_tested)
            case syntax.If():
                return self._branches(statement, is_tested)
            case syntax.Switch():
                return self._switch(statement, is_tested)
            case syntax.For():
                return loops.for_(self, statement)
            case syntax.While():
                return loops.while_(self, statement)
            case syntax.Begin():
                with self.scope():
                    return self.block(statement.body, is_tested)
            case syntax.Function(words=(name, *_)):
                functions.define(self, self._known_text(name), statement)
                return Ending(replace(self.state, status=0))
            case syntax.LastStatus():
                status = variables.status(self)
                truth = status.constant == "0" if status.constant else tree.test("-eq", status.word, tree.word("0"))
                return commands.ended(self, Printed(status=truth), is_tested)
            case syntax.Background() if not self.frame.definition:
                return Ending(self.state)
            case syntax.Background():
                raise Untranslatable("a job that the prompt starts in the background")
            case syntax.Command(words=(first, *rest)) if first.text in ("return", "exit"):
                return self._return(self.expanded(tuple(rest)))
            case syntax.Command(words=(first,)) if first.text in ("break", "continue") and self.frame.loops:
                self.emit(code.call(first.text or ""))
                self.frame.loops[-1][first.text == "continue"].append(self.state)
                return _NOWHERE
            case syntax.Pipeline(stages=(*earlier, syntax.While() as loop)):
                return loops.while_reading(self, loop, commands.piped(self, tuple(earlier)))
            case syntax.Redirected(statement=syntax.While() as loop, redirections=(only,)) if only.operator == "<":
                reading = syntax.Command(statement.span, (syntax.Word((syntax.Text("cat"),)), only.target))
                return loops.while_reading(self, loop, commands.piped(self, (reading,)))
        if (ending := sourcing.sourced(self, statement, is_tested)) is not None:
            return ending
        if isinstance(statement, syntax.Command):
            raise Untranslatable(f"this `{statement.name}`")
        return commands.ended(self, commands.outcome(self, statement, is_tested, True), is_tested)

    def _known_text(self, word: syntax.Word) -> str:
        match items.constants(self.expanded((word,))):
            case (text,):
                return text
        raise Untranslatable("a name that is computed")

    def _return(self, given: Value) -> Ending:
        frame = self.frame
        status = lists.joined(self, given, "") if given else variables.status(self) if frame.is_tested else None
        frame.closing()
        self.emit(
            tree.call("return", *[tree.quoted(status.word)] if status and status.word and frame.definition else ())
        )
        truth = None if not status or status.constant is None else status.constant == "0"
        state = replace(self.state, status=None)
        frame.returns.append(Ending(state if truth is not False else None, state if truth is not True else None))
        return _NOWHERE

    def way(self, state: State, statements: syntax.Block, is_tested: bool) -> tuple[code.Block, Ending]:
        self.state = state
        with self.apart() as made, self.scope():
            ending = self.block(statements, is_tested)
            if (
                is_tested
                and isinstance(state.status, StatusMark)
                and ending.yes
                and ending.yes.status is state.status
                and made
            ):
                ending = self._handing_on(ending.yes)
        return blocks.leaving_status(made, ending, is_tested), ending

    def _handing_on(self, state: State) -> Ending:
        """`set` leaves the status as it was, and other shells' assignments do not."""
        self.state = state
        leaving = code.Statement(tree.call("return", tree.quoted(variables.status(self).word)), self.span)
        self.emit(code.Function("", code.script_of((leaving,))))
        return Ending(*[replace(state, status=None)] * 2)

    def _either(self, *endings: Ending) -> Ending:
        return Ending(*(self.facts.merged(side) for side in zip(*endings, strict=True)))

    def condition(self, statement: syntax.Statement) -> tuple[list[code.Statement], Ending]:
        with self.apart() as made, self.having(is_tail=False):
            return made, self.statement(statement, True)

    def _emit_all(self, statements: list[code.Statement] | code.Block) -> None:
        for statement in statements:
            self.emit(statement)

    def _chain(self, chain: syntax.Chain, is_tested: bool) -> Ending:
        is_and = chain.operator == "&&"
        is_choice = not is_and and isinstance(chain.left, syntax.Chain) and chain.left.operator == "&&"
        if is_choice and isinstance(chain.left, syntax.Chain) and _always_succeeds(chain.left.right):
            return self._chosen(chain.left.left, (chain.left.right,), (chain.right,), is_tested, self._side)
        left, first = self.condition(chain.left)
        goes_on, stops = first if is_and else first[::-1]
        if not (goes_on and stops):
            self._emit_all(left)
            self.state = goes_on or self.state
            variables.mark_status(self)
            return self.statement(chain.right, is_tested) if goes_on else first
        right, second = self._side(goes_on, (chain.right,), is_tested)
        *steps, last = blocks.finished(left)
        self._emit_all(steps)
        if not is_tested and (len(right) > 1 or tree.runs_program(right)):
            self.emit(code.If((last if is_and else _not(last),), right))
        else:
            self.emit(code.Chain(chain.operator, last, tree.single(right)) if right else last)
        return self._either(second, Ending(None, stops) if is_and else Ending(stops))

    def _side(self, state: State, statements: syntax.Block, is_tested: bool) -> tuple[code.Block, Ending]:
        """What follows an `and` or an `or`: it is no block of its own."""
        self.state = state
        self.frame.doubt += 1
        try:
            with self.apart() as made:
                ending = self.block(statements, is_tested)
        finally:
            self.frame.doubt -= 1
        return blocks.leaving_status(made, ending, is_tested), ending

    def _negated(self, negated: syntax.Negated, is_tested: bool) -> Ending:
        with self.apart() as made:
            ending = self.statement(negated.statement, is_tested)
        if is_tested and ending.truth is None:
            made[-1] = _not(made[-1])
        self._emit_all(made)
        return Ending(*(state and replace(state, status=status) for status, state in enumerate(ending[::-1])))

    def _branches(self, branches: syntax.If, is_tested: bool) -> Ending:
        return self._chosen(branches.condition, branches.yes, branches.no, is_tested, self.way)

    def _chosen(
        self, condition: syntax.Statement, yes: syntax.Block, no: syntax.Block, is_tested: bool, way: _Way
    ) -> Ending:
        made, (if_true, if_false) = self.condition(condition)
        if_false = if_false if no or not if_false else replace(if_false, status=0)
        ways = [
            way(state, block, is_tested and bool(block)) for state, block in ((if_true, yes), (if_false, no)) if state
        ]
        if len(ways) < 2:
            self._emit_all(made)
            self._emit_all(ways[0][0] if ways else ())
            return ways[0][1] if ways else _NOWHERE
        steps = blocks.finished(made)
        is_else_if = condition.span.source.text.endswith("else if ", 0, condition.span.start)
        steps, tests = ((), steps) if is_else_if else (steps[:-1], steps[-1:])
        self._emit_all(steps)
        (if_so, _), (if_not, _) = ways
        if if_so or if_not or is_tested:
            self.emit(
                code.If(tests, if_so, if_not) if if_so or is_tested else code.If((*tests[:-1], _not(tests[-1])), if_not)
            )
        else:
            self._emit_all(tests)
        return self._either(*(ending for _, ending in ways))

    def _switch(self, switch: syntax.Switch, is_tested: bool) -> Ending:
        subject = lists.joined(self, self.expanded((switch.subject,)), " ").or_blank()
        start, left = self.state, subject.choices
        arms, endings, is_sure = [], [], False
        for case in switch.cases:
            given = tuple(item for word in case.patterns for item in words.expanded(self, word, finds_files=False))
            patterns = [matching.glob(self, item) for item in matching.written_out(given)]
            matched = matching.matched(left, patterns)
            if not patterns or matched == []:
                continue
            body, ending = self.way(start, case.body, is_tested)
            arms.append(code.Arm(tuple(tree.quoted(pattern) for pattern in patterns), body))
            endings.append(ending)
            left = [text for text in left if text not in matched] if left and matched else left
            if is_sure := left == [] or (tree.ANYTHING,) in patterns:
                break
        if is_sure and len(arms) == 1:
            self._emit_all(arms[0].body)
        elif arms:
            self.emit(code.Case(tree.quoted(subject.word), tuple(arms)))
        return self._either(*endings, *[Ending(start)] * (not is_sure))


def _name(statement: syntax.Statement) -> str | None:
    return statement.name if isinstance(statement, syntax.Command) else None


def _not(statement: code.Statement) -> code.Statement:
    if isinstance(statement.command, code.Chain) and statement.command.operator != "|":
        statement = code.Statement(code.Group((statement,)), statement.span)
    opposite = tree.negated(statement)
    assert not isinstance(opposite, bool)
    return opposite


def _starts_line(comment: syntax.Statement) -> bool:
    text, start = comment.span.source.text, comment.span.start
    return not text[text.rfind("\n", 0, start) + 1 : start].strip()


def _always_succeeds(statement: syntax.Statement) -> bool:
    """So that `a; and b; or c` is a choice between b and c."""
    text = statement.span.text
    if _name(statement) == "set":
        return " -q" not in text and " -e" not in text and text.count("(") == text.count("(set_color ")
    return _name(statement) in ("echo", "printf", "return") or (_name(statement) == "set_color" and "$" not in text)
