"""Tells apart the values that one variable holds in turn.

In `name=$(git …); name=${name#refs/}; name="%B$name%b"` only the last value is prompt text. So the assignments that
can reach one reading of a variable form a web, and each web is looked at by itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from translator.fragments.names import Names
from translator.fragments.parts import Pasted

# A name stands for the value that is there between functions, and a number for one assignment.
Web = str | int
_Reaching = dict[str, frozenset[Web]]


def is_indirect(node: code.Code) -> bool:
    return isinstance(node, code.Parameter) and (("!" in node.prefix and not node.subscripts) or bool(node.flag("P")))


def targets(command: code.Simple) -> Iterator[code.Word]:
    """The words that name the variables which a command gives a value."""
    name, arguments = effects.arguments_of(command)
    options = effects.split_options(arguments, "adnNptu")[0] if name == "read" else {}
    yield from [options["a"]] if options.get("a") else effects.targets(command) if name != "unset" else ()


@dataclass
class _Frame:
    function: str
    local: set[str]
    reaching: _Reaching = field(default_factory=dict)
    loop_exits: list[_Reaching] = field(default_factory=list)


class Webs:
    def __init__(self, names: Names) -> None:
        self.names = names
        self._webs: dict[int, Web] = {}  # by the id of a reading, an assignment or the word that names its target
        self._leaders: dict[Web, Web] = {}
        self._read: set[Web] = set()
        self._shared: dict[str, set[str]] = {}

    def of(self, node: object) -> Web | None:
        return self.leader(self._webs[id(node)]) if id(node) in self._webs else None

    def copy(self, node: object, twin: object) -> None:
        self._webs |= {id(twin): self._webs[id(node)]} if id(node) in self._webs else {}

    def leader(self, web: Web) -> Web:
        while web in self._leaders:
            web = self._leaders[web]
        return web

    def is_dead(self, assign: code.Assign) -> bool:
        web = self.of(assign)
        return isinstance(web, int) and web not in self._read

    def follow(self, tree: object, function: str = "", local: Iterable[str] = ()) -> None:
        frame = _Frame(function, set(local))
        self._visit(tree, frame)
        self._share(frame.reaching.keys() - frame.local, frame)

    def shared(self, function: str) -> set[str]:
        """The variables of its caller's that a function may read or set."""
        if function not in self._shared:
            self._shared[function] = set()
            for definition in self.names.functions[function]:
                self._shared[function] |= self.used(definition.body, function) - effects.local_names(definition)
        return self._shared[function]

    def used(self, tree: object, function: str) -> set[str]:
        names: set[str] = set()
        for node in code.walk(tree, lambda node: not isinstance(node, Pasted)):
            names.update(effects.reads(node), effects.writes(node))
            for word in _computed_names(node):
                names.update(self.names.variables_named(word, function))
            for called in self.called(node, function):
                names |= self.shared(called)
        return {name for name in names if name.isidentifier()}

    def called(self, node: code.Code, function: str) -> list[str]:
        if not (isinstance(node, code.Simple) and node.words):
            return []
        name, arguments = effects.arguments_of(node)
        if name is None and not self.runs_output(node):
            return self.names.functions_named(node.words[-1 - len(arguments)], function)
        return [name] if name and name in self.names.functions else []

    def runs_output(self, command: code.Simple) -> bool:
        """As in `if $(program)`, where all that counts is the program's status."""
        parts = [part for word in command.words for part in code.flattened(word)]
        if len(parts) != 1 or not isinstance(parts[0], code.Output):
            return False
        heads = (code.command_name(node) for node in code.walk(parts[0]) if isinstance(node, code.Simple))
        return all(head not in (None, "echo", "print", "printf", *self.names.functions) for head in heads)

    def _join(self, webs: Iterable[Web]) -> Web:
        first, *others = sorted(set(map(self.leader, webs)), key=lambda web: (isinstance(web, int), str(web)))
        self._leaders |= dict.fromkeys(others, first)
        self._read.add(first)
        return first

    def _reading(self, name: str, frame: _Frame) -> Web:
        return self._join(frame.reaching.get(name, [name]))

    def _share(self, names: Iterable[str], frame: _Frame) -> None:
        for name in list(names):
            self._join([name, *frame.reaching.pop(name, ())])

    def _set(self, node: object, name: str, frame: _Frame, keeps_old: bool = False) -> None:
        self._webs[id(node)] = self._reading(name, frame) if keeps_old else id(node)
        frame.reaching[name] = frozenset([self._webs[id(node)]])

    def _computed(self, node: object, word: code.Word, frame: _Frame) -> None:
        if names := self.names.variables_named(word, frame.function):
            self._share(names, frame)
            self._webs[id(node)] = self._join(names)

    def _either(self, ways: Iterable[object], frame: _Frame) -> None:
        before, ends = frame.reaching, []
        for way in ways:
            frame.reaching = dict(before)
            self._visit(way, frame)
            ends.append(frame.reaching)
        frame.reaching = _merged(ends)

    def _loop(self, body: object, frame: _Frame) -> None:
        outer, frame.loop_exits = frame.loop_exits, []
        for _ in range(2):  # the second round reads what the first has set
            self._either([body, ()], frame)
            frame.reaching = _merged([frame.reaching, *frame.loop_exits])
        frame.loop_exits = outer

    def _visit(self, node: object, frame: _Frame) -> None:
        match node:
            case tuple() if type(node) is tuple:
                for child in node:
                    self._visit(child, frame)
            case Pasted():  # it was read where it stands
                pass
            case code.Script():
                self._visit(node.statements, frame)
            case code.Function() if node.name:
                self.follow(node.body, node.name, effects.local_names(node))
            case code.Output() | code.Group(subshell=True):
                inner = replace(frame, reaching=dict(frame.reaching), loop_exits=[])
                self._visit(tuple(vars(node).values()), inner)
            case code.If():
                self._visit(node.condition, frame)
                self._either([node.yes, node.no], frame)
            case code.Chain():
                self._visit(node.left, frame)
                self._either([node.right, ()], frame)
            case code.Case():
                self._visit(node.word, frame)
                self._either([*node.arms, ()], frame)
            case code.ForEach():
                self._visit(node.words, frame)
                self._set(node, node.name, frame)
                self._loop(node.body, frame)
            case code.While() | code.ForCounting():
                self._loop(tuple(vars(node).values()), frame)
            case code.Statement():
                self._visit((node.redirects, node.command), frame)
            case code.Code():
                self._visit(tuple(vars(node).values()), frame)
                self._effect(node, frame)

    def _effect(self, node: code.Code, frame: _Frame) -> None:
        for name in effects.reads(node):
            self._reading(name, frame)
        match node:
            case code.Parameter() if is_indirect(node):
                self._computed(node, next(_computed_names(node)), frame)
            case code.Parameter() if node.name.isidentifier():
                self._webs[id(node)] = self._reading(node.name, frame)
            case code.Assign():
                is_bare = node.value is None and node.items is None and node.name not in frame.local
                self._set(node, node.name, frame, keeps_old=node.append or bool(node.subscript) or is_bare)
            case code.Declare():
                for word in node.computed:
                    self._computed(word, word, frame)
            case code.Simple():
                self._command(node, frame)

    def _command(self, command: code.Simple, frame: _Frame) -> None:
        for word in targets(command):
            if (name := code.literal(word)) and name.isidentifier():
                self._set(word, name, frame)
            else:
                self._computed(word, word, frame)
        for called in self.called(command, frame.function):
            self._share(self.shared(called), frame)
        name = code.command_name(command)
        if name == "eval":
            self._share(frame.reaching, frame)
        elif name == "unset":
            for word in effects.targets(command):
                self._set(word, code.sketch(word), frame)
        elif name == "return":
            for variable in frame.reaching.keys() - frame.local:
                self._join([variable, *frame.reaching[variable]])
        elif name in ("break", "continue"):
            frame.loop_exits.append(dict(frame.reaching))


def _computed_names(node: code.Code) -> Iterator[code.Word]:
    if isinstance(node, code.Parameter) and is_indirect(node):
        yield (node.inner or code.Parameter(node.name),)
    words = targets(node) if isinstance(node, code.Simple) else effects.targets(node)
    yield from (word for word in words if code.literal(word) is None)


def _merged(ends: list[_Reaching]) -> _Reaching:
    names = {name for end in ends for name in end}
    return {name: frozenset(web for end in ends for web in end.get(name, [name])) for name in names}
