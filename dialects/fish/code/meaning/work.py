"""One round through the code: where it stands, and the statements that it has made."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from dialects.code import nodes as code
from dialects.code.truths import Truth
from dialects.fish.code import syntax
from dialects.fish.code.meaning import forms, tree
from dialects.fish.code.meaning.facts import Exits, Facts, Learnt, Shapes, State, StatusMark
from dialects.fish.code.meaning.forms import Forms
from dialects.fish.code.meaning.items import ListItem, Value, Var
from dialects.fish.code.release import followed_release
from dialects.fish.startup.folder import Definition, Folder
from dialects.reporting.diagnostics import NOWHERE, Span
from dialects.reporting.limits import InputError

_MOST_STEPS = 300_000


class NoRule(Exception):
    """Its text names what is not understood."""


class Sink(NamedTuple):
    """Where output goes: into the variable `name`, or else to the terminal."""

    name: str = ""
    is_prompt: bool = False
    is_one_line: bool = False  # newlines are left out, since fish joins the lines or there is only one


class External(NamedTuple):
    """A command that runs as it is. `forms` are those of its output."""

    statement: code.Statement
    forms: Forms
    ends_line: bool | None = True


class Printout(NamedTuple):
    """What a command prints, before anything has taken it: `lines`, or a `text` with its newlines, or a `program`'s.

    Without a `status`, that is the one which the command leaves behind. `narrowing` is a variable with its forms after
    success and after failure. `failure` is the number with which it fails, or None if that varies.
    """

    lines: Value = ()
    ends_line: bool = True
    status: Truth | None = True
    text: tuple[code.Word, Shapes] | None = None
    program: External | None = None
    narrowing: tuple[Var, Forms, Forms] | None = None
    keeps_status: bool = False
    failure: int | None = 1


class Invocation(NamedTuple):
    """A builtin's call. `given` is its input, and `is_tested` says that its status matters."""

    node: syntax.Command
    arguments: Value
    given: Printout | None
    is_tested: bool
    is_direct: bool  # whether what it prints goes to the sink as it is


class Summary(NamedTuple):
    """What a function does for its caller."""

    name: str  # in the tree
    sink: Sink | None
    ending: Exits
    reads: frozenset[Var] = frozenset()
    writes: frozenset[Var] = frozenset()


@dataclass
class CallFrame:
    """A function, or a file."""

    owner: str
    definition: Definition | None = None
    scopes: list[dict[str, Var]] = field(default_factory=lambda: [{}])
    declared: dict[Var, None] = field(default_factory=dict)  # the locals that are made at its start
    returns: list[Exits] = field(default_factory=list)
    loops: list[tuple[list[State], list[State]]] = field(default_factory=list)  # at each `break`, and each `continue`
    is_tested: bool = False
    has_tails: bool = False  # whether the last thing that it prints goes without its newline
    closing: Callable[[], None] = lambda: None  # what it does last, wherever it is left
    doubt: int = 0  # how many `and`s and `or`s of the innermost block enclose this point


