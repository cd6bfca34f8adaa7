"""Spells nodes as the text of a bash prompt variable, each on the lowest rung that is exact."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, Protocol

from dialects.bash.emitting import spelling
from dialects.bash.emitting.drawing import CLOCK_TESTS, Drawing
from dialects.bash.emitting.pieces import Pieces
from dialects.code.writing.quoting import quote
from dialects.emitting.config import substitutions_in, yields
from dialects.emitting.naming import Numbering
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Report

IF = "_ptrans_if=([1]=yes)  # ${_ptrans_if[TEST]+TEXT} is TEXT if the arithmetic TEST holds"
# The tests that need no hook.
_COMPARED = {
    ir.Test.PRIVILEGED: ("EUID", "=="), ir.Test.UID: ("EUID", "=="), ir.Test.GID: ("GROUPS", "=="),
    ir.Test.JOBS: (r"\j", ">="), ir.Test.SHELL_LEVEL: ("SHLVL", ">="), ir.Test.SECONDS: ("SECONDS", ">="),
    **{test: (rf"10#\D{{{format}}}", "==") for test, format in CLOCK_TESTS.items()},
}  # fmt: skip
_ENDS_BRACES = re.compile(r"""[}"']""")


class Where(NamedTuple):
    role: ir.Role = ir.Role.MAIN
    in_braces: bool = False
    pastes: bool = False  # code puts the text together, and values that are pasted in go in right there
    is_timely: bool = False


class CodeSpelling(Protocol):
    """Spells the nodes that hold the user's code."""

    def in_prompt(self, made: ir.Substitution, where: Where) -> list[str]: ...
    def with_pasted(self, node: ir.Node, where: Where) -> list[str]: ...
    def colour(self, node: ir.ComputedColour) -> list[str]: ...


class Template:
    """`status` is how the exit status is read. `code` is only called for a substitution."""

    def __init__(
        self, pieces: Pieces, code: Callable[[], CodeSpelling], report: Report, status: str, idiomatic: bool
    ) -> None:
        self.pieces, self.code, self.report = pieces, code, report
        self.status, self.idiomatic = status, idiomatic
        self.choices: dict[str, None] = {}  # the lines that must run once, at load
        self.named_folders = False
        self.is_expanded_by_code = False  # with @P
        self._constants = Numbering()

    def text(self, nodes: ir.Nodes, where: Where) -> list[str]:
        """Pieces for `concatenate`. The styles of `nodes` are resolved."""
        return [piece for node in nodes for piece in self.node(node, where)]

    def node(self, node: ir.Node, where: Where) -> list[str]:
        match node:
            case ir.Text() if where.in_braces and _ENDS_BRACES.search(node.text):
                return [f"${{{self.constant('literal', '{}=' + quote(node.text))}-}}"]
            case ir.Text():
                return [spelling.text(node.text)]
            case ir.ZeroWidth():
                inside = self.text(node.children, where)
                return [r"\[", *inside, r"\]"] if inside else []
            case ir.Value(fact=ir.Fact.STATUS):
                return ["$?" if self.status == "?" else f"${{{self.status}-}}"]
            case ir.Substitution():
                return self.code().in_prompt(node, where)
            case ir.ComputedColour() if where.pastes and _is_pasted_text(node.children):
                return self.code().colour(node)
            case ir.Conditional() if not spelling.escape(node):
                return self.conditional(node, where)
        return self.escape(node, where) or self.piece(node, where)

    def escape(self, node: ir.Node, where: Where) -> list[str]:
        """Empty if bash has no escape that shows the same here."""
        match node:
            case ir.Value(fact=ir.Fact.HISTORY) if self.is_expanded_by_code:
                return []  # @P makes \! one too low
            case ir.Directory(home=True) if self.named_folders:
                return []
            case ir.Directory(home=True, count=1, bare=False, skipped=None) if not self.idiomatic:
                return [f"${{{self.pieces.slash()}-}}", *self.native(r"\W", where)]
        if not (escape := spelling.exact(node, where.role)):
            return []
        is_risky = isinstance(node, ir.Directory) or (isinstance(node, ir.Clock) and _ENDS_BRACES.search(node.format))
        return self.native(escape, where) if is_risky else [escape]

    def native(self, escape: str, where: Where) -> list[str]:
        """bash puts what an escape shows into the prompt before it looks for the brace that ends an expansion."""
        return [f"${{{self.constant('show', '{}=' + quote(escape))}@P}}" if where.in_braces else escape]

    def twin(self, node: ir.Node) -> list[str]:
        twin, difference = spelling.twin(node)
        if difference:
            self.report.add("near-twin", Level.APPROXIMATED if twin else Level.DROPPED, difference, node.span)
        return [twin]

    def piece(self, node: ir.Node, where: Where) -> list[str]:
        if self.idiomatic:
            return self.twin(node)
        if where.pastes and any(made.is_pasted for made in substitutions_in((node,))):
            return self.code().with_pasted(node, where)
        return [f"${{{self.pieces.shown(node)}-}}"]

    def constant(self, stem: str, line: str) -> str:
        """The variable that `line`, with its name for each {}, sets at load."""
        name = self._constants.name(stem, line)
        self.choices[line.replace("{}=", f"{name}=")] = None
        return name

    def conditional(self, node: ir.Conditional, where: Where) -> list[str]:
        if spelling.is_root_test(node) and all(isinstance(inner, ir.Text) for inner in node.yes + node.no):
            root, user = (quote("".join(map(str, Drawing(str).steps(branch, False)))) for branch in (node.yes, node.no))
            return [f"${{{self.constant('sign', f'(( EUID == 0 )) && {{}}={root} || {{}}={user}')}-}}"]
        number = {ir.Test.PRIVILEGED: 0, ir.Test.MONTH: node.number + 1}.get(node.test, node.number)
        if node.test is ir.Test.STATUS:
            subject, sign = "$?" if self.status == "?" else self.status, "=="
        elif node.test in _COMPARED:
            subject, sign = _COMPARED[node.test]
        else:
            subject, sign, number = self.pieces.tested(node), ">=", 1
        pieces: list[str] = []
        for branch, test in ((node.yes, f"{subject} {sign} {number}"), (node.no, _opposite(subject, sign, number))):
            if any(inside := self.text(branch, where._replace(in_braces=True))):
                self.choices[IF] = None
                pieces += [f"${{_ptrans_if[{test}]+", *inside, "}"]
        return pieces


def _opposite(subject: str, sign: str, number: int) -> str:
    """Written without !, which is the history number in POSIX mode. No subject is below 0."""
    if sign == ">=":
        return f"{subject} < {number}"
    return f"{subject} < {number} || {subject} > {number}" if number else f"{subject} > 0"


def ends_braces(pasted: ir.Substitution) -> bool:
    """Whether text that is pasted into an expansion may hold a character that means something there."""
    return any(
        isinstance(node, ir.Directory)
        or (isinstance(node, ir.Text) and _ENDS_BRACES.search(node.text))
        or (isinstance(node, ir.Substitution) and (not node.holder or yields(node, ir.Content.DATA)))
        for node in ir.reachable((pasted,))
    )


def _is_pasted_text(nodes: ir.Nodes) -> bool:
    return all(
        isinstance(node, ir.Text) or (isinstance(node, ir.Substitution) and node.is_pasted)
        for node in ir.reachable(nodes)
    )
