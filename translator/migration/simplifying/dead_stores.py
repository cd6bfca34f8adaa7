"""Drops the assignments at load time whose values nothing sees, and each `unset` that nothing can notice."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import always_set
from dialects.code.analysis.editing import find, is_plain
from dialects.code.analysis.flow import Live
from dialects.code.analysis.liveness import Liveness
from dialects.emitting.config import Event
from translator.migration.selecting.variable_names import belongs_to_shell
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.excerpt import Excerpt


def without_dead_stores(excerpt: Excerpt) -> Excerpt:
    census = Census(excerpt)
    dead = _prompts_set_first(census) | _tidied_away(census)
    return replace(excerpt, load=_DeadStores(census).function(excerpt.load, Live(dead=frozenset(dead)))[0])


def _prompts_set_first(census: Census) -> set[str]:
    """The prompts that the hooks give a new value for certain, before anything reads them."""
    excerpt, canonical = census.excerpt, census.graph.canonical
    hooks = tuple(hook for event, hook in excerpt.hooks if event is Event.PROMPT)
    setting = always_set(hooks, {name: [f] for name, f in excerpt.functions.items() if name not in census.conditional})
    return (set(map(canonical, setting.names)) - set(map(canonical, setting.read_first))) & census.around.prompts


def _tidied_away(census: Census) -> set[str]:
    """The file's own variables that it unsets, and that nothing uses after loading."""
    commands = find(census.excerpt.load, code.Simple)
    unset = {name for node in commands if code.command_name(node) == "unset" for name in effects.writes(node)}
    own = (name for name in unset if name.islower() and not belongs_to_shell(name))
    later = census.graph.direct(census.at_prompt)
    return {name for name in own if name not in census.in_strings.reads and not later.may_touch(name)}


class _DeadStores(Liveness):
    def __init__(self, census: Census) -> None:
        super().__init__(census.statuses, partial=census.arrays | census.typed)
        self.census, self.prompts = census, census.around.prompts

    def transfer(self, step: object, live: Live) -> frozenset[str]:
        dead = super().transfer(step, live)
        if self.graph.direct(step).calls:  # a program reads its settings without a word
            return frozenset(name for name in dead if name in self.prompts or not name.isupper())
        return dead

    def replaced(self, statement: code.Statement, live: Live) -> code.Block | None:
        command = statement.command
        if live.status or not is_plain(statement) or not isinstance(command, (code.Simple, code.Declare)):
            return None
        written = self.graph.lasting.direct(command).writes
        if isinstance(command, code.Declare):  # only a prompt can do without being exported
            idle = live.dead & self.prompts if command.verb == "export" else frozenset()
        elif code.command_name(command) == "unset":  # which also takes away the kind of a variable
            idle = frozenset(filter(str.islower, live.dead - self.partial))
        else:
            idle = frozenset() if command.words else live.dead - self.census.typed
        return () if written and written <= idle else None
