"""fish code as it is written. `meaning` turns it into the tree that all shells share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from dialects.reporting.diagnostics import Span


@dataclass(frozen=True)
class Text:
    text: str
    quoted: bool = True


@dataclass(frozen=True)
class Variable:
    """`name` is a variable in `$$name`. `index` holds the words between the brackets."""

    name: str | Variable
    index: tuple[Word, ...] | None = None
    quoted: bool = False


@dataclass(frozen=True)
class Substitution:
    body: Block
    index: tuple[Word, ...] | None = None
    quoted: bool = False


@dataclass(frozen=True)
class Braces:
    choices: tuple[Word, ...]


Piece = Text | Variable | Substitution | Braces


@dataclass(frozen=True)
class Word:
    pieces: tuple[Piece, ...]

    @property
    def text(self) -> str | None:
        """None if something is expanded in it."""
        texts = [piece.text for piece in self.pieces if isinstance(piece, Text)]
        return "".join(texts) if len(texts) == len(self.pieces) else None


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
    """`overrides` are the variables that `name=value` in front of it sets."""

    words: tuple[Word, ...]
    overrides: tuple[tuple[str, Word], ...] = ()

    @property
    def name(self) -> str | None:
        return self.words[0].text

    @property
    def options(self) -> tuple[str, ...]:
        """The words right behind its name that start with a dash."""
        return tuple(takewhile(lambda text: text.startswith("-"), (word.text or "" for word in self.words[1:])))


@dataclass(frozen=True)
class Redirected(Statement):
    statement: Statement
    redirections: tuple[Redirection, ...]


@dataclass(frozen=True)
class Pipeline(Statement):
    stages: Block


@dataclass(frozen=True)
class Negated(Statement):
    statement: Statement


@dataclass(frozen=True)
class Background(Statement):
    statement: Statement


@dataclass(frozen=True)
class Chain(Statement):
    """`a; and b` is `a && b`."""

    operator: str
    left: Statement
    right: Statement


@dataclass(frozen=True)
class Begin(Statement):
    body: Block


@dataclass(frozen=True)
class If(Statement):
    condition: Statement
    yes: Block
    no: Block = ()
    follows_else: bool = False


@dataclass(frozen=True)
class While(Statement):
    condition: Statement
    body: Block


@dataclass(frozen=True)
class For(Statement):
    name: str
    words: tuple[Word, ...]
    body: Block


@dataclass(frozen=True)
class Case:
    patterns: tuple[Word, ...]
    body: Block


@dataclass(frozen=True)
class Switch(Statement):
    subject: Word
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class Function(Statement):
    """`words` are its name and its options. `comments` stand right above it."""

    words: tuple[Word, ...]
    body: Block
    comments: tuple[str, ...] = ()


@dataclass(frozen=True)
class Comment(Statement):
    text: str
    is_alone: bool  # on its line
    is_above_blank: bool


@dataclass(frozen=True)
class LastStatus(Statement):
    """What an `and` or `or` follows at the start of a block."""


def walk(tree: object, into_functions: bool = False) -> Iterator[object]:
    """Every node in `tree`, in source order."""
    pending = [tree]
    while pending:
        node = pending.pop()
        if type(node) is tuple:
            pending += reversed(node)
        elif isinstance(node, (Statement, Word, Case, Redirection, Variable, Substitution, Braces)):
            yield node
            if into_functions or not isinstance(node, Function):
                pending += reversed(vars(node).values())


def commands(tree: object) -> list[Command]:
    return [node for node in walk(tree) if isinstance(node, Command)]


def substitutions(tree: object) -> list[Substitution]:
    return [node for node in walk(tree) if isinstance(node, Substitution)]
