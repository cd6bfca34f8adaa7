"""The shared representation of a prompt: what it shows, not how one shell spells it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

from dialects.reporting.diagnostics import Diagnostic, Source, Span

if TYPE_CHECKING:
    from dialects.code.nodes import Word


class Role(str, Enum):
    """Where a prompt is shown."""

    MAIN = "PS1"
    RIGHT = "RPS1"
    CONTINUATION = "PS2"
    RIGHT_CONTINUATION = "RPS2"
    TRACE = "PS4"
    BEFORE_COMMAND = "PS0"
    CORRECTION = "SPROMPT"
    # They take the place of the first two once a line is finished. No shell has a variable for them.
    FINISHED = "_ptrans_finished_left"
    FINISHED_RIGHT = "_ptrans_finished_right"


WHEN_FINISHED = {Role.MAIN: Role.FINISHED, Role.RIGHT: Role.FINISHED_RIGHT}


# For `Settings.dirtrim` and `Directory.trim`: the variable PROMPT_DIRTRIM is read at each prompt.
LIVE_TRIM = -(10**10)


class Settings(NamedTuple):
    """The options of the source shell that change how a prompt is read."""

    prompt_subst: bool = True
    prompt_bang: bool = False
    prompt_percent: bool = True
    zsh_version: int = 5
    promptvars: bool = True
    dirtrim: int = 0
    variables: tuple[tuple[str, str], ...] = ()  # names and values, for a shell that has variables for its options


class Fact(Enum):
    """A single value that the shell knows. Each is described as `ptrans explain` words it."""

    USER = "the user name"
    STATUS = "the exit status of the last command"
    JOBS = "the number of jobs"
    HISTORY = "the history number"
    COMMAND_NUMBER = "the number of this command in the session"
    SHELL_LEVEL = "how deeply shells are nested"
    TTY = "the terminal, without /dev/"
    TTY_LINE = "the terminal, without /dev/ or /dev/tty"
    TTY_BASE = "the last part of the terminal's name"
    SHELL_NAME = "the name of the shell"
    VERSION = "the version of the shell"
    RELEASE = "the version and patch level of the shell"
    OPEN_CONSTRUCTS = "the constructs that are still open"
    OPEN_CONSTRUCTS_REVERSED = "the constructs that are still open, innermost first"
    SCRIPT = "the function or file being run"
    FILE = "the file being run"
    SCRIPT_LINE = "the line in the function or file being run"
    FILE_LINE = "the line in the file being run"
    CALL_DEPTH = "the depth of calls"
    CORRECTION = "a word of a spelling correction"
    SLOT = "an element of the psvar array"


class Test(Enum):
    """What a conditional asks. `{}` is its number."""

    PRIVILEGED = "the shell has root's privileges"
    UID = "the user id is {}"
    GID = "the group id is {}"
    STATUS = "the exit status is {}"
    DEPTH = "the folder's path has {} or more parts"
    HOME_DEPTH = "the folder's path, with ~, has {} or more parts"
    MINUTE = "the minute is {}"
    HOUR = "the hour is {}"
    DAY = "the day of the month is {}"
    MONTH = "the month is {} (January is 0)"
    WEEKDAY = "the day of the week is {} (Sunday is 0)"
    JOBS = "there are {} or more jobs"
    SHELL_LEVEL = "shells are nested {} or more deep"
    SECONDS = "the shell has run for {} seconds or more"
    COLUMN = "{} or more columns of the line are used"
    ROOM = "{} or more columns of the line are left"
    SLOTS = "psvar has {} or more elements"
    SLOT_FILLED = "element {} of psvar is not empty"
    OPEN_CONSTRUCTS = "{} or more constructs are open"
    CALL_DEPTH = "calls are {} or more deep"


class Attribute(str, Enum):
    """In the order in which a remembered style is set again."""

    BOLD = "bold"
    STANDOUT = "standout"
    UNDERLINE = "underline"
    FOREGROUND = "foreground"
    BACKGROUND = "background"


@dataclass(frozen=True)
class Node:
    span: Span


Nodes = tuple[Node, ...]


@dataclass(frozen=True)
class Text(Node):
    text: str


@dataclass(frozen=True)
class Value(Node):
    """`number` picks a slot, or that many trailing (if negative, leading) parts of a file's path."""

    fact: Fact
    number: int = 0


