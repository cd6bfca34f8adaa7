"""Who reads, sets and calls what, across the functions of a program."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import calls, effects
from translator.migration.selecting.usage import Usage, usage_of_sketch
from translator.migration.simplifying.program import Program
from translator.migration.simplifying.touched import ANYTHING, Touched

_ASSIGNED = re.compile(r"(\w+)(?:\[[^]]*\])?(?:\s*[-+*/:]*=(?!=)|\+\+|--)")
_STARTS_SUBSTITUTION = re.compile(r"\$[({\[A-Za-z_?#=~^+\0]|`")
# Any argument of these may be the name of a variable that they set.
_SETTING_ARGUMENTS = ("getln", "getopts", "regexp-replace", "shift", "sysread", "zformat", "zparseopts", "zstat")


def texts_in(tree: object) -> Iterator[str]:
    """A sketch of each word in `tree`."""
    for node in code.walk(tree):
        if isinstance(node, (code.Simple, code.ForEach)):
            yield from map(code.sketch, node.words)
        elif isinstance(node, code.Function):
            yield from map(code.sketch, node.arguments)
        elif isinstance(node, (code.Assign, code.Item)):
            yield code.sketch(node.value or ())
        elif isinstance(node, code.Parameter):
            yield from map(code.sketch, node.operands)
        elif isinstance(node, code.Redirect):
            yield code.sketch(node.target)


def usage_in_strings(tree: object) -> Usage:
    """All that the substitutions inside the strings of `tree` may use, once a prompt is made of those."""
    text = "\n".join(text[found.start() :] for text in texts_in(tree) if (found := _STARTS_SUBSTITUTION.search(text)))
    names = set(effects.IDENTIFIER.findall(text.replace("#", " ")))
    words = {word for word in (*re.findall(r"[\w\0:.+-]+", text), *re.findall(r"[\w\0]+", text)) if word.strip("\0")}
    return Usage(
        reads=names,
        writes=set(_ASSIGNED.findall(text)),
        calls=words,
        words=words,
        is_indirect=bool(re.search(r"\$\{(!|\([^)]*P)", text)),
        captured=words,
        tested=words,
        files=words,
        programs=words,
    )


class Census:
    def __init__(self, program: Program) -> None:
        self.program, self.around = program, program.around
        self.versions = calls.definitions(program.load)
        self.conditional = set(self.versions)
        for function in program.functions.values():
            self.versions.setdefault(function.name, []).append(function)
            for name, inner in calls.definitions(function.body.statements).items():
                self.versions.setdefault(name, []).extend(inner)
                self.conditional.add(name)
        hooks = tuple(hook for _, hook in program.hooks)
        self.at_prompt = (tuple(f.body for found in self.versions.values() for f in found), hooks, self.around.words)
        self.everything = (tuple(program.functions.values()), program.load, hooks, self.around.words)
        self._direct = self.around.seen
        self._free: dict[str, Touched] = {}

    @cached_property
    def nodes(self) -> list[code.Code]:
        return list(code.walk(self.everything))

    @cached_property
    def in_strings(self) -> Usage:
        return usage_in_strings(self.everything)

    @cached_property
    def read_counts(self) -> Counter[str]:
        return Counter(name for node in self.nodes for name in effects.reads(node))

    @cached_property
    def call_counts(self) -> Counter[str | None]:
        return Counter(code.command_name(node) for node in self.nodes if isinstance(node, code.Simple))

    @cached_property
    def compared(self) -> set[str]:
        """The variables that others are compared with."""
        patterns = [node.patterns for node in self.nodes if isinstance(node, code.Arm)]
        patterns += [node.operands[1:] for node in self.nodes if isinstance(node, code.Test)]
        return {node.name for node in code.walk(tuple(patterns)) if isinstance(node, code.Parameter)}

    @cached_property
    def typed(self) -> set[str]:
        """The variables that do not simply keep the text which they are given."""
        return {
            assign.name
            for node in self.nodes
            if isinstance(node, code.Declare) and (node.verb in ("integer", "float") or set(node.options) - set("agrx"))
            for assign in node.assigns
        }

    @cached_property
    def arrays(self) -> set[str]:
        assigns = [node for node in self.nodes if isinstance(node, code.Assign)]
        declared = (node for node in self.nodes if isinstance(node, code.Declare) and "a" in node.options.lower())
        return {assign.name for assign in assigns if assign.items is not None or assign.subscript} | {
            assign.name for node in declared for assign in node.assigns
        }

    def is_named(self, function: str) -> bool:
        """Whether it may be reached in another way than by a call that stands in the code."""
        places = (self.program.computed, self.program.used.words, self.program.used.asked, self.around.entries)
        return function.startswith("+vi-") or any(function in names for names in (*places, self.around.stand_ins))

    def direct(self, tree: object) -> Touched:
        """What `tree` touches itself, in subshells too."""
        if id(tree) not in self._direct:
            self._direct[id(tree)] = tree, self._found_in(tree)
        return self._direct[id(tree)][1]

    def _found_in(self, tree: object) -> Touched:
        def is_apart(node: code.Code) -> bool:
            return isinstance(node, code.Statement) and node is not tree

        found = Touched()
        for node in code.walk(tree, lambda node: effects.outside_functions(node) and not is_apart(node)):
            if is_apart(node):
                found.add(self.direct(node))
            if isinstance(node, (code.Literal, code.Quoted, code.Statement)):
                continue
            found.reads.update(effects.reads(node))
            found.writes.update(effects.writes(node))
            if isinstance(node, code.Simple) and node.words:
                found.add(self._command(node))
            elif isinstance(node, code.Parameter) and _is_evaluated(node):
                found.reads.add(ANYTHING)
                found.writes.update([ANYTHING] * ("=" in node.operator))
            elif isinstance(node, code.Unreadable) or (isinstance(node, code.Declare) and "n" in node.options):
                found.add(Touched({ANYTHING}, {ANYTHING}))
        canonical = self.around.canonical
        return Touched(set(map(canonical, found.reads)), set(map(canonical, found.writes)), found.calls)

    def _command(self, command: code.Simple) -> Touched:
        name, arguments = effects.arguments_of(command)
        usage = usage_of_sketch(tuple(map(code.sketch, command.words)))
        found = Touched(set(usage.reads), set(usage.writes), usage.calls - usage.asked)
        if name in _SETTING_ARGUMENTS:
            found.writes.update(n for word in arguments for n in re.findall(r"[\w\0]+", code.sketch(word)))
        if name in ("eval", "source", "."):
            found.add(Touched({ANYTHING}, {ANYTHING}, {ANYTHING}))
        elif name in self.around.stand_ins and name not in self.versions:
            found.add(Touched({ANYTHING}, set(), {ANYTHING}))
        return found

    def touched(self, tree: object) -> Touched:
        """What `tree` touches, also through the functions that it calls."""
        found = Touched()
        found.add(direct := self.direct(tree))
        for name in direct.calls:
            found.add(self.free(name))
        return found

    def free(self, name: str) -> Touched:
        """What a call touches besides the locals of the function."""
        if not self._free:
            self._summarise()
        return self._free.get(ANYTHING if "\0" in name else name) or Touched()

    def _summarise(self) -> None:
        """Round after round, since functions may call each other in a circle."""
        self._free = {name: Touched() for name in (ANYTHING, *self.versions)}
        named, size = list(filter(self.is_named, self.versions)), -1
        self._free[ANYTHING].calls.update(named)
        while size != (size := sum(len(f.reads) + len(f.writes) + len(f.calls) for f in self._free.values())):
            for name, versions in self.versions.items():
                for function in versions:
                    self._free[name].add(self.touched(function.body), self.hidden(function))
            for name in named:
                self._free[ANYTHING].add(self._free[name])

    def hidden(self, function: code.Function) -> set[str]:
        """The variables that are local before anything touches them."""
        hidden, before = set[str](), Touched()
        for statement in function.body.statements:
            command = statement.command
            if isinstance(command, code.Declare) and effects.is_local(command):
                for assign in command.assigns:
                    before.add(self.touched(assign.value or assign.items))
                hidden |= {assign.name for assign in command.assigns} - before.reads - before.writes
            else:
                before.add(self.touched(statement))
        return hidden

    def changing(self) -> Touched:
        """What may be set once the file is loaded."""
        writes = self.direct(self.at_prompt).writes | self.in_strings.writes
        if any(not name.strip("\0") for name in writes):  # the name is among the words that the code has
            words = self.program.used.words
            writes = {name for name in writes | words if name.isidentifier() or len(name.strip("\0")) > 3} | {
                name for name in writes if name.strip("\0")
            }
        return Touched(writes=writes)

    @cached_property
    def runs_unseen_code(self) -> bool:
        """Whether it runs a file or a program's output as code, which may set any variable."""
        for node in code.walk(self.at_prompt):
            name, arguments = effects.arguments_of(node) if isinstance(node, code.Simple) else (None, ())
            if name in ("source", ".") or isinstance(node, code.Unreadable):
                return True
            if name == "eval" and any(isinstance(part, code.Output) for part in code.walk(arguments)):
                return True
        return False


def _is_evaluated(node: code.Parameter) -> bool:
    """Whether the value is taken for the name of a variable, or for code."""
    is_reference = "!" in node.prefix and not node.subscripts
    return is_reference or node.operator == "@P" or any(map(node.flag, "Pe"))
