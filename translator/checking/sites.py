"""The words of an rc file that give a prompt its text, in pieces that can be mended and written back."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

import dialects
from dialects.code import nodes as code
from dialects.code.reading.brackets import Unclosed
from dialects.code.writing.quoting import CONTROL, quote
from dialects.emitting.repair import WRITTEN_SEQUENCE
from dialects.reporting.diagnostics import Diagnostic, Level, Source, Span

_QUOTATION = re.compile(r"""\$'(?:\\.|[^'\\])*'|'[^']*'|\\.|"(?:\\.|[^"\\])*"|\$""", re.S)
_BYTES = re.compile(r"([\x00-\x09\x0b-\x1f\x7f-\x9f\udc80-\udcff]+)")


@dataclass(frozen=True, eq=False)
class Piece:
    """Text, or an expansion as it is written. An early one is expanded when the line is read, a late one is text."""

    text: str
    part: code.Part | None = None
    is_early: bool = False


@dataclass(eq=False)
class Site:
    """One word. `unit` is what a repair of it prints: its statement, or the function that holds it."""

    span: Span
    unit: Span
    function: str
    pieces: list[Piece]
    faults: list[Diagnostic] = field(default_factory=list)
    mended: list[Piece] | None = None

    def warn(self, name: str, message: str, text: str, earlier: int = 0) -> None:
        self.add(Diagnostic(name, Level.WARNING, message, self.place(text, earlier)))

    def add(self, fault: Diagnostic) -> None:
        if fault not in self.faults:
            self.faults.append(fault)

    def place(self, text: str, earlier: int = 0) -> Span:
        """Where `text` stands in the word, after that many like it. Failing that, the whole word."""
        loose = r"[\\{}]*".join(r"(?:\x1b|\\e|\\033|\\x1b)" if c == "\x1b" else re.escape(c) for c in text[:40])
        patterns = [re.escape(text), loose]
        if "\x1b" in text:
            patterns.append(WRITTEN_SEQUENCE.pattern)
        found = next(filter(None, (list(re.finditer(pattern, self.span.text)) for pattern in patterns)), [])
        if not found or not text:
            return self.span
        start, end = found[min(earlier, len(found) - 1)].span()
        return Span(self.span.source, self.span.start + start, self.span.start + end)

    def replace(self, piece: Piece, *others: Piece) -> None:
        pieces = self.pieces if self.mended is None else self.mended
        self.mended = [new for old in pieces for new in (others if old is piece else (old,))]

    @property
    def repair(self) -> str:
        """The mended word. An option stays bare."""
        pieces = self.mended or []
        return "".join(piece.text for piece in pieces) if self.span.text.startswith("-") else written(pieces)

    def unescaped_dollars(self) -> Iterator[tuple[Piece, int, Span]]:
        """Each $ whose backslash the quotes take away: its piece, its index there, and its place."""
        text = self.span.text
        for piece in self.pieces:
            text = text.replace(piece.text, " " * len(piece.text), 1) if piece.is_early else text
        written = [
            (quotation[0][0] in '"\\' and found[0] != "$", quotation.start() + found.start())
            for quotation in _QUOTATION.finditer(text)
            for found in re.compile(r"\\.|\$" if quotation[0][0] in '"\\' else r"\$(?!'.)", re.S).finditer(quotation[0])
            if found[0].endswith("$")
        ]
        read = [(p, found.start()) for p in self.pieces if not p.is_early for found in re.finditer(r"\$", p.text)]
        for (is_escaped, at), (piece, index) in zip(written, read, strict=False):
            is_alone = not piece.text[:index].endswith("\\") and not re.match(r"[({\w?#@*!]", piece.text[index + 1 :])
            if is_escaped and is_alone and not piece.part and len(written) == len(read):
                yield piece, index, Span(self.span.source, self.span.start + at, self.span.start + at + 2)


def edited(span: Span, edits: dict[Site, str]) -> str:
    text, at = "", span.start
    for site in sorted(edits, key=lambda site: site.span.start):
        if site.span.source == span.source and at <= site.span.start < span.end:
            text, at = text + span.source.text[at : site.span.start] + edits[site], site.span.end
    return text + span.source.text[at : span.end]


def text_pieces(text: str, dialect: str) -> list[Piece]:
    """The text of a prompt, with its substitutions apart."""
    pieces, at = [], 0
    for made in dialects.parser(dialect).substitutions(Source("", text)) if re.search("[$`]", text) else ():
        parts = list(code.flattened(made.word))
        if len(parts) == 1 and made.span.start >= at:
            pieces += [Piece(text[at : made.span.start]), Piece(made.span.text, parts[0])]
            at = made.span.end
    return [piece for piece in (*pieces, Piece(text[at:])) if piece.text]


def word_sites(span: Span, unit: Span, function: str, dialect: str) -> list[Site]:
    """The words that stand at `span`, up to the first operator."""
    reader, sites = dialects.reader(dialect).word_reader(span.text, span), []
    while reader.peek():
        start = reader.at
        try:
            word = reader.word(" \t\n;|&<>)")
        except Unclosed:
            break
        if start == reader.at:
            break
        pieces: list[Piece] = []
        for is_text, run in groupby(code.flattened(word), lambda part: isinstance(part, code.Literal)):
            if is_text:
                pieces += text_pieces(code.sketch(tuple(run)), dialect)
                continue
            for part in run:
                first, last = reader.places.get(id(part), (0, 0))
                pieces.append(Piece(span.text[first:last] or "$HOME", part, is_early=True))
        sites.append(Site(Span(span.source, span.start + start, span.start + reader.at), unit, function, pieces))
        reader.take(re.compile(r"(?:[ \t]|\\\n)*"))
    return sites


def deferred(piece: Piece, escapes_first: bool) -> Piece:
    """An early expansion as a late one. With `escapes_first`, the shell reads backslashes before it substitutes."""
    return Piece(piece.text.replace("\\", "\\\\") if escapes_first else piece.text, piece.part)


def braced(pieces: list[Piece]) -> list[Piece]:
    """With braces around each name that what follows it would lengthen."""
    return [
        Piece(f"${{{piece.text[1:]}}}", piece.part, piece.is_early)
        if piece.part and re.fullmatch(r"\$\w+", piece.text) and re.match(r"[\w[]|:[a-zA-Z&]", following.text)
        else piece
        for piece, following in zip(pieces, [*pieces[1:], Piece("")], strict=False)
    ]


def written(pieces: list[Piece]) -> str:
    """One shell word."""
    pieces = braced([piece for piece in pieces if piece.text])
    if not any(piece.is_early for piece in pieces):
        text = "".join(piece.text for piece in pieces)
        return _in_double_quotes(text).join('""') if "'" in text and not CONTROL.search(text) else quote(text)
    word = ""
    for is_early, run in groupby(pieces, lambda piece: piece.is_early):
        text = "".join(piece.text for piece in run)
        for index, stretch in enumerate([text] if is_early else _BYTES.split(text)):
            word += f'"{quote(stretch)}"' if index % 2 else stretch if is_early else _in_double_quotes(stretch)
    return re.sub(r"""^""(?=\$')|(?<=')""$""", "", f'"{word}"')


def _in_double_quotes(text: str) -> str:
    return re.sub(r"""[$`"]|\\(?=[$`"\\\n]|\Z)""", r"\\\g<0>", text)