@dataclass(frozen=True)
class Host(Node):
    """The first `count` labels of the host name; if negative the last; 0 is all."""

    count: int


class Skipped(Enum):
    """What stands for the parts of a folder that are left out. N is their number, or 9+."""

    UNMARKED = ""
    DOTS = "..."
    COUNTED = "/<N>"


@dataclass(frozen=True)
class Directory(Node):
    """The last `count` parts of the working directory; if negative the first; 0 is all.

    `bare` shows /usr as usr. `trim` keeps that many parts and puts ... for the rest; see also `LIVE_TRIM`.
    With `skipped`, ~ is not counted as a part, and stays in front of a mark.
    """

    home: bool
    count: int = 0
    bare: bool = False
    trim: int = 0
    skipped: Skipped | None = None


@dataclass(frozen=True)
class Clock(Node):
    """The time in a format of the C library's strftime."""

    format: str


@dataclass(frozen=True)
class ComputedClock(Node):
    """The time in the format that `children` show."""

    children: Nodes


@dataclass(frozen=True)
class Fraction(Node):
    """The fraction of the current second, rounded to `digits` places."""

    digits: int


@dataclass(frozen=True)
class Style(Node):
    """Sets an attribute to the SGR parameters `code`, or turns it off if that is empty.

    Styles are remembered: see `dialects.prompt.styles`.
    """

    attribute: Attribute
    code: str


@dataclass(frozen=True)
class ComputedColour(Node):
    """A style whose colour is named by what `children` show."""

    attribute: Attribute
    children: Nodes


@dataclass(frozen=True)
class ZeroWidth(Node):
    """Sent to the terminal, but not counted as taking columns."""

    children: Nodes


@dataclass(frozen=True)
class Glitch(Node):
    """Counted as `width` columns, but not sent."""

    width: int


@dataclass(frozen=True)
class Conditional(Node):
    test: Test
    number: int
    yes: Nodes
    no: Nodes


@dataclass(frozen=True)
class Truncation(Node):
    """Cuts `children` to `width` columns or, with `from_margin`, so that `width` columns stay free.

    A width that is a substitution is read at prompt time, with a minus sign for `from_margin`.
    """

    width: int | Substitution
    from_margin: bool
    at_left: bool
    marker: str
    children: Nodes


class Content(Enum):
    """What a variable, or the output of a command, holds once the code is translated."""

    HARMLESS = "text in which no character means anything to a prompt"
    DATA = "any text, to be shown as it is"
    PROMPT_TEXT = "text in the new shell's escapes"


class Form(Enum):
    """How far the new shell has got with a piece of prompt text."""

    PROMPT = "as it stands in a prompt variable"
    RESULT = "as a substitution in a prompt yields it"
    EXPANDED = "as it is sent to the terminal"


@dataclass(eq=False)
class Holder:
    """All that is known of the text in a variable or an output: one of `whole`, then any number of `appended`."""

    content: Content = Content.HARMLESS
    form: Form = Form.RESULT
    is_format: bool = False  # it is a format for printf
    is_open: bool = False  # some of it comes from outside the code, and may be anything
    whole: list[Nodes] = field(default_factory=list, repr=False)
    appended: list[Nodes] = field(default_factory=list, repr=False)


@dataclass(frozen=True)
class Substitution(Node):
    """The result of shell code. Without a `holder`, it is plain text in which bytes 001 and 002 mark zero width.

    `escapes` are values that the code refers to, by variable name. One that `is_pasted` is made when the text
    around it is put together, and not when the prompt is shown. `ends_at` ends the branch that it stands in.
    """

    word: Word
    escapes: tuple[tuple[str, Node], ...] = ()
    holder: Holder | None = None
    is_pasted: bool = False
    ends_at: str = ""


