"""Goes through an rc file as the shell would, but runs nothing.

What can be decided is decided, sourced files and set-up functions are put in place, and what remains is
a program that makes the same choices while it loads.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.conditions import Conditions
from dialects.code.analysis.liveness import Statuses
from dialects.code.evaluating.budget import TooLarge, TooSlow
from dialects.code.evaluating.evaluator import Unknown, Variable
from dialects.code.reading.scripts import read_file
from dialects.prompt.ir import Role
from dialects.reporting.diagnostics import NOWHERE, Report, Source, Span
from translator.migration.loading.calls import SOURCING, Calls
from translator.migration.loading.commands import StartupCommands
from translator.migration.loading.hooks import Hooks
from translator.migration.loading.journal import Changes
from translator.migration.loading.loaded import Doubts, Loaded
from translator.migration.loading.memory import Memory
from translator.migration.loading.pasted import is_translation_of
from translator.migration.loading.steps import Steps
from translator.output import stored

Outcome = tuple[list[code.Statement], bool | None]
_STEPS_EARNED = 2  # by each statement of a file
_MOST_ROUNDS = 600  # of a loop that is written out
_MOST_CALLS = 12
_CALL_STEPS = 40  # what is put in place makes work for each later pass too


class Loader:
    def __init__(self, dialect: str, report: Report) -> None:
        self.dialect, self.report = dialect, report
        self.memory, self.steps, self.doubts = Memory(dialect), Steps(), Doubts()
        self.hooks = Hooks(self.memory)
        self.commands = StartupCommands(self)
        self.functions: dict[str, list[code.Function]] = {}
        self.prompt_places: dict[str, Span] = {}  # where each prompt was last set
        self.calls: list[str] = []
        self.frames: list[Changes] = []  # what the locals of each call hide
        self.exits: list[dict[str, Variable]] = []
        self.call_graph = Calls(self.functions, self.steps)
        self.current: code.Statement | None = None
        self.last_assigned: dict[str, code.Assign] = {}
        self.has_left = False
        self.doubt = 0  # how many undecided conditions enclose this point
        self.decides_files = False
        self.globals_assigned: dict[str, tuple[frozenset[str], Span]] = {}  # with the options that were on, and where
        self.repeating = 0  # how many loops and evals enclose this point

    def loaded(self, residue: Iterable[code.Statement]) -> Loaded:
        """The end of its work."""
        memory, commands = self.memory, self.commands
        return Loaded(
            dialect=self.dialect,
            residue=tuple(residue),
            functions=self.functions,
            hooks=tuple(self.hooks.all),
            state=commands.state,
            doubts=self.doubts,
            values=memory.values.copy(),
            assigned=frozenset(memory.assigned),
            overwritten=frozenset(memory.overwritten),
            exported=frozenset(memory.exported),
            globals_assigned=self.globals_assigned,
            prompt_places=self.prompt_places,
            paths_here=commands.paths.noted,
            drawn_by=commands.drawn_by,
            own_output=commands.own_output,
        )

    def original_of(self, source: Source) -> stored.Original | None:
        """What ptrans made this file from, as long as the file still says the same."""
        if original := stored.original_in(source.text):
            if not original.is_checked:
                message = "this prompt file has no checksum, so its stored original is taken, without any edits to it"
                self.report.warn("unchecked-edits", message, Span(Source(source.name, ""), 0, 0))
            return original
        quoted = stored.quoted_in(source.text)
        if not quoted or quoted.dialect not in dialects.NAMES or quoted.dialect == self.dialect:
            return None
        loader = Loader(quoted.dialect, Report())
        loaded = loader.loaded(loader.block(read_file(Source("", quoted), quoted.dialect)))
        return quoted if is_translation_of(loaded, source.text, self.dialect) else None

    def whole(self, statements: code.Block, arguments: tuple[code.Word, ...] = ()) -> list[code.Statement]:
        """A file or a function's body: something that `return` leaves."""
        outer, self.exits = self.exits, []
        body = self.block(statements)
        ends = [self.memory.values.changes_to(values) for values in self.exits]
        self.memory.values.join(ends if self.has_left else [*ends, {}])
        ends_in_return = bool(body) and code.command_name(body[-1].command) == "return"
        may_leave_early = len(self.exits) > self.has_left or (self.has_left and bool(body) and not ends_in_return)
        self.exits, self.has_left = outer, False
        body = body[:-1] if ends_in_return else body
        if may_leave_early or self.frames:
            return [code.Statement(code.Function("", code.script_of(tuple(body)), arguments))]
        return body

    def block(self, statements: code.Block) -> list[code.Statement]:
        return self.outcome(statements)[0]

    def outcome(self, statements: code.Block) -> Outcome:
        residue: list[code.Statement] = []
        truth = None
        for at, statement in enumerate(statements):
            if self.has_left:
                break
            left, truth = self.statement(statement)
            if (not left or truth is not None) and self.reads_status(statements[at + 1 : at + 2]):
                left = [*left, code.Statement(code.call("false" if truth is False else "true"), statement.span)]
            residue += left
        return residue, truth

    def statement(self, statement: code.Statement) -> Outcome:
        self.steps.count(1, statement.span)
        self.current = statement
        if not self.repeating and not self.calls:
            self.memory.budget.earn(_STEPS_EARNED)
        if statement.background:
            return [], True
        outer = self.decides_files
        # The text of a sourced file comes along, so whether it exists is settled now.
        self.decides_files = isinstance(statement.command, (code.Chain, code.If)) and self.sources(statement)
        self.decides_files |= outer and isinstance(statement.command, (code.Test, code.Simple))
        residue, truth = self.command(statement)
        self.decides_files = outer
        return residue, truth if truth is None else truth != statement.negated

    def reads_status(self, statements: code.Block) -> bool:
        return Statuses(self.call_graph.graph, self.dialect).is_read_first(statements, at_return=False)

    def can_afford(self, steps: float) -> bool:
        with suppress(TooSlow):
            self.memory.budget.spend(steps)
            return True
        return False

    def command(self, statement: code.Statement) -> Outcome:
        if (command := self.memory.with_names(statement.command)) is not statement.command:
            statement = replace(statement, command=command)
        match command:
            case code.Simple(words=()):
                return self.assignments(statement, command.assigns, "")
            case code.Declare():
                return self.declaration(statement, command)
            case code.Chain(operator="&&" | "||"):
                return self.chain(statement, command)
            case code.If():
                return self.branch(statement, command)
            case code.Case():
                return self.case(statement, command)
            case code.ForEach():
                return self.loop(statement, command)
            case code.Group(subshell=False) if not statement.negated:
                return self.outcome(command.body)
            case code.Function(name=""):
                return self.call(command, command.arguments), None
            case code.Function():
                earlier = self.functions.get(command.name, []) if self.doubt else []
                self.functions[command.name] = [*earlier, command]
                return [statement], True
            case code.Unreadable():
                self.commands.unreadable(statement, command)
                return [], None
        with self.hooks.readable(self.call_graph.direct(command).reads):
            truth = Conditions(self.memory.evaluator, self.path).command(command)
        if truth is not None:
            return [], truth
        if isinstance(command, code.Simple):
            name, arguments = effects.arguments_of(command)
            if (done := self.commands.run(name or "", arguments, statement)) is not None:
                return done, None
            if (
                name in self.functions
                and name not in self.calls
                and len(self.calls) < _MOST_CALLS
                and self.follows_call(name, command)
                and self.can_afford(_CALL_STEPS + _size(self.functions[name][-1].body.source))
            ):
                return self.call(self.functions[name][-1], arguments), None
        self.forget(command)
        return [statement], None

    def path(self, word: code.Word) -> str | None:
        return self.commands.paths.of(word) if self.decides_files else None

    def sources(self, tree: object) -> bool:
        return not SOURCING.isdisjoint(self.call_graph.direct(tree).calls)

    def follows_call(self, name: str, command: code.Simple) -> bool:
        return self.matters(command) or self.sources(self.functions[name][-1].body)

    def matters(self, tree: object) -> bool:
        """Whether this code may set up the prompt, so that it is worth going through step by step."""
        variables = {*self.memory.profile.variables, *(role.value for role in Role), *self.hooks.variables}
        for part in (tree, *(function.body for function in self.call_graph.reachable(tree))):
            done = self.call_graph.direct(part)
            if not (variables.isdisjoint(done.writes) and done.calls.isdisjoint(self.commands.rules.prompt_commands)):
                return True
        return False

    def forget(self, command: code.Command) -> None:
        for name in sorted(self.call_graph.writes(command)):
            self.memory.forget(name)

    def assignments(self, statement: code.Statement, assigns: tuple[code.Assign, ...], options: str) -> Outcome:
        residue, kept = [], []
        for assign in assigns:
            if self.hooks.is_variable(assign.name):
                residue += self.commands.assign_hooks(assign, statement.span)
                continue
            name = self.memory.canonical(assign.name)
            if assign.name in self.memory.profile.variables and not any(name in frame for frame in self.frames):
                if assign.value is None and assign.items is None:
                    continue
                self.prompt_places |= {name: assign.span} if assign.span != NOWHERE else {}
                self.commands.own_output = None
            if (assign.value, assign.items) != (None, None) and not any(name in frame for frame in self.frames):
                options_on = frozenset(name for name, switch in self.commands.state.switches.items() if switch.is_on)
                self.globals_assigned[name] = options_on, statement.span
            self.last_assigned[name] = assign
            kept.append(self.with_sequences(assign))
            try:
                self.memory.assign(assign, options)
            except TooLarge:
                if self.only_copies(assign):
                    self.memory.oversized.add(name)
                    continue
                kept.pop()
                residue += self.left_empty({name}, statement.span)
            except TooSlow:
                self.doubts.too_slow.append(({name}, statement.span))
            if name not in self.memory.values and assign.value and not assign.append:
                self.commands.paths.note(assign)
        if kept or (isinstance(statement.command, code.Declare) and statement.command.computed):
            command: code.Simple | code.Declare = statement.command  # type: ignore[assignment]
            residue.append(replace(statement, command=replace(command, assigns=tuple(kept))))
        return residue, None

    def only_copies(self, assign: code.Assign) -> bool:
        """Whether an assignment merely passes on a value that was too large, and is empty by now."""
        names = [node.name for node in code.walk(assign) if isinstance(node, code.Parameter)]
        if assign.append:
            names.append(assign.name)
        return not self.repeating and sum(self.memory.canonical(name) in self.memory.oversized for name in names) == 1

    def left_empty(self, names: set[str], span: Span) -> list[code.Statement]:
        """In the place of code that would fill the new shell's memory."""
        self.doubts.too_large.append((names, span))
        self.memory.oversized |= names
        for name in names:
            self.memory.forget(name)
        return [code.Statement(code.assignment(name, ""), span) for name in sorted(names) if name.isidentifier()]

    def with_sequences(self, assign: code.Assign) -> code.Assign:
        """Puts the control sequence in the place of each `$(tput …)` that gives a known one."""

        def known(part: code.Part) -> code.Part:
            if isinstance(part, code.Quoted):
                return code.Quoted(tuple(map(known, part.parts)))
            text = self.memory.text((part,)) if isinstance(part, code.Output) else None
            return part if text is None else code.Literal(text)

        return replace(assign, value=tuple(map(known, assign.value))) if assign.value else assign

    def declaration(self, statement: code.Statement, declaration: code.Declare) -> Outcome:
        if set(declaration.options) & set("fFp"):
            return [statement], None
        for word in declaration.computed:
            name, equals, value = (self.memory.text(word) or "").partition("=")
            if name.isidentifier() and equals:
                self.memory.set(name, value)
            else:
                self.memory.forget_writes(replace(declaration, assigns=(), computed=(word,)))
        names = [self.memory.canonical(assign.name) for assign in declaration.assigns]
        options = declaration.options + "i" if declaration.verb == "integer" else declaration.options
        if declaration.verb == "export" or "x" in declaration.options:
            self.memory.exported.update(names)
        if self.frames and effects.is_local(declaration):
            for name, assign in zip(names, declaration.assigns, strict=True):
                self.hide(name)
                if assign.value is None and assign.items is None:
                    self.memory.values[name] = None
        elif effects.is_local(declaration):
            verb = "float" if declaration.verb == "float" else "typeset"
            statement = replace(statement, command=replace(declaration, verb=verb, options=f"g{options}"))
        return self.assignments(statement, declaration.assigns, options)

    def hide(self, name: str) -> None:
        self.frames[-1].setdefault(name, self.memory.values.slot(name))

    def call(self, function: code.Function, arguments: tuple[code.Word, ...]) -> list[code.Statement]:
        values: list[str] | None = None
        with suppress(Unknown):
            values = self.memory.fields(arguments)
        self.calls.append(function.name)
        self.frames.append({})
        known: dict[str, Variable] = {"@": values, "*": values, "#": str(len(values or ()))}
        known |= {
            str(number): (values or [])[number - 1 :][:1][0] if len(values or ()) >= number else None
            for number in range(1, 10)
        }
        for name, value in known.items():
            self.hide(name)
            self.memory.values[name] = value
            if values is None or "shift" in self.call_graph.direct(function.body).calls:
                del self.memory.values[name]
        residue = self.whole(function.body.statements, arguments)
        for name, hidden in self.frames.pop().items():
            self.memory.values.put(name, hidden)
        self.calls.pop()
        return residue

    def leave(self) -> None:
        self.steps.count(len(self.memory.values) / 50)
        self.exits.append(self.memory.values.copy())
        self.has_left = True

    @contextmanager
    def one_path(self, ends: list[Changes]) -> Iterator[None]:
        """Follows one of several paths, notes in `ends` what it changes, and comes back."""
        self.doubt += 1
        with self.memory.values.branch() as changes:
            yield
        self.doubt -= 1
        if not self.has_left:
            ends.append(changes)
        self.has_left = False

    def paths(self, *blocks: code.Block) -> list[code.Block]:
        """What remains of each block, where it is not known which of them runs."""
        ends: list[Changes] = []
        residues = []
        for block in blocks:
            with self.one_path(ends):
                residues.append(tuple(self.block(block)))
        self.memory.values.join(ends)
        self.has_left = not ends
        return residues

    def chain(self, statement: code.Statement, chain: code.Chain) -> Outcome:
        goes_on = chain.operator == "&&"
        left, truth = self.statement(chain.left)
        if truth is not None:
            right, truth = self.statement(chain.right) if truth == goes_on else ([], truth)
            return left + right, truth
        if not left or self.has_left:  # it was put in place, or needs no code: take it to have worked
            right, truth = self.outcome((chain.right,)) if goes_on else ([], True)
            return left + right, truth
        ends: list[Changes] = [{}]
        with self.one_path(ends):
            right, truth = self.statement(chain.right)
        self.memory.values.join(ends)
        if truth is not None and not right:
            right = [code.Statement(code.call("true" if truth else "false"))]
        return [replace(statement, command=code.Chain(chain.operator, _one(left), _one(right)))], None

    def branch(self, statement: code.Statement, branch: code.If) -> Outcome:
        condition, truth = self.outcome(branch.condition)
        if truth is not None or not condition:
            return condition + self.block(branch.no if truth is False else branch.yes), None
        return [replace(statement, command=code.If(tuple(condition), *self.paths(branch.yes, branch.no)))], None

    def case(self, statement: code.Statement, case: code.Case) -> Outcome:
        text = self.memory.text(case.word)
        with suppress(Unknown):
            if text is not None and all(arm.ending == ";;" for arm in case.arms):
                fitting = (
                    arm for arm in case.arms if any(self.memory.evaluator.matches(text, p) for p in arm.patterns)
                )
                return self.block(next((arm.body for arm in fitting), ())), None
        bodies = self.paths(*paths_through(case))
        arms = tuple(replace(arm, body=body) for arm, body in zip(case.arms, bodies, strict=False))
        return [replace(statement, command=replace(case, arms=arms))], None

    def loop(self, statement: code.Statement, loop: code.ForEach) -> Outcome:
        calls, sources = self.call_graph.direct(statement).calls, self.sources(statement)
        try:
            items = self.commands.paths.expanded(loop.words, here=sources)
            if calls.isdisjoint(("break", "continue")):
                residue = self.rounds(loop, items, statement.span)
                makes_names = "eval" in calls or any(effects.ANYTHING in name for name in self.written_by(loop))
                is_written_out = sources or (len(items) <= _MOST_ROUNDS and (makes_names or self.matters(statement)))
                return residue if is_written_out else [statement], None
        except TooLarge:
            return self.left_empty(self.written_by(loop), statement.span), None
        except TooSlow:
            self.doubts.too_slow.append((self.written_by(loop), statement.span))
        except Unknown:
            pass
        if sources:
            self.commands.needs_run("which files this loop reads is not known", statement.span)
        self.forget(loop)
        return [statement], None

    def rounds(self, loop: code.ForEach, items: list[str], span: Span) -> list[code.Statement]:
        residue, overflows, delays = [], len(self.doubts.too_large), len(self.doubts.too_slow)
        with self.repetition():
            for item in items:
                self.memory.budget.spend(1 + _size(span.text))
                residue += self.block((code.Statement(code.assignment(loop.name, item), span), *loop.body))
                if self.doubts.too_large[overflows:] or self.doubts.too_slow[delays:]:
                    error = TooLarge if self.doubts.too_large[overflows:] else TooSlow
                    del self.doubts.too_large[overflows:], self.doubts.too_slow[delays:]
                    raise error
        return residue

    @contextmanager
    def repetition(self) -> Iterator[None]:
        self.repeating += 1
        try:
            yield
        finally:
            self.repeating -= 1

    def written_by(self, command: code.Command) -> set[str]:
        return set(map(self.memory.canonical, self.call_graph.graph.lasting.direct(command).writes))


def paths_through(case: code.Case) -> tuple[code.Block, ...]:
    """The body of each arm, and an empty one if it may be that none fits."""
    bodies = tuple(arm.body for arm in case.arms)
    return bodies if flow.has_default(case) else (*bodies, ())


def _size(text: str) -> float:
    """About how many steps it takes to go through code with this text once."""
    return 1 + len(text) / 100


def _one(statements: list[code.Statement]) -> code.Statement:
    return statements[0] if len(statements) == 1 else code.Statement(code.Group(tuple(statements)))
