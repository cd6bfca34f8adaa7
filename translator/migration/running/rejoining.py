"""Joins the state that the real shell ended in with the code for what would be different elsewhere."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.calls import definitions
from dialects.code.analysis.editing import assigns_of, deferred, find, with_body
from dialects.code.analysis.flow import Live
from dialects.code.analysis.usage import usage_of
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Level, Span
from dialects.reporting.limits import InputError
from translator.migration.loading import frameworks
from translator.migration.loading.environment import SESSION
from translator.migration.loading.loaded import Frozen
from translator.migration.loading.loader import Loader
from translator.migration.running.dependence import UNREAD, Dependence, identity, is_whole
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
        retraced = retracer.everything()
        dependence = Dependence(retracer, retraced)
    except InputError as error:
        message = f"the choices that were made while loading stay as they were here: {error}"
        loader.report.add("fixed-value", Level.APPROXIMATED, message, Span(run.file, 0, 0))
        return Rejoined(loader.block((*run.functions.values(), *run.variables.values(), *run.rest)))
    live = {name for name, causes in dependence.causes.items() if causes and name not in retracer.memory.values}
    live = {name for name in live if not retracer.hooks.is_variable(name)}
    unsure = {name for name in live if UNREAD in dependence.causes[name]}
    live -= unsure
    choices = _Choices(dependence)
    kept = choices.function(retraced, Live(dead=frozenset(dependence.times_set.keys() - live)))[0]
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


class _Choices(flow.Backward):
    """Keeps the statements that set what is live, and those that they depend on."""

    def __init__(self, dependence: Dependence) -> None:
        super().__init__()
        self.dependence, self.retracer, self.canonical = dependence, dependence.retracer, dependence.canonical
        self.written: set[str] = set()  # by the statements that are kept

    def reads_status(self, step: object) -> bool:
        return False

    def replaced(self, statement: code.Statement, live: Live) -> code.Block | None:
        names = self.dependence.writes(statement).union(f"{name}()" for name in definitions((statement,)))
        commands = find(statement, code.Simple, lambda node: not isinstance(node, (code.Function, code.Part)))
        steers = any(flow.jump_of(command) or code.command_name(command) == "shift" for command in commands)
        is_wanted = any(name in self.dependence.times_set for name in names - live.dead)
        return None if live.status or steers or is_wanted or self.declares_written(statement) else ()

    def declares_written(self, statement: code.Statement) -> bool:
        """A variable that kept code sets must keep its scope and its kind."""
        declarations = find(statement, code.Declare, effects.outside_words)
        giving_kind = (each for each in declarations if effects.is_local(each) or each.options.strip("gx"))
        return any(self.canonical(assign.name) in self.written for each in giving_kind for assign in each.assigns)

    def transfer(self, step: object, live: Live) -> frozenset[str]:
        self.written |= self.dependence.writes(step)
        overwritten = {self.canonical(assign.name) for assign in assigns_of(step) if is_whole(assign)}
        called = self.retracer.call_graph.reachable(step)
        reads = map(self.canonical, usage_of((step, *(function.body for function in called))).reads)
        return (live.dead | overwritten).difference(name for name in reads if not self.is_taken_from_run(name))

    def is_taken_from_run(self, name: str) -> bool:
        """Whether a variable has had one value, the same everywhere."""
        is_steady = self.dependence.times_set[name] < 2 and name in self.retracer.run.variables
        return is_steady and name not in self.dependence.ever_open and name not in self.dependence.prompts

    def anonymous(self, function: code.Function, live: Live) -> tuple[code.Function, Live]:
        own = set(map(self.canonical, effects.local_names(function)))
        body, before = self.function(function.body.statements, Live(dead=live.dead | own))
        return with_body(function, body), Live(dead=(before.dead - own) | (live.dead & own))


def _is_chosen(name: str, live: set[str], retracer: Retracer) -> bool:
    return f"{name}()" in live and retracer.is_own_function(name)


def _as_written(name: str, retracer: Retracer) -> code.Statement:
    """The function with its comments, if the text in its file means the same as what the shell prints of it."""
    printed = retracer.run.functions[name]
    if name not in retracer.definitions:
        return printed
    written = retracer.definitions[name][-1]
    assert isinstance(printed.command, code.Function) and isinstance(written.command, code.Function)
    as_printed, as_written = printed.command.body, written.command.body

    def bare(body: code.Script) -> str:
        plain = code.rewrite(body.statements, lambda n: replace(n, comments=()) if isinstance(n, code.Statement) else n)
        return verbatim(plain, retracer.dialect)

    body = deferred(as_printed, lambda: (as_written if bare(as_printed) == bare(as_written) else as_printed).statements)
    return replace(written, command=code.Function(name, body))


def _is_set_again(statement: code.Statement, kept: code.Block, live: set[str]) -> bool:
    """Whether a style or a named folder is one that the kept code sets."""
    command = statement.command
    if not isinstance(command, code.Simple) or not usage_of(command).writes & live:
        return False
    return _key(command) in map(_key, find(kept, code.Simple, effects.outside_functions))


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
        command = statement.command
        name = effects.arguments_of(command)[0] if isinstance(command, code.Simple) else None
        chosen = frozenset(filter(SESSION.fullmatch, around)) - {"HOME", "PATH"}
        if name in ("source", ".") and asked:
            yield Frozen("what this file sets", asked, _set_by_file(statement, run), statement.span)
        elif name == "eval" and asked:
            names = dependence.writes(command).union(retracer.evaluated.get(statement.span, ()))
            yield Frozen("what this `eval` sets", asked, frozenset(names), statement.span)
        elif name not in ("source", ".", "eval") and (causes := asked | (chosen if name else identity(around))):
            yield Frozen("the prompt or hook that this sets", causes, None, statement.span)
    yield from _own_names(run, retracer)


def _set_by_file(statement: code.Statement, run: Run) -> frozenset[str]:
    """The variables and functions that a `source` has set here. A file that is not here may set the prompt."""
    loads = [inner for inner in run.log.start.with_inner() if inner.called_at == statement.span.line]
    files = {inner.source.name for load in loads for inner in load.with_inner()}
    names = [name for load in loads for name in run.log.changes(load.steps[0], load.end)] if loads else ["PS1"]
    return frozenset(names).union(name for name, made in run.functions.items() if made.span.source.name in files)


def _own_names(run: Run, retracer: Retracer) -> Iterator[Frozen]:
    """The values that hold this user's or this host's name, although no file that was followed has it."""
    for cause, word in run.names.items():
        sign = re.compile(rf"(?:(?<![\w/.-])|(?<=\dm)){re.escape(word)}(?![\w/-])")
        if any(sign.search(source.text) for source in retracer.own):
            continue
        for name, statement in run.variables.items():
            if sign.search(statement.span.text):
                written = re.compile(rf"\b{name}\b.*{sign.pattern}")
                if not any(written.search(source.text) for source in retracer.log.sources.values()):
                    names = frozenset([retracer.memory.canonical(name)])
                    yield Frozen("a value", frozenset([cause]), names, statement.span, unless_live=True)
