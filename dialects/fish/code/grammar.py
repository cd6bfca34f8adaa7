"""The grammar of fish code, after "The fish language" in its manual. Each rule's action builds a node of `syntax`."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import Any

import pyparsing as pp

from dialects.fish.code import syntax
from dialects.prompt.grammars import Choice, Rule, exact, pattern, read
from dialects.reporting.diagnostics import Span
from dialects.reporting.limits import InputError

_BLANKS = r"(?:[ \t\r]|\\\n(?:[ \t]*#[^\n]*\n)*)*"
_WORD_END = r"(?![^\s;&|<>)])"
_AMPERSAND = r"(?<=[^\s;])&(?![\s;&|<>)]|\Z)"  # inside a word, it is text
_ESCAPE = r"\\(?:[xX][0-9a-fA-F]{1,2}|[0-7]{1,3}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|c.|.)"
_CHARACTERS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\n": ""}
_KEYWORDS = r"(?:end|else|case|(?:begin|if|while|for|switch|function)(?![ \t]+(?:-h|--help)\b))"


def parse(text: str, place: Callable[[int, int], Span]) -> syntax.Block:
    """`place` gives the span of a stretch of the text. fish reads nothing of a file that has a syntax error."""
    try:
        return _chained(read(script(), text, _Builder(place)))
    except pp.ParseBaseException as error:
        span = place(error.loc, error.loc)
        found = repr(line[:40]) if (line := text[error.loc :].partition("\n")[0]) else "the end of the line or file"
        raise InputError(f"{span.source.name}:{span.line}: this is not fish's syntax, at {found}") from None


def _keyword(word: str) -> pp.ParserElement:
    return pattern(f"{word}{_WORD_END}{_BLANKS}").set_name(word).suppress()


def _sign(expression: str) -> pp.ParserElement:
    return pattern(expression).suppress()


def _word(block: pp.ParserElement) -> pp.ParserElement:
    index, variable, braces = pp.Forward(), pp.Forward(), pp.Forward()
    variable <<= Rule("variable", _sign(r"\$"), variable | pattern(r"\w+"), pp.Opt(index))
    body = pp.Group(block) - _sign(r"\)")
    in_double_quotes = Choice(
        Rule("text in double quotes", pattern(r'(?:[^"$\\]|\\.)+')),
        Rule("substitution", _sign(r"\$\("), body, pp.Opt(index)),
        variable,
    )
    piece = Choice(
        Rule("text in single quotes", pattern(r"'(?:[^'\\]|\\.)*'")),
        Rule("double quotes", _sign('"'), in_double_quotes[...] - _sign('"')),
        Rule("escaped character", pattern(_ESCAPE)),
        Rule("substitution", _sign(r"\$?\("), body, pp.Opt(index)),
        variable,
        braces,
    )

    def run(stops: str) -> pp.ParserElement:
        return pp.OneOrMore(Rule("bare text", pattern(rf"""[^'"\\$(){{}}{stops}]+""")) | piece)

    index <<= Rule("index", _sign(r"\[\s*"), (Rule("word", run(r"\s\]")) + _sign(r"\s*"))[...], _sign(r"\]"))
    choice = Rule("word", pp.Opt(run(",")))
    braces <<= Rule("braces", _sign(r"\{"), choice, (_sign(",") + choice)[...], _sign(r"\}"))
    # Behind the start of a word, blanks between brackets do not end it.
    brackets = Rule("bare text", pattern(r"(?<=[^\s(;|&])\[")) + run(r"\]\n") + Rule("bare text", pattern(r"\]"))
    bare = Rule("bare text", pattern(rf"""(?:[^ \t\r\n;&|<>()'"\\${{}}[]|{_AMPERSAND})+"""))
    plain = Rule("plain word", pattern(r"""(?!\d+[<>])[^\s;&|<>()'"\\${}[#]+(?=[\s;|)]|\Z)"""))  # quicker to read
    start = _sign(r"(?![\s;&|<>)#]|\d+[<>]|\\\n|\}|\Z)")
    word = Rule("word", start, (bare | piece | brackets | Rule("bare text", "["))[1, ...])
    return (plain | word) + _sign(_BLANKS)


@cache
def script() -> pp.ParserElement:
    block, job, conjunction, branches = pp.Forward(), pp.Forward(), pp.Forward(), pp.Forward()
    word, end = _word(block), _keyword("end")
    new_lines = _sign(r"(?:\s|\\\n|#[^\n]*)*")
    redirection = Rule("redirection", pattern(r"&>>?|\d*(?:>>|>\?|[<>]&|>(?!\|)|<\??)"), _sign(_BLANKS), word)
    condition = conjunction + (_sign(r"(?:[\s;]|#[^\n]*\n)*(?=(?:and|or)\s)") + conjunction)[...]
    branches <<= Rule(
        "branches",
        _keyword("if"),
        pp.Group(condition) - pp.Group(block) + pp.Group(_keyword("else") + (branches | block + end) | end),
    )
    case = Rule("case", _keyword("case"), pp.Group(word[...]), pp.Group(block))
    override = Rule("override", pattern(r"\w+(?==)"), _sign("="), word | _sign(_BLANKS))
    command = Rule("command", _sign(f"(?!{_KEYWORDS}{_WORD_END})"), override[...], word, (word | redirection)[...])
    compound = Choice(
        branches,
        Rule("begin", _keyword("begin"), block - end),
        Rule("begin", _keyword(r"\{"), block - _keyword(r"\}")),
        Rule("while loop", _keyword("while"), pp.Group(condition) - pp.Group(block) + end),
        Rule("for loop", _keyword("for"), word - _keyword("in") + pp.Group(word[...]) + pp.Group(block) + end),
        Rule("switch", _keyword("switch"), word - _sign(r"(?:[\s;]|#[^\n]*)*") + case[...] + end),
        Rule("function", _keyword("function"), pp.Group(word[1, ...]) - pp.Group(block) + end),
    )
    stage = command | Rule("redirected", compound, redirection[...])
    pipe = pattern(r"&\||\d*>\||\|(?!\|)") + new_lines
    job <<= (
        Rule("negated", _keyword("(?:not|!)"), job)
        | _keyword("time") + job
        | Rule("pipeline", stage, (pipe + stage)[...], pp.Opt(pattern("&(?!&)") + _sign(_BLANKS)))
    )
    decorator = pattern(rf"(?:and|or){_WORD_END}") + _sign(_BLANKS)
    conjunction <<= Rule("conjunction", pp.Opt(decorator), job, (pattern(r"&&|\|\|") + new_lines + job)[...])
    block <<= (_sign(r"(?:[\s;]|\\\n)+") | Rule("comment", pattern(r"#[^\n]*")) | conjunction)[...]
    return exact(block + pp.StringEnd())


def _chained(statements: Iterable[syntax.Statement]) -> syntax.Block:
    """With each `and` and `or` joined to the statement before it."""
    block: list[syntax.Statement] = []
    for statement in statements:
        last = next((at for at in reversed(range(len(block))) if not isinstance(block[at], syntax.Comment)), None)
        if isinstance(statement, syntax.Chain) and isinstance(statement.left, syntax.LastStatus) and last is not None:
            block[last:] = [replace(statement, span=block[last].span.through(statement.span), left=block[last])]
        else:
            block.append(statement)
    return tuple(block)


def _character(escape: str) -> str:
    letter, digits = escape[1], escape[2:]
    if letter in "01234567":
        letter, digits = "x", f"{int(escape[1:], 8):x}"
    if letter == "c" and digits:
        return chr(ord(digits) & 0x1F)
    if not digits:
        return _CHARACTERS.get(letter, letter)
    number = int(digits, 16)
    if letter in "xX" and 0x80 <= number <= 0xFF:
        return chr(0xDC00 + number)  # a byte
    return chr(number) if 0 < number <= sys.maxunicode and not 0xD800 <= number <= 0xDFFF else ""


def _joined(pieces: Iterable[syntax.Piece]) -> tuple[syntax.Piece, ...]:
    """Bytes that follow each other may make a character."""
    joined: list[syntax.Piece] = []
    for piece in pieces:
        last = joined[-1] if joined else None
        if isinstance(piece, syntax.Text) and isinstance(last, syntax.Text) and last.quoted == piece.quoted:
            text = (last.text + piece.text).encode(errors="surrogateescape").decode(errors="surrogateescape")
            joined[-1] = replace(last, text=text)
        else:
            joined.append(piece)
    return tuple(joined)


def _written(text: str, quoted: bool = True) -> list[Any]:
    return [syntax.Text(re.sub("[\0\ufdd0-\ufdef]", "\ufffd", text), quoted)]  # ptrans has uses for noncharacters


class _Builder:
    def __init__(self, place: Callable[[int, int], Span]) -> None:
        self.place = place

    def bare_text(self, start: int, end: int, text: str) -> list[Any]:
        return _written(text, quoted=False)

    def text_in_single_quotes(self, start: int, end: int, text: str) -> list[Any]:
        return _written(re.sub(r"\\(['\\])", r"\1", text[1:-1]))

    def text_in_double_quotes(self, start: int, end: int, text: str) -> list[Any]:
        return _written(re.sub(r'\\(["$\\])|\\\n', lambda found: found[1] or "", text))

    def escaped_character(self, start: int, end: int, escape: str) -> list[Any]:
        return _written(_character(escape))

    def double_quotes(self, start: int, end: int, *pieces: Any) -> list[Any]:
        return [syntax.Text(""), *(replace(piece, quoted=True) for piece in pieces)]

    def index(self, start: int, end: int, *words: syntax.Word) -> list[Any]:
        return [syntax.Braces(words)]

    def variable(self, start: int, end: int, name: Any, index: syntax.Braces | None = None) -> list[Any]:
        return [syntax.Variable(name, index.choices if index else None)]

    def substitution(self, start: int, end: int, body: Any, index: syntax.Braces | None = None) -> list[Any]:
        return [syntax.Substitution(_chained(body), index.choices if index else None)]

    def braces(self, start: int, end: int, *choices: syntax.Word) -> list[Any]:
        """Without a comma or a variable, they are text."""
        if choices[1:] or any(isinstance(piece, syntax.Variable) for piece in choices[0].pieces):
            return [syntax.Braces(choices)]
        return [syntax.Text("{"), *choices[0].pieces, syntax.Text("}")]

    def plain_word(self, start: int, end: int, text: str) -> list[Any]:
        return [syntax.Word(tuple(_written(text, quoted=False)))]

    def word(self, start: int, end: int, *pieces: syntax.Piece) -> list[Any]:
        return [syntax.Word(_joined(pieces))]

    def redirection(self, start: int, end: int, operator: str, target: syntax.Word) -> list[Any]:
        return [syntax.Redirection(operator, target)]

    def override(self, start: int, end: int, name: str, value: syntax.Word | None = None) -> list[Any]:
        return [[name, value or syntax.Word((syntax.Text(""),))]]

    def command(self, start: int, end: int, *items: Any) -> list[Any]:
        words = tuple(item for item in items if isinstance(item, syntax.Word))
        overrides = tuple((item[0], item[1]) for item in items if isinstance(item, (list, pp.ParseResults)))
        redirections = (item for item in items if isinstance(item, syntax.Redirection))
        return self.redirected(start, end, syntax.Command(self.place(start, end), words, overrides), *redirections)

    def redirected(self, start: int, end: int, statement: syntax.Statement, *given: syntax.Redirection) -> list[Any]:
        return [syntax.Redirected(self.place(start, end), statement, given) if given else statement]

    def pipeline(self, start: int, end: int, *items: Any) -> list[Any]:
        span, stages = self.place(start, end), list(items[::2])
        for number, pipe in enumerate(items[1::2]):
            if pipe in ("&|", "2>|"):
                errors = syntax.Redirection("2>&", syntax.Word((syntax.Text("1"),)))
                stages[number] = syntax.Redirected(stages[number].span, stages[number], (errors,))
        job = syntax.Pipeline(span, tuple(stages)) if stages[1:] else stages[0]
        return [syntax.Background(span, job) if items[-1] == "&" else job]

    def negated(self, start: int, end: int, job: syntax.Statement) -> list[Any]:
        return [syntax.Negated(self.place(start, end), job)]

    def conjunction(self, start: int, end: int, *items: Any) -> list[Any]:
        span, decorator = self.place(start, end), items[0] if isinstance(items[0], str) else ""
        chain, *rest = items[bool(decorator) :]
        for operator, job in zip(rest[::2], rest[1::2], strict=True):
            chain = syntax.Chain(span, operator, chain, job)
        operator = "&&" if decorator == "and" else "||"
        return [syntax.Chain(span, operator, syntax.LastStatus(span), chain) if decorator else chain]

    def comment(self, start: int, end: int, _: str) -> list[Any]:
        return [syntax.Comment(self.place(start, end))]

    def begin(self, start: int, end: int, *body: syntax.Statement) -> list[Any]:
        return [syntax.Begin(self.place(start, end), _chained(body))]

    def branches(self, start: int, end: int, condition: Any, yes: Any, no: Any) -> list[Any]:
        return [syntax.If(self.place(start, end), _chained(condition)[0], _chained(yes), _chained(no))]

    def while_loop(self, start: int, end: int, condition: Any, body: Any) -> list[Any]:
        return [syntax.While(self.place(start, end), _chained(condition)[0], _chained(body))]

    def for_loop(self, start: int, end: int, name: syntax.Word, words: Any, body: Any) -> list[Any]:
        return [syntax.For(self.place(start, end), name.text or "", tuple(words), _chained(body))]

    def case(self, start: int, end: int, patterns: Any, body: Any) -> list[Any]:
        return [syntax.Case(tuple(patterns), _chained(body))]

    def switch(self, start: int, end: int, subject: syntax.Word, *cases: syntax.Case) -> list[Any]:
        return [syntax.Switch(self.place(start, end), subject, cases)]

    def function(self, start: int, end: int, words: Any, body: Any) -> list[Any]:
        return [syntax.Function(self.place(start, end), tuple(words), _chained(body))]
