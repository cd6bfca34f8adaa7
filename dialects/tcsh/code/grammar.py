"""The grammar of csh code, after "Lexical structure", "Expressions" and "Control flow" in tcsh's manual.

Each rule's parse action builds a node of `syntax`. A line that fits no rule becomes an `Unreadable`, and the
end of the text closes every block, so no block is ever read twice.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import pyparsing as pp

from dialects.prompt.grammars import Choice, Rule, exact, pattern, read
from dialects.reporting import limits
from dialects.reporting.diagnostics import Span
from dialects.tcsh.code import lexer, syntax

_BLANKS = re.compile(r"(?:[ \t]|\\\n)*")
_WORD_END = r"(?![^\s;&|<>()])"
_LINE_END = r"(?:;[ \t]*)*(?:#[^\n]*)?(?:\n[ \t]*|\Z)"
_RESERVED = "if|else|endif|switch|endsw|foreach|while|end"
# An operator that is no metacharacter must stand as a word of its own.
_BINARY = rf"\|\|?|&&?|<<|>>|[<>]=?|(?:==|!=|=~|!~|[-+*/%^]){_WORD_END}"
# From the weakest to the strongest.
_IN_EXPRESSIONS = ("||", "&&", "|", "^", "&", "== != =~ !~", "< > <= >=", "<< >>", "+ -", "* / %")
_BETWEEN_COMMANDS = ("||", "&&", "| |&")


def parse(text: str, place: Callable[[int, int], Span]) -> syntax.Block:
    """`place` gives the span of a stretch of the text."""
    depth = 0
    for bracket in re.findall(r"[()\n]", text):
        depth = {"(": depth + 1, ")": max(depth - 1, 0), "\n": 0}[bracket]
        limits.check_nesting(depth)
    return tuple(read(script(), text, _Builder(place)))


def _behind_blanks(text: str, at: int) -> int:
    blanks = _BLANKS.match(text, at)
    assert blanks
    return blanks.end()


class _Token(pp.Regex):
    """It takes the blanks behind it along. One that is not `kept` gives no token."""

    def __init__(self, expression: str, kept: bool = True) -> None:
        super().__init__(expression + _BLANKS.pattern)
        self.token, self.kept = re.compile(expression), kept

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[str]]:
        if not (found := self.token.match(instring, loc)):
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return _behind_blanks(instring, found.end()), [found[0]] if self.kept else []


class _Words(pp.Token):
    """One word, or `all` that stand in a row, each as its start, its end and its pieces."""

    def __init__(self, all: bool) -> None:
        super().__init__()
        self.all, self.stop = all, re.compile(rf"#|\}}{_WORD_END}" if all else "#")

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Any]]:
        words: list[Any] = []
        while (self.all or not words) and not self.stop.match(instring, loc):
            pieces, end = lexer.word_at(instring, loc)
            if not pieces:
                break
            words.append((loc, end, pieces))
            loc = _behind_blanks(instring, end)
        if not words:
            raise pp.ParseException(instring, loc, "word", self)
        return loc, words


def _keyword(word: str) -> pp.ParserElement:
    return _Token(word + _WORD_END, kept=False)


def _sign(sign: str) -> pp.ParserElement:
    return _Token(re.escape(sign), kept=False)


def _expression(word: pp.ParserElement, command: pp.ParserElement) -> pp.ParserElement:
    expression, operand = pp.Forward(), pp.Forward()
    operand <<= Choice(
        Rule("parentheses", _sign("("), expression, _sign(")")),
        Rule("command status", _keyword(r"\{"), command, _keyword(r"\}")),
        Rule("unary operation", _Token(rf"(?:!(?![=~])|~{_WORD_END})"), operand),
        Rule("unary operation", _Token(r"-[A-Za-z]+(?=[ \t]+[^\s=!)&|])"), word),
        word,
    )
    expression <<= Rule("binary operations", operand, (_Token(f"(?:{_BINARY})") + operand)[...])
    return expression


@cache
def script() -> pp.ParserElement:
    word, words, name = Rule("words", _Words(all=False)), Rule("words", _Words(all=True)), _Token(r"[A-Za-z_]\w*")
    word_list, sequence, simple = pp.Forward(), pp.Forward(), pp.Forward()
    word_list <<= Rule("word list", _sign("("), (word | word_list | _Token("[;&|<>]", kept=False))[...], _sign(")"))
    redirection = Rule("redirection", _Token("(?:>>?&?!?|<(?!<))"), word)
    here_document = Rule("here document", pattern(r"<<[ \t]*(?P<end>\S+)[^\n]*\n(?:.*?\n)??(?P=end)(?=\n|\Z)"))
    command = Rule("command", words, (words | word_list | redirection | here_document)[...])
    expression = _expression(word, command)
    no_keyword = _Token(f"(?!(?:{_RESERVED}|@){_WORD_END})", kept=False)
    simple <<= Choice(
        Rule("short if", _keyword("if"), expression, ~_keyword("then"), simple),
        Rule("calculation", _keyword("@"), name, _Token(r"(?:\+\+|--)") | _Token("[-+*/%^]?=") + expression),
        Rule("subshell", _sign("("), sequence, _sign(")"), redirection[...]),
        no_keyword + command,
    )
    chain = Rule("chain", simple, (_Token(r"(?:\|[&|]?|&&)") + simple)[...], pp.Opt(_Token("&")))
    sequence <<= (chain | _sign(";"))[1, ...]

    line_end, rest = _Token(_LINE_END, kept=False), _Token(rf"[^\n]*{_LINE_END}", kept=False)
    block, else_if = pp.Forward(), pp.Forward()

    def closer(word: str) -> pp.ParserElement:
        return pp.Opt(_keyword(word) + rest)

    opening = _Token(rf"if{_WORD_END}(?=(?:\\\n|[^\n])*then)", kept=False) + expression + _keyword("then") + line_end
    otherwise = _keyword("else") + (else_if | pp.Opt(line_end) + block + closer("endif"))
    branches = Rule("branches", opening, pp.Group(block), pp.Group(otherwise | closer("endif")))
    else_if <<= branches
    label = Rule("label", _keyword("case") + word + pp.Opt(_sign(":")) | _Token(r"default\b[ \t]*:?", kept=False))
    statement = Choice(
        _Token(r"\s+", kept=False),
        Rule("comment", pattern(r"#[^\n]*")) + line_end,
        _Token(r"(?:complete|bindkey)[ \t](?:\\\n|[^\n;])*(?=\n|\Z)", kept=False),  # long, and no part of a prompt
        branches,
        Rule("switch", _keyword("switch"), word_list, line_end, block, closer("endsw")),
        Rule("foreach", _keyword("foreach"), name, word_list, line_end, block, closer("end")),
        Rule("while loop", _keyword("while"), expression, line_end, block, closer("end")),
        label + pp.Opt(sequence) + line_end,
        Rule("command", no_keyword, words) + line_end,  # the usual line, which is quicker to read this way
        sequence + line_end,
        Rule("unreadable line", pattern(r"(?:\\\n|[^\n])+")),
    )
    block <<= (~_keyword("(?:else|endif|endsw|end)") + statement)[...]
    stray = _keyword("(?:endif|endsw|end)") + rest
    return exact((stray | statement)[...].set_name("script"))


def _by_precedence(items: Sequence[Any], levels: Sequence[str], join: Callable[[str, Any, Any], Any]) -> Any:
    """The tree of operands with operators between them. Those of one level bind from the left."""
    if len(items) == 1:
        return items[0]
    cuts = [index for index in range(1, len(items), 2) if items[index] in levels[0].split()]
    first, *others = (
        _by_precedence(items[start + 1 : end], levels[1:], join)
        for start, end in zip([-1, *cuts], [*cuts, len(items)], strict=True)
    )
    for cut, operand in zip(cuts, others, strict=True):
        first = join(items[cut], first, operand)
    return first


class _Builder:
    def __init__(self, place: Callable[[int, int], Span]) -> None:
        self.place = place

    def words(self, start: int, end: int, *found: tuple[int, int, tuple[syntax.Piece, ...]]) -> list[Any]:
        return [syntax.Word(pieces, self.place(first, last)) for first, last, pieces in found]

    def word_list(self, start: int, end: int, *items: syntax.Word | syntax.WordList) -> list[Any]:
        words = (word for item in items for word in (item.words if isinstance(item, syntax.WordList) else (item,)))
        return [syntax.WordList(tuple(words), self.place(start, end))]

    def redirection(self, start: int, end: int, operator: str, target: syntax.Word) -> list[Any]:
        return [syntax.Redirection(operator.rstrip("!"), target)]

    def here_document(self, start: int, end: int, text: str) -> list[Any]:
        return [syntax.Redirection("<<", syntax.Word((syntax.Text(text, True),), self.place(start, end)))]

    def command(self, start: int, end: int, *items: Any) -> list[Any]:
        redirections = tuple(item for item in items if isinstance(item, syntax.Redirection))
        words = tuple(item for item in items if not isinstance(item, syntax.Redirection))
        return [syntax.Command(self.place(start, end), words, redirections)]

    def subshell(self, start: int, end: int, *items: Any) -> list[Any]:
        redirections = tuple(item for item in items if isinstance(item, syntax.Redirection))
        return [syntax.Subshell(self.place(start, end), items[: len(items) - len(redirections)], redirections)]

    def parentheses(self, start: int, end: int, inside: syntax.Expression) -> list[Any]:
        return [syntax.Operation("(", (inside,))]

    def command_status(self, start: int, end: int, command: syntax.Command) -> list[Any]:
        return [syntax.Operation("{", (command,))]

    def unary_operation(self, start: int, end: int, operator: str, operand: syntax.Expression) -> list[Any]:
        return [syntax.Operation(operator, (operand,))]

    def binary_operations(self, start: int, end: int, *items: Any) -> list[Any]:
        return [_by_precedence(items, _IN_EXPRESSIONS, lambda sign, *operands: syntax.Operation(sign, operands))]

    def chain(self, start: int, end: int, *items: Any) -> list[Any]:
        span = self.place(start, end)
        if items[-1] == "&":
            return [syntax.Background(span, *self.chain(start, end, *items[:-1]))]
        return [_by_precedence(items, _BETWEEN_COMMANDS, lambda *joined: syntax.Chain(span, *joined))]

    def calculation(
        self, start: int, end: int, name: str, operator: str, expression: syntax.Expression | None = None
    ) -> list[Any]:
        return [syntax.Calculation(self.place(start, end), name, operator, expression)]

    def short_if(self, start: int, end: int, condition: syntax.Expression, command: syntax.Statement) -> list[Any]:
        return [syntax.If(self.place(start, end), condition, (command,))]

    def branches(self, start: int, end: int, condition: syntax.Expression, yes: Any, no: Any) -> list[Any]:
        return [syntax.If(self.place(start, end), condition, tuple(yes), tuple(no))]

    def label(self, start: int, end: int, word: syntax.Word | None = None) -> list[Any]:
        if word and isinstance(last := word.pieces[-1], syntax.Text) and not last.quoted:
            word = replace(word, pieces=(*word.pieces[:-1], replace(last, text=last.text.removesuffix(":"))))
        return [syntax.Label(self.place(start, end), word)]

    def switch(self, start: int, end: int, subject: syntax.WordList, *body: syntax.Statement) -> list[Any]:
        return [syntax.Switch(self.place(start, end), subject, body)]

    def foreach(self, start: int, end: int, name: str, items: syntax.WordList, *body: syntax.Statement) -> list[Any]:
        return [syntax.ForEach(self.place(start, end), name, items, body)]

    def while_loop(self, start: int, end: int, condition: syntax.Expression, *body: syntax.Statement) -> list[Any]:
        return [syntax.While(self.place(start, end), condition, body)]

    def comment(self, start: int, end: int, _: str) -> list[Any]:
        return [syntax.Comment(self.place(start, end))]

    def unreadable_line(self, start: int, end: int, _: str) -> list[Any]:
        return [syntax.Unreadable(self.place(start, end))]
