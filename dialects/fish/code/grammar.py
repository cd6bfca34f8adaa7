"""The grammar of fish code, after "The fish language" in its manual. Each rule's action builds a node of `syntax`."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any

import pyparsing as pp

from dialects.fish.code import syntax
from dialects.prompt.grammars import Choice, Rule, exact, pattern, read
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError

_BLANKS = r"(?:[ \t\r]|\\\n(?:[ \t]*#[^\n]*\n)*)*"
_WORD_END = r"(?![^\s;&|<>)}])"
_AMPERSAND = r"(?<=[^\s;])&(?![\s;&|<>)]|\Z)"  # inside a word, it is text
_ESCAPE = r"\\(?:[xX][0-9a-fA-F]{1,2}|[0-7]{1,3}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|c.|.)"
_RESERVED = re.compile("[\0\ufdd0-\ufdef]")  # ptrans has uses for noncharacters
_BLANK_LINE = re.compile(r"\n[ \t\r]*\n")
_CHARACTERS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\n": ""}
_KEYWORDS = r"(?:end|else|case|(?:begin|if|while|for|switch|function)(?![ \t]+(?:-h|--help)\b))"
_GAP = r"(?:[\s;]|\\\n)*"
# fish 4 opens a block with it. In fish 3 it starts a word, which only makes sense as in {$EDITOR} or {ls,-l}.
_OPENING_BRACE = r"\{(?![^\s;{}]*[,$][^\s;{}]*\})"
# Most lines are of words like these. pyparsing is slow, so such a command is one token.
_SIMPLE_WORD = r"""(?:[^\s;&|<>()'"\\${}[#]+|'[^'\\]*'|"[^"\\$]*"|\$\w+\b)"""
_SIMPLE_WORDS = rf"{_SIMPLE_WORD}(?:[ \t]+{_SIMPLE_WORD})*[ \t]*"
_SIMPLE_COMMAND = rf"(?!(?:{_KEYWORDS}|and|or|not|!|time){_WORD_END}|\w+=){_SIMPLE_WORDS}(?=[;|)\n]|&&|\Z)"
# So is a run of such commands and their pipelines, and an `if` or a function that has nothing else in it.
_SIMPLE_LINE = rf"{_SIMPLE_COMMAND}(?:\|[ \t]*{_SIMPLE_COMMAND})*[;\n][\s;]*(?![\s;])"
_SIMPLE_HEAD = rf"if[ \t]+(?!-)|function[ \t]+(?!-|export|setenv)(?={_SIMPLE_COMMAND}[;\n])"
_SIMPLE_BLOCK = rf"(?:{_SIMPLE_HEAD})(?:{_SIMPLE_LINE}){{1,200}}end[ \t]*(?=[;\n]|\Z)"
_simple_words = re.compile(_SIMPLE_WORD).findall
_SIMPLE_TOKEN = re.compile(rf"({_SIMPLE_WORDS})(\|?)")


def parse(text: str, place: Callable[[int, int], Span]) -> syntax.Block:
    """`place` gives the span of a stretch of the text. fish reads nothing of a file that has a syntax error."""
    try:
        return _chained(read(script(), text, _Builder(text, place)))
    except pp.ParseBaseException as error:
        span = place(error.loc, error.loc)
        found = repr(line[:40]) if (line := text[error.loc :].partition("\n")[0]) else "the end of the line or file"
        raise InputError(f"{span.source.name}:{span.line}: this is not fish's syntax, at {found}") from None


def comments_in(text: str) -> list[tuple[int, int]]:
    """Where they start and end, in code that fish can read. The tree has only those between statements."""
    read(script(), text, builder := _Builder(text, lambda start, end: Span(Source("", text), start, end)))
    return sorted(builder.comments)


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

    # Once a bracket is taken to be open, nothing is tried again: that would take exponential time.
    opening = r"\[(?=[^\n]*\])"
    entries = (Rule("word", run(r"\s\]")) + _sign(r"\s*"))[...]
    index <<= Rule("index", _sign(rf"{opening}\s*") - entries + _sign(r"\]"))
    choice = Rule("word", pp.Opt(run(",")))
    braces <<= Rule("braces", _sign(r"\{"), choice, (_sign(",") + choice)[...], _sign(r"\}"))
    # Behind the start of a word, blanks between brackets do not end it.
    inside = pp.Opt(run(r"\]\n")) + Rule("bare text", pattern(r"\]"))
    brackets = Rule("bare text", pattern(rf"(?<=[^\s(;|&]){opening}")) - inside
    bare = Rule("bare text", pattern(rf"""(?:[^ \t\r\n;&|<>()'"\\${{}}[]|{_AMPERSAND})+"""))
    plain = Rule("plain word", pattern(r"""(?!\d+[<>])[^\s;&|<>()'"\\${}[#]+(?=[\s;|)]|\Z)"""))  # quicker to read
    start = _sign(r"(?![\s;&|<>)#]|\d+[<>]|\\\n|\}|\Z)")
    word = Rule("word", start, (bare | piece | brackets | Rule("bare text", "["))[1, ...])
    return (plain | word) + Choice(_sign(r"[ \t\r]*(?![ \t\r]|\\\n)"), Rule("gap", pattern(_BLANKS)))


@cache
def script() -> pp.ParserElement:
    block, stage, job, conjunction, branches = (pp.Forward() for _ in range(5))
    word, end = _word(block), _keyword("end")
    new_lines = Rule("gap", pattern(r"(?:\s|\\\n|#[^\n]*)*"))
    redirection = Rule("redirection", pattern(r"&>>?|\d*(?:>>|>\?|[<>]&|>(?!\|)|<\??)"), _sign(_BLANKS), word)
    before_tail = r"(?:[\s;]|#[^\n]*\n)*(?=(?:and|or)\s)"
    condition = pp.Group(conjunction + _many(Rule("gap", pattern(before_tail)) + conjunction, before_tail))
    body = pp.Group(block)
    otherwise = Choice(end, _keyword("else") + (Rule("else if", branches) | block + end))
    branches <<= Rule("branches", _keyword("if") - condition + body + pp.Group(otherwise))
    case = Rule("case", _keyword("case"), pp.Group(word[...]), body)
    override = Rule("override", pattern(r"\w+(?==)"), _sign("="), word | _sign(_BLANKS))
    command = Rule("command", _sign(f"(?!{_KEYWORDS}{_WORD_END}|{_OPENING_BRACE})"), word, (word | redirection)[...])
    compound = Choice(
        _sign(f"(?=if{_WORD_END})") + branches,
        Rule("begin", _keyword("begin"), block - end),
        Rule("begin", _sign(_OPENING_BRACE), block - _sign(rf"\}}{_BLANKS}")),
        Rule("while loop", _keyword("while"), condition - body + end),
        Rule("for loop", _keyword("for"), word - _keyword("in") + pp.Group(word[...]) + body + end),
        Rule("switch", _keyword("switch"), word - Rule("gap", pattern(r"(?:[\s;]|#[^\n]*)*")) + case[...] + end),
        Rule("function", _keyword("function"), pp.Group(word[1, ...]) - body + end),
    )
    stage <<= Choice(
        Rule("simple command", pattern(_SIMPLE_COMMAND)),
        Rule("overridden", override - (Rule("negated", _keyword("(?:not|!)"), stage) | stage)),
        command,
        Rule("redirected", compound, _many(redirection, r"&>|\d*[<>]")),
    )
    pipe = pattern(r"&\||\d*>\||\|(?!\|)&?") + new_lines
    job <<= Choice(
        Rule("negated", _keyword("(?:not|!)"), job),
        _keyword("time") + job,
        Rule("pipeline", stage, _many(pipe + stage, r"&?\||\d*>\|"), pattern(f"(?:&(?!&){_BLANKS})?")),
    )
    decorator = pattern(rf"(?:(?:and|or){_WORD_END}{_BLANKS})?")
    conjunction <<= Choice(
        Rule("simple command", pattern(f"{_SIMPLE_COMMAND}(?![|&])")),
        Rule("conjunction", decorator, job, _many(pattern(r"&&|\|\|") + new_lines + job, r"&&|\|\|")),
    )
    statement = Choice(
        Rule("simple lines", pattern(f"(?:{_SIMPLE_LINE}){{1,200}}")),
        Rule("simple block", pattern(_SIMPLE_BLOCK)),
        Rule("comment", pattern(r"#[^\n]*")),
        _sign(rf"(?!(?:end|else|case){_WORD_END}|[)}}]|\Z)") + conjunction,
    )
    block <<= _sign(_GAP) + (statement + _sign(_GAP))[...]
    return exact(block + pp.StringEnd())


def _many(element: pp.ParserElement, start: str) -> pp.ParserElement:
    """Any number of them. Mostly there is none, and a look at the `start` is quicker than to fail."""
    return Choice(_sign(f"(?!{start})"), element[...])


def _chained(statements: Iterable[syntax.Statement]) -> syntax.Block:
    """With each `and` and `or` joined to the statement before it, and each function to the comments above it."""
    block: list[syntax.Statement] = []
    for statement in statements:
        if isinstance(statement, syntax.Function):
            statement = replace(statement, comments=_comments_at_end(block))
        elif isinstance(statement, syntax.Chain) and isinstance(statement.left, syntax.LastStatus):
            last = next((at for at in reversed(range(len(block))) if not isinstance(block[at], syntax.Comment)), None)
            if last is not None:
                statement = replace(statement, span=block[last].span.through(statement.span), left=block[last])
                del block[last:]
        block.append(statement)
    return tuple(block)


def _comments_at_end(block: list[syntax.Statement]) -> tuple[str, ...]:
    texts: list[str] = []
    for each in reversed(block):
        if not isinstance(each, syntax.Comment) or not each.is_alone or each.is_above_blank:
            break
        texts.append(each.text)
    return tuple(reversed(texts))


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
    return [syntax.Text(_RESERVED.sub("\ufffd", text), quoted)]


@lru_cache(maxsize=1024)
def _simple_word(text: str) -> syntax.Word:
    if text[0] == "$":
        return syntax.Word((syntax.Variable(text[1:]),))
    return syntax.Word(tuple(_written(text[1:-1]) if text[0] in "'\"" else _written(text, quoted=False)))


def _command(span: Span, words: tuple[syntax.Word, ...]) -> syntax.Command:
    """`export NAME=value` and `setenv NAME value` are functions of fish's that come down to `set`."""
    name, *rest = words
    first = rest[0].pieces[0] if name.text == "export" and len(rest) == 1 else None
    if name.text == "setenv" and len(rest) == 2:
        words = (_simple_word("set"), _simple_word("-gx"), *rest)
    elif isinstance(first, syntax.Text) and (found := re.match(r"(\w+)=", first.text)):
        value = syntax.Word((replace(first, text=first.text[found.end() :]), *rest[0].pieces[1:]))
        words = (*map(_simple_word, ("set", "-gx", found[1])), value)
    return syntax.Command(span, words)


class _Builder:
    def __init__(self, text: str, place: Callable[[int, int], Span]) -> None:
        self.text, self.place = text, place
        self.comments: set[tuple[int, int]] = set()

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
        return [name, value or syntax.Word((syntax.Text(""),))]

    def overridden(self, start: int, end: int, name: str, value: syntax.Word, statement: syntax.Statement) -> list[Any]:
        """In front of a block, it is the same as a local that is exported."""
        span = self.place(start, end)
        if isinstance(statement, syntax.Command):
            return [replace(statement, span=span, overrides=((name, value), *statement.overrides))]
        if isinstance(statement, (syntax.Redirected, syntax.Negated)):
            (inner,) = self.overridden(start, end, name, value, statement.statement)
            return [replace(statement, span=span, statement=inner)]
        setting = syntax.Command(span, (*map(_simple_word, ("set", "-lx", name)), value))
        return [syntax.Begin(span, (setting, statement))]

    def simple_command(self, start: int, end: int, text: str) -> list[Any]:
        return [_command(self.place(start, end), tuple(map(_simple_word, _simple_words(text))))]

    def simple_lines(self, start: int, end: int, text: str) -> list[Any]:
        jobs: list[syntax.Statement] = []
        stages: list[syntax.Statement] = []
        for found in _SIMPLE_TOKEN.finditer(text):
            stages += self.simple_command(start + found.start(), start + found.end(1), found[1])
            if not found[2]:
                span = stages[0].span.through(stages[-1].span)
                jobs.append(syntax.Pipeline(span, tuple(stages)) if stages[1:] else stages[0])
                stages = []
        return jobs

    def simple_block(self, start: int, end: int, text: str) -> list[Any]:
        keyword = "if" if text.startswith("if") else "function"
        head, *body = self.simple_lines(start + len(keyword), end, text[len(keyword) : text.rindex("end")])
        if keyword == "if":
            return [syntax.If(self.place(start, end), head, tuple(body))]
        return [syntax.Function(self.place(start, end), head.words, tuple(body))]

    def command(self, start: int, end: int, *items: Any) -> list[Any]:
        words = tuple(item for item in items if isinstance(item, syntax.Word))
        redirections = (item for item in items if isinstance(item, syntax.Redirection))
        return self.redirected(start, end, _command(self.place(start, end), words), *redirections)

    def redirected(self, start: int, end: int, statement: syntax.Statement, *given: syntax.Redirection) -> list[Any]:
        return [syntax.Redirected(self.place(start, end), statement, given) if given else statement]

    def pipeline(self, start: int, end: int, *items: Any) -> list[Any]:
        span, stages, ampersand = self.place(start, end), list(items[::2]), items[-1]
        for number, pipe in enumerate(items[1:-1:2]):
            if pipe not in ("|", ">|", "1>|"):
                other = syntax.Redirection("2>&" if "&" in pipe else pipe, syntax.Word((syntax.Text("1"),)))
                stages[number] = syntax.Redirected(stages[number].span, stages[number], (other,))
        job = syntax.Pipeline(span, tuple(stages)) if stages[1:] else stages[0]
        return [syntax.Background(span, job) if ampersand else job]

    def negated(self, start: int, end: int, job: syntax.Statement) -> list[Any]:
        return [syntax.Negated(self.place(start, end), job)]

    def conjunction(self, start: int, end: int, decorator: str, chain: syntax.Statement, *rest: Any) -> list[Any]:
        span = self.place(start, end)
        for operator, job in zip(rest[::2], rest[1::2], strict=True):
            chain = syntax.Chain(span, operator, chain, job)
        operator = "&&" if decorator.startswith("and") else "||"
        return [syntax.Chain(span, operator, syntax.LastStatus(span), chain) if decorator else chain]

    def comment(self, start: int, end: int, text: str) -> list[Any]:
        self.comments.add((start, end))
        is_alone = not self.text[self.text.rfind("\n", 0, start) + 1 : start].strip()
        is_above_blank = bool(_BLANK_LINE.match(self.text, end))
        return [syntax.Comment(self.place(start, end), text[1:], is_alone, is_above_blank)]

    def gap(self, start: int, end: int, text: str) -> list[Any]:
        self.comments.update((start + found.start(), start + found.end()) for found in re.finditer("#.*", text))
        return []

    def begin(self, start: int, end: int, *body: syntax.Statement) -> list[Any]:
        return [syntax.Begin(self.place(start, end), _chained(body))]

    def branches(self, start: int, end: int, condition: Any, yes: Any, no: Any) -> list[Any]:
        return [syntax.If(self.place(start, end), _chained(condition)[0], _chained(yes), _chained(no))]

    def else_if(self, start: int, end: int, branches: syntax.If) -> list[Any]:
        return [replace(branches, follows_else=True)]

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
