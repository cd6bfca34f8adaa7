"""The nodes that an engine's reader adds to the prompt IR: text in a look, values, and the segments that hold them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from dialects.emitting.config import Config
from dialects.prompt import ir
from dialects.segments.conditions import Condition, command


class Previous(Enum):
    """A colour that is taken over from the text before."""

    FOREGROUND = "_ptrans_foreground"
    BACKGROUND = "_ptrans_background"


class Look(NamedTuple):
    """SGR parameters, and the `words` in which the settings asked for them. A look replaces all of the one before."""

    attributes: tuple[str, ...] = ()
    foreground: str | Previous = ""
    background: str | Previous = ""
    words: str = ""

    @property
    def looks_back(self) -> bool:
        return isinstance(self.foreground, Previous) or isinstance(self.background, Previous)

    @property
    def codes(self) -> str:
        """For use between double quotes."""
        colours = (("3", self.foreground), ("4", self.background))
        written = (f"{layer}${each.value}" if isinstance(each, Previous) else each for layer, each in colours)
        return ";".join(filter(None, (*self.attributes, *written)))


class ChosenLook(NamedTuple):
    """`usual`, or the last of the `others` whose condition holds."""

    usual: Look
    others: tuple[tuple[Condition, Look], ...]

    @property
    def looks_back(self) -> bool:
        return self.usual.looks_back or any(look.looks_back for _, look in self.others)


AnyLook = Look | ChosenLook
PLAIN = Look()


@dataclass(frozen=True)
class Fixed(ir.Text):
    look: AnyLook = PLAIN


@dataclass(frozen=True)
class Datum(ir.Node):
    """What `word` yields between double quotes, shown as text. `native` is the nearest that prompt escapes have."""

    word: str
    look: AnyLook = PLAIN
    native: ir.Node | None = None


@dataclass(frozen=True)
class Restyle(ir.Node):
    """Sends SGR parameters, which may be expansions. Unlike a look, they change only what they name, and stay on."""

    codes: tuple[str, ...]


@dataclass(frozen=True)
class Filler(ir.Node):
    """Stands where the line is filled up to the window's width."""

    look: AnyLook = PLAIN


@dataclass(frozen=True)
class When(ir.Node):
    condition: Condition
    yes: ir.Nodes
    no: ir.Nodes = ()


@dataclass(frozen=True)
class Each(ir.Node):
    """`children` once for each turn of the loop that `header` begins."""

    header: str
    children: ir.Nodes


@dataclass(frozen=True)
class Do(ir.Node):
    """Shell code that finds values. It may leave the segment with `return`."""

    code: str
    remark: str = ""  # for its last line


@dataclass(frozen=True)
class Require(ir.Node):
    """The segment ends here unless the condition holds."""

    condition: Condition


@dataclass(frozen=True)
class Segment(ir.Node):
    """One function of the result. Those with the same name and `children` are rows that differ in `arguments`.

    One that `is_optional` is taken back unless a segment inside it has drawn text.
    """

    name: str
    children: ir.Nodes
    comment: str = ""
    arguments: tuple[str, ...] = ()
    is_optional: bool = False
    may_be_line: bool = False  # it needs no function if it is one command on some conditions

    @property
    def label(self) -> str:
        """A row's name is its first argument."""
        return self.arguments[0] if self.comment else self.name


@dataclass(frozen=True)
class Routine(ir.Node):
    """A function of the result that is no segment, such as one line of the prompt, and a call of it.

    `native` is what prompt escapes show in the place of its children.
    """

    name: str
    children: ir.Nodes
    comment: str = ""
    arguments: tuple[str, ...] = ()
    native: ir.Nodes | None = None
    puts: bool = False  # it hands its further arguments to `_ptrans_put`, so the text behind it joins the call


class Layout(NamedTuple):
    """A whole prompt. `fill` is the text that a `Filler` repeats, and `settings` are those that it was made from.

    `features` pick lines of the shell code: with "forgetting" an empty line counts as a success, and with "private"
    a private package has a version too.
    """

    left: ir.Nodes
    right: ir.Nodes = ()
    continuation: ir.Nodes | None = None  # None leaves the shell's own
    fill: str = " "
    git_options: tuple[str, ...] = ()  # for `git status`
    features: frozenset[str] = frozenset()
    settings: str = ""
    title: ir.Nodes = ()
    running_title: ir.Nodes = ()  # while the line in `$_ptrans_typed` runs
    finished: ir.Nodes = ()  # takes the place of both sides once the line is entered, unless it returns early
    right_indent: int = 1  # the columns that stay free at the right margin
    own_code: Config | None = None  # the user's functions, in the language in which they were written
    routines: tuple[Routine, ...] = ()  # those that only code calls
    facts: tuple[Path, ...] = ()  # files of shell code that only this engine needs


def walk(nodes: ir.Nodes) -> Iterator[ir.Node]:
    for node in nodes:
        yield node
        if isinstance(node, When):
            yield from walk(node.yes + node.no)
        elif isinstance(node, (Each, Segment, Routine)):
            yield from walk(node.children)


def follows_mode(nodes: ir.Nodes) -> bool:
    """Whether they change with vi's mode."""
    conditions = [node.condition for node in walk(nodes) if isinstance(node, (When, Require))]
    looks = (node.look for node in walk(nodes) if isinstance(node, (Fixed, Datum)))
    conditions += (condition for look in looks if isinstance(look, ChosenLook) for condition, _ in look.others)
    return any("$_ptrans_mode" in command(condition) for condition in conditions)


def parts(nodes: ir.Nodes) -> Iterator[ir.Node]:
    """The segments in their order, each once, and the text between them."""
    seen: set[Routine] = set()

    def within(inner: ir.Nodes) -> Iterator[ir.Node]:
        for node in inner:
            if isinstance(node, When):
                yield from within(node.yes)
            elif isinstance(node, Segment) and node.is_optional:
                yield from within(node.children)
            elif isinstance(node, Routine):
                yield from () if node in seen else within(node.children)
                seen.add(node)
            elif not isinstance(node, Filler):
                yield node

    return within(nodes)


def on_one_line(nodes: ir.Nodes) -> ir.Nodes:
    def changed(node: ir.Node) -> ir.Node:
        if isinstance(node, Fixed):
            return replace(node, text=node.text.replace("\n", ""))
        if isinstance(node, When):
            return replace(node, yes=on_one_line(node.yes), no=on_one_line(node.no))
        return replace(node, children=on_one_line(node.children)) if isinstance(node, (Each, Segment)) else node

    return tuple(map(changed, nodes))
