"""Goes through a file of fish's with all that belongs to it, in rounds, and makes one program of it."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import has_output
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import Event
from dialects.fish.code.builtins import set_color
from dialects.fish.code.meaning import finishing, fish_functions, scoping, sourcing, tree
from dialects.fish.code.meaning.control_flow import ControlFlow
from dialects.fish.code.meaning.facts import Facts, Learnt
from dialects.fish.code.meaning.own_variables import initial
from dialects.fish.code.meaning.work import Work
from dialects.fish.startup import enter_key, needed_source, rules
from dialects.fish.startup.demand import Woken
from dialects.fish.startup.entry_points import ENTRIES, FINAL, EntryPoint, EntryPoints, takes_arguments
from dialects.fish.startup.folder import Folder, standard_file
from dialects.fish.startup.plain_prompts import with_plain_prompts
from dialects.reporting import limits
from dialects.reporting.diagnostics import NOWHERE, Source, Span
from dialects.reporting.limits import InputError

_MOST_ROUNDS = 60
_TWIN = re.compile(r"_ptrans_(\w+)_(?:sequence|joined)")


def loaded(source: Source) -> code.Block:
    with limits.room_to_nest():
        work, files, entries = _last_round(Folder(source))
        original = needed_source.original(work, files, entries)
        program = _under_own_names((*work.definitions, *set_color.by_terminal(work), *finishing.finished(work.out)))
        program = _with_sources(_with_hooks(work, program, entries))
        return (*program, *_notices(work), code.Statement(code.Function(rules.ORIGINAL, code.script_of((), original))))


def _with_hooks(work: Work, program: code.Block, entries: EntryPoints) -> code.Block:
    """With the commands that tell the loader when each function runs."""

    def unless_given_arguments(hook: EntryPoint) -> EntryPoint:
        """A prompt that asks for --final-rendering is no plain text."""
        sink = hook.summary.sink
        if not (sink and entries.is_transient and takes_arguments(hook.definition)):
            return hook
        return hook._replace(summary=hook.summary._replace(sink=sink._replace(is_prompt=False)))

    whole = with_plain_prompts(work, program, list(map(unless_given_arguments, entries.found)))
    registering = (each for each in whole[len(program) :] if code.command_name(each.command) == rules.HOOK)
    names = {each.span: each.command.words[-1] for each in registering if isinstance(each.command, code.Simple)}
    added = [code.Statement(tree.call(rules.VI))] if entries.has_modes else []
    if entries.on_enter or entries.is_transient:
        added.append(code.Statement(tree.call(rules.AGAIN, Event.FINISH.name)))
    for event, hook in entries.again:
        if name := names.get(span := hook.definition.node.span):
            arguments = (
                [FINAL] if event is Event.FINISH and entries.is_transient and takes_arguments(hook.definition) else []
            )
            added.append(code.Statement(tree.call(rules.AGAIN, event.name, name, *arguments), span))
    return (*whole, *added)


def _last_round(folder: Folder) -> tuple[Work, needed_source.Files, EntryPoints]:
    """The one that has learnt nothing new."""
    facts, steps = Facts(initial), 0
    for statements in folder.start_up:
        folder.demand.survey(statements)
    while facts.round < _MOST_ROUNDS:
        facts.has_grown, work = False, ControlFlow(facts, folder, steps)
        try:
            files = _start_up(work)
            (entries := EntryPoints(work)).made()
        except Woken:
            facts, steps = Facts(initial), work.steps
            folder.reading.clear()
            continue
        facts.note(Learnt.USED, "autoloaded files", sum(map(bool, folder.loose)))
        if not facts.has_grown:
            return work, files, entries
        facts.round, steps = facts.round + 1, work.steps
    raise InputError(f"{folder.source.name} takes too many steps to follow")


def _start_up(work: Work) -> needed_source.Files:
    """Autoloaded files come late, as the first prompt calls for them."""
    folder, files = work.folder, needed_source.Files()
    for statements in (standard_file("defaults"), *folder.start_up):
        files.append(statements)
        sourcing.followed(work, statements)
    for name in ENTRIES:
        fish_functions.versions(work, name)
    # With --no-erase, vi's keys are added, and $fish_key_bindings stays as it is.
    files.append(tuple(each for each in enter_key.vi_commands(work) if "--no-erase" not in each.options))
    sourcing.followed(work, files[-1])
    late = {scoping.DURATION: "timer", scoping.BIND_MODE: "bind_mode"}
    for statements in (
        *folder.loose,
        *(standard_file(file) for name, file in late.items() if work.facts.holds(Learnt.USED, name)),
    ):
        files.append(statements)
        sourcing.followed(work, statements)
    return files


def _notices(work: Work) -> list[code.Statement]:
    """For the loader: the losses, and the files that it should look at itself."""
    losses = [*work.losses, *((why, Span(Source(str(path), ""), 0, 0)) for path, why in work.folder.unread.items())]
    notices = [code.Statement(tree.call(rules.LOSS, message), span) for message, span in losses]
    notices += [code.Statement(tree.call(rules.LOST, message), span) for message, span in work.prompt_losses]
    if own := work.folder.own_output:
        notices.append(code.Statement(tree.call("source", str(own)), NOWHERE))
    return notices


def _under_own_names(program: code.Block) -> code.Block:
    """A variable that is only ever given to `set_color`, or only ever joined, takes the place of its twin."""
    read = {name for node in code.walk(program) for name in effects.reads(node)}
    twins = [found for found in map(_TWIN.fullmatch, sorted(read)) if found and found[1] not in read]
    names = {twin: name for name, twin in {found[1]: found[0] for found in twins}.items()}

    def renamed(node: code.Code) -> code.Code:
        if isinstance(node, code.Declare):  # it may make both empty, and the twin comes later
            last = {each.name: each for each in node.assigns}
            return replace(node, assigns=tuple(last.values()))
        if isinstance(node, (code.Parameter, code.Assign)) and node.name in names:
            return replace(node, name=names[node.name])
        return node

    def is_replaced(statement: code.Statement) -> bool:
        command = statement.command
        assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
        return len(assigns) == 1 and assigns[0].name in names.values() and not has_output(command)

    return code.rewrite(finishing.without(program, is_replaced), renamed) if names else program


def _with_sources(program: code.Block) -> code.Block:
    """Later passes look for names in the text of a function, so that must be the text of its tree."""

    def with_text(script: code.Script) -> code.Script:
        return code.script_of(script.statements, verbatim(script.statements, "fish"))

    def changed(node: code.Code) -> code.Code:
        if isinstance(node, code.Function):
            return replace(node, body=with_text(node.body))
        return replace(node, script=with_text(node.script)) if isinstance(node, code.Output) else node

    return code.rewrite(program, changed)
