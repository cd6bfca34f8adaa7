"""Works out what a word expands to, without a shell."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from functools import partial
from typing import Protocol

from dialects import registry
from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import evaluate
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.printer import as_word
from dialects.code.evaluating import braces
from dialects.code.evaluating.backslashes import unescape
from dialects.code.evaluating.budget import Budget, items_of, size_of
from dialects.code.evaluating.budget import Unknown as Unknown
from dialects.code.evaluating.budget import Variable as Variable
from dialects.code.evaluating.patterns import Unsupported, attempts, is_well_formed, python_regex, read_pattern
from dialects.reporting import limits


class World(Protocol):
    """Where values come from. Each method may raise `Unknown`."""

    def variable(self, name: str) -> Variable: ...

    def output(self, script: code.Script) -> str:
        raise Unknown("a command")

    def prompt(self, text: str) -> str:
        raise Unknown("a prompt")


_CASES: dict[str, Callable[[str], str]] = {
    "U": str.upper, "L": str.lower, "u": str.upper, "l": str.lower, "^^": str.upper, ",,": str.lower,
    "C": lambda text: re.sub(r"[^\W_]+", lambda word: word[0].capitalize(), text),
    "^": lambda text: text[:1].upper() + text[1:],
    ",": lambda text: text[:1].lower() + text[1:],
}  # fmt: skip
_PATH_MODIFIERS: dict[str, Callable[[str], str]] = {
    "t": lambda path: posixpath.basename(path.rstrip("/")),
    "h": lambda path: posixpath.dirname(path.rstrip("/") or path) or ".",
    "r": lambda path: re.sub(r"\.[^./]*$", "", path),
    "e": lambda path: "".join(re.findall(r"\.([^./]*)$", path)),
}


class Evaluator:
    def __init__(self, dialect: str, world: World) -> None:
        self.dialect, self.world = dialect, world
        self.semantics = registry.semantics(dialect)
        self.budget = Budget()

    def text(self, word: code.Word) -> str:
        if len(word) == 1 and isinstance(word[0], code.Literal):
            return word[0].text
        text = ""
        for part in word:
            piece = _scalar(self.part(part, quoted=True))
            self.budget.make(len(text) + len(piece))
            text += piece
        return text

    def fields(self, *words: code.Word) -> list[str]:
        """What `words` become as the arguments of a command."""
        fields: list[str] = []
        characters = 0
        for word in words:
            for choice in braces.expanded(word, self.budget):
                fields += (more := self.split(choice))
                characters += size_of(more)[0] if code.literal(choice) is None else 0
                self.budget.check(characters)
        return fields

    def split(self, word: code.Word) -> list[str]:
        characters = 0
        fields, filled = [""], False
        for outer in word:
            quoted = isinstance(outer, code.Quoted)
            for part in code.flattened((outer,)):
                is_bare = not quoted and not isinstance(part, code.Literal)
                value = self.part(part, quoted) if quoted else self.unquoted(part, word)
                items = items_of(value)
                characters += size_of(items)[0]
                self.budget.make(characters, len(fields) + len(items))
                fields[-1:] = [fields[-1] + "".join(items[:1]), *items[1:]]
                is_empty_field = value is None and not (isinstance(part, code.Parameter) and part.is_spread)
                filled |= not is_bare and (isinstance(value, str) or is_empty_field)
            filled |= outer == code.Quoted(())
        return fields if filled or any(fields) else []

    def unquoted(self, part: code.Part, word: code.Word) -> Variable:
        """The value of a part of `word` that stands outside double quotes. A list loses its empty items there."""
        if isinstance(part, code.Literal) and not part.quoted and re.search(r"[*?]|\[.*\]", code.sketch(word)):
            raise Unknown("a pattern")
        value = self.part(part, quoted=False)
        if isinstance(part, code.Output) or (isinstance(part, code.Parameter) and self.semantics.meant(part).splits):
            return _scalar(value).split()
        if isinstance(value, list) and len(word) > 1 and "" in value:
            raise Unknown("an empty item beside other text")
        return list(filter(None, value)) if isinstance(value, list) else value

    def number(self, word: code.Word) -> int:
        return self.calculate(code.Expanded(word))

    def calculate(self, term: code.Term, depth: int = 0) -> int:
        """As in the shells, the expansions are made first, and the value of a variable is arithmetic in its turn."""
        limits.check_nesting(depth)
        if any(isinstance(node, (code.Expanded, code.Unparsed)) for node in code.walk(term)):
            term = self.formula(self.text(as_word(term)))

        def leaf(inner: code.Term) -> int:
            if not isinstance(inner, code.Variable):
                raise Unknown("arithmetic")
            return self.calculate(self.formula(self.text((inner.parameter,))), depth + 1)

        self.budget.spend(0.25)
        return evaluate(term, leaf)

    def formula(self, text: str) -> code.Term:
        self.budget.spend((1 + len(text)) / 20)
        term = parse((code.Literal(text),), self.semantics.notation)
        if isinstance(term, code.Unparsed) or "\0" in text:
            raise Unknown("arithmetic")
        return term

    def matches(self, text: str, pattern: code.Word) -> bool:
        regex = self.regex(pattern)
        self.budget.scan(attempts(regex.pattern, len(text)))
        return bool(regex.fullmatch(text))

    def regex(self, pattern: code.Word) -> re.Pattern[str]:
        def expand(part: code.Part) -> str:
            text, is_active = self.text((part,)), code.is_pattern(self.semantics.meant(part))
            self.budget.spend(len(text) / 4)
            has_operand = isinstance(part, code.Parameter) and any(part.operands)
            if (is_active and "\\" in text) or (has_operand and re.search(r"[*?[(]", text)):
                raise Unknown("a pattern in a value")
            return self.regex((code.Literal(text, quoted=not is_active),)).pattern

        if not is_well_formed(pattern):
            raise Unknown("a pattern")
        try:
            return re.compile(python_regex(read_pattern(tuple(map(self.semantics.meant, pattern))), expand), re.S)
        except (Unsupported, re.error):
            raise Unknown("a pattern") from None

    def part(self, part: code.Part, quoted: bool) -> Variable:
        match part:
            case code.Literal():
                return part.text
            case code.Quoted():
                return self.text(part.parts)
            case code.Arithmetic():
                return str(self.calculate(part.term))
            case code.Output(opener="$("):
                return self.world.output(part.script).rstrip("\n")
            case code.Parameter():
                return self.parameter(self.semantics.meant(part), quoted)
        raise Unknown("code")

    def parameter(self, node: code.Parameter, quoted: bool) -> Variable:
        self.budget.spend(0.25)
        value = self.subject(node, quoted)
        self.budget.scan(len(value or "") * (1 if isinstance(value, str) else 100))
        if "+" in node.prefix:
            return str(int(value is not None))
        is_joined = (
            quoted and not (node.joins_last or node.operator == ":") and not node.is_spread and "#" not in node.prefix
        )
        if is_joined and isinstance(value, list):
            value = self.joined(node, value)
        value = self.operate(node, value)
        for modifier in node.modifiers:
            value = self.each(value, partial(self.modify, modifier))
        if "#" in node.prefix:
            return str(len(value or ""))
        if node.flag("j") or node.flag("F"):
            value = self.joined(node, value)
        for flag in node.flags:
            value = self.apply(flag, value)
        return _scalar(value).split() if "=" in node.prefix else value

    def subject(self, node: code.Parameter, quoted: bool) -> Variable:
        value = self.part(node.inner, quoted) if node.inner else self.world.variable(node.name) if node.name else None
        if node.flag("P") or ("!" in node.prefix and not node.subscripts):
            value = self.world.variable(_scalar(value))
        elif "!" in node.prefix:
            raise Unknown("a list of keys")
        if isinstance(value, dict) and node.flag("k"):
            value = list(value)
        for subscript in node.subscripts:
            value = self.element(value, self.semantics.meant(subscript))
        if isinstance(value, list) and node.means_first and not (node.subscripts or node.name in "@*"):
            return value[0] if value else None
        return list(value.values()) if isinstance(value, dict) else value

    def element(self, value: Variable, subscript: code.Subscript) -> Variable:
        if subscript.flags and value is not None:
            return self.found(value, subscript)
        if value is None or subscript.is_whole:
            return [value] if isinstance(value, str) and not subscript.picks_characters else value
        if isinstance(value, dict):
            return value.get(self.text(subscript.start))
        items = [value] if isinstance(value, str) and not subscript.picks_characters else value

        def index(word: code.Word) -> int:
            position = self.number(word)
            return position + len(items) if position < 0 else position - subscript.first

        start = index(subscript.start)
        if subscript.end:
            return items[max(start, 0) : max(index(subscript.end) + 1, 0)]
        return items[start] if 0 <= start < len(items) else None

    def found(self, value: Variable, subscript: code.Subscript) -> Variable:
        """The first or last item that matches, or its index."""
        how = subscript.flags.replace("e", "")
        if how not in ("r", "R", "i", "I") or not isinstance(value, list) or subscript.end:
            raise Unknown("a subscript flag")
        pattern = (code.Literal(self.text(subscript.start)),) if "e" in subscript.flags else subscript.start
        if not all(isinstance(part, code.Literal) for part in pattern):
            raise Unknown("a pattern")
        places = [at for at, item in enumerate(value, start=1) if self.matches(item, pattern)]
        at = places[0 if how.islower() else -1] if places else len(value) + 1 if how == "i" else 0
        return str(at) if how in "iI" else value[at - 1] if places else None

    def operate(self, node: code.Parameter, value: Variable) -> Variable:
        operator, operands = node.operator, node.operands
        if operator[-1:] in ("-", "+", "=", "?") and operator != "::=":
            missing = not value if operator[0] == ":" else value is None
            if operator[-1] == "+":
                return "" if missing else self.text(operands[0])
            return self.text(operands[0]) if missing else value
        if operator == ":":
            items = value or ""
            start, *length = map(self.number, operands)
            rest = list(items)[start:] if node.clamps_offset or start >= -len(items) else []
            kept = rest[: length[0]] if length else rest
            return "".join(kept) if isinstance(items, str) else kept
        if operator in _CASES:
            return self.each(value, _CASES[operator])
        if operator == ":#":
            kept = [item for item in items_of(value) if self.matches(item, operands[0]) == bool(node.flag("M"))]
            return kept if isinstance(value, list) else "".join(kept)
        if operator[:1] in ("#", "%", "/") and not (node.flag("S") or node.flag("M")):
            pattern = self.regex(operands[0])
            replacement = self.text(operands[1]) if operands[1:] else ""
            return self.each(value, lambda text: self.replaced(text, operator, pattern, replacement))
        if operator:
            raise Unknown(operator)
        return value

    def modify(self, modifier: code.Flag, text: str) -> str:
        if modifier.letter.endswith("s"):
            old, new = map(self.text, modifier.arguments)
            self.budget.make(len(new) * (text.count(old) if modifier.letter == "gs" else 1))
            return text.replace(old, new, -1 if modifier.letter == "gs" else 1)
        change = _PATH_MODIFIERS.get(modifier.letter) or _CASES.get(modifier.letter)
        if not change or modifier.arguments:
            raise Unknown("a modifier")
        return change(text)

    def apply(self, flag: code.Flag, value: Variable) -> Variable:
        if flag.letter in "ULC":
            return self.each(value, _CASES[flag.letter])
        if flag.letter in "sf":
            separator = self.text(flag.arguments[0]) if flag.arguments else "\n"
            return [item for item in _scalar(value).split(separator) if item] if separator else list(_scalar(value))
        if flag.letter in "lr" and flag.arguments:
            width = limits.check_padding(abs(self.number(flag.arguments[0])))
            fill, once = ([self.text(argument) for argument in flag.arguments[1:]] + ["", ""])[:2]
            padding = (fill or " ") * (width // len(fill or " ") + 1)
            if flag.letter == "l":
                return self.each(value, lambda text: (padding + once + text)[-width:])
            return self.each(value, lambda text: (text + once + padding)[: width or None])
        if flag.letter == "%":
            return self.each(value, self.world.prompt)
        if flag.letter == "g" and not any(map(code.sketch, flag.arguments)) and "\\E" not in _scalar(value):
            return self.each(value, partial(unescape, echo=True))  # but for \E, which the flag does not know
        if flag.letter not in "@jFkPpM":
            raise Unknown("a flag")
        return value

    def joined(self, node: code.Parameter, value: Variable) -> str:
        flag = node.flag("j")
        separator = self.text(flag.arguments[0]) if flag else "\n" if node.flag("F") else " "
        self.budget.make(len(separator) * len(items_of(value)))
        return separator.join(items_of(value))

    def each(self, value: Variable, change: Callable[[str], str]) -> Variable:
        if not isinstance(value, list):
            return change(_scalar(value))
        items, characters = [], 0
        for item in value:
            items.append(change(item))
            self.budget.check(characters := characters + len(items[-1]))
        return items

    def replaced(self, text: str, operator: str, pattern: re.Pattern[str], replacement: str) -> str:
        self.budget.scan((len(text) + 1) * (attempts(pattern.pattern, len(text)) + 20))
        self.budget.make(len(replacement) * (len(pattern.findall(text)) if operator == "//" else 1))
        return _replace(text, operator, pattern, replacement)


def _scalar(value: Variable) -> str:
    return " ".join(items_of(value))


def _replace(text: str, operator: str, pattern: re.Pattern[str], replacement: str) -> str:
    """`${text#pattern}`, `${text/pattern/replacement}` and their kin."""
    cuts = range(len(text) + 1)
    if operator.endswith("#"):
        end = next((cut for cut in cuts[:: 1 if operator == "#" else -1] if pattern.fullmatch(text, 0, cut)), None)
        return text if end is None else replacement + text[end:]
    if operator.endswith("%"):
        start = next((cut for cut in cuts[:: -1 if operator == "%" else 1] if pattern.fullmatch(text, cut)), None)
        return text if start is None else text[:start] + replacement
    return pattern.sub(lambda found: found[0] and replacement, text, count=1 if operator == "/" else 0)
