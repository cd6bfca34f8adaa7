"""What kind of value each name has, and which texts it may hold, as far as the rules need to know."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.call_graph import closure
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import ANYTHING
from dialects.code.analysis.value_flow import Hole, Text, text_of, value_flow
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.writing.survey import Survey

BLANKS = " \t\n"


class Variables:
    """As seen from the function whose name is `function` and whose id is `scope`."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.function, self.scope = survey, "", 0
        self._given: MutableMapping[str, list[Text]] = value_flow(survey.program).by_holder
        self.separators = BLANKS  # what the code has last put into IFS, on the way here
        self.declared: set[tuple[int, str]] = set()  # the locals with a value so far, by scope and name
        self.follows_pipe = False  # whether the function has run a pipeline, on the way here
        starts = (loop.start for loop in find(survey.program, code.ForCounting))
        self.counters = {each.name for each in find(tuple(starts), code.Variable)}  # other loops may reuse their names
        self._calculated = {
            node.target.name
            for node in code.walk(survey.program)
            if isinstance(node, code.Operation) and isinstance(node.target, code.Variable) and node.target.subscript
        }

    @contextmanager
    def inside(self, function: code.Function) -> Iterator[None]:
        outer, separators = (self.function, self.scope, self._given), self.separators
        local, own = effects.local_names(function), value_flow(function).by_holder
        self._given = ChainMap({name: own.get(name, []) for name in local}, self._given)
        self.function, self.scope, self.follows_pipe = function.name or self.function, id(function), False
        yield
        self.function, self.scope, self._given = outer
        if "IFS" in local:
            self.separators = separators

    def fixed_texts(self, word: code.Word) -> list[str]:
        """The word's own text, or those that the code hands on to it whole, through variables and arguments.

        REPLY holds the results of unrelated functions, so it tells nothing.
        """

        def sources(text: Text) -> Iterator[Text]:
            match text:
                case (Hole(holder, default, is_cut=False, is_split=False, is_indirect=False),) if holder != "REPLY":
                    yield from self._given.get(holder, ())
                    yield default or (ANYTHING,)

        texts = closure([text_of(word, self.function)], sources)
        sketches = ("".join(piece if isinstance(piece, str) else ANYTHING for piece in text) for text in texts)
        return [sketch for sketch in sketches if ANYTHING not in sketch]

    def may_be(self, word: code.Word, pattern: str) -> bool:
        return any(re.fullmatch(pattern, text, re.S) for text in self.fixed_texts(word))

    def may_hold(self, name: str, pattern: str) -> bool:
        return self.may_be(code.reference(name), pattern)

    def is_ever_passed(self, place: int) -> bool:
        """Whether the function may get an argument at this place. The shell gives a hook some by itself."""
        if self.scope not in self.survey.in_outputs or f"{ANYTHING} @" in self._given:
            return True
        given = self._given.get(f"{self.function} @", ())
        return len(given) >= place or any(isinstance(piece, Hole) for text in given for piece in text)

    def kind(self, name: str) -> str:
        """array or table; or empty."""
        if self.survey.is_table(name, self.scope):
            return "table"
        is_own = name in ("@", "*", *self.survey.own.special_arrays)
        is_array = self.survey.kind(name, self.scope) == "array" or name in self._calculated
        return "array" if is_own or is_array else ""

    def is_text(self, name: str) -> bool:
        return name in self.survey.strings and not self.kind(name)

    def is_empty(self, part: code.Part) -> bool:
        if isinstance(part, code.Parameter) and part == code.Parameter(part.name):
            is_unknown = part.name not in self.survey.written and not self.kind(part.name)
            return is_unknown and part.name.islower() and self.survey.config.whole
        return part == code.Literal("")

    def may_be_empty(self, part: code.Part) -> bool:
        """Whether the code itself leaves it so. What comes from outside is taken to have text."""
        if isinstance(part, code.Parameter) and part == code.Parameter(part.name) and part.name in self.survey.written:
            is_unset = part.name.islower() and self.survey.may_be_unset(part.name, self.scope)
            return is_unset or self.may_hold(part.name, "")
        return self.is_empty(part)

    def is_list(self, part: code.Part, before_flags: bool = False) -> bool:
        if isinstance(part, code.Quoted):
            return self.survey.is_list(part.parts)
        if not isinstance(part, code.Parameter):
            return False
        if not before_flags and ("#" in part.prefix or any(map(part.flag, "jF"))):
            return False
        if not before_flags and ("=" in part.prefix or any(map(part.flag, "fsz"))):
            return True
        if not (self.is_list(part.inner) if part.inner else self.kind(part.name)):
            return False
        if not part.subscripts:
            return not part.means_first or part.name in ("@", "*")
        return all(each.end or each.is_whole for each in part.subscripts)

    def shows_order(self, node: code.Parameter) -> bool:
        """Whether it lists the values of a table, and does not count, sort or search them."""
        if set(node.prefix) & set("!#+") or node.operator == ":#" or any(map(node.flag, "koO")):
            return False
        return self.kind(node.name) == "table" and self.is_list(node, before_flags=True)

    def may_have_gaps(self, name: str) -> bool:
        """Whether an index may be left out. Those that count up, or that the array's length gives, leave out none."""
        if self.kind(name) != "array":
            return False
        size, assigns = 0, self.survey.assignments[name]
        for assign in (each for each in assigns if each.leaves_gaps):
            if assign.items is not None and not any(item.key for item in assign.items):
                size = max(size, len(assign.items))
                continue
            for index in [assign.subscript.start] if assign.subscript else [item.key for item in assign.items or ()]:
                known = constant(parse(index)) if index else size
                if not self._counts_up(index or ()) if known is None else known > size:
                    return True
                size = max(size, (known or 0) + 1)
        return name in self._calculated

    def _counts_up(self, index: code.Word) -> bool:
        nodes = list(code.walk(parse(index)))
        names = {node.name for node in nodes if isinstance(node, (code.Variable, code.Parameter))}
        return any(isinstance(node, code.Parameter) and "#" in node.prefix for node in nodes) or any(
            isinstance(node, code.Operation) and "++" in node.sign and getattr(node.target, "name", "") in names
            for node in (*nodes, *code.walk(self.survey.program))
        )
