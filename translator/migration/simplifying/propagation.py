"""Says which values are followed through a function, and how they are spelled where they are written in."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects, flow
from dialects.code.analysis.constants import Facts, Propagation
from dialects.code.analysis.editing import FAILURE, SUCCESS, is_bare
from dialects.code.analysis.expansions import SET, Fact
from translator.migration.selecting.folding import is_colour
from translator.migration.selecting.variable_names import belongs_to_shell
from translator.migration.simplifying.census import Census

_SHORT = 8  # characters of text that are no harder to read than a name
_ASKING = (["type"], ["type", "-t"], ["type", "-t", "--"], ["command", "-v"])


class FoldedFunctions:
    """Folds each function once, given the constants that hold wherever it starts."""

    def __init__(self, census: Census, constants: Facts) -> None:
        self.census, self.constants = census, constants
        self._done: dict[int, tuple[code.Block, Facts]] = {}

    def followed(self, function: code.Function) -> tuple[code.Block, Facts]:
        """The simpler body, and the facts that a call leaves behind."""
        if id(function) not in self._done:
            self._done[id(function)] = function.body.statements, {}  # for a function that calls itself
            walk = FunctionFolding(self, follows_values=function.name in self.census.around.from_framework)
            body, end = walk.function(function.body.statements, {})
            own = effects.local_names(function)
            self._done[id(function)] = body, {name: fact for name, fact in (end or {}).items() if name not in own}
        return self._done[id(function)]


class FunctionFolding(Propagation):
    """Goes through one function. Without `follows_values`, its own variables stay as their author wrote them."""

    def __init__(self, folded: FoldedFunctions, follows_values: bool) -> None:
        self.folded, self.census, self.follows_values = folded, folded.census, follows_values
        super().__init__(self.census.around.dialect, folded.constants, self.census.graph)

    def known(self, name: str) -> Fact | None:
        fact = super().known(name)
        # In the user's own functions a setting keeps its name, unless it is an empty one of a framework.
        keeps_name = fact and not self.follows_values and (fact.value or not self.census.around.from_framework)
        return fact._replace(spelling=None) if fact and keeps_name else fact

    def statement(self, statement: code.Statement, state: Facts) -> flow.Walked[Facts]:
        if statement.redirects and self.asks_for_known_function(statement):
            statement = FAILURE if statement.negated else SUCCESS
        return super().statement(statement, state)

    def asks_for_known_function(self, statement: code.Statement) -> bool:
        if not any(re.fullmatch(r"[1&]?>/dev/null", r.operator + code.sketch(r.target)) for r in statement.redirects):
            return False
        match statement.command:
            case code.Declare(options="f" | "F", assigns=(assign,), computed=()):
                return assign.name in self.census.around.defined
            case code.Simple(words=(*asking, name)):
                return list(map(code.literal, asking)) in _ASKING and code.literal(name) in self.census.around.defined
        return False

    def left_by(self, call: code.Simple) -> Facts:
        name, census = code.command_name(call) or "", self.census
        if name not in census.excerpt.functions or name in census.conditional or call.assigns:
            return {}
        left = self.folded.followed(census.excerpt.functions[name])[1]
        return left if self.follows_values else dict.fromkeys(left, SET)

    def assigned(self, assign: code.Assign) -> Fact | None:
        name, census = assign.name, self.census
        is_special = belongs_to_shell(name) or self.graph.canonical(name) in census.around.prompts
        if is_special or name in census.typed or assign.subscript:
            return None
        if assign.items is not None and self.follows_values and not (assign.append or assign.items):
            return Fact([])
        if assign.value is None or name in census.arrays:
            return None
        word = tuple(code.flattened((code.Parameter(name), *assign.value) if assign.append else assign.value))
        text = self.expansions.value(word) if self.follows_values else None
        return SET if text is None else Fact(text, spelling=self.spelling(name, word, text))

    def spelling(self, name: str, word: code.Word, text: str) -> code.Word | None:
        """What was assigned, if it is as good to read as the name, and will mean the same later on."""
        variables = [part for part in word if not isinstance(part, code.Literal)]
        if not all(
            isinstance(part, code.Parameter) and is_bare(part) and self.constants.get(part.name, SET).is_known
            for part in variables
        ):
            return None
        if not variables and is_colour(text):
            return None
        is_short = len(word) == len(variables) == 1 or (not variables and len(text) <= _SHORT)
        is_reference = text.isidentifier() and not variables
        if is_short or is_reference or self.census.read_counts[name] == 1:
            return word if text else ()
        return None
