"""The one walker of control flow, forwards and backwards. A dataflow analysis says only what a single step does.

A step is what runs in one go: a command with no statements in it, the head of a `case` or a loop, or the redirections
of a statement. Both directions hand back the statements, so that a pass can change them with what it knows there.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, TypeVar

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import PIPES, changed, has_output, in_place_of, with_body, with_sides

State = TypeVar("State")
Step = TypeVar("Step")
Loop = code.While | code.ForEach | code.ForCounting
_JUMPS = ("return", "exit", "break", "continue")
_SUCCEEDING = ("true", ":", "echo", "unset", "alias")


def statements_in(command: code.Command) -> code.Block:
    """The statements that a compound command is made of."""
    match command:
        case code.Chain():
            return command.left, command.right
        case code.If():
            return command.condition + command.yes + command.no
        case code.While():
            return command.condition + command.body
        case code.Case():
            return tuple(statement for arm in command.arms for statement in arm.body)
        case code.Group() | code.ForEach() | code.ForCounting():
            return command.body
        case code.Function(name=""):
            return command.body.statements
    return ()


def head_of(command: code.Command) -> object:
    """What a command evaluates apart from the statements in it."""
    match command:
        case code.Case():
            return command.word, tuple(arm.patterns for arm in command.arms)
        case code.ForEach():
            return command.words
        case code.ForCounting():
            return replace(command, body=())
        case code.Function():
            return command.arguments
        case code.Chain() | code.If() | code.While() | code.Group():
            return ()
    return command


def condition_of(command: code.Command) -> object:
    """What decides which of the statements in a compound command run, and how often."""
    match command:
        case code.If() | code.While():
            return command.condition
        case code.Chain(operator="&&" | "||"):
            return command.left
        case code.Case() | code.ForEach() | code.ForCounting():
            return head_of(command)
    return ()


def opening(statements: code.Block) -> Iterator[object]:
    """The steps that may run before any of the statements has left a status."""
    for statement in statements[:1]:
        command = statement.command
        yield from filter(None, (statement.redirects, head_of(command)))
        match command:
            case code.Case():
                blocks = [arm.body for arm in command.arms]
            case code.Chain() if command.operator in PIPES:
                blocks = [(command.left,), (command.right,)]
            case _:
                blocks = [statements_in(command)]
        for block in blocks:
            yield from opening(block)


def has_default(case: code.Case) -> bool:
    return any(pattern == (code.Literal("*", quoted=False),) for arm in case.arms for pattern in arm.patterns)


def falls_through(case: code.Case) -> bool:
    return any(arm.ending != ";;" for arm in case.arms)


def jump_of(command: code.Command) -> str | None:
    """The name of a command that goes on elsewhere."""
    name = effects.arguments_of(command)[0] if isinstance(command, code.Simple) else None
    return name if name in _JUMPS else None


def always_succeeds(statement: code.Statement) -> bool:
    command = statement.command
    if statement.negated or statement.background:
        return statement.background
    if any(map(_may_fail, statement.redirects)):
        return False
    match command:
        case code.Declare():
            return not set(command.options) & set("fFp")
        case code.Simple(words=()):
            return not has_output(command)
        case code.Simple():
            return code.command_name(command) in _SUCCEEDING
        case code.Chain(operator="&&"):
            return always_succeeds(command.left) and always_succeeds(command.right)
        case code.Chain(operator="||"):
            return always_succeeds(command.right)
        case code.If():
            return all(map(always_succeeds, command.yes[-1:] + command.no[-1:]))
        case code.Case():
            return all(always_succeeds(last) for arm in command.arms for last in arm.body[-1:])
        case code.Group(subshell=False) | code.ForEach() | code.ForCounting() | code.While():
            return all(map(always_succeeds, command.body[-1:]))
    return isinstance(command, code.Function) and bool(command.name)


def _may_fail(redirect: code.Redirect) -> bool:
    target = code.literal(redirect.target)
    is_standard = redirect.operator.endswith("&") and target in ("1", "2", "-")
    return not (is_standard or "<<" in redirect.operator or target == "/dev/null")


def _targets(jump: code.Command, loops: list[Step]) -> list[Step]:
    """The loops that `break` or `continue` may be meant for."""
    arguments = effects.arguments_of(jump)[1] if isinstance(jump, code.Simple) else ()
    levels = code.literal(arguments[0]) if arguments else "1"
    if not (levels and levels.isascii() and levels.isdigit() and len(levels) < 5):
        return loops
    return loops[-max(int(levels), 1) :][:1]


@dataclass
class _Jumps(Generic[State]):
    """What holds where a loop is left or started again."""

    broken: State | None = None
    continued: State | None = None


@dataclass
class Walked(Generic[State]):
    """What remains of some statements, and what holds if they succeed and if they fail. None is for never."""

    statements: code.Block
    success: State | None
    failure: State | None

    @property
    def outcome(self) -> bool | None:
        """Whether they succeed, if that is certain."""
        return None if (self.success is None) == (self.failure is None) else self.failure is None


class Forward(Generic[State]):
    """A state is never changed in place. Statements that cannot be reached are left out of what is handed back."""

    def __init__(self) -> None:
        self._returned: State | None = None
        self._loops: list[_Jumps[State]] = []

    def join(self, one: State, other: State) -> State:
        """What holds where two paths meet."""
        raise NotImplementedError

    def transfer(self, step: object, state: State) -> State:
        """What holds after a step. `subshell` walks the code of a substitution in it."""
        raise NotImplementedError

    def bound(self, loop: code.ForEach, state: State) -> State:
        """What holds once the loop has given its variable the next value."""
        return self.transfer(code.Assign(loop.name, (code.Parameter(),)), state)

    def simplified(self, node: Any, state: State) -> Any:
        """What stands for a command or for redirections, with the statements in it still as they are."""
        return node

    def outcome(self, command: code.Command) -> bool | None:
        if isinstance(command, code.Simple) and not command.words and not has_output(command):
            return True
        return {"true": True, "false": False}.get(code.command_name(command) or "")

    def finished(self, statement: code.Statement, first: Walked[State] | None) -> code.Block:
        """What stands for a statement whose inside is done. `first` is the condition of an `if` or a list."""
        return (statement,)

    def either(self, *states: State | None) -> State | None:
        common = None
        for state in states:
            if state is not None and state is not common:
                common = state if common is None else self.join(common, state)
        return common

    def function(self, statements: code.Block, state: State) -> tuple[code.Block, State | None]:
        """The body of a function or a file, and what holds however that is left."""
        outer, self._returned, self._loops = (self._returned, self._loops), None, []
        walked = self.block(statements, state)
        end = self.either(self._end(walked), self._returned)
        self._returned, self._loops = outer
        return walked.statements, end

    def subshell(self, statements: code.Block, state: State) -> code.Block:
        return self.function(statements, state)[0]

    def block(self, statements: code.Block, state: State | None) -> Walked[State]:
        kept: list[code.Statement] = []
        last = Walked((), state, None)
        for statement in statements:
            if (state := self._end(last)) is None:
                break
            last = self.statement(statement, state)
            kept += last.statements
        return Walked(tuple(kept), last.success, last.failure)

    def statement(self, statement: code.Statement, state: State) -> Walked[State]:
        if statement.background:
            self.subshell((replace(statement, background=False),), state)
            return Walked((statement,), state, None)
        if statement.redirects:
            statement = changed(statement, redirects=self.simplified(statement.redirects, state))
            state = self.transfer(statement.redirects, state)
        command, first, (success, failure) = self._command(self.simplified(statement.command, state), state)
        if any(map(_may_fail, statement.redirects)):  # then the command does not run
            failure = self.either(failure, state)
        if statement.negated:
            success, failure = failure, success
        return Walked(self.finished(changed(statement, command=command), first), success, failure)

    def _end(self, walked: Walked[State]) -> State | None:
        return self.either(walked.success, walked.failure)

    def _command(
        self, command: code.Command, state: State
    ) -> tuple[code.Command, Walked[State] | None, tuple[State | None, State | None]]:
        first: Walked[State] | None = None
        end: State | None = state
        match command:
            case code.Chain() if command.operator in PIPES:
                left, right = self.subshell((command.left,), state), self.function((command.right,), state)
                # Some shells run the last part themselves, and others in a subshell.
                command, end = with_sides(command, left, right[0]), self.either(state, right[1])
            case code.Chain():
                return self._list(command, state)
            case code.If():
                first = self.block(command.condition, state)
                yes, no = self.block(command.yes, first.success), self.block(command.no, first.failure)
                command = changed(command, condition=first.statements, yes=yes.statements, no=no.statements)
                end = self.either(self._end(yes), self._end(no))
            case code.Group(subshell=True):
                command = changed(command, body=self.subshell(command.body, state))
            case code.Group():
                body = self.block(command.body, state)
                return changed(command, body=body.statements), None, (body.success, body.failure)
            case code.Case():
                command, end = self._case(command, self.transfer(head_of(command), state))
            case code.While() | code.ForEach() | code.ForCounting():
                command, end = self._loop(command, state)
            case code.Function(name=""):
                command, end = self.anonymous(command, self.transfer(command.arguments, state))
            case _:
                return command, None, self._leaf(command, self.transfer(command, state))
        return command, first, (end, end)

    def anonymous(self, function: code.Function, state: State) -> tuple[code.Function, State | None]:
        body, end = self.function(function.body.statements, state)
        return with_body(function, body), end

    def _leaf(self, command: code.Command, state: State) -> tuple[State | None, State | None]:
        jump = jump_of(command)
        if jump in ("return", "exit"):
            self._returned = self.either(self._returned, state)
            return None, None
        if jump and self._loops:
            for loop in _targets(command, self._loops):
                if jump == "break":
                    loop.broken = self.either(loop.broken, state)
                else:
                    loop.continued = self.either(loop.continued, state)
            return None, None
        outcome = self.outcome(command)
        return None if outcome is False else state, None if outcome else state

    def _list(
        self, chain: code.Chain, state: State
    ) -> tuple[code.Chain, Walked[State], tuple[State | None, State | None]]:
        left = self.statement(chain.left, state)
        if chain.operator == "&&":
            right = self.block((chain.right,), left.success)
            ends = right.success, self.either(left.failure, right.failure)
        else:
            right = self.block((chain.right,), left.failure)
            ends = self.either(left.success, right.success), right.failure
        return with_sides(chain, left.statements, right.statements), left, ends

    def _case(self, case: code.Case, state: State) -> tuple[code.Case, State | None]:
        arms, end, fallen = [], None if has_default(case) else state, None
        for arm in case.arms:
            body = self.block(arm.body, self.either(state, fallen))
            arms.append(changed(arm, body=body.statements))
            end = self.either(end, self._end(body))
            if arm.ending != ";;":
                fallen = self.either(fallen, self._end(body))
        return changed(case, arms=tuple(arms)), end

    def _loop(self, loop: Loop, state: State) -> tuple[Loop, State | None]:
        """Round after round, until what holds at the top holds at the bottom too."""
        self._loops.append(jumps := _Jumps[State]())
        top = state if isinstance(loop, code.While) else self.transfer(head_of(loop), state)
        while True:
            done, inside, left = self._loop_head(loop, top)
            body = self.block(loop.body, inside)
            if (again := self.either(top, self._end(body), jumps.continued)) is None or again == top:
                break
            top = again
        self._loops.pop()
        return changed(done, body=body.statements), self.either(left, jumps.broken)

    def _loop_head(self, loop: Loop, state: State) -> tuple[Loop, State | None, State | None]:
        """The loop with its condition done, and what holds if it goes on and if it ends."""
        if isinstance(loop, code.ForEach):
            return loop, self.bound(loop, state), state
        if isinstance(loop, code.ForCounting):
            state = self.transfer(head_of(loop), state)
            return loop, state, state
        test = self.block(loop.condition, state)
        loop = changed(loop, condition=test.statements)
        return (loop, test.success, test.failure) if loop.keyword == "while" else (loop, test.failure, test.success)


class Live(NamedTuple):
    """What the code behind some point needs."""

    status: bool = False
    dead: frozenset[str] = frozenset()  # the variables that get a new value before anything reads them
    is_end: bool = False  # nothing more runs in this function

    def join(self, other: Live) -> Live:
        return Live(self.status or other.status, self.dead & other.dead, self.is_end and other.is_end)

    def with_status(self, status: bool) -> Live:
        return Live(status, self.dead, self.is_end)


class Backward:
    """Liveness. A choice whose branches have all been taken out gives way to its condition."""

    def __init__(self) -> None:
        self.at_return = Live()
        self._loops: list[_Jumps[Live]] = []

    def reads_status(self, step: object) -> bool:
        raise NotImplementedError

    def transfer(self, step: object, live: Live) -> frozenset[str]:
        """The variables that are dead in front of a step, given what is `live` behind it."""
        return live.dead

    def replaced(self, statement: code.Statement, live: Live) -> code.Block | None:
        """What stands for a statement as a whole. With None, the walker goes into it."""
        return None

    def simplified(self, command: code.Command, live: Live) -> code.Command | code.Block:
        """What stands for a command whose inside is done."""
        return command

    def prepended(self, statements: code.Block, rest: code.Block, live: Live) -> code.Block:
        """Two neighbouring parts of a block, as one. `live` is what holds between them."""
        return statements + rest

    @contextmanager
    def _apart(self, at_return: Live) -> Iterator[None]:
        outer, self.at_return, self._loops = (self.at_return, self._loops), at_return, []
        yield
        self.at_return, self._loops = outer

    def function(self, statements: code.Block, live: Live) -> tuple[code.Block, Live]:
        """The body of a function or a file, given what is needed however that is left."""
        with self._apart(live := live._replace(is_end=True)):
            return self.block(statements, live)

    def subshell(self, statements: code.Block, live: Live) -> tuple[code.Block, Live]:
        statements, inside = self.function(statements, live)
        return statements, Live(inside.status, inside.dead & live.dead)

    def block(self, statements: code.Block, live: Live) -> tuple[code.Block, Live]:
        kept: code.Block = ()
        for statement in reversed(statements):
            left, before = self.statement(statement, live)
            kept, live = self.prepended(left, kept, live) if left else kept, before
        return kept, live

    def statement(self, statement: code.Statement, live: Live) -> tuple[code.Block, Live]:
        if (others := self.replaced(statement, live)) is not None:
            return others, self._before(others, live)
        with self._apart(live) if statement.background else nullcontext():
            done, before = self._command(statement.command, live.with_status(live.status and not statement.background))
        if statement.background or any(map(_may_fail, statement.redirects)):
            before = before.join(live.with_status(False))
        if statement.redirects:
            before = self._head(statement.redirects, before)
        if isinstance(done, tuple) and not statement.background:
            return in_place_of(statement, done), before
        return (changed(statement, command=code.Group(done) if isinstance(done, tuple) else done),), before

    def _step(self, step: object, live: Live) -> Live:
        return Live(self.reads_status(step), self.transfer(step, live))

    def _head(self, step: object, live: Live) -> Live:
        """Expanding words does not change the status, so it stays live if it is live behind them."""
        return Live(live.status or self.reads_status(step), self.transfer(step, live.with_status(False)))

    def _command(self, command: code.Command, live: Live) -> tuple[code.Command | code.Block, Live]:
        match command:
            case code.Chain() if command.operator in PIPES:
                right, last = self.subshell((command.right,), live)
                left, first = self.subshell((command.left,), live)
                command, before = with_sides(command, left, right), first.join(last)
            case code.Chain():
                right, before = self.statement(command.right, live)
                if not right:
                    return self.statement(command.left, live)
                left, before = self.statement(command.left, before.join(live).with_status(True))
                command = with_sides(command, left, right)
            case code.If():
                (yes, if_yes), (no, if_no) = self.block(command.yes, live), self.block(command.no, live)
                if not (yes or no or live.status):
                    return self.block(command.condition, live)
                condition, before = self.block(command.condition, if_yes.join(if_no).with_status(True))
                command = changed(command, condition=condition, yes=yes, no=no)
            case code.Group():
                body, before = (self.subshell if command.subshell else self.block)(command.body, live)
                command = changed(command, body=body)
            case code.Case():
                command, before = self._case(command, live)
            case code.While() | code.ForEach() | code.ForCounting():
                command, before = self._loop(command, live)
            case code.Function(name=""):
                command, before = self.anonymous(command, live)
            case _:
                done = self.simplified(command, live)
                return (done, self._before(done, live)) if isinstance(done, tuple) else self._leaf(done, live)
        head = head_of(command)
        return self.simplified(command, live), self._head(head, before) if head else before

    def anonymous(self, function: code.Function, live: Live) -> tuple[code.Function, Live]:
        body, before = self.subshell(function.body.statements, live._replace(dead=frozenset()))
        return with_body(function, body), before

    def _before(self, statements: code.Block, live: Live) -> Live:
        """In front of statements that a pass has put in, and that are not walked."""
        return Live(any(map(self.reads_status, opening(statements)))) if statements else live

    def _leaf(self, command: code.Command, live: Live) -> tuple[code.Command, Live]:
        jump = jump_of(command)
        if jump in ("return", "exit") and isinstance(command, code.Simple):
            before = self._step(command, self.at_return.with_status(False))
            hands_on = not effects.arguments_of(command)[1] and (self.at_return.status or jump == "exit")
            return command, before.with_status(before.status or hands_on)
        for loop in _targets(command, self._loops) if jump else ():
            live = live.join((loop.broken if jump == "break" else loop.continued) or live)
        return command, self._step(command, live)

    def _case(self, case: code.Case, live: Live) -> tuple[code.Case, Live]:
        arms, later = [], None
        for arm in reversed(case.arms):
            body, before = self.block(arm.body, live.join(later) if later and arm.ending != ";;" else live)
            arms.append(changed(arm, body=body))
            before = before.with_status(before.status and (bool(body) or arm.ending != ";;"))
            later = before.join(later or before)
        unmatched = live.with_status(False)
        start = later if later and has_default(case) else unmatched.join(later or unmatched)
        return changed(case, arms=tuple(reversed(arms))), start

    def _loop(self, loop: Loop, live: Live) -> tuple[Loop, Live]:
        self._loops.append(jumps := _Jumps(broken=live))
        top, done = Live(False, live.dead), loop
        while True:
            jumps.continued = top
            body, inside = self.block(loop.body, top.with_status(top.status or live.status))
            again = inside.with_status(inside.status and bool(body)).join(top)
            if isinstance(loop, code.While):
                condition, again = self.block(loop.condition, again.with_status(True))
                done = changed(loop, condition=condition)
            elif isinstance(loop, code.ForCounting):
                again = self._head(head_of(loop), again)
            if (again := again.join(top)) == top:
                break
            top = again
        self._loops.pop()
        return changed(done, body=body), top
