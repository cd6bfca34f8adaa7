"""The tree of a piece of shell code.

Where shells give one spelling several meanings, a field made by `_meaning` says which. `reading.meaning` sets these.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from dialects.code.arithmetic.operators import ASSIGNING, STEPS
from dialects.reporting.diagnostics import NOWHERE, Span

Value = TypeVar("Value")


class Code:
    """Any node of the tree."""

    __slots__ = ("_inner",)  # the nodes right inside it, last first; a slot, so that `vars` does not show it
    _inner: list[Code]


class Part(Code):
    """A piece of a word."""


class Command(Code):
    """What a statement does."""


class Term(Code):
    """An arithmetic expression."""


def _meaning(usual: Value) -> Value:
    return field(default=usual, compare=False, repr=False)


Word = tuple[Part, ...]
Words = tuple[Word, ...]
Block = tuple["Statement", ...]


class Script(Code):
    """Statements that are parsed when they are first needed: most of an rc file never is."""

    def __init__(self, read: Callable[[], Block], source: str = "") -> None:
        self._read, self.source = read, source

    @cached_property
    def statements(self) -> Block:
        return self._read()

    def may_mention(self, name: str) -> bool:
        """Whether it is worth parsing to look for a variable or a command. A wrong yes only costs time."""
        if not self.source:
            return True
        return name in self.source and bool(re.search(rf"(?<![A-Za-z_]){re.escape(name)}(?!\w)", self.source))


@dataclass(frozen=True)
class Literal(Part):
    text: str
    quoted: bool = True
    has_bare_groups: bool = _meaning(False)  # in a pattern, `(a|b)` is a group and `<->` a number, as against `@(a|b)`
    stays_unmatched: bool = _meaning(False)  # as a pattern for files that finds none


@dataclass(frozen=True)
class Quoted(Part):
    parts: Word


@dataclass(frozen=True)
class Flag(Code):
    """A zsh expansion flag such as (s:/:), or a modifier such as :t."""

    letter: str
    arguments: tuple[Word, ...] = ()


@dataclass(frozen=True)
class Subscript(Code):
    start: Word
    end: Word | None = None
    flags: str = ""
    first: int = _meaning(1)  # the index of the first element
    picks_characters: bool = _meaning(True)  # of a string, which otherwise counts as an array of one

    @property
    def is_whole(self) -> bool:
        return literal(self.start) in ("@", "*") and not self.flags

    @property
    def key(self) -> Word:
        """For an associative array, to which a comma means nothing."""
        return (*self.start, Literal(","), *self.end) if self.end else self.start


@dataclass(frozen=True)
class Parameter(Part):
    """`$name` or `${…}`. `prefix` holds the signs before the name: # + ! = ~ ^."""

    name: str = ""
    inner: Part | None = None
    prefix: str = ""
    flags: tuple[Flag, ...] = ()
    subscripts: tuple[Subscript, ...] = ()
    operator: str = ""
    operands: tuple[Word, ...] = ()
    modifiers: tuple[Flag, ...] = ()
    splits: bool = _meaning(False)  # outside quotes, its value is split into words
    has_wildcards: bool = _meaning(False)  # outside quotes, its value is a pattern, with groups such as `@(a|b)`
    means_first: bool = _meaning(False)  # an array without a subscript is its first element, and not all of them
    joins_last: bool = _meaning(False)  # between quotes too, the operator works on each element
    clamps_offset: bool = _meaning(True)  # a slice from before the start begins there, as against being empty

    @property
    def is_spread(self) -> bool:
        """Whether it gives a word for each element, even between double quotes."""
        return self.name == "@" or bool(self.flag("@")) or any(literal(each.start) == "@" for each in self.subscripts)

    def flag(self, letter: str) -> Flag | None:
        return next((flag for flag in self.flags if flag.letter == letter), None)


@dataclass(frozen=True)
class Output(Part):
    """`$(…)`, or with another `opener` a process substitution.

    With `keeps_effects`, what the script sets stays set afterwards, as with bash's `${ …; }`.
    """

    script: Script
    opener: str = "$("
    keeps_effects: bool = False
    has_wildcards: bool = _meaning(False)  # as for a `Parameter`


