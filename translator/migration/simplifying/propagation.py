"""Follows known values through the code, and decides the choices that depend on them alone."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.evaluator import Unknown
from translator.migration.loading.conditions import Conditions
from translator.migration.simplifying import names
from translator.migration.simplifying.census import Census
from translator.migration.simplifying.program import FAILURE, SUCCESS, in_place_of, is_bare, reused, with_sides
from translator.migration.simplifying.words import FILLED, SET, Fact, Words

Facts = dict[str, Fact]
Outcome = tuple[code.Block, bool | None]  # what remains of a statement, and whether it succeeds
_COLOUR = re.compile(r"\x1b|\\(e|E|0?33|x1[bB])|%[{FKBbfk]")
_SHORT = 8  # characters of text that are no harder to read than a name


def is_colour(text: str) -> bool:
    return bool(_COLOUR.search(text))


class Knowledge:
    """What holds wherever a function starts, and what follows from that for each function."""

    def __init__(self, census: Census, constants: Mapping[str, Fact]) -> None:
        self.census, self.constants = census, constants
        self._done: dict[int, tuple[code.Block, Facts]] = {}

    def followed(self, function: code.Function) -> tuple[code.Block, Facts]:
        """The simpler body, and the facts that a call leaves behind."""
        if id(function) not in self._done:
            self._done[id(function)] = function.body.statements, {}  # for a function that calls itself
            walk = Walk(self, follows_values=function.name in self.census.around.borrowed)
            body = walk.block(function.body.statements)[0]
            own = effects.local_names(function)
            left = {name: fact for name, fact in (merged([*walk.exits, walk.facts]) or {}).items() if name not in own}
            self._done[id(function)] = body, left
        return self._done[id(function)]


def merged(ways: list[Facts | None]) -> Facts | None:
    """What holds at the end of all the ways that have an end."""
    ends = [facts for facts in ways if facts is not None]
    if not ends:
        return None
    common: Facts = {}
    for name, fact in ends[0].items():
        found = [end.get(name) for end in ends]
        if all(other == fact for other in found):
            common[name] = fact
        elif all(other and (other.is_filled or (other.value and isinstance(other.value, str))) for other in found):
            common[name] = FILLED
        elif all(other and other != Fact() for other in found):
            common[name] = SET
    return common


class Walk:
    """Goes through one function. Without `follows_values`, its own variables stay as their author wrote them."""

    def __init__(self, knowledge: Knowledge, follows_values: bool) -> None:
        self.knowledge, self.census, self.follows_values = knowledge, knowledge.census, follows_values
        self.facts: Facts | None = {}  # None where no way leads
        self.exits: list[Facts | None] = []
        self.words = Words(self.census.around.dialect, self.known, self.script)
        self.conditions = Conditions(self.words.evaluator)

    def known(self, name: str) -> Fact | None:
        fact = (self.facts or {}).get(name) or self.knowledge.constants.get(name)
        # An empty setting is worth its place too, unless it is one of the many that a framework has.
        keeps_name = fact and not self.follows_values and (fact.value or not self.census.around.borrowed)
        return fact._replace(spelling=None) if fact and keeps_name else fact

    def forget(self, tree: object) -> None:
        if self.facts:
            touched = self.census.touched(tree)
            self.facts = {name: fact for name, fact in self.facts.items() if not touched.may_write(name)}

    @contextmanager
    def one_way(self, ends: list[Facts | None]) -> Iterator[None]:
        before, self.facts = self.facts, dict(self.facts or {})
        yield
        ends.append(self.facts)
        self.facts = before

    def script(self, statements: code.Block) -> code.Block:
        """Code that runs in a subshell."""
        exits, self.exits = self.exits, []
        with self.one_way([]):
            simpler = self.block(statements)[0]
        self.exits = exits
        return simpler

    def block(self, statements: code.Block) -> Outcome:
        kept: list[code.Statement] = []
        truth = None
        for statement in statements:
            if self.facts is not None:
                left, truth = self.statement(statement)
                kept += reused((statement,), left)
        return tuple(kept), truth

    def statement(self, statement: code.Statement) -> Outcome:
        if statement.background:
            return (statement,), None
        if self.asks_for_known_function(statement):
            return (FAILURE if statement.negated else SUCCESS,), not statement.negated
        self.forget_in_words(statement.redirects)
        statement, before = replace(statement, redirects=self.words.head(statement.redirects)), dict(self.facts or {})
        left, truth = self.command(statement.command)
        if statement.redirects:  # if one fails, the command does not run
            self.facts, truth = merged([before, self.facts]), None
        if statement.negated and truth is not None and left in ((SUCCESS,), (FAILURE,)):
            return (FAILURE if truth else SUCCESS,), not truth
        left = in_place_of(statement, left) if isinstance(left, tuple) else (replace(statement, command=left),)
        return left, truth if truth is None else truth != statement.negated

    def asks_for_known_function(self, statement: code.Statement) -> bool:
        if not any(re.fullmatch(r"[1&]?>/dev/null", r.operator + code.sketch(r.target)) for r in statement.redirects):
            return False
        match statement.command:
            case code.Declare(options="f" | "F", assigns=(assign,), computed=()):
                return assign.name in self.census.around.defined
            case code.Simple(words=(*asking, name)):
                ways = (["type"], ["type", "-t"], ["type", "-t", "--"], ["command", "-v"])
                return list(map(code.literal, asking)) in ways and code.literal(name) in self.census.around.defined
        return False

    def forget_in_words(self, tree: object) -> None:
        """An expansion may set a variable that a later one reads."""
        for node in code.walk(tree, effects.in_this_shell) if self.facts else ():
            if isinstance(node, (code.Part, code.Subscript)) and any(effects.writes(node)):
                self.forget(node)

    def command(self, command: code.Command) -> tuple[code.Command | code.Block, bool | None]:
        match command:
            case code.Simple(words=()) | code.Declare():
                return self.assignments(command)
            case code.Chain(operator="&&" | "||"):
                return self.chain(command)
            case code.Chain():
                left = self.script((command.left,))
                with self.one_way([]):  # zsh runs the last part in the shell itself
                    right = self.statement(command.right)[0]
                self.forget(command.right)
                return with_sides(command, left, right), None
            case code.Group(subshell=True):
                return replace(command, body=self.script(command.body)), None
            case code.Group():
                return self.block(command.body)
            case code.If():
                return self.branch(command)
            case code.Case():
                return self.case(command)
            case code.ForEach() | code.ForCounting() | code.While():
                return self.loop(command)
            case code.Simple() | code.Test() | code.Calculate():
                return self.simple(command)
        self.forget(command)
        return command, None

    def assignments(self, command: code.Simple | code.Declare) -> tuple[code.Command, bool | None]:
        assigns = []
        is_declaration = isinstance(command, code.Declare)
        bound: Facts = {}
        for assign in command.assigns:
            self.forget_in_words(assign)
            assigns.append(assign := self.words.head(assign))
            fact = self.fact_from(assign)
            self.forget(code.Assign(assign.name))
            if fact and self.facts is not None:
                (bound if is_declaration else self.facts)[assign.name] = fact  # a declaration expands its words first
        command = replace(self.words.head(replace(command, assigns=())), assigns=tuple(assigns))
        if isinstance(command, code.Declare):
            command = self.words.head(command) if command.computed and not assigns else command
            self.facts = (self.facts or {}) | bound
            self.forget(replace(command, assigns=()))
            return command, None
        runs = any(isinstance(node, code.Output) for node in code.walk(command))
        return command, None if runs else True

    def fact_from(self, assign: code.Assign) -> Fact | None:
        name, census = assign.name, self.census
        is_special = names.belongs_to_shell(name) or census.around.canonical(name) in census.around.prompts
        if is_special or name in census.typed or assign.subscript:
            return None
        if assign.items is not None and self.follows_values and not (assign.append or assign.items):
            return Fact([])
        if assign.value is None or name in census.arrays:
            return None
        word = (*(code.Parameter(name),) * assign.append, *code.flattened(assign.value))
        text = self.words.value(word) if self.follows_values else None
        return SET if text is None else Fact(text, spelling=self.spelling(name, word, text))

    def spelling(self, name: str, word: code.Word, text: str) -> code.Word | None:
        """What was assigned, if it is as good to read as the name, and will mean the same later on."""
        constants = self.knowledge.constants
        variables = [part for part in word if not isinstance(part, code.Literal)]
        if not all(
            isinstance(part, code.Parameter) and is_bare(part) and constants.get(part.name, SET).is_known
            for part in variables
        ):
            return None
        if not variables and is_colour(text):
            return None
        is_short = len(word) == len(variables) == 1 or (not variables and len(text) <= _SHORT)
        is_reference = text.isidentifier() and not variables
        return word * bool(text) if is_short or is_reference or self.census.read_counts[name] == 1 else None

    def simple(
        self, command: code.Simple | code.Test | code.Calculate
    ) -> tuple[code.Command | code.Block, bool | None]:
        self.forget_in_words(command)
        if isinstance(command, code.Simple):
            self.forget(command.assigns)
        else:
            self.forget(replace(command, operands=(), tests=()) if isinstance(command, code.Test) else command)
        simpler = self.words.head(command)
        decided = self.test(simpler) if isinstance(simpler, code.Test) else self.truth(simpler)
        if isinstance(decided, bool):
            return (SUCCESS if decided else FAILURE,), decided
        command = decided or simpler
        name = effects.arguments_of(command)[0] if isinstance(command, code.Simple) else None
        self.forget(replace(command, words=_sketched(command.words)) if isinstance(command, code.Simple) else command)
        if name == "return":
            self.exits.append(self.facts)
        if name in ("return", "break", "continue"):
            self.facts = None
        elif name in self.census.program.functions.keys() - self.census.conditional and self.facts is not None:
            left = self.knowledge.followed(self.census.program.functions[name or ""])[1]
            if isinstance(command, code.Simple) and code.command_name(command) == name and not command.assigns:
                self.facts |= left if self.follows_values else dict.fromkeys(left, SET)
        return command, None

    def truth(self, command: code.Command) -> bool | None:
        if not self.words.can_evaluate(command) or code.command_name(command) in self.census.versions:
            return None
        return self.conditions.command(command)

    def is_filled(self, word: code.Word) -> bool:
        match list(code.flattened(word)):
            case [code.Parameter() as only] if is_bare(only):
                return self.known(only.name) == FILLED
        return False

    def test(self, test: code.Test) -> code.Test | bool:
        if not test.tests:
            if test.operator in ("-n", "-z") and self.is_filled(test.operands[0]):
                return test.operator == "-n"
            truth = self.truth(test)
            return test if truth is None else truth
        inner = [self.test(part) for part in test.tests]
        if test.operator in ("!", "("):
            if isinstance(only := inner[0], bool):
                return only != (test.operator == "!")
            return only if test.operator == "(" and not only.tests else replace(test, tests=(only,))
        decisive, open_tests = test.operator == "||", tuple(part for part in inner if not isinstance(part, bool))
        if any(part is decisive for part in inner):
            sets_matches = any(isinstance(node, code.Test) and node.operator == "=~" for node in code.walk(open_tests))
            return test if sets_matches or self.census.touched(open_tests).writes else decisive
        if not open_tests:
            return not decisive
        return open_tests[0] if len(open_tests) == 1 else replace(test, tests=open_tests)

    def chain(self, chain: code.Chain) -> tuple[code.Command | code.Block, bool | None]:
        goes_on = chain.operator == "&&"
        left, truth = self.statement(chain.left)
        if self.facts is None or truth is (not goes_on):
            return left, truth
        if truth is not None:
            right, truth = self.statement(chain.right)
            if left not in ((SUCCESS,), (FAILURE,)) and len(left) == len(right) == 1:
                return with_sides(chain, left, right), truth
            return left + right, truth
        ends: list[Facts | None] = [self.facts]
        with self.one_way(ends):
            right, truth = self.statement(chain.right)
        self.facts = merged(ends)
        is_test = all(isinstance(last.command, (code.Test, code.Calculate)) for last in left[-1:])
        if right == (SUCCESS,) if goes_on else right == (FAILURE,) and is_test:
            return left, None
        return with_sides(chain, left, right), None if truth is goes_on else truth

    def branch(self, branch: code.If) -> tuple[code.Command | code.Block, bool | None]:
        condition, truth = self.block(branch.condition)
        if self.facts is None:
            return condition, None
        if truth is not None:
            return condition + (self.block(branch.yes if truth else branch.no)[0] or (SUCCESS,)), None
        yes, no = self.ways(branch.yes, branch.no)
        # So that an `elif` which has become the first open choice is still written as one.
        no = no[1:] if len(no) == 2 and no[0] == FAILURE and isinstance(no[1].command, code.If) else no
        return code.If(condition, yes, no), None

    def ways(self, *blocks: code.Block) -> list[code.Block]:
        ends: list[Facts | None] = []
        simpler = []
        for block in blocks:
            with self.one_way(ends):
                simpler.append(self.block(block)[0])
        self.facts = merged(ends)
        return simpler

    def case(self, case: code.Case) -> tuple[code.Command | code.Block, bool | None]:
        self.forget_in_words(case)
        passes_on = any(arm.ending != ";;" for arm in case.arms)
        if passes_on:
            self.forget(case)
        case = self.words.head(case)
        text, matches = self.words.value(case.word), self.words.evaluator.matches
        if text is not None and not passes_on and self.words.can_evaluate(tuple(arm.patterns for arm in case.arms)):
            with suppress(Unknown):
                body = next((arm.body for arm in case.arms if any(matches(text, p) for p in arm.patterns)), ())
                return self.block(body)[0] or (SUCCESS,), None
        bodies = self.ways(*(arm.body for arm in case.arms), *[()] * (passes_on or not has_default(case)))
        return replace(case, arms=tuple(replace(a, body=b) for a, b in zip(case.arms, bodies, strict=False))), None

    def loop(self, loop: code.ForEach | code.ForCounting | code.While) -> tuple[code.Command | code.Block, bool | None]:
        if isinstance(loop, code.ForEach):
            self.forget_in_words(loop.words)
            if all(map(self.is_empty_list, loop.words)):
                return (SUCCESS,), True
            loop = self.words.head(loop)
        self.forget(loop)
        with self.one_way([]):
            if isinstance(loop, code.While):
                loop = replace(loop, condition=self.block(loop.condition)[0])
            return replace(loop, body=self.block(loop.body)[0]), None

    def is_empty_list(self, word: code.Word) -> bool:
        match list(code.flattened(word)):
            case [code.Parameter(prefix="" | "!", operator="", subscripts=(subscript,)) as array]:
                fact = self.known(array.name)
                return code.literal(subscript.start) == "@" and fact is not None and fact.value in ([], {})
        with suppress(Unknown):
            return self.words.can_evaluate(word) and not self.words.evaluator.fields(word)
        return False


def has_default(case: code.Case) -> bool:
    return any(pattern == (code.Literal("*", quoted=False),) for arm in case.arms for pattern in arm.patterns)


def _sketched(words: tuple[code.Word, ...]) -> tuple[code.Word, ...]:
    """Without the substitutions, since what they set stays in their subshells."""
    return tuple((code.Literal(code.sketch(word)),) for word in words)
