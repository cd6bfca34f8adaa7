"""Everything that makes up a shell's prompt: what an emitter is given."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from dialects.prompt import ir
from dialects.reporting.diagnostics import Span

if TYPE_CHECKING:
    from dialects.code.nodes import Block

Known = Mapping[str, str | list[str] | dict[str, str] | None]


# They decide which lines get a history number, so they matter to a prompt that shows it. With bash's word for each.
HISTORY_OPTIONS = {"histignoredups": "ignoredups", "histignorealldups": "ignoredups", "histignorespace": "ignorespace"}
FOLLOWS_LINKS = "chaselinks"  # the option with which `cd` ends in the real folder
VI_KEYS = "vi"  # the option that says that the original is edited with vi's keys. No result turns it on.
# The variable in which hooks find vi's mode: command, visual, replace or replace_one, and nothing while text is typed.
MODE = "_ptrans_mode"
TYPED = "_ptrans_typed"  # for the hooks of a finished line: 1, or nothing if it is empty. They never see its text.


class Event(Enum):
    PROMPT = "before each prompt"
    COMMAND = "before each command line"
    STEP = "before each command, those of prompt hooks too"
    FOLDER = "after a change of folder"
    # After the hooks of these two the prompt is drawn again, even if there are none.
    MODE = "when vi's mode changes"
    FINISH = "when a line is finished"


REDRAW_CODES = {Event.MODE: "editing-mode", Event.FINISH: "finished-line"}  # those of the diagnostics about them
REDRAWS = tuple(REDRAW_CODES)


class Unseen(Exception):
    """Some text cannot be translated where it stands, so the old shell's escapes must be read at prompt time."""

    def __init__(self, cause: str, span: Span) -> None:
        super().__init__(cause)
        self.span = span


class Late(str):
    """Among the pieces of a word: code that stands in the prompt, and runs when that is shown."""


class Config(NamedTuple):
    """All code is in the dialect of the prompts.

    Code sets the prompts in `built`, through the variables that `built_variable` names.

    Where that code keeps the old shell's escapes, `late` are the substitutions in its text. There, each is replaced
    by `late_token(number)`: what else looks like a substitution at prompt time is data, and is never run.
    """

    dialect: str
    prompts: Mapping[ir.Role, ir.Prompt]
    heading: tuple[str, ...]  # the comment above the generated code
    whole: bool = False  # read from an rc file, so no other code has a say in the prompt
    functions: Block = ()
    load: Block = ()
    hooks: Mapping[Event, Block] = MappingProxyType({})
    late: tuple[ir.Substitution, ...] = ()
    options: frozenset[str] = frozenset()
    built: frozenset[ir.Role] = frozenset()
    idiomatic: bool = False  # the nearest native escapes take the place of whatever would need a helper
    is_snippet: bool = False  # the result is pasted into an rc file, so it does not clean up after an earlier prompt

    @property
    def has_code(self) -> bool:
        return bool(self.functions or self.load or self.hooks)

    @property
    def redraws(self) -> list[Event]:
        """The events after which the prompt is drawn again while its line is edited."""
        return [event for event in REDRAWS if event in self.hooks]

    @property
    def editing_features(self) -> set[str]:
        """Those of the helpers that draw it again."""
        return {event.name.lower() for event in self.redraws}

    @property
    def is_prompt_file(self) -> bool:
        """Whether the result is a file of its own, which takes the place of any prompt that was loaded before."""
        return self.whole and not self.is_snippet


def built_variable(role: ir.Role) -> str:
    return f"_ptrans_{role.value}"


def late_token(number: int) -> str:
    return f"${{_ptrans_late_{number}}}"


def substitutions_in(nodes: ir.Nodes) -> list[ir.Substitution]:
    """In the order in which the shell makes them: all, before it looks at any conditional."""
    found: dict[int, ir.Substitution] = {}
    for node in ir.walk(nodes):
        inside = (
            node.parts if isinstance(node, ir.Reread) else (node.width if isinstance(node, ir.Truncation) else node,)
        )
        found.update((id(part), part) for part in inside if isinstance(part, ir.Substitution))
    return sorted(found.values(), key=lambda substitution: substitution.span.start)


def is_template(node: ir.Node) -> bool:
    """Whether it yields text that must still be expanded as a prompt."""
    holder = node.holder if isinstance(node, ir.Substitution) else None
    return holder is not None and holder.content is ir.Content.PROMPT_TEXT and holder.form is ir.Form.PROMPT


def yields(node: ir.Node, content: ir.Content) -> bool:
    return isinstance(node, ir.Substitution) and node.holder is not None and node.holder.content is content


def runs_command(node: ir.Node) -> bool:
    if not isinstance(node, ir.Substitution) or node.is_pasted:
        return False
    from dialects.code import nodes as code

    return any(isinstance(inner, code.Output) for inner in code.walk(node.word))