@dataclass(frozen=True)
class Number(Term):
    value: int | float
    spelling: str = field(default="", compare=False)  # such as 0xff


@dataclass(frozen=True)
class Variable(Term):
    """A variable or an element that arithmetic names without a `$`."""

    name: str
    subscript: Subscript | None = None

    @property
    def parameter(self) -> Parameter:
        return Parameter(self.name, subscripts=(self.subscript,) if self.subscript else ())


@dataclass(frozen=True)
class Expanded(Term):
    """An operand whose text comes from expansions, such as `$count`, `10#$minute` or `seen_$name`."""

    word: Word


@dataclass(frozen=True)
class Unparsed(Term):
    """Text that has no tree before it is expanded, or none at all. It may read and set any name in it."""

    word: Word


@dataclass(frozen=True)
class Operation(Term):
    """`sign` is an operator, `(` for parentheses, a function's name, or `#` for the code of a first character.

    `++` and `--` have an x on the side of their variable, and `?` has three operands.
    """

    sign: str
    operands: tuple[Term, ...]

    @property
    def target(self) -> Term | None:
        """What it assigns to: a `Variable`, or an `Expanded` that yields a name."""
        return self.operands[0] if self.sign in ASSIGNING or self.sign in STEPS else None


@dataclass(frozen=True)
class Arithmetic(Part):
    term: Term


@dataclass(frozen=True)
class Unreadable(Part, Command):
    reason: str
    source: str


@dataclass(frozen=True)
class Item(Code):
    value: Word
    key: Word | None = None


@dataclass(frozen=True)
class Assign(Code):
    """With neither `value` nor `items`, a bare name in a declaration. `span` is that of the value."""

    name: str
    value: Word | None = None
    items: tuple[Item, ...] | None = None
    subscript: Subscript | None = None
    append: bool = False
    span: Span = NOWHERE
    means_first: bool = _meaning(False)  # text that is given to an array goes to its first element
    leaves_gaps: bool = _meaning(False)  # an element past the end adds no empty ones in front of it


@dataclass(frozen=True)
class Simple(Command):
    words: tuple[Word, ...] = ()
    assigns: tuple[Assign, ...] = ()


@dataclass(frozen=True)
class Declare(Command):
    """`local`, `typeset`, `export` and their kin. `computed` are arguments whose name is not literal.

    `options` has the letters of the attributes, and a + if some attribute is taken away.
    """

    verb: str
    options: str
    assigns: tuple[Assign, ...]
    computed: tuple[Word, ...] = ()
    starts_empty: bool = _meaning(True)  # a new local without a value is empty, as against unset


@dataclass(frozen=True)
class Chain(Command):
    operator: str
    left: Statement
    right: Statement
    ends_in_subshell: bool = _meaning(False)  # what the right side of a pipe sets is lost


@dataclass(frozen=True)
class Group(Command):
    body: Block
    subshell: bool = False


@dataclass(frozen=True)
class If(Command):
    condition: Block
    yes: Block
    no: Block = ()


@dataclass(frozen=True)
class While(Command):
    keyword: str
    condition: Block
    body: Block


@dataclass(frozen=True)
class ForEach(Command):
    name: str
    words: tuple[Word, ...]
    body: Block


@dataclass(frozen=True)
class ForCounting(Command):
    start: Term | None
    condition: Term | None
    step: Term | None
    body: Block


@dataclass(frozen=True)
class Arm(Code):
    patterns: tuple[Word, ...]
    body: Block
    ending: str = ";;"


@dataclass(frozen=True)
class Case(Command):
    word: Word
    arms: tuple[Arm, ...]


@dataclass(frozen=True)
class Test(Command):
    """One check inside `[[ ]]`. The operators && || ! and ( have `tests`; the others have `operands`."""

    operator: str
    operands: tuple[Word, ...] = ()
    tests: tuple[Test, ...] = ()
    quotes_regex: bool = _meaning(False)  # what is quoted behind =~ is plain text
    captures_in_one: bool = _meaning(False)  # =~ fills one array with the match and its groups, and not MATCH and match


@dataclass(frozen=True)
class Calculate(Command):
    """`(( … ))`, which succeeds if its term is not zero."""

    term: Term


