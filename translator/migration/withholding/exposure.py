"""Works out how much of each variable's value gets into the prompt."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import checks_in, find
from dialects.code.analysis.value_flow import EXPANDED, holder_of, holders_in, output_of, placed, text_of, value_flow
from translator.migration.loading.environment import IDENTITY

_PRESENCE_TESTS = ("-n", "-z", "-v")


class Exposure(Enum):
    PRESENCE = auto()  # the code only asks whether it is set, or empty
    READ = auto()  # it is compared, or given to a program
    SHOWN = auto()


class Exposures:
    """`words` are the substitutions in the prompts."""

    def __init__(
        self, statements: code.Block, words: tuple[code.Word, ...], prompts: Iterable[str], stand_ins: Collection[str]
    ) -> None:
        flow, nodes = value_flow((statements, words)), list(placed((statements, words)))
        functions = {node.name for node, _ in nodes if isinstance(node, code.Function)}
        self.used = {name for node, _ in nodes for name in effects.reads(node)}
        if any(effects.is_indirect(node) for node, _ in nodes):
            self.used |= flow.words
        shown = {EXPANDED, *prompts, *map(output_of, ("", *functions))}
        shown.update(holder for word in words for holder in holders_in(text_of(word, "")))
        shown.update(name for name in flow.by_holder if name.isidentifier() and name not in self.used)
        passive = {id(part) for node, _ in nodes for part in _passive_parts(node, functions)}
        read = set[str]()
        for node, function in nodes:
            shown.update(_shown_by(node, function, function in stand_ins))
            if isinstance(node, code.Parameter) and id(node) not in passive and "+" not in node.operator + node.prefix:
                read.update([holder_of(node.name, function)], holders_in(text_of((node,), function)))
        self.shown, self.read = flow.upstream(shown), flow.upstream(read)

    def of(self, name: str) -> Exposure:
        """A variable that no code was seen to use is there for the shell itself, which may show it."""
        if name in self.shown or name not in self.used:
            return Exposure.SHOWN
        return Exposure.READ if name in self.read else Exposure.PRESENCE


def _shown_by(node: code.Code, function: str, is_stand_in: bool) -> Iterator[str]:
    """What counts as shown although no flow into a prompt is seen."""
    if is_stand_in or effects.terms_in(node):  # a setting, or a number
        yield from (holder_of(name, function) for name in effects.reads(node))
    if isinstance(node, code.Parameter) and effects.is_indirect(node):  # a name
        yield from (holder for holder in holders_in(text_of((node,), function)) if holder != effects.ANYTHING)
    if isinstance(node, code.Simple) and effects.program_of(node)[0] in (None, "eval", "zstyle"):
        yield from (holder for word in node.words for holder in holders_in(text_of(word, function)))
    for check in checks_in(node):
        names = [holder_of(part.name, function) for part in find(check.operands, code.Parameter)]
        if check.operator in ("==", "!=") and any(map(IDENTITY.fullmatch, names)):
            yield from names  # the name of a user or host, which prompts show anyway


def _passive_parts(node: code.Code, functions: Collection[str]) -> Iterator[code.Part]:
    """The expansions whose value a node only hands on whole, or tests for being empty."""
    words = [word for check in checks_in(node) if check.operator in _PRESENCE_TESTS for word in check.operands]
    if isinstance(node, code.Assign):
        words.append(node.value or ())
    elif isinstance(node, code.Simple) and code.command_name(node) in functions:
        words += node.words[1:]
    for part in (part for word in words for part in code.flattened(word)):
        if isinstance(part, code.Parameter) and part.operator in ("", "-", ":-") and "#" not in part.prefix:
            yield part
