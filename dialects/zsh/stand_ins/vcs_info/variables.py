"""Follows the variables that the value of a style is made of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.editing import assigns_of
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins.vcs_info import formats
from dialects.zsh.stand_ins.vcs_info.asking import LOCALS


class Variables:
    """What is known of them where `statements` has got to."""

    def __init__(self, program: RcCode) -> None:
        self.program, self.is_loading = program, True
        self.versions: dict[str, list[code.Word]] = {}  # of each variable that holds one of several formats
        self._certain: dict[str, code.Word] = {}
        self._loading = list(_in_order(program.load))
        self._to_come = Counter(name for statement, _ in self._loading for name in _writes(statement))
        declarations = (s.command for s, _ in self._loading if isinstance(s.command, code.Declare))
        self._locals = {assign.name for found in declarations if effects.is_local(found) for assign in found.assigns}

    def statements(self, *names: str) -> Iterator[tuple[code.Statement, bool]]:
        """The commands `names`, those of loading first, each with whether it runs whatever happens."""
        for statement, is_certain in self._loading:
            command = statement.command
            if code.command_name(command) in names:
                yield statement, is_certain
            known = {a.name: self._assigned(a) for a in assigns_of(command) if is_certain and a.value is not None}
            for name in _writes(statement):
                self._to_come[name] -= 1
                self._certain.pop(name, None)
            self._certain |= {name: word for name, word in known.items() if word is not None}
        self.is_loading = False
        for name in names:
            for node in self.program.later(name):
                if isinstance(node, code.Statement) and code.command_name(node.command) == name:
                    yield node, False

    def _assigned(self, assign: code.Assign) -> code.Word | None:
        if assign.subscript or (assign.append and assign.name not in self._certain):
            return None
        word = list(self._certain[assign.name]) if assign.append else []
        for part in code.flattened(assign.value or ()):
            known = self._certain.get(_name(part))
            word += known if known is not None and formats.READS.search(code.sketch(known)) else [part]
        return tuple(word)

    def is_steady(self, part: code.Part) -> bool:
        """Whether it yields inside vcs_info, at each prompt, what it yields now."""
        for node in code.walk(part, lambda node: not isinstance(node, code.Output)):
            name = node.name if isinstance(node, code.Parameter) else ""
            if isinstance(node, code.Output) or name in LOCALS | self._locals:
                return False
            if name and (self._to_come.get(name, 1) or self._is_written_later(name)):
                return False
        return True

    def varying(self, part: code.Part) -> str:
        """Its name, if it is a variable that holds one of several formats."""
        name = _name(part)
        assigns = self._assignments(name) if name and self._holds_format(part) and not self._is_settled(name) else []
        if not assigns or any(assign.append or assign.subscript for assign in assigns):
            return ""
        self.versions[name] = list({formats.written(a.value or ()): a.value or () for a in assigns}.values())
        return name

    def written_out(self, word: code.Word, versions: Mapping[str, code.Word]) -> code.Word | None:
        """`word` with the text of each variable that holds a format. None if that cannot be told."""
        parts: list[code.Part] = []
        for part in code.flattened(word):
            name = _name(part)
            found: code.Word | None = None
            if isinstance(part, code.Literal) or not self._holds_format(part):
                found = (part,)
            elif name in versions:
                found = self.written_out(versions[name], {n: text for n, text in versions.items() if n != name})
            elif self._is_settled(name) and part not in self._certain[name]:
                found = self.written_out(self._certain[name], versions)
            elif self.is_steady(part) and (text := self.program.constant((part,))) is not None:
                found = (code.Literal(text),)
            if found is None:
                return None
            parts += found
        return tuple(parts)

    def _assignments(self, name: str) -> list[code.Assign]:
        assigns = (node for node in self.program.nodes(name) if isinstance(node, code.Assign))
        return [assign for assign in assigns if assign.name == name and assign.value is not None]

    def _holds_format(self, part: code.Part, seen: tuple[str, ...] = ()) -> bool:
        if isinstance(part, code.Literal):
            return bool(formats.READS.search(part.text))
        if not isinstance(part, code.Parameter) or part.name in seen:
            return False
        given = (assign.value or () for assign in self._assignments(part.name)) if part.name else ()
        inner = (inner for word in (*part.operands, *given) for inner in code.flattened(word))
        known = formats.READS.search(self.program.constant((part,)) or "")
        return bool(known) or any(self._holds_format(each, (*seen, part.name)) for each in inner)

    def _is_settled(self, name: str) -> bool:
        return name in self._certain and (self.is_loading or not self._is_written_later(name))

    def _is_written_later(self, name: str) -> bool:
        return any(name in effects.writes(node) for node in self.program.later(name))


def _name(part: code.Part) -> str:
    """That of a variable which stands alone, without an operator."""
    return part.name if isinstance(part, code.Parameter) and part == code.Parameter(part.name) else ""


def _writes(statement: code.Statement) -> list[str]:
    """The variables that it sets itself, apart from the statements in it."""
    nodes = code.walk(statement.command, lambda node: not isinstance(node, (code.Statement, code.Script)))
    return [name for node in nodes for name in effects.writes(node)]


def _in_order(statements: code.Block, is_certain: bool = True) -> Iterator[tuple[code.Statement, bool]]:
    """The statements of load-time code and those inside them, each with whether it runs whatever happens."""
    for statement in statements:
        command = statement.command
        if isinstance(command, code.Function):
            yield from _in_order(() if command.name else command.body.statements, is_certain)
            continue
        yield statement, is_certain
        inner = flow.statements_in(command)
        for found in _in_order(inner, is_certain and isinstance(command, code.Group) and not command.subshell):
            yield found
            is_certain &= code.command_name(found[0].command) != "return"
