"""csh code as it is written. `meaning` turns it into the tree that all shells share."""

from __future__ import annotations

from dataclasses import dataclass

from dialects.reporting.diagnostics import Span


@dataclass(frozen=True)
class Text:
    text: str
    quoted: bool


@dataclass(frozen=True)
class Variable:
    """`prefix` is ?, # or %."""

    prefix: str
    name: str
    selector: str
    modifiers: tuple[str, ...]
    source: str
    quoted: bool = False


@dataclass(frozen=True)
class Backquotes:
    text: str
    quoted: bool = False


Piece = Text | Variable | Backquotes


@dataclass(frozen=True)
class Word:
    pieces: tuple[Piece, ...]
    span: Span

    @property
    def text(self) -> str | None:
        """None if something is substituted in it."""
        texts = [piece.text for piece in self.pieces if isinstance(piece, Text)]
        return "".join(texts) if len(texts) == len(self.pieces) else None


@dataclass(frozen=True)
class WordList:
    """Words in parentheses."""

    words: tuple[Word, ...]
    span: Span


@dataclass(frozen=True)
class Operation:
    """The operator ( stands for parentheses, and { for the success of a command."""

    operator: str
    operands: tuple[Operation | Word | Statement, ...]


Expression = Operation | Word


@dataclass(frozen=True)
class Redirection:
    operator: str
    target: Word


@dataclass(frozen=True)
class Statement:
    span: Span


Block = tuple[Statement, ...]


@dataclass(frozen=True)
class Command(Statement):
    words: tuple[Word | WordList, ...]
    redirections: tuple[Redirection, ...] = ()


@dataclass(frozen=True)
class Subshell(Statement):
    body: Block
    redirections: tuple[Redirection, ...] = ()


@dataclass(frozen=True)
class Chain(Statement):
    operator: str
    left: Statement
    right: Statement


@dataclass(frozen=True)
class Background(Statement):
    statement: Statement


@dataclass(frozen=True)
class Calculation(Statement):
    """`@ name = expression`, or with another operator. ++ and -- have no expression."""

    name: str
    operator: str
    expression: Expression | None


@dataclass(frozen=True)
class If(Statement):
    condition: Expression
    yes: Block
    no: Block = ()


@dataclass(frozen=True)
class Label(Statement):
    """`case PATTERN:` or, without a pattern, `default:`."""

    pattern: Word | None


@dataclass(frozen=True)
class Switch(Statement):
    subject: WordList
    body: Block


@dataclass(frozen=True)
class ForEach(Statement):
    name: str
    items: WordList
    body: Block


@dataclass(frozen=True)
class While(Statement):
    condition: Expression
    body: Block


@dataclass(frozen=True)
class Comment(Statement):
    pass


@dataclass(frozen=True)
class Unreadable(Statement):
    pass
