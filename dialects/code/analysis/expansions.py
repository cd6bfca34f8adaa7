"""Simplifies the expansions in a word, where something is known of their variables."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from typing import Any, NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import is_bare, is_plain, joined, reused, with_children
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.places import NUMERIC_TESTS
from dialects.code.evaluating.evaluator import Evaluator, Unknown, Variable, World


class Fact(NamedTuple):
    """What is known of a variable. Without `is_known`, only that it is set."""

    value: Variable = None
    is_known: bool = True
    spelling: code.Word | None = None  # what may be written in its place, as between double quotes
    is_filled: bool = False  # whether a value that is not known is at least not empty


SET = Fact(is_known=False)
FILLED = Fact(is_known=False, is_filled=True)


class Context(Enum):
    QUOTED = auto()
    TEXT = auto()  # without quotes, but neither split nor taken for a pattern
    ARGUMENT = auto()
    SYNTAX = auto()  # a pattern or arithmetic


class Expansions(World):
    """`known` gives the fact about a variable, and `script` simplifies the code in a substitution."""

    def __init__(
        self, dialect: str, known: Callable[[str], Fact | None], script: Callable[[code.Block], code.Block]
    ) -> None:
        self.known, self.script = known, script
        self.evaluator = Evaluator(dialect, self)

    def variable(self, name: str) -> Variable:
        if (fact := self.known(name)) and fact.is_known:
            return fact.value
        raise Unknown(name)

    def value(self, word: code.Word) -> str | None:
        try:
            return self.evaluator.text(word) if self.can_evaluate(word) else None
        except Unknown:
            return None

    def can_evaluate(self, tree: object) -> bool:
        """Not what sets a variable or may stop with an error, nor the replacements on which bash's versions differ."""
        for node in code.walk(tree, effects.outside_scripts):
            if any(effects.writes(node)):
                return False
            if isinstance(node, code.Parameter) and node.operator.endswith("?"):
                return False
            if isinstance(node, code.Parameter) and node.operator.startswith("/") and node.operands[1:]:
                replacement = self.value(node.operands[1])
                if replacement is None or re.search(r"[&\\]", replacement):
                    return False
        return True

    def head(self, node: Any) -> Any:
        """A command, an assignment or a redirection with its own words simplified, and not the statements in it."""
        return reused(node, self._head(node))

    def _head(self, node: Any) -> Any:
        match node:
            case code.Simple():
                words = self.arguments(node.words) or (code.call("true").words if node.words else ())
                return code.Simple(words, self.head(node.assigns))
            case code.Declare():
                computed = self.arguments(node.computed)
                return _with_names(replace(node, assigns=self.head(node.assigns), computed=computed))
            case code.Assign():
                value = node.value and self.word(node.value, Context.TEXT)
                return replace(node, value=value, items=self.head(node.items), subscript=self.head(node.subscript))
            case code.Item():
                return replace(node, value=self.word(node.value, Context.ARGUMENT) or node.value)
            case code.Subscript():
                return replace(node, start=self.word(node.start, Context.SYNTAX) or node.start)
            case code.Redirect():
                context = Context.TEXT if node.operator.endswith("<<<") else Context.ARGUMENT
                return replace(node, target=self.word(node.target, context) or node.target)
            case code.Test():
                return replace(node, operands=self.operands(node), tests=self.head(node.tests))
            case code.Calculate():
                return code.Calculate(self.term(node.term))
            case code.ForEach():
                return replace(node, words=self.arguments(node.words))
            case code.Case():
                return replace(node, word=self.word(node.word, Context.TEXT), arms=self.head(node.arms))
            case code.Arm():
                return replace(node, patterns=tuple(self.word(pattern, Context.SYNTAX) for pattern in node.patterns))
        return with_children(node, self.head) if type(node) is tuple else node

    def arguments(self, words: tuple[code.Word, ...]) -> tuple[code.Word, ...]:
        simpler = [self.word(word, Context.ARGUMENT) for word in words]
        if words and code.literal(words[0]) in ("[", "test"):  # which would be left with an operand too few
            return tuple(new or old for new, old in zip(simpler, words, strict=True))
        return tuple(filter(None, simpler))

    def operands(self, test: code.Test) -> tuple[code.Word, ...]:
        if test.operator in (*NUMERIC_TESTS, "-v"):
            return tuple(self.word(word, Context.SYNTAX) for word in test.operands)
        left = tuple(self.word(word, Context.TEXT) for word in test.operands[:1])
        is_regex = test.operator not in ("==", "!=")  # the shells differ in what quotes do to one
        return left + tuple(word if is_regex else self.word(word, Context.SYNTAX) for word in test.operands[1:])

    def word(self, word: code.Word, context: Context) -> code.Word:
        if context is Context.SYNTAX and any(
            isinstance(p, code.Literal) and not p.quoted and "[" in p.text for p in word
        ):
            return word  # text between brackets is a set of characters
        return joined(tuple(new for part in word for new in self.part(part, context)))

    def term(self, term: code.Term) -> code.Term:
        match term:
            case code.Operation():
                return replace(term, operands=tuple(map(self.term, term.operands)))
            case code.Variable():
                return replace(term, subscript=self.head(term.subscript))
            case code.Expanded() | code.Unparsed():
                word = self.word(term.word, Context.SYNTAX)
                if (text := code.literal(word)) is None:
                    return replace(term, word=word)
                if re.fullmatch(r"0|[1-9][0-9]{0,17}|[A-Za-z_]\w*", text):  # the shells differ on other numbers
                    return parse(word)
        return term

    def part(self, part: code.Part, context: Context) -> code.Word:
        match part:
            case code.Quoted():
                return (code.Quoted(self.word(part.parts, Context.QUOTED)),)
            case code.Arithmetic():
                return (code.Arithmetic(self.term(part.term)),)
            case code.Output():
                script = with_children(part.script, self.script)
                if part.opener == "$(" and all(map(_does_nothing, script.statements)):
                    return ()
                return (replace(part, script=script),)
            case code.Parameter():
                return self.parameter(self.inside(self.referred(part), context), context)
        return (part,)

    def referred(self, node: code.Parameter) -> code.Parameter:
        """`${!name}` becomes the variable that it refers to."""
        is_reference = node.prefix == "!" and node.operator not in ("@", "*")
        fact = self.known(node.name) if is_reference or node.flags == (code.Flag("P"),) else None
        if fact and fact.spelling and not node.subscripts and isinstance(fact.value, str) and fact.value.isidentifier():
            return replace(node, name=fact.value, prefix=node.prefix.replace("!", ""), flags=())
        return node

    def inside(self, node: code.Parameter, context: Context) -> code.Parameter:
        operands = node.operands
        if node.operator[-1:] in ("-", "+", "=") and not node.flags:
            operands = (self.word(node.operands[0], context),)
        elif node.operator[:1] in ("#", "%", "/"):
            operands = tuple(self.word(word, Context.SYNTAX) or word for word in node.operands)
        return replace(node, operands=operands, subscripts=self.head(node.subscripts))

    def parameter(self, node: code.Parameter, context: Context) -> code.Word:
        fact = self.known(node.name) if node.name else None
        if not fact or isinstance(fact.value, (list, dict)):
            return (node,)
        is_test = node.operator[-1:] in ("-", "+", "=", "?") and node.operator != "::="
        if is_test and is_bare(replace(node, operator="", operands=())):
            chosen = self.chosen(node, fact, context)
            return (node,) if chosen is None else chosen
        if fact.spelling is None:
            return (node,)
        if is_bare(node):
            spelling = fact.spelling
        else:
            is_simple = not (node.flags or node.subscripts) and node.prefix in ("", "#")
            text = self.value((node,)) if is_simple and code.literal(fact.spelling) is not None else None
            if text is None:
                return (node,)
            spelling = spelled(text)
        placed = _placed(spelling, context)
        return (node,) if placed is None else placed

    def chosen(self, node: code.Parameter, fact: Fact, context: Context) -> code.Word | None:
        """The side of `${name:-default}` or its kin that is taken."""
        sign, wants_text = node.operator[-1], node.operator[0] == ":"
        if wants_text and not (fact.is_known or fact.is_filled) and not (sign == "-" and not node.operands[0]):
            match fact.spelling:
                case (code.Parameter() as other,) if is_bare(other) and sign in "-+":
                    return (replace(node, name=other.name),)
            return None
        is_missing = fact.is_known and (not fact.value if wants_text else fact.value is None)
        if sign == "+" and is_missing:
            return ()
        if sign != "+" and not is_missing:
            return self.parameter(code.Parameter(node.name), context)
        if sign in "=?":
            return None
        operand = node.operands[0]
        if context is Context.QUOTED:
            return _quoted(tuple(code.flattened(operand)))
        if context is Context.TEXT:
            return _quoted(operand)
        is_safe = all(not isinstance(part, code.Literal) or re.fullmatch(r"\w*", part.text) for part in operand)
        return operand if is_safe else None


