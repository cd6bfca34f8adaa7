"""Joins the state that the real shell ended in with the code for what would be different elsewhere."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.usage import usage_of
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Level, Span
from dialects.reporting.limits import InputError
from translator.migration.loading import frameworks
from translator.migration.loading.environment import SESSION
from translator.migration.loading.loaded import Frozen
from translator.migration.loading.loader import Loader
from translator.migration.running.dependence import UNREAD, Dependence, assigned_in, head_of, identity, is_whole
from translator.migration.running.retracing import Retracer
from translator.migration.running.snapshot import Run


class Rejoined(NamedTuple):
    residue: list[code.Statement]
    live: frozenset[str] = frozenset()  # what is still worked out by code
    frozen: tuple[Frozen, ...] = ()


def rejoined(loader: Loader, run: Run) -> Rejoined:
    """Takes `loader` to the state of `run`, but for what depends on the user, host, terminal or environment."""
    retracer = Retracer(loader.dialect, run)
    try:
        way = retracer.everything()
        dependence = Dependence(retracer, way)
    except InputError as error:
        message = f"the choices that were made while loading stay as they were here: {error}"
        loader.report.add("fixed-value", Level.APPROXIMATED, message, Span(run.file, 0, 0))
        return Rejoined(loader.block((*run.functions.values(), *run.variables.values(), *run.rest)))
    live = {name for name, causes in dependence.causes.items() if causes and name not in retracer.memory.values}
    live = {name for name in live if not retracer.hooks.is_variable(name)}
    unsure = {name for name in live if UNREAD in dependence.causes[name]}
    live -= unsure
    choices = _Choices(dependence)
    kept = choices.block(way, set(live))
    replaced = {name for name in run.variables if loader.memory.canonical(name) in choices.written & retracer.watched}
    functions = (_as_written(name, retracer) for name in run.functions if not _is_chosen(name, live, retracer))
    residue = loader.block((*functions, *(made for name, made in run.variables.items() if name not in replaced)))
    residue += loader.block(tuple(made for made in run.rest if not _is_set_again(made, kept, live)))
    residue += _hook_flags(loader, retracer, live) + loader.block(kept)
    for name in sorted(name for name in run.variables if loader.memory.canonical(name) in choices.written - live):
        if not loader.hooks.is_variable(name) and not _has_value(loader, run.variables[name]):
            residue += loader.block((run.variables[name],))
    frozen = list(_frozen(dependence, run))
    for name in sorted(unsure):
        if causes := dependence.causes[name] - {UNREAD}:
            frozen.append(Frozen(f"a value from {UNREAD}", causes, frozenset([name]), Span(run.file, 0, 0)))
    if live & dependence.prompts:
        loader.commands.state.options.update(retracer.commands.state.options & {"promptsubst"})
    return Rejoined(residue, frozenset(live), tuple(frozen))


class _Choices:
    """Keeps the statements that lead to the things which are wanted, going backwards."""

    def __init__(self, dependence: Dependence) -> None:
        self.dependence, self.retracer, self.canonical = dependence, dependence.retracer, dependence.canonical
        self.written: set[str] = set()
        self.at_return: set[str] = set()

    def block(self, statements: code.Block, wanted: set[str]) -> code.Block:
        """`wanted` becomes what is wanted in front of the statements."""
        kept = []
        for statement in reversed(statements):
            if (command := self.command(statement.command, wanted)) is not None:
                self.want(statement.redirects, wanted)
                kept.append(replace(statement, command=command))
        return tuple(reversed(kept))

    def command(self, command: code.Command, wanted: set[str]) -> code.Command | None:
        match command:
            case code.Function(name=""):
                return self.call(command, wanted)
            case code.Function():
                return command if f"{command.name}()" in wanted else None
            case code.Group(subshell=False):
                return code.Group(body) if (body := self.block(command.body, wanted)) else None
            case code.Simple(words=()) | code.Declare():
                return self.assignments(command, wanted)
        if parts := head_of(command):
            return self.compound(command, *parts, wanted)
        if code.command_name(command) in ("return", "break", "continue", "shift"):
            wanted |= self.at_return
            return command
        return command if self.takes(command, wanted) else None

    def call(self, function: code.Function, wanted: set[str]) -> code.Command | None:
        hidden = set(map(self.canonical, effects.local_names(function)))
        inside = wanted - hidden
        outer, self.at_return = self.at_return, set(inside)
        body = self.block(function.body.statements, inside)
        self.at_return = outer
        if not self.dependence.writes(body) and not any(isinstance(node, code.Function) for node in code.walk(body)):
            return None
        wanted &= hidden
        wanted |= inside - hidden
        self.want(function.arguments, wanted)
        return replace(function, body=code.script_of(body, verbatim(body, self.retracer.dialect)))

    def compound(
        self, command: code.Command, head: object, blocks: tuple[code.Block, ...], wanted: set[str]
    ) -> code.Command | None:
        is_loop = isinstance(command, (code.ForEach, code.ForCounting, code.While))
        starts = [set(wanted) for _ in blocks]
        bodies = list(map(self.block, blocks, starts))
        if not any(bodies):
            if isinstance(command, code.Chain):
                return next((left.command for left in self.block((command.left,), wanted)), None)
            if not self.takes(head, wanted):
                return None
        wanted &= wanted if is_loop else set()
        wanted.update(*starts)
        self.want(head, wanted)
        self.written |= self.dependence.writes(head)
        match command:
            case code.If():
                return replace(command, yes=bodies[0], no=bodies[1])
            case code.Chain():
                return replace(command, right=bodies[0][0])
            case code.Case():
                arms = zip(command.arms, bodies, strict=False)
                return replace(command, arms=tuple(replace(arm, body=body) for arm, body in arms))
        assert isinstance(command, (code.ForEach, code.ForCounting, code.While))
        return replace(command, body=self.block(command.body, set(wanted)))

    def assignments(self, command: code.Simple | code.Declare, wanted: set[str]) -> code.Command | None:
        kept = []
        gives_kind = isinstance(command, code.Declare) and (effects.is_local(command) or command.options.strip("gx"))
        for assign in reversed(command.assigns):
            name = self.canonical(assign.name)
            if self.dependence.writes(assign) & wanted or (gives_kind and name in self.written):
                wanted -= {name} if is_whole(assign) else set()
                self.written |= self.dependence.writes(assign)
                self.want(assign, wanted)
                kept.append(assign)
        command = replace(command, assigns=tuple(reversed(kept)))
        if isinstance(command, code.Declare) and command.computed:
            is_wanted = self.takes(replace(command, assigns=()), wanted)
            return command if is_wanted else replace(command, computed=()) if kept else None
        return command if kept else None

    def takes(self, tree: object, wanted: set[str]) -> bool:
        names = self.dependence.writes(tree)
        if not names & wanted:
            return False
        self.written |= names
        wanted |= names
        self.want(tree, wanted)
        return True

    def want(self, tree: object, wanted: set[str]) -> None:
        """A variable that has had one value, the same everywhere, is taken from the run."""
        called = self.retracer.call_graph.reachable(tree)
        for name in usage_of((tree, *(function.body for function in called))).reads:
            name = self.canonical(name)
            is_steady = self.dependence.times_set.get(name, 0) < 2 and name in self.retracer.run.variables
            if not is_steady or name in self.dependence.ever_open or name in self.dependence.prompts:
                wanted.add(name)


def _is_chosen(name: str, live: set[str], retracer: Retracer) -> bool:
    return f"{name}()" in live and retracer.is_own_function(name)


def _as_written(name: str, retracer: Retracer) -> code.Statement:
    """The function with its comments, if the text in its file means the same as what the shell prints of it."""
    printed = retracer.run.functions[name]
    if name not in retracer.definitions:
        return printed
    written = retracer.definitions[name][-1]
    assert isinstance(printed.command, code.Function) and isinstance(written.command, code.Function)
    bodies = printed.command.body, written.command.body

    def bare(body: code.Script) -> str:
        plain = code.rewrite(body.statements, lambda n: replace(n, comments=()) if isinstance(n, code.Statement) else n)
        return verbatim(plain, retracer.dialect)

    body = code.Script(lambda: bodies[bare(bodies[0]) == bare(bodies[1])].statements, bodies[0].source)
    return replace(written, command=code.Function(name, body))


def _is_set_again(statement: code.Statement, kept: code.Block, live: set[str]) -> bool:
    """Whether a style or a named folder is one that the kept code sets."""
    command = statement.command
    if not isinstance(command, code.Simple) or not usage_of(command).writes & live:
        return False
    commands = (node for node in code.walk(kept, effects.outside_functions) if isinstance(node, code.Simple))
    return _key(command) in map(_key, commands)


def _key(command: code.Simple) -> list[str]:
    words = [code.sketch(word).partition("=")[0] for word in command.words]
    return [word for word in words if not word.startswith("-")][:3]


def _hook_flags(loader: Loader, retracer: Retracer, live: set[str]) -> list[code.Statement]:
    """A hook that is registered on a condition takes the place of the one that the run ended with."""
    residue = []
    for hook in (hook for hook in retracer.hooks.all if hook.flag in live):
        text = verbatim((hook.statement,), loader.dialect)
        hooks = loader.hooks.all
        same = (at for at, other in enumerate(hooks) if verbatim((other.statement,), loader.dialect) == text)
        at = next((at for at in same if hooks[at].event is hook.event), len(hooks))
        hooks[at : at + 1] = [hooks[at]._replace(flag=hook.flag) if hooks[at:] else hook]
        residue += loader.block((code.Statement(code.assignment(hook.flag, ""), hook.statement.span),))
    return residue


def _has_value(loader: Loader, statement: code.Statement) -> bool:
    command = statement.command
    assert isinstance(command, (code.Simple, code.Declare))
    (assign,) = command.assigns
    return assign.value is not None and loader.memory.text(code.reference(assign.name)) == code.literal(assign.value)


def _frozen(dependence: Dependence, run: Run) -> Iterator[Frozen]:
    """What depends on the surroundings, but could not be kept as code."""
    retracer = dependence.retracer
    for variable in sorted(frameworks.theme_variables(retracer.dialect) - retracer.memory.values.keys()):
        if causes := dependence.causes.get(variable):
            span = Span(run.file, 0, 0)
            yield Frozen(f"the theme that {variable} names", causes, None, span)
    for statement, asked, around in dependence.frozen:
        command, text = statement.command, statement.span.text
        name = effects.arguments_of(command)[0] if isinstance(command, code.Simple) else None
        chosen = frozenset(filter(SESSION.fullmatch, around)) - {"HOME", "PATH"}
        if name in ("source", "."):
            loads = [inner for inner in retracer.way.start.with_inner() if inner.called_at == statement.span.line]
            names = assigned_in("\n".join(inner.source.text for inner in loads) or "PS1=")
            if asked:
                yield Frozen("what this file sets", asked, names, statement.span)
        elif name == "eval":
            names = assigned_in(text).union(retracer.evaluated.get(statement.span, ()))
            if asked:
                yield Frozen("what this `eval` sets", asked, names, statement.span)
        elif causes := asked | (chosen if name else identity(around)):
            yield Frozen("the prompt or hook that this sets", causes, None, statement.span)
    yield from _own_names(run, retracer)


def _own_names(run: Run, retracer: Retracer) -> Iterator[Frozen]:
    """The values that hold this user's or this host's name, although no file that was followed has it."""
    for cause, word in run.names.items():
        sign = re.compile(rf"(?:(?<![\w/.-])|(?<=\dm)){re.escape(word)}(?![\w/-])")
        if any(sign.search(source.text) for source in retracer.own):
            continue
        for name, statement in run.variables.items():
            if sign.search(statement.span.text):
                written = re.compile(rf"\b{name}\b.*{sign.pattern}")
                if not any(written.search(source.text) for source in retracer.way.sources.values()):
                    names = frozenset([retracer.memory.canonical(name)])
                    yield Frozen("a value", frozenset([cause]), names, statement.span, unless_live=True)