@dataclass(frozen=True)
class Reread(Node):
    """Text that is put together at prompt time from `parts`, and only then read for escapes.

    `outline` is how it reads if the substitutions yield plain text. With `whole`, the text is an entire
    prompt as a hook built it, in which `Config.late` substitutions are still to be made. If it `is_garbled`,
    a substitution stands inside an escape, and the outline is no guide.
    """

    parts: tuple[Text | Substitution, ...]
    outline: Nodes
    whole: bool = False
    is_garbled: bool = False


class Prompt(NamedTuple):
    """A parsed prompt, with the warnings that reading it gave."""

    dialect: str
    source: Source
    settings: Settings
    nodes: Nodes
    diagnostics: tuple[Diagnostic, ...]

    @property
    def span(self) -> Span:
        return Span(self.source, 0, len(self.source.text))


_PARENTS = (ZeroWidth, Truncation, ComputedColour, ComputedClock)


def children(node: Node) -> Nodes:
    if isinstance(node, Conditional):
        return node.yes + node.no
    if isinstance(node, Reread):
        return node.outline
    return node.children if isinstance(node, _PARENTS) else ()


def mapped(nodes: Nodes, change: Callable[[Node], Iterable[Node]]) -> Nodes:
    """`nodes` with what `change` makes of each, innermost first."""

    def inside(node: Node) -> Node:
        if isinstance(node, Conditional):
            return replace(node, yes=mapped(node.yes, change), no=mapped(node.no, change))
        if isinstance(node, Reread):
            return replace(node, outline=mapped(node.outline, change))
        if isinstance(node, Truncation) and isinstance(node.width, Substitution):
            (width,) = change(node.width)
            node = replace(node, width=width) if isinstance(width, Substitution) else node
        return replace(node, children=mapped(node.children, change)) if isinstance(node, _PARENTS) else node

    return tuple(changed for node in nodes for changed in change(inside(node)))


def reachable(nodes: Nodes) -> Iterator[Node]:
    """Every node in `nodes`, and in the text that their substitutions may yield."""
    seen: set[Holder] = set()
    pending = [nodes]
    while pending:
        for node in walk(pending.pop()):
            yield node
            if isinstance(node, Substitution) and node.holder and node.holder not in seen:
                seen.add(node.holder)
                pending += node.holder.whole + node.holder.appended


def walk(nodes: Nodes) -> Iterator[Node]:
    pending = list(reversed(nodes))
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def is_status(node: Node) -> bool:
    return (isinstance(node, Value) and node.fact is Fact.STATUS) or (
        isinstance(node, Conditional) and node.test is Test.STATUS
    )


def shows_status(nodes: Nodes) -> bool:
    return any(map(is_status, reachable(nodes)))


def last_break(nodes: Nodes) -> tuple[int, Text] | None:
    """The last text at the top level that ends a line, and its index."""
    texts = ((index, node) for index, node in reversed(list(enumerate(nodes))) if isinstance(node, Text))
    return next(((index, node) for index, node in texts if "\n" in node.text), None)


def last_line(nodes: Nodes) -> Nodes:
    """All that may be on the last line."""
    if not (found := last_break(nodes)):
        return nodes
    index, node = found
    return (replace(node, text=node.text.rpartition("\n")[2]), *nodes[index + 1 :])


def joined(nodes: list[Node]) -> Nodes:
    """The same nodes, with neighbouring texts and neighbouring zero-width runs made one."""
    runs: list[list[Node]] = []
    for node in nodes:
        if runs and type(node) is type(runs[-1][0]) and isinstance(node, (Text, ZeroWidth)):
            runs[-1].append(node)
        else:
            runs.append([node])
    return tuple(run[0] if len(run) == 1 else _merged(run) for run in runs)


def _merged(run: list[Node]) -> Node:
    span = run[0].span.through(run[-1].span)
    if isinstance(run[0], ZeroWidth):
        return ZeroWidth(span, joined([child for node in run for child in children(node)]))
    return Text(span, "".join(node.text for node in run if isinstance(node, Text)))