def spelled(text: str) -> code.Word:
    return (code.Literal(text),) if text else ()


def _quoted(word: code.Word) -> code.Word:
    return tuple(code.Literal(part.text) if isinstance(part, code.Literal) else part for part in word)


def _placed(spelling: code.Word, context: Context) -> code.Word | None:
    """None where the spelling would be split or read in another way than the value of a variable."""
    if context is Context.QUOTED:
        return _quoted(spelling)
    if not spelling or (len(spelling) == 1 and is_bare(spelling[0])):
        return spelling
    if context is Context.TEXT:
        return (code.Quoted(_quoted(spelling)),)
    text = code.literal(spelling) or ""
    is_safe = re.fullmatch(r"[\w./-]+" if context is Context.ARGUMENT else r"\w+", text)
    return (code.Literal(text, quoted=False),) if is_safe else None


def _with_names(declaration: code.Declare) -> code.Declare:
    names = [code.literal(word) or "" for word in declaration.computed]
    if not names or not all(name.isidentifier() for name in names):
        return declaration
    return replace(declaration, assigns=(*declaration.assigns, *map(code.Assign, names)), computed=())


def _does_nothing(statement: code.Statement) -> bool:
    command = statement.command
    texts = list(map(code.literal, command.words)) if isinstance(command, code.Simple) else None
    return is_plain(statement) and texts in (["true"], [":"], ["printf", "%s"], ["printf", ""], ["echo"], ["echo", ""])
