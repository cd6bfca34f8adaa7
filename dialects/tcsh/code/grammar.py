"""The grammar of csh code, after "Lexical structure", "Expressions" and "Control flow" in tcsh's manual.

Each rule's parse action builds a node of `syntax`. A line that fits no rule becomes an `Unreadable`, and the
end of the text closes every block, so no block is ever read twice.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, reduce
from typing import Any

import pyparsing as pp

from dialects.prompt.grammars import Rule, exact, pattern, read
from dialects.reporting import limits
from dialects.reporting.diagnostics import Span
from dialects.tcsh.code import syntax

_MODIFIER = r":[ga]{0,2}(?:[htreulqx&]|s(?P<by>[^\w\s])(?:(?!(?P=by)).)*(?P=by)(?:(?!(?P=by)).)*(?P=by))"
_VARIABLE = re.compile(
    r"\$(?P<brace>\{)?(?P<prefix>[?#%](?=\w)|)(?P<name>[A-Za-z_]\w*|\d+|[?#$!*<])"
    rf"(?:\[(?P<selector>[^]\n]*)\])?(?P<modifiers>(?:{_MODIFIER})*)(?(brace)\}})",
    re.ASCII,
)
_BLANKS = r"(?:[ \t]|\\\n)*"
_BARE = r"""[^\s;&|<>()'"`$\\]+"""
_WORD_END = r"(?![^\s;&|<>()])"
# From the weakest to the strongest. An operator that is no metacharacter must stand as a word of its own.
_BINARY = (
    r"\|\|", "&&", r"\|(?!\|)", rf"\^{_WORD_END}", "&(?!&)", rf"(?:==|!=|=~|!~){_WORD_END}", "[<>](?![<>])=?", "<<|>>",
    rf"[-+]{_WORD_END}", rf"[*/%]{_WORD_END}",
)  # fmt: skip


def parse(text: str, place: Callable[[int, int], Span]) -> syntax.Block:
    """`place` gives the span of a stretch of the text."""
    depth = 0
    for bracket in re.findall(r"(?m)[()]|^", text):
        depth = depth + 1 if bracket == "(" else max(depth - 1, 0) if bracket else 0
        limits.check_nesting(depth)
    return tuple(read(script(), text, _Builder(place)))


def _token(expression: str) -> pp.ParserElement:
    return pattern(expression) + pattern(_BLANKS).suppress()


def _keyword(word: str) -> pp.ParserElement:
    return pattern(f"{word}{_WORD_END}{_BLANKS}").set_name(word).suppress()


def _sign(sign: str) -> pp.ParserElement:
    return pattern(re.escape(sign) + _BLANKS).set_name(sign).suppress()


def _word() -> pp.ParserElement:
    variable = Rule("variable", pp.Regex(_VARIABLE))
    backquotes = Rule("backquotes", pattern(r"`(?:[^`\\\n]|\\.)*`"))
    in_double_quotes = Rule("quoted text", pattern(r'(?:\\\n|[^"`$\n])+')) | variable | backquotes
    piece = pp.MatchFirst(
        [
            Rule("bare text", pattern(_BARE)),
            Rule("quoted text", pp.Suppress("'"), pattern(r"(?:\\\n|[^'\n])*"), pp.Suppress("'")),
            Rule(
                "double quotes", pp.Suppress('"'), (in_double_quotes | Rule("quoted text", "$"))[...], pp.Suppress('"')
            ),
            Rule("escaped character", "\\", pattern(r"[^\n]")),
            variable,
            backquotes,
            Rule("bare text", "$"),
        ]
    )
    plain = Rule("plain word", pattern(rf"(?!#){_BARE}{_WORD_END}"))  # the usual one, which is quicker to read
    return (plain | Rule("word", pattern(r"(?=[^\s;&|<>()#])").suppress(), piece[1, ...])) + pattern(_BLANKS).suppress()


def _expression(word: pp.ParserElement, command: pp.ParserElement) -> pp.ParserElement:
    expression, operand = pp.Forward(), pp.Forward()
    operand <<= (
        Rule("parentheses", _sign("("), expression, _sign(")"))
        | Rule("command status", _keyword(r"\{"), command, _keyword(r"\}"))
        | Rule("unary operation", _token(rf"!(?![=~])|~{_WORD_END}"), operand)
        | Rule("unary operation", _token(r"-[A-Za-z]+(?=[ \t]+[^\s=!)&|])"), word)
        | word
    )
    level: pp.ParserElement = operand
    for operators in reversed(_BINARY):
        level = Rule("binary operation", level, (_token(operators) + level)[...])
    expression <<= level
    return expression


@cache
def script() -> pp.ParserElement:
    word, name = _word(), _token(r"[A-Za-z_]\w*")
    word_list, sequence, simple = pp.Forward(), pp.Forward(), pp.Forward()
    word_list <<= Rule("word list", _sign("("), (word | word_list | _token("[;&|<>]").suppress())[...], _sign(")"))
    redirection = Rule("redirection", _token(">>?&?!?|<(?!<)"), word)
    here_document = Rule("here document", pattern(r"<<[ \t]*(?P<end>\S+)[^\n]*\n(?:.*?\n)??(?P=end)(?=\n|\Z)"))
    command = Rule("command", word, (~_keyword(r"\}") + word | word_list | redirection | here_document)[...])
    expression = _expression(word, command)
    simple <<= (
        Rule("short if", _keyword("if"), expression, ~_keyword("then"), simple)
        | Rule("calculation", _keyword("@"), name, _token(r"\+\+|--") | _token("[-+*/%^]?=") + expression)
        | Rule("subshell", _sign("("), sequence, _sign(")"), redirection[...])
        | ~_keyword("(?:if|else|endif|switch|endsw|foreach|while|end)") + command
    )
    pipeline = Rule("chain", simple, (_token(r"\|&|\|(?!\|)") + simple)[...])
    both = Rule("chain", pipeline, (_token("&&") + pipeline)[...])
    either = Rule("chain", both, (_token(r"\|\|") + both)[...])
    sequence <<= (Rule("job", either, pp.Opt(_token("&"))) | _sign(";"))[1, ...]

    comment = Rule("comment", pattern(r"#[^\n]*"))
    line_end = pattern(r"(?:;[ \t]*)*(?:#[^\n]*)?(?:\n[ \t]*|\Z)").set_name("end of line").suppress()
    rest = pattern(r"[^\n]*").suppress() + line_end
    block, branches = pp.Forward(), pp.Forward()

    def closer(word: str) -> pp.ParserElement:
        return pp.Opt(_keyword(word) + rest)

    opening = _keyword("if") + expression + _keyword("then") + line_end
    otherwise = _keyword("else") + (branches | pp.Opt(line_end) + block + closer("endif"))
    branches <<= Rule("branches", opening, pp.Group(block), pp.Group(otherwise | closer("endif")))
    label = Rule("label", _keyword("case") + word + pp.Opt(_sign(":")) | pattern("default[ \t]*:?").suppress())
    statement = pp.MatchFirst(
        [
            pattern(r"\s+").suppress(),
            comment + line_end,
            pattern(r"(?:complete|bindkey)[ \t](?:\\\n|[^\n;])*(?=\n|\Z)").suppress(),  # long, and no part of a prompt
            branches,
            Rule("switch", _keyword("switch"), word_list, line_end, block, closer("endsw")),
            Rule("foreach", _keyword("foreach"), name, word_list, line_end, block, closer("end")),
            Rule("while loop", _keyword("while"), expression, line_end, block, closer("end")),
            label + pp.Opt(sequence) + line_end,
            sequence + line_end,
        ]
    )
    unreadable = Rule("unreadable line", pattern(r"(?:\\\n|[^\n])+"))
    block <<= (~_keyword("(?:else|endif|endsw|end)") + (statement | unreadable))[...]
    stray = _keyword("(?:endif|endsw|end)") + rest
    return exact((stray | statement | unreadable)[...].set_name("script"))


class _Builder:
    def __init__(self, place: Callable[[int, int], Span]) -> None:
        self.place = place

    def variable(self, start: int, end: int, source: str) -> list[Any]:
        found = _VARIABLE.fullmatch(source)
        assert found
        modifiers = tuple(modifier[0][1:] for modifier in re.finditer(_MODIFIER, found["modifiers"]))
        return [syntax.Variable(found["prefix"], found["name"], found["selector"] or "", modifiers, source)]

    def backquotes(self, start: int, end: int, text: str) -> list[Any]:
        return [syntax.Backquotes(text[1:-1])]

    def bare_text(self, start: int, end: int, text: str) -> list[Any]:
        return [syntax.Text(text, quoted=False)]

    def quoted_text(self, start: int, end: int, text: str) -> list[Any]:
        return [syntax.Text(re.sub(r"\\([!\n])", r"\1", text), quoted=True)]

    def escaped_character(self, start: int, end: int, _: str, character: str) -> list[Any]:
        return [syntax.Text(character, quoted=True)]

    def double_quotes(self, start: int, end: int, *pieces: syntax.Piece) -> list[Any]:
        inside = (replace(piece, quoted=True) if isinstance(piece, syntax.Backquotes) else piece for piece in pieces)
        return [syntax.Text("", quoted=True), *inside]

    def plain_word(self, start: int, end: int, text: str) -> list[Any]:
        return self.word(start, end, syntax.Text(text, quoted=False))

    def word(self, start: int, end: int, *pieces: syntax.Piece) -> list[Any]:
        return [syntax.Word(pieces, self.place(start, end))]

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

    def binary_operation(self, start: int, end: int, first: Any, *rest: Any) -> list[Any]:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return [reduce(lambda left, pair: syntax.Operation(pair[0], (left, pair[1])), pairs, first)]

    def chain(self, start: int, end: int, first: Any, *rest: Any) -> list[Any]:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        return [reduce(lambda left, pair: syntax.Chain(self.place(start, end), pair[0], left, pair[1]), pairs, first)]

    def job(self, start: int, end: int, statement: syntax.Statement, sign: str = "") -> list[Any]:
        return [syntax.Background(self.place(start, end), statement) if sign else statement]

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