@dataclass(frozen=True)
class Function(Command):
    """A definition or, without a name, a function that is called at once with `arguments`."""

    name: str
    body: Script
    arguments: tuple[Word, ...] = ()


@dataclass(frozen=True)
class Redirect(Code):
    operator: str
    target: Word


@dataclass(frozen=True)
class Statement(Code):
    command: Command
    span: Span = NOWHERE
    redirects: tuple[Redirect, ...] = ()
    negated: bool = False
    background: bool = False
    comments: tuple[str, ...] = ()


Tree = TypeVar("Tree")


def walk(tree: object, enter: Callable[[Code], bool] | None = None) -> Iterator[Code]:
    """Every node in `tree`, in source order, except what is inside those that `enter` refuses."""
    pending = _last_first(tree)
    while pending:
        yield (node := pending.pop())
        if enter is None or enter(node):
            try:
                pending += node._inner
            except AttributeError:
                inner = _last_first(node.statements if isinstance(node, Script) else tuple(vars(node).values()))
                object.__setattr__(node, "_inner", inner)
                pending += inner


def _last_first(tree: object) -> list[Code]:
    found, pending = [], [tree]
    while pending:
        if type(item := pending.pop()) is tuple:
            pending += item
        elif isinstance(item, Code):
            found.append(item)
    return found


def rewrite(tree: Tree, change: Callable[[Code], Code]) -> Tree:
    """A copy of `tree` with `change` applied to each node, innermost first. Scripts stay unread until needed."""
    node: Any = tree
    if type(node) is tuple:
        node = tuple(rewrite(child, change) for child in node)
    elif isinstance(tree, Script):
        script = tree
        node = Script(lambda: rewrite(script.statements, change), script.source)
    elif isinstance(node, Code):
        parent: Any = node
        node = change(replace(parent, **{name: rewrite(child, change) for name, child in vars(node).items()}))
    copy: Tree = node
    return copy


def script_of(statements: Block, source: str = "") -> Script:
    return Script(lambda: statements, source)


def flattened(word: Word) -> Iterator[Part]:
    """The parts of `word`, without the double quotes around them."""
    for part in word:
        if isinstance(part, Quoted):
            yield from flattened(part.parts)
        else:
            yield part


def literal(word: Word | None) -> str | None:
    """The text of a word that has no expansion in it."""
    parts = list(flattened(word or ()))
    texts = [part.text for part in parts if isinstance(part, Literal)]
    return "".join(texts) if word is not None and len(texts) == len(parts) else None


def sketch(word: Word, hole: str = "\0") -> str:
    """The text of a word, with `hole` for each expansion."""
    return "".join(part.text if isinstance(part, Literal) else hole for part in flattened(word))


def unquoted_text(word: Word) -> str:
    """The text of a word, with a NUL for each expansion and each quoted part."""
    return "".join(part.text if isinstance(part, Literal) and not part.quoted else "\0" for part in word)


def split_at(word: Word, divider: str) -> list[Word]:
    """The word in pieces, parted where its own text has `divider`."""
    holes = iter([part for part in flattened(word) if not isinstance(part, Literal)])
    return [
        tuple(next(holes) if text == "\0" else Literal(text) for text in re.split("(\0)", piece) if text)
        for piece in sketch(word).split(divider)
    ]


def is_pattern(part: Part) -> bool:
    """Whether the wildcards in the value of an unquoted expansion are active."""
    if isinstance(part, Parameter) and "~" in part.prefix:
        return True
    return isinstance(part, (Parameter, Output)) and part.has_wildcards


def is_quoted(part: Part) -> bool:
    return isinstance(part, Quoted) or (isinstance(part, Literal) and part.quoted)


def is_split(part: Part) -> bool:
    """Whether an expansion that stands in no quotes is split into words."""
    return part.opener == "$(" if isinstance(part, Output) else isinstance(part, Parameter) and part.splits


def command_name(command: Command) -> str | None:
    return literal(command.words[0]) if isinstance(command, Simple) and command.words else None


def call(name: str, *arguments: Word) -> Simple:
    return Simple(((Literal(name, quoted=False),), *arguments))


def assignment(name: str, value: str) -> Simple:
    return Simple(assigns=(Assign(name, (Literal(value),)),))


def reference(name: str) -> Word:
    return (Quoted((Parameter(name),)),)
