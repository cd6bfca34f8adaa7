"""Which variables each function and each substitution has to itself, and which it gets from whoever runs it.

In the source a function sees its caller's locals, and what a substitution sets is lost. In fish neither holds unless
it is asked for.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import Setting
from dialects.code.analysis.call_graph import CallGraph, Effects, closure, command_effects
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import ANYTHING
from dialects.code.writing.agreement import is_unheard
from dialects.code.writing.survey import Survey
from dialects.fish.code.writing.names import is_exported


@dataclass(eq=False)
class Frame:
    """A function, a subshell, or all that is outside them."""

    body: object
    is_subshell: bool = False
    own: set[str] = field(default_factory=set)  # its locals; of a subshell, also what must not outlast it
    copied: set[str] = field(default_factory=set)
    declared: set[str] = field(default_factory=set)
    outer: Effects = field(default_factory=Effects)  # what a function does to variables that are not, or not yet, local
    reads: set[str] = field(default_factory=set)
    writes: set[str] = field(default_factory=set)
    commands: set[str] = field(default_factory=set)
    runs: dict[Frame, None] = field(default_factory=dict)  # the frames right inside it, and those that it calls
    visible: set[str] = field(default_factory=set)  # the locals of all that may be running around it
    is_fed: bool = False  # a pipe may lead into it
    is_silenced: bool = False  # some caller hides its errors

    def reached(self, enter: Callable[[Frame], bool] = lambda _: True) -> list[Frame]:
        return closure([self], lambda frame: filter(enter, frame.runs))

    def keeps(self, name: str) -> bool:
        """Whether the variable is local wherever it is set."""
        return name in self.own and not (name in self.declared and name in self.outer.writes)

    def passes_out(self, name: str, names: Callable[[Frame], set[str]]) -> bool:
        """Whether it, or what it runs, has among its `names` the variable of that name that is outside it."""
        return name not in self.own and any(name in names(each) for each in self.reached(lambda f: name not in f.own))

    def shared(self) -> set[str]:
        """Its locals that the functions which it calls use too."""
        called = {each for inner in self.reached(lambda each: each.is_subshell) for each in inner.runs}
        return {name for name in self.own for each in called if not each.is_subshell and each.passes_out(name, _used)}

    def runs_any(self, *commands: str) -> bool:
        """In this very process."""
        return any(each.commands.intersection(commands) for each in self.reached(lambda inner: not inner.is_subshell))


def _used(frame: Frame) -> set[str]:
    return frame.reads | frame.writes


def run_for_status(command: code.Command) -> code.Output | None:
    """The substitution in `if $(git diff --quiet)`. It prints no command, so its status is that of the statement."""
    match command:
        case code.Simple(words=((code.Output() as output,),)) if output.script.statements:
            return output if all(map(_prints_nothing, output.script.statements)) else None
    return None


def _prints_nothing(statement: code.Statement) -> bool:
    command = statement.command
    if is_unheard(statement) or isinstance(command, (code.Test, code.Calculate)):
        return True
    if isinstance(command, code.Chain):
        return _prints_nothing(command.right) and (command.operator in ("|", "|&") or _prints_nothing(command.left))
    line = " ".join(map(code.sketch, command.words)) if isinstance(command, code.Simple) else ""
    return bool(re.match(r"(\[|test|true|false)( |$)|(command )?(git .* --quiet|e?grep( .*)? -\w*q)", line))


def _opens_frame(node: code.Code) -> bool:
    is_subshell = isinstance(node, code.Output) and not node.keeps_effects
    return is_subshell or isinstance(node, code.Function) or (isinstance(node, code.Group) and node.subshell)


def inside(tree: object) -> Iterator[code.Code]:
    """The nodes of one frame, with those that open another."""
    for node in code.walk(tree, lambda node: not _opens_frame(node)):
        yield node
        if isinstance(node, code.Function):
            yield from inside(node.arguments)


def _body(node: code.Code) -> code.Block:
    assert isinstance(node, (code.Function, code.Output, code.Group))
    script = node.script if isinstance(node, code.Output) else node.body
    return script.statements if isinstance(script, code.Script) else script


def hides_errors(statement: code.Statement) -> bool:
    return any(
        re.match(r"[2&]>|>>?&$", redirect.operator) and not _is_merge(redirect) for redirect in statement.redirects
    ) or (
        any(code.literal(redirect.target) == "/dev/null" for redirect in statement.redirects[:1])
        and any(redirect.operator == "2>&" for redirect in statement.redirects[1:])
    )


def _is_merge(redirect: code.Redirect) -> bool:
    return redirect.operator.endswith("&") and (code.literal(redirect.target) or "").isdigit()


class Frames:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.top = Frame(survey.program)
        self.by_node = {id(node): Frame(_body(node), not isinstance(node, code.Function))
                        for node in code.walk(survey.program) if _opens_frame(node)}  # fmt: skip
        self.functions = survey.graph.functions
        self.graph = CallGraph(self.functions, may_be_computed=self._may_be_computed)
        self.outlived: set[int] = set()  # the loops whose variable is also used outside them
        frames = [self.top, *self.by_node.values()]
        for frame in frames:
            self._look(frame)
        for function in (each for versions in self.functions.values() for each in versions):
            if (frame := self.by_node[id(function)]).declared:
                frame.outer = self.graph.summary(function.name)
        for frame in frames:
            self._look_at_loops(frame)
        for frame in reversed(frames):
            frame.copied = self._leaks(frame) if frame.is_subshell else set()
            frame.own |= frame.copied
        for frame in frames:
            for callee in frame.runs if frame.own else ():
                for each in callee.reached():
                    each.visible |= frame.own
        self._follow_streams()

    def _follow_streams(self) -> None:
        for statement in filter(hides_errors, find(self.survey.program, code.Statement)):
            for each in (each for frame in self._run_by(inside(statement)) for each in frame.reached()):
                each.is_silenced = True
        for chain in find(self.survey.program, code.Chain):
            if chain.operator == "|" and isinstance(chain.right.command, code.Simple):
                for function in self.called(chain.right.command):
                    self.by_node[id(function)].is_fed = True

    @cached_property
    def _in_data(self) -> set[str]:
        """The words in the code that are not the name of a command."""
        nodes = list(code.walk(self.survey.program))
        heads = {id(node.words[0][0]) for node in nodes if isinstance(node, code.Simple) and node.words}
        texts = (node.text for node in nodes if isinstance(node, code.Literal) and id(node) not in heads)
        return {word for text in texts for word in text.replace(";", " ").split()}

    @cached_property
    def sets_computed(self) -> bool:
        return any(ANYTHING in frame.writes for frame in (self.top, *self.by_node.values()))

    def _may_be_computed(self, pattern: str, name: str) -> bool:
        return pattern != ANYTHING or name in self._in_data

    def called(self, command: code.Simple) -> list[code.Function]:
        """The functions that a command may be a call of."""
        if run_for_status(command) or not command.words:
            return []
        calls = command_effects(tuple(map(code.sketch, command.words))).calls
        names = (name for call in sorted(calls) for name in self.graph.named(call.partition(" ")[0]))
        return [function for name in names for function in self.functions[name]]

    def _run_by(self, nodes: Iterable[code.Code]) -> Iterator[Frame]:
        for node in nodes:
            if isinstance(node, code.Simple):
                yield from (self.by_node[id(function)] for function in self.called(node))
            elif _opens_frame(node) and effects.outside_functions(node):
                yield self.by_node[id(node)]

    def _look(self, frame: Frame) -> None:
        nodes = list(inside(frame.body))
        frame.runs = dict.fromkeys(self._run_by(nodes))
        passing = {id(each) for node in nodes if isinstance(node, code.Simple) and node.words for each in node.assigns}
        for node in (node for node in nodes if id(node) not in passing):
            frame.reads.update(effects.reads(node))
            frame.writes.update(ANYTHING if "\0" in name else name for name in effects.writes(node))
            if effects.is_indirect(node):
                frame.reads.add(ANYTHING)
            elif isinstance(node, code.Simple):
                name, arguments = effects.arguments_of(node)
                frame.commands.add(code.sketch(arguments[0]) if name == "command" and arguments else name or "")
                if name == "eval":
                    frame.writes.add(ANYTHING)
            elif isinstance(node, code.Declare) and effects.is_local(node) and frame is not self.top:
                frame.declared.update(assign.name for assign in node.assigns)
        frame.own = set(frame.declared)

    def _look_at_loops(self, frame: Frame) -> None:
        for loop in (node for node in inside(frame.body) if isinstance(node, code.ForEach)):
            if _is_read_outside_loops(loop.name, frame.body) or self._is_read_elsewhere(loop.name, frame):
                self.outlived.add(id(loop))
            elif frame is not self.top or loop.name not in self.survey.assignments:
                frame.own.add(loop.name)

    def _is_read_elsewhere(self, name: str, frame: Frame) -> bool:
        """Whether other code than it calls may read the value that the frame leaves in a variable."""
        if frame.is_subshell or (name in frame.declared and frame.keeps(name)):
            return False
        called = set(frame.reached())
        for each in (self.top, *self.by_node.values()):
            if each in called or name not in each.reads:
                continue
            if each is self.top or frame in each.reached():
                if _is_read_outside_loops(name, each.body, effects.outside_functions):
                    return True
            elif not each.is_subshell and name in self.setting(each).read_first - each.declared:
                return True
        return False

    def _leaks(self, subshell: Frame) -> set[str]:
        """What it sets, and would be read later on."""
        names = {name for each in subshell.reached() for name in each.writes} - {ANYTHING}
        names = {name for name in names if subshell.passes_out(name, lambda frame: frame.writes)}
        return {name for name in names if is_exported(name) or self._may_be_seen(name, subshell)}

    def _may_be_seen(self, name: str, subshell: Frame) -> bool:
        """It is not, if all that read the variable set it first, and do not run the subshell in between."""
        if name in subshell.reads and name in self.setting(subshell).read_first:
            return True
        for reader in (self.top, *(frame for frame in self.by_node.values() if not frame.is_subshell)):
            if any(
                name in each.reads for each in reader.reached(lambda inner: inner.is_subshell and inner is not subshell)
            ):
                if reader is self.top or subshell in reader.reached():
                    return True
                if name not in reader.declared and name in self.setting(reader).read_first:
                    return True
        return False

    def setting(self, frame: Frame) -> Setting:
        assert isinstance(frame.body, tuple)
        return self.survey.setting(frame.body)

    def looks_outside(self, frame: Frame, function: code.Function) -> bool:
        """Whether it needs to see the locals of its callers."""
        if frame.visible & frame.declared & self.graph.used_before_local(function):
            return True
        return any(frame.passes_out(name, _used) for name in [*frame.visible, ANYTHING] if frame.visible)

    def is_set_outside(self, frame: Frame, name: str) -> bool:
        """Whether there is another variable of that name than its local one."""
        others = (each for each in (self.top, *self.by_node.values()) if name not in each.own)
        return name in frame.visible or name.isupper() or any(name in each.writes for each in others)

    def may_be_global(self, frame: Frame, name: str) -> bool:
        """Whether it may run where nothing has made the variable local."""
        return name not in self.top.own and frame in self.top.reached(lambda each: not each.keeps(name))


def outlives_pipeline(pipeline: code.Chain, frame: Frame) -> bool:
    """Whether it assigns what is read elsewhere. In fish no part of it is a subshell."""
    parts = (pipeline.left, pipeline.right) if pipeline.ends_in_subshell else (pipeline.left,)
    nodes = list(inside(parts))
    # What only a loop's head sets is taken to be that loop's own.
    heads = {id(each) for node in nodes if isinstance(node, code.While) for each in code.walk(node.condition)}
    heads |= {id(each) for node in nodes if isinstance(node, code.Simple) and node.words for each in node.assigns}
    setting = (node for node in nodes if id(node) not in heads and not isinstance(node, code.ForEach))
    names = {name for node in setting for name in effects.writes(node)}
    outside = code.walk(frame.body, lambda node: node is not pipeline and effects.outside_functions(node))
    return bool(names) and any(names.intersection(effects.reads(node)) for node in outside)


def _is_read_outside_loops(name: str, tree: object, enter: Callable[[code.Code], bool] = lambda _: True) -> bool:
    nodes = list(
        code.walk(tree, lambda node: enter(node) and not (isinstance(node, code.ForEach) and node.name == name))
    )
    heads = tuple(node.words for node in nodes if isinstance(node, code.ForEach) and node.name == name)
    return any(name in effects.reads(node) for node in (*nodes, *code.walk(heads)))
