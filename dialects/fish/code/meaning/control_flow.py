"""fish's statements: blocks and conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import as_one, has_output
from dialects.code.reading.comments import prose
from dialects.code.truths import negated
from dialects.fish.code import syntax
from dialects.fish.code.builtins import set_color, set_command, string_match
from dialects.fish.code.meaning import (
    dispatch,
    finishing,
    fish_functions,
    for_while,
    items,
    last_status,
    list_ops,
    scoping,
    sinks,
    sourcing,
    tree,
    word_values,
)
from dialects.fish.code.meaning.facts import Exits, Learnt, State, StatusMark
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.var_names import identifier
from dialects.fish.code.meaning.work import NoRule, Printout, Work
from dialects.fish.startup.folder import OWN_PLACE

_NOWHERE = Exits(None, None)
_Way = Callable[[State, syntax.Block, bool], tuple[code.Block, Exits]]


class ControlFlow(Work):
    def expanded(self, given: tuple[syntax.Word, ...], is_tested: bool = False) -> Value:
        return tuple(item for word in given for item in word_values.expanded(self, word, is_tested))

    def substituted(self, statements: syntax.Block, is_tested: bool = False) -> Value:
        size, state = len(self.out), self.state
        try:
            with self.scope():
                return dispatch.substituted(self, statements, is_tested)
        except NoRule as error:
            del self.out[size:]
            self.state, self.last = replace(state, status=None), None
            return (dispatch.unknown(self, str(error)),)

    def standard(self, name: str, *arguments: ListItem) -> Value:
        is_lookup = name == set_color.LOOKUP
        definition = self.folder.written(set_color.lookup(self), OWN_PLACE) if is_lookup else self.folder.standard(name)
        self.calls_at[self.span] += 1
        site = hash((self.span, self.calls_at[self.span]))
        return sinks.lines_of(self, fish_functions.called(self, definition, arguments, site, False, False))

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

    def block(self, statements: syntax.Block, is_tested: bool = False) -> Exits:
        ending, comments = Exits(self.state), list[str]()
        real = [each for each in statements if not isinstance(each, syntax.Comment)]
        done = 0
        for statement in statements:
            if isinstance(statement, syntax.Comment):
                comments += [statement.text] if statement.is_alone else []
                continue
            if not (state := self.facts.merged(ending)):
                break
            self.state, done = state, done + 1
            ending = self._in_block(statement, real[done] if done < len(real) else None, is_tested, comments)
            comments = []
        return ending

    def _in_block(
        self, statement: syntax.Statement, following: syntax.Statement | None, is_tested: bool, comments: list[str]
    ) -> Exits:
        is_tested = is_tested and not following
        if not is_tested and self._is_asleep(statement):
            return Exits(replace(self.state, status=0, origins=frozenset({statement.span})))
        last_status.mark(self)
        size = len(self.out)
        is_tail = self.frame.has_tails and _name(following) == "return" if following else self.is_tail
        with self.having(is_tail=is_tail and bool(self.sink and self.sink.is_prompt)):
            ending = self.statement(statement, is_tested)
        if self.out[size:] and comments and not isinstance(self.out[size].command, StatusMark):
            self.out[size] = replace(self.out[size], comments=prose(comments))
        return ending

    def _is_asleep(self, statement: syntax.Statement) -> bool:
        demand = self.folder.demand
        if self.frame.definition or self.sink or (called := demand.commands_in(statement)) is None:
            return False
        if self.facts.holds(Learnt.TESTED, statement.span):
            return False
        if any(any(fish_functions.versions(self, name).values()) for name in called - {"set"}):
            return False
        demand.pass_over(statement)
        return True

    def statement(self, statement: syntax.Statement, is_tested: bool) -> Exits:
        self.step()
        size, state, is_of_file = len(self.out), self.state, not self.frame.definition
        is_tested = is_tested or self.facts.holds(Learnt.TESTED, statement.span)
        sources = is_of_file and any(map(sourcing.is_source, syntax.walk(statement)))
        reads, writes = (set(), set()) if is_of_file else (self.reads, self.writes)
        with self.having(
            span=statement.span, results=dict(self.results), reads=reads, writes=writes,
            subject=_subject(statement) or self.subject,
            decides_files=sources or (self.decides_files and not isinstance(statement, syntax.If)),
        ):  # fmt: skip
            self.fresh = self.fresh if last_status.stays_fresh(self, statement) else None
            try:
                ending = self._statement(statement, is_tested)
            except NoRule as error:
                del self.out[size:]
                self.state = state
                ending = self._left_out(statement, str(error), is_tested)
        if is_of_file:
            self.effects[id(statement)] = reads, writes
            self.reads |= reads
            self.writes |= writes
        if dispatch.is_simple(statement):
            return ending
        return Exits(*(end and replace(end, origins=end.origins | {statement.span}) for end in ending))

    def _left_out(self, statement: syntax.Statement, what: str, is_tested: bool) -> Exits:
        """All that it may set or print is unknown."""
        unknown, nodes = dispatch.unknown(self, what), syntax.commands(statement)
        for name, scope in (found for node in nodes for found in set_command.names_set_by(node)):
            var, _ = scoping.target(self, name, scope.replace("l", "f"))
            self.facts.note(Learnt.UNTWINNED, var)
            scoping.assign(self, var, (unknown,))
        if isinstance(statement, syntax.Command):
            nodes = [statement]
        elif isinstance(statement, syntax.Pipeline):
            nodes = syntax.commands(statement.stages[-1])[:1]
        lines = () if all(map(set_command.is_silent, nodes)) else (unknown,)
        return dispatch.ended(self, Printout(lines, False, tree.test("-n", unknown.word)), is_tested)

    def _statement(self, statement: syntax.Statement, is_tested: bool) -> Exits:
        match statement:
            case _ if dispatch.is_simple(statement):
                return dispatch.ended(self, dispatch.outcome(self, statement, is_tested, True), is_tested)
            case syntax.Chain():
                return self._chain(statement, is_tested)
            case syntax.Negated():
                return self._negated(statement, is_tested)
            case syntax.If():
                return self._chosen(statement, is_tested, self.way)
            case syntax.Switch():
                return self._switch(statement, is_tested)
            case syntax.For():
                return for_while.for_(self, statement, is_tested)
            case syntax.While():
                return for_while.while_(self, statement, is_tested)
            case syntax.Begin():
                with self.scope():
                    return self.block(statement.body, is_tested)
            case syntax.Function(words=(name, *_)):
                fish_functions.define(self, self._known_text(name), statement)
                return Exits(replace(self.state, status=0))
            case syntax.LastStatus():
                status = last_status.read(self, as_number=False)
                truth = status.constant == "0" if status.constant else tree.test("-eq", status.word, tree.word("0"))
                return dispatch.ended(self, Printout(status=truth, failure=None), is_tested)
        return self._steering(statement, is_tested)

    def _steering(self, statement: syntax.Statement, is_tested: bool) -> Exits:
        """Jumps, jobs in the background, more code, and blocks with pipes or redirections."""
        match statement:
            case syntax.Background() if not self.frame.definition:
                return Exits(self.state)
            case syntax.Background():
                raise NoRule("a job that the prompt starts in the background")
            case syntax.Command(words=(first, *rest)) if first.text in ("return", "exit"):
                return self._return(self.expanded(tuple(rest)))
            case syntax.Command(words=(first,)) if first.text in ("break", "continue") and self.frame.loops:
                self.emit(code.call(first.text or ""))
                self.frame.loops[-1][first.text == "continue"].append(self.state)
                return _NOWHERE
            case syntax.Pipeline(stages=(*earlier, syntax.While() as loop)):
                return for_while.while_reading(self, loop, dispatch.piped(self, tuple(earlier)))
            case syntax.Redirected(statement=syntax.While() as loop, redirections=(only,)) if only.operator == "<":
                reading = syntax.Command(statement.span, (syntax.Word((syntax.Text("cat"),)), only.target))
                return for_while.while_reading(self, loop, dispatch.piped(self, (reading,)))
        if (ending := sourcing.sourced(self, statement, is_tested)) is not None:
            return ending
        if isinstance(statement, syntax.Command):
            raise NoRule(f"this `{statement.name}`")
        return dispatch.ended(self, dispatch.outcome(self, statement, is_tested, True), is_tested)

    def _known_text(self, word: syntax.Word) -> str:
        match items.constants(self.expanded((word,))):
            case (text,):
                return text
        raise NoRule("a name that is computed")

    def _return(self, given: Value) -> Exits:
        frame, status = self.frame, None
        if given:
            status = list_ops.joined(self, given, "")
            if sinks.is_whole_number(text := code.literal(status.word)) and text:
                status = items.literal(str(min(int(text), 255) if int(text) >= 0 else int(text) % 256 or 255))
        elif frame.is_tested:
            status = last_status.read(self, as_number=False)
        frame.closing()
        is_given = status and status.word and frame.definition
        self.emit(tree.call("return", tree.quoted(status.word)) if status and is_given else code.call("return"))
        number = status.constant if status else None
        state = replace(self.state, origins=frozenset()) if given else self.state
        yes, no = replace(state, status=0), replace(state, status=1 if number == "1" else None)
        frame.returns.append(Exits(yes if number in (None, "0") else None, no if number != "0" else None))
        return _NOWHERE

    def way(self, state: State, statements: syntax.Block, is_tested: bool) -> tuple[code.Block, Exits]:
        self.state = state
        with self.apart(), self.scope():
            return last_status.left_behind(self, state.status, self.block(statements, is_tested), is_tested)

    def _either(self, *endings: Exits) -> Exits:
        return Exits(*(self.facts.merged(side) for side in zip(*endings, strict=True)))

    def condition(self, statement: syntax.Statement) -> tuple[list[code.Statement], Exits]:
        with self.apart() as made, self.having(is_tail=False):
            return made, self.statement(statement, True)

    def _chain(self, chain: syntax.Chain, is_tested: bool) -> Exits:
        is_and = chain.operator == "&&"
        is_choice = not is_and and isinstance(chain.left, syntax.Chain) and chain.left.operator == "&&"
        if is_choice and isinstance(chain.left, syntax.Chain) and _always_succeeds(chain.left.right):
            choice = syntax.If(chain.span, chain.left.left, (chain.left.right,), (chain.right,))
            return self._chosen(choice, is_tested, self._side)
        left, first = self.condition(chain.left)
        goes_on, stops = first if is_and else first[::-1]
        if not (goes_on and stops):
            self.emit_all(left)
            self.state = goes_on or self.state
            last_status.mark(self)
            return self.statement(chain.right, is_tested) if goes_on else first
        right, second = self._side(goes_on, (chain.right,), is_tested)
        *steps, last = finishing.finished(left)
        self.emit_all(steps)
        if not is_tested and (len(right) > 1 or has_output(right)):
            self.emit(code.If((last if is_and else negated(last),), right))
        else:
            self.emit(code.Chain(chain.operator, last, as_one(right)) if right else last)
        return self._either(second, Exits(None, stops) if is_and else Exits(stops))

    def _side(self, state: State, statements: syntax.Block, is_tested: bool) -> tuple[code.Block, Exits]:
        """What follows an `and` or an `or`: it is no block of its own."""
        self.state = state
        self.frame.doubt += 1
        try:
            with self.apart():
                return last_status.left_behind(self, None, self.block(statements, is_tested), is_tested)
        finally:
            self.frame.doubt -= 1

    def _negated(self, negation: syntax.Negated, is_tested: bool) -> Exits:
        self.pipelines.add(negation.span)
        with self.apart() as made:
            ending = self.statement(negation.statement, is_tested)
        if is_tested and ending.truth is None:
            made[-1] = negated(made[-1])
        self.emit_all(made)
        return Exits(*(state and replace(state, status=status) for status, state in enumerate(ending[::-1])))

    def _chosen(self, branches: syntax.If, is_tested: bool, way: _Way) -> Exits:
        made, (if_true, if_false) = self.condition(branches.condition)
        yes, no = branches.yes, branches.no
        if_false = if_false if no or not if_false else replace(if_false, status=0)
        ways = [
            way(state, block, is_tested and bool(block)) for state, block in ((if_true, yes), (if_false, no)) if state
        ]
        if len(ways) < 2:
            self.emit_all(made)
            self.emit_all(ways[0][0] if ways else ())
            return ways[0][1] if ways else _NOWHERE
        steps = finishing.finished(made)
        steps, tests = ((), steps) if branches.follows_else else (steps[:-1], steps[-1:])
        self.emit_all(steps)
        (if_so, _), (if_not, _) = ways
        if if_so or is_tested:
            self.emit(code.If(tests, if_so, if_not))
        elif if_not:
            self.emit(code.If((*tests[:-1], negated(tests[-1])), if_not))
        else:
            self.emit_all(tests)
        return self._either(*(ending for _, ending in ways))

    def _switch(self, switch: syntax.Switch, is_tested: bool) -> Exits:
        subject = list_ops.joined(self, self.expanded((switch.subject,)), " ").or_blank()
        start, left = self.state, subject.choices
        arms, endings, is_sure = [], [], False
        for case in switch.cases:
            given = tuple(
                item for word in case.patterns for item in word_values.expanded(self, word, finds_files=False)
            )
            patterns = [string_match.glob(self, item) for item in string_match.written_out(given)]
            matched = string_match.matched(left, patterns)
            if not patterns or matched == []:
                continue
            body, ending = self.way(start, case.body, is_tested)
            arms.append(code.Arm(tuple(tree.quoted(pattern) for pattern in patterns), body))
            endings.append(ending)
            left = [text for text in left if text not in matched] if left and matched else left
            if is_sure := left == [] or tree.STAR in patterns:
                break
        if is_sure and len(arms) == 1:
            self.emit_all(arms[0].body)
        elif arms:
            self.emit(code.Case(tree.quoted(subject.word), tuple(arms)))
        if not is_sure:
            endings.append(Exits(start))
        return self._either(*endings)


def _name(statement: syntax.Statement) -> str | None:
    return statement.name if isinstance(statement, syntax.Command) else None


def _subject(statement: syntax.Statement) -> str:
    """The variable that a statement sets, or else the first that it reads."""
    if isinstance(statement, syntax.For):
        return identifier(statement.name)
    if not dispatch.is_simple(statement):
        return ""
    set_here = (name for command in syntax.commands(statement) for name, _ in set_command.names_set_by(command))
    read = (node.name for node in syntax.walk(statement) if isinstance(node, syntax.Variable) and node.name != "argv")
    return next((identifier(name) for name in (*set_here, *read) if isinstance(name, str)), "")


def _always_succeeds(statement: syntax.Statement) -> bool:
    """So that `a; and b; or c` is a choice between b and c."""
    if not isinstance(statement, syntax.Command):
        return False
    if statement.name == "set":
        inner = syntax.commands(statement.words)
        return set_command.only_assigns(statement) and all(command.name == "set_color" for command in inner)
    if statement.name == "set_color":
        return all(word.text for word in statement.words)
    return statement.name in ("echo", "printf", "return")
