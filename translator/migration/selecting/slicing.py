"""Keeps the statements, functions and hooks that the prompt depends on, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from dialects.emitting.config import Event
from dialects.reporting.diagnostics import Span
from translator.migration.selecting.bodies import Body, Demand, needed_arms, without_empty_branch
from translator.migration.selecting.purposes import Outlet, always_succeeds
from translator.migration.selecting.relevance import Relevance, Scope
from translator.migration.selecting.usage import Usage, fits, usage_of, usage_of_sketch

# These describe the machine or the session, so the new shell's own values are the right ones.
_NEVER_CARRIED = frozenset(
    (
        "BASH_REMATCH COLUMNS FPATH HISTFILE HISTSIZE HOME IFS LANG LC_ALL LC_CTYPE LINES OLDPWD PATH PIPESTATUS PWD "
        "RANDOM REPLY SECONDS SHELL SHLVL TERM _ fpath path"
    ).split()
)
# Sequences that tell the terminal about the shell, and draw nothing.
_INTEGRATION = re.compile(calls.WRITTEN_ESCAPE + r"(\](7|9|133|633|1337|777|3008);|\[[\d\0] q)")
_LEAVING = ("return", "break", "continue", "shift")
Hook = tuple[Event, code.Statement]


class Slicer:
    def __init__(
        self,
        functions: Mapping[str, list[code.Function]],
        canonical: Callable[[str], str],
        target: str,
        earlier: Slicer | None = None,
    ) -> None:
        """What an `earlier` slicer has found out about single nodes holds for this one too."""
        self.functions, self.canonical, self.target = functions, canonical, target
        self.used = Usage()
        self.kept_functions: set[str] = set()
        self.relevance = Relevance(self)
        self.withheld: dict[Span, str] = {}  # the programs that are left out although they may print, by their place
        self._usages: dict[tuple[int, str], tuple[object, Usage]] = earlier._usages if earlier else {}
        self._writes: dict[int, tuple[object, set[str]]] = {}
        self._scopes: dict[int, tuple[code.Function, Scope]] = {}
        self._hook_scope = Scope()
        self._effects: dict[str, set[str]] = {}
        self._patterns: tuple[int, list[str]] = (0, [])
        self._computed: set[str] = set()
        self._sliced: dict[str, code.Function] = {}

    def size(self) -> int:
        used, relevance = self.used, self.relevance
        sets = (used.reads, used.words, used.calls, used.captured, used.shown, used.tested, used.files, used.programs)
        more = (self.kept_functions, relevance.lent, relevance.inner_functions, self._hook_scope.reads)
        return len(used.contents) + used.is_indirect + sum(map(len, (*sets, *more)))

    def usage(self, tree: object, function: str = "") -> Usage:
        if (key := (id(tree), function)) not in self._usages:
            usage = usage_of(tree, function)
            usage.reads, usage.writes = set(map(self.canonical, usage.reads)), set(map(self.canonical, usage.writes))
            self._usages[key] = (tree, usage)
        return self._usages[key][1]

    def need(self, tree: object) -> None:
        self.used.add(self.usage(tree))

    def need_whole(self, tree: object) -> None:
        """Code that is not taken apart may use all that the functions in it print and return."""
        self.need(tree)
        self.demand(self.usage(tree).calls, Demand(Outlet.CAPTURED, status=True))

    def demand(self, names: set[str], demand: Demand) -> None:
        if demand.outlet is not Outlet.NOWHERE:
            (self.used.captured if demand.outlet is Outlet.CAPTURED else self.used.shown).update(names)
        if demand.status:
            self.used.tested |= names

    def follow_calls(self) -> None:
        self.relevance.forget()
        self.withheld.clear()
        self._computed = self.computed_calls()
        done: set[str] = set()
        while pending := (self.used.calls | self._computed) & self.functions.keys() - done:
            done |= pending
            for name in sorted(pending):
                self._sliced[name], *_ = map(self.function, self.functions[name])
        self.kept_functions |= done

    def grown(self, candidates: Sequence[Hook], loading: code.Block) -> tuple[list[Hook], code.Block]:
        """The hooks and the load-time code, once all that follows from what is known to be needed is taken in."""
        size = -1
        while size != (size := self.size()):
            self.follow_calls()
            hooks = [(event, hook) for event, hook in candidates if self.hook_matters(event, hook)]
            # In one string of code, a statement sees the status of the one before it.
            tested = ["?" in self.usage(hook).reads for _, hook in hooks[1:]] + [False]
            hooks = [(event, self.hook(hook, tested[at])) for at, (event, hook) in enumerate(hooks)]
            load = self.pruned(loading)
        return hooks, load

    def definition(self, name: str) -> code.Function:
        return self._sliced[name]

    def function(self, function: code.Function) -> code.Function:
        """The function with only what its callers need of it. All that this uses is needed from now on."""
        used, name, scope = self.used, function.name, self.scope(function)
        may_be_computed = name in self._computed or name not in self.functions

        def is_in(names: set[str]) -> bool:
            return name in names or (may_be_computed and any("\0" in call and fits(call, name) for call in names))

        outlet = Outlet.CAPTURED if is_in(used.captured) else Outlet.TERMINAL if is_in(used.shown) else Outlet.NOWHERE
        is_tested = is_in(used.tested)
        body = Body(self, scope).sliced(function.body.statements, Demand(outlet, is_tested, not is_tested))
        self.relevance.lent |= scope.reads & scope.locals & self.written_by_callees(function)
        is_whole = body == function.body.statements
        return function if is_whole else replace(function, body=code.script_of(body, function.body.source))

    def written_by_callees(self, function: code.Function) -> set[str]:
        called = self.usage(function.body).calls
        called = called | self._computed if any("\0" in name for name in called) else called
        return {written for name in called for written in self.function_writes(name)}

    def hook(self, hook: code.Statement, is_tested: bool) -> code.Statement:
        kept = Body(self, self._hook_scope).sliced((hook,), Demand(Outlet.TERMINAL, is_tested))
        return kept[0] if len(kept) == 1 else replace(hook, command=code.Group(kept), redirects=())

    def scope(self, function: code.Function) -> Scope:
        if id(function.body) not in self._scopes:
            own = set(map(self.canonical, effects.local_names(function)))
            scope = Scope(function.name, own, set(own))
            for node in code.walk(function.body):
                if not isinstance(node, code.Declare):
                    continue
                for assign in node.assigns:
                    scope.hidden -= {assign.name} & usage_of(assign.value).reads  # `local x=$x` reads the global
                    if node.verb in ("integer", "float") or set(node.options) & set("iEF"):
                        scope.numbers.add(assign.name)
                    if "n" in node.options:  # another name for a variable that it is told
                        scope.reads.add(assign.name)
                        scope.is_indirect = True
            self._scopes[id(function.body)] = function, scope
        return self._scopes[id(function.body)][1]

    def computed_calls(self) -> set[str]:
        """The functions that may be called by a name which is held in a variable or put together."""
        held = self.used.held_commands()
        patterns = [call for call in self.used.calls | held if "\0" in call and call.strip("\0")]
        return {
            name
            for name in self.functions
            if name in held or any(fits(call, name, self.used.words) for call in patterns)
        }

    def patterns(self) -> list[str]:
        if self._patterns[0] != len(words := self.used.words):
            self._patterns = len(words), [word for word in words if "\0" in word and len(word.strip("\0")) > 3]
        return self._patterns[1]

    def is_needed(self, name: str) -> bool:
        used = self.used
        if name in _NEVER_CARRIED or not name.strip("\0"):
            return False
        if "\0" in name:
            return any(fits(name, read) for read in used.reads)
        if name in used.reads:
            return True
        return used.is_indirect and (
            name in used.words or any(fits(word, name, used.words) for word in self.patterns())
        )

    def writes_of(self, tree: object) -> set[str]:
        """What `tree` sets in the shell itself, through the functions that it calls too."""
        if id(tree) not in self._writes:
            self._writes[id(tree)] = tree, self._written(tree)
        return self._writes[id(tree)][1]

    def _written(self, tree: object) -> set[str]:
        names: set[str] = set()
        for node in code.walk(tree, effects.in_this_shell):
            names.update(map(self.canonical, effects.writes(node)))
            if isinstance(node, code.Simple) and node.words:
                usage = usage_of_sketch(tuple(map(code.sketch, node.words)))
                names |= usage.writes | {name for called in usage.calls for name in self.function_writes(called)}
                if "\0" in names:  # it sets a variable whose name it is given
                    names |= usage.words
        return names

    def function_writes(self, name: str) -> set[str]:
        if name not in self._effects:
            self._effects[name] = set()
            for function in self.functions.get(name, ()):
                self._effects[name] |= self.writes_of(function.body) - set(
                    map(self.canonical, effects.local_names(function))
                )
        return self._effects[name]

    def changes_prompt(self, tree: object) -> bool:
        return any(map(self.is_needed, self.writes_of(tree)))

    def hook_matters(self, event: Event, hook: code.Statement) -> bool:
        if self.changes_prompt(hook):
            return True
        texts = (text for text in calls.printed_texts((hook,), self.functions) if not _INTEGRATION.match(text))
        # What is printed after a change of folder, such as a listing, is no part of the prompt unless it is a title.
        return any(event is not Event.FOLDER or calls.is_title(text) for text in texts)

    def pruned(self, statements: code.Block) -> code.Block:
        """The statements that bear on what is needed. All that they use is needed from now on."""
        kept: list[code.Statement] = []
        for statement in reversed(statements):
            kept += self.statement(statement)
        return tuple(reversed(kept))

    def statement(self, statement: code.Statement) -> Iterator[code.Statement]:
        command = self.command(statement.command)
        if command is not None:
            self.need(statement.redirects)
            yield statement if command is statement.command else replace(statement, command=command)

    def command(self, command: code.Command) -> code.Command | None:
        match command:
            case code.Function(name=""):
                body = self.pruned(command.body.statements)
                while body and _only_leaves(body[-1]):
                    body = body[:-1]
                if body and not any(map(_needs_function, code.walk(body, effects.outside_functions))):
                    return code.Group(body)
                return self.enclosing(replace(command, body=code.script_of(body)), command.arguments, body)
            case code.Function():
                return self.function(command) if command.name in self.kept_functions else None
            case code.If():
                yes, no = self.pruned(command.yes), self.pruned(command.no)
                return self.enclosing(without_empty_branch(command.condition, yes, no), command.condition, yes + no)
            case code.Case():
                arms = needed_arms(tuple(replace(arm, body=self.pruned(arm.body)) for arm in command.arms))
                heads = (command.word, *(arm.patterns for arm in arms))
                return self.enclosing(replace(command, arms=arms), heads, tuple(s for arm in arms for s in arm.body))
            case code.ForEach() | code.ForCounting() | code.While() | code.Group(subshell=False):
                body = self.pruned(command.body)
                return self.enclosing(
                    replace(command, body=body),
                    replace(command, body=()),
                    body * (not all(map(_only_leaves, body)) or isinstance(command, code.Group)),
                )
            case code.Chain(operator="&&") if always_succeeds(command.left):
                body = self.pruned((command.left, command.right))
                return code.Group(body) if body else None
            case code.Chain(operator="&&" | "||"):
                right = tuple(self.statement(command.right))
                if right:
                    return self.enclosing(replace(command, right=right[0]), command.left, right)
                return next((left.command for left in self.statement(command.left)), None)
            case code.Simple(words=()) | code.Declare():
                return self.assignments(command)
        if code.command_name(command) in _LEAVING or self.changes_prompt(command):
            (self.need if isinstance(command, code.Simple) else self.need_whole)(command)
            return command
        return None

    def enclosing(self, command: code.Command, head: object, body: code.Block) -> code.Command | None:
        """A compound command is kept for its body, or because its head sets something that is needed."""
        if not body and not self.changes_prompt(head):
            return None
        self.need_whole(head)
        return command

    def assignments(self, command: code.Simple | code.Declare) -> code.Command | None:
        kept = replace(command, assigns=tuple(filter(self.changes_prompt, command.assigns)))
        if isinstance(kept, code.Declare):
            kept = replace(
                kept,
                computed=tuple(
                    w for w in kept.computed if self.changes_prompt(replace(kept, assigns=(), computed=(w,)))
                ),
            )
            self.used.add(usage_of(kept.computed))
        for assign in kept.assigns:
            self.need(assign)
        return kept if kept.assigns or (isinstance(kept, code.Declare) and kept.computed) else None


def _needs_function(node: code.Code) -> bool:
    if isinstance(node, code.Parameter):
        return node.name.isdigit() or node.name in ("@", "*", "#")
    if isinstance(node, code.Declare):
        return effects.is_local(node)
    return isinstance(node, code.Simple) and code.command_name(node) in _LEAVING


def _only_leaves(statement: code.Statement) -> bool:
    command = statement.command
    match command:
        case code.Chain():
            return _only_leaves(command.right)
        case code.If():
            return all(map(_only_leaves, command.yes + command.no))
        case code.Case():
            return all(_only_leaves(inner) for arm in command.arms for inner in arm.body)
        case code.Group():
            return all(map(_only_leaves, command.body))
    return code.command_name(command) in _LEAVING
