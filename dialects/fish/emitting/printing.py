"""Has the statements that build a prompt inside `fish_prompt` print it, where they need no variable for it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import always_set
from dialects.code.prompt_text import PromptText, prompt_text
from dialects.emitting.config import built_variable
from dialects.fish.emitting import titles
from dialects.prompt import ir

_MAIN = built_variable(ir.Role.MAIN)
_ROLES = {built_variable(role): role for role in (ir.Role.MAIN, ir.Role.RIGHT)}
_STAND_IN = re.compile(rf"set (?:-g )?{_MAIN} _ptrans_text(\d+)")


class Printing:
    """Takes the statements apart from their end. Those that print are written as assignments of a stand-in first."""

    def __init__(self, statements: code.Block) -> None:
        self.statements = statements
        self.title: code.Block = ()  # the statement that only put a title in front
        self.whole: dict[ir.Role, code.Word] = {}  # the prompts that one plain assignment gave
        self.is_in_branches = False  # whether each way through the last statement prints the main prompt
        self._texts: list[code.Word] = []
        while self.statements and (self._take_title() or self._take_whole()):
            self.statements = self.statements[:-1]
        self._take_branches()

    def _take_title(self) -> bool:
        last = self.statements[-1]
        assigns = _assigns(last)
        if self.title or not assigns or not all(map(_title_in, assigns)) or len(assigns) != len(_tails(last)):
            return False
        self.title = (self._printing(last, _title_in),)
        return True

    def _take_whole(self) -> bool:
        match self.statements[-1].command:
            case code.Simple(words=(), assigns=(code.Assign(name=name, value=value, append=False),)) if name in _ROLES:
                if value and self._is_only_set(name, 1):
                    self.whole[_ROLES[name]] = value
                    return True
        return False

    def _take_branches(self) -> None:
        last = self.statements[-1:]
        tails = [tail for statement in last for tail in _tails(statement)]
        if _MAIN in always_set(last, {}).names and self._is_only_set(_MAIN, len(tails)):
            self.statements = (*self.statements[:-1], self._printing(last[0], lambda assign: assign.value or ()))
            self.is_in_branches = True

    def _is_only_set(self, name: str, times: int) -> bool:
        is_read = any(name in effects.reads(node) for node in code.walk(self.statements))
        return not is_read and sum(name in effects.writes(node) for node in code.walk(self.statements)) == times

    def _printing(self, statement: code.Statement, text: Callable[[code.Assign], code.Word]) -> code.Statement:
        def change(node: code.Code) -> code.Code:
            if not (isinstance(node, code.Assign) and node.name == _MAIN):
                return node
            self._texts.append(text(node))
            return replace(node, value=(code.Literal(f"_ptrans_text{len(self._texts) - 1}"),))

        return code.rewrite(statement, change)

    def filled(self, lines: list[str], printed: Callable[[code.Word], list[str]]) -> list[str]:
        """The lines, with the statements that print in the place of each stand-in."""
        done = []
        for line in lines:
            if (found := _STAND_IN.fullmatch(line.lstrip())) is not None:
                done += [line.removesuffix(found[0]) + each for each in printed(self._texts[int(found[1])])]
            else:
                done.append(_STAND_IN.sub(lambda each: _as_job(printed(self._texts[int(each[1])])), line))
        return done


def _as_job(lines: list[str]) -> str:
    is_one = len(lines) == 1 and "; " not in lines[0]
    return lines[0] if is_one else "; ".join(["begin", *map(str.strip, lines), "end"])


def _assigns(tree: object) -> list[code.Assign]:
    return [node for node in code.walk(tree) if isinstance(node, code.Assign)]


def _tails(statement: code.Statement) -> list[code.Assign]:
    """The assignments of the whole main prompt with which a way through the statement ends."""
    match statement.command:
        case code.Simple(words=(), assigns=(code.Assign(append=False, subscript=None, items=None) as assign,)):
            return [assign] if assign.name == _MAIN else []
        case code.If(yes=yes, no=no):
            last = [*yes[-1:], *no[-1:]]
        case code.Case(arms=arms) if all(arm.ending == ";;" for arm in arms):
            last = [each for arm in arms for each in arm.body[-1:]]
        case _:
            return []
    return [tail for each in last for tail in _tails(each)]


def _title_in(assign: code.Assign) -> code.Word:
    """For an assignment that does no more than put a title in front of the prompt."""
    match tuple(code.flattened(assign.value or ())):
        case (PromptText(nodes=(ir.ZeroWidth(children=sent),)), code.Parameter() as old) if old == code.Parameter(
            _MAIN
        ):
            rest, title = titles.without_title(sent)
            return (prompt_text(title, ir.Form.RESULT),) if title and not rest else ()
    return ()
