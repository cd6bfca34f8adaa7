"""Drops the assignments at load time whose values nothing sees."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.emitting.config import Event
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.names import belongs_to_shell
from translator.migration.simplifying.program import Program, is_plain, with_sides
from translator.migration.simplifying.propagation import has_default
from translator.migration.simplifying.statuses import STATUSES

Names = frozenset[str]


def without_overwritten(program: Program) -> Program:
    census = Census(program)
    hooks = tuple(hook for event, hook in program.hooks if event is Event.PROMPT)
    replaced = frozenset(name for name in program.around.prompts if _is_set_first(census, hooks, name))
    return replace(program, load=_Stores(census).block(program.load, replaced)[0])


class _Stores:
    """Goes backwards. `replaced` are the variables that get a new value for certain before anything reads them."""

    def __init__(self, census: Census) -> None:
        self.census, self.around = census, census.around

    def block(self, statements: code.Block, replaced: Names) -> tuple[code.Block, Names]:
        kept: code.Block = ()
        for statement in reversed(statements):
            gives_status = bool(kept and self.census.touched(kept[0]).reads & STATUSES)
            if not gives_status and self.is_idle(statement, replaced):
                continue
            if is_plain(statement) and not gives_status:
                command, replaced = self.command(statement.command, replaced)
                statement = replace(statement, command=command)
            else:
                replaced = self.before(statement, replaced)
            kept = (statement, *kept)
        return kept, replaced

    def command(self, command: code.Command, replaced: Names) -> tuple[code.Command, Names]:
        match command:
            case code.If():
                (yes, if_yes), (no, if_no) = self.block(command.yes, replaced), self.block(command.no, replaced)
                return code.If(command.condition, yes, no), self.before(command.condition, if_yes & if_no)
            case code.Case() if all(arm.ending == ";;" for arm in command.arms):
                bodies = [self.block(arm.body, replaced) for arm in command.arms]
                arms = tuple(replace(arm, body=body) for arm, (body, _) in zip(command.arms, bodies, strict=True))
                ways = [names for _, names in bodies] + [replaced] * (not has_default(command))
                heads = (command.word, *(arm.patterns for arm in arms))
                return replace(command, arms=arms), self.before(heads, frozenset.intersection(*ways))
            case code.Chain(operator="&&" | "||"):
                right, if_run = self.block((command.right,), replaced)
                return with_sides(command, (command.left,), right), self.before(command.left, replaced & if_run)
            case code.Group(subshell=False):
                body, replaced = self.block(command.body, replaced)
                return replace(command, body=body), replaced
        return command, self.before(command, replaced | self.overwritten(command))

    def before(self, tree: object, replaced: Names) -> Names:
        touched = self.census.touched(tree)
        if touched.calls:  # a program reads its settings without a word
            replaced = frozenset(name for name in replaced if name in self.around.prompts or not name.isupper())
        return frozenset(name for name in replaced if not touched.may_read(name))

    def overwritten(self, command: code.Command) -> Names:
        is_export = isinstance(command, code.Declare) and (command.verb, command.options) == ("export", "")
        if isinstance(command, (code.Simple, code.Declare)) and (
            is_export or command == code.Simple((), command.assigns)
        ):
            whole = (a for a in command.assigns if a.value is not None and not (a.append or a.subscript))
            return frozenset(self.around.canonical(a.name) for a in whole) - self.census.arrays - self.census.typed
        return frozenset()

    def is_idle(self, statement: code.Statement, replaced: Names) -> bool:
        command, census = statement.command, self.census
        if not is_plain(statement) or not isinstance(command, (code.Simple, code.Declare)):
            return False
        nodes = code.walk(command, effects.in_this_shell)
        written = {self.around.canonical(name) for node in nodes for name in effects.writes(node)}
        if code.command_name(command) == "unset":
            return bool(written) and all(map(self.needs_no_unset, written))
        if isinstance(command, code.Declare):  # only a prompt can do without being exported
            return command.verb == "export" and bool(written) and written <= replaced & self.around.prompts
        return not command.words and bool(written) and written <= replaced - census.typed

    def needs_no_unset(self, name: str) -> bool:
        """A variable that is only asked for while loading, and that the code never sets."""
        census, load = self.census, self.census.program.load
        if not name.islower() or name in census.in_strings.reads or census.direct(census.at_prompt).may_touch(name):
            return False
        *earlier, last = (statement for statement in load if census.touched(statement).may_touch(name))
        is_last = code.command_name(last.command) == "unset" and not belongs_to_shell(name)
        return is_last and not any(census.touched(statement).may_write(name) for statement in earlier)


def _is_set_first(census: Census, statements: code.Block, name: str) -> bool:
    """Whether they give the variable a new value for certain, before anything reads it."""
    for statement in statements:
        command, touched = statement.command, census.touched(statement)
        called = code.command_name(command) or ""
        if "return" in census.direct(statement).calls:
            return False
        if name not in touched.reads | touched.writes:
            continue
        if not is_plain(statement):
            return False
        if isinstance(command, (code.Simple, code.Declare)) and not called:
            is_export = not isinstance(command, code.Declare) or command.verb == "export"
            assigns = [assign for assign in command.assigns if census.around.canonical(assign.name) == name]
            is_whole = all(assign.value is not None and not (assign.append or assign.subscript) for assign in assigns)
            return is_export and bool(assigns) and is_whole and name not in touched.reads
        if called in census.program.functions.keys() - census.conditional and name not in census.direct(command).reads:
            is_recursive = called in census.free(called).calls
            return not is_recursive and _is_set_first(census, census.program.functions[called].body.statements, name)
        if isinstance(command, code.If) and name not in census.touched(command.condition).reads:
            return all(_is_set_first(census, block, name) for block in (command.yes, command.no))
        return False
    return False