class Work(ABC):
    def __init__(self, facts: Facts, folder: Folder, steps: int = 0) -> None:
        self.facts, self.folder, self.steps = facts, folder, steps
        self.release = followed_release()
        self.state, self.frame, self.span = State(), CallFrame(""), NOWHERE
        self.subject = "prompt"  # what the statement at hand is about, for the names of its temporaries
        self.out: list[code.Statement] = []
        self.sink: Sink | None = None
        self.is_tail = False  # whether the statement at hand is the last that prints
        self.is_quiet = False  # whether the errors of the command at hand go unseen
        self.fresh: StatusMark | None = None  # the mark whose status is still in `$?`
        self.last: Truth | None = True  # the status of the latest command substitution
        self.decides_files = False  # whether tests of files are decided now, since they guard a `source`
        self.reads: set[Var] = set()
        self.writes: set[Var] = set()
        self.results: dict[Var, int] = {}  # functions' results that are still to be used, each with its call
        self.summaries: dict[tuple[Definition, bool], Summary | None] = {}
        self.definitions: list[code.Statement] = []
        self.handlers: list[Definition] = []  # the functions that wait for an event
        self.asked: set[str] = set()  # the commands of which the code asks whether they exist
        self.colours: dict[str, tuple[str, str]] = {}  # by a variable, its sequence for 24 bits and for 256 colours
        self.pieces: dict[code.Part, Forms] = {}  # what the latest expansions inside words may be
        self.shortened: set[code.Word] = set()  # the words for the working directory, with its last part whole
        self.calls_at = Counter[Span]()  # how many of ptrans's own functions each statement has called
        self.effects: dict[int, tuple[set[Var], set[Var]]] = {}  # what the statements of files read and write
        self.sourced: dict[Span, syntax.Block] = {}  # what each `source` has read
        self.paths: dict[str, str | None] = {}  # what variables such as $HOME/tools hold on this machine
        self.loops: set[Span] = set()
        self.pipelines: set[Span] = set()  # the statements after which $pipestatus is not just $status
        self.unknown_folders: Span | None = None  # where fish is told to look for functions in such
        self.losses: dict[tuple[str, Span], None] = {}
        self.prompt_losses: dict[tuple[str, Span], None] = {}  # why the prompt itself cannot be carried
        self._temporaries = Counter[str]()

    @abstractmethod
    def block(self, statements: syntax.Block, is_tested: bool = False) -> Exits: ...

    @abstractmethod
    def way(self, state: State, statements: syntax.Block, is_tested: bool) -> tuple[code.Block, Exits]:
        """One of the blocks of a compound statement."""

    @abstractmethod
    def condition(self, statement: syntax.Statement) -> tuple[list[code.Statement], Exits]: ...

    @abstractmethod
    def scope(self) -> AbstractContextManager[None]: ...

    @abstractmethod
    def substituted(self, statements: syntax.Block, is_tested: bool = False) -> Value: ...

    @abstractmethod
    def expanded(self, given: tuple[syntax.Word, ...], is_tested: bool = False) -> Value: ...

    @abstractmethod
    def standard(self, name: str, *arguments: ListItem) -> Value:
        """What one of ptrans's own functions prints."""

    @contextmanager
    def having(self, **fields: Any) -> Iterator[None]:
        outer = {name: getattr(self, name) for name in fields}
        vars(self).update(fields)
        try:
            yield
        finally:
            vars(self).update(outer)

    @contextmanager
    def apart(self) -> Iterator[list[code.Statement]]:
        """Collects the statements of an inner block."""
        with self.having(out=[]):
            yield self.out

    def step(self) -> None:
        self.steps += 1
        if self.steps > _MOST_STEPS:
            raise InputError(
                f"{self.span.source.name} takes too many steps to follow:"
                " put the lines that make the prompt into a file of their own, and migrate that"
            )

    def emit(self, made: code.Command | code.Statement) -> None:
        statement = made if isinstance(made, code.Statement) else code.Statement(made)
        self.out.append(statement if statement.span.end else replace(statement, span=self.span))
        self.fresh = made if isinstance(made, StatusMark) else None

    def emit_if(self, truth: Truth, yes: list[code.Statement], no: list[code.Statement] | None = None) -> None:
        if isinstance(truth, bool):
            self.emit_all(yes if truth else no or ())
        else:
            self.emit(code.If((replace(truth, span=self.span),), tuple(yes), tuple(no or ())))

    def temporary(self, stem: str = "text") -> str:
        """A new name, which tells what the variable is for. It is numbered only where that is not enough."""
        name = f"_ptrans_{stem}_of_{self.subject}".rstrip("0123456789")
        self._temporaries[name] += 1
        return name if self._temporaries[name] == 1 else f"{name}{self._temporaries[name]}"

    def kept(self, word: code.Word, stem: str = "text") -> code.Word:
        """A new variable with the word's value."""
        self.emit(tree.assignment(name := self.temporary(stem), word))
        return tree.variable(name)

    def formatted(self, format: str | code.Word, *arguments: code.Word) -> code.Word:
        """A new variable with what `printf` makes of the arguments."""
        name = self.temporary()
        self.emit(tree.call("printf", "-v", name, tree.quoted(format), *map(tree.quoted, arguments)))
        return tree.variable(name)

    def emit_all(self, statements: Iterable[code.Statement]) -> None:
        for statement in statements:
            self.emit(statement)

    def approximate(self, message: str) -> None:
        self.losses[message, self.span] = None

    def lose_prompt(self, message: str) -> None:
        self.prompt_losses[message, self.span] = None

    @property
    def is_standard(self) -> bool:
        return bool(self.frame.definition and self.frame.definition.is_standard)

    @property
    def is_numbered(self) -> bool:
        """Whether the number of the status of the statement at hand is read."""
        return self.facts.holds(Learnt.NUMBERED, self.span)

    @property
    def is_fish_3(self) -> bool:
        return self.release < (4,)

    @property
    def wildcards(self) -> str:
        """In fish 4, ? is text unless a feature flag says otherwise."""
        flags = ",".join(str(each) for each in forms.elements(self.state.known.get(Var("fish_features"), forms.EMPTY)))
        if self.is_standard or "no-qmark-noglob" in flags:
            return "*?"
        return "*?" if self.is_fish_3 and "qmark-noglob" not in flags else "*"
