"""Turns a module's format string into nodes, given what each of its variables stands for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple, TypeGuard

from dialects.prompt import ir
from dialects.reporting import limits
from dialects.reporting.diagnostics import Level, Span
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Drawn, Filled, all_of, any_of, known, negated
from dialects.segments.engine import Shells
from dialects.segments.nodes import PLAIN, AnyLook, ChosenLook, Datum, Do, Fixed, Look, Require, Segment, When, walk
from dialects.starship import grammar
from dialects.starship.settings import Key, Settings
from dialects.starship.styles import NoStyle, look_of

_MOST_NODES = 20_000


class Shown(NamedTuple):
    """`has_value` is what a conditional group asks of the variables in it."""

    nodes: ir.Nodes = ()
    has_value: Condition = NEVER


class Scope(NamedTuple):
    """`look` is that of the text group. Text with no style of its own gets `fallback`, from around the module."""

    module: Module
    variables: Mapping[str, Value]
    look: AnyLook
    fallback: AnyLook


Value = Callable[[Scope], Shown]
# The usual style, and those that take its place when their condition holds. The last of them wins.
Styles = Mapping[str, tuple[str | Look, Sequence[tuple[Condition, str]]]]


@dataclass
class Module:
    """One use of a module. `needs` gathers the shell code for the values that its format turns out to show."""

    settings: Settings
    key: Key
    options: dict[str, Any]
    shells: Shells
    fallback: AnyLook = PLAIN
    styles: Styles = field(default_factory=dict)
    needs: list[str] = field(default_factory=list)

    def __getitem__(self, option: str) -> Any:
        return self.options[option]

    @property
    def name(self) -> str:
        return ".".join(self.key)

    @property
    def span(self) -> Span:
        return self.settings.span(self.key)

    def lose(self, option: str, message: str, level: Level = Level.DROPPED) -> None:
        self.settings.report.add("no-counterpart", level, message, self.settings.span((*self.key, option)))

    def parsed(self, text: str, option: str) -> grammar.Elements:
        try:
            return grammar.parse_format(text)
        except grammar.BrokenFormat as error:
            self.settings.warn((*self.key, option), f"{option} is no format string and is not shown: {error}")
            raise

    def look(self, style: str | Look) -> Look | None:
        if isinstance(style, Look):
            return style
        root, text = self.settings.root, self.settings.source.text
        try:
            return look_of(style, root["palettes"].get(root["palette"], {}), by_number="prev_" in text)
        except NoStyle as error:
            if str(error) != "none":
                message = f"{error} is no colour, so the style {style.strip()!r} has no effect"
                option = next((name for name, value in self.options.items() if str(error) in str(value)), "")
                self.settings.report.warn("unknown-colour", message, self.settings.span((*self.key, option)))
            return None

    def formatted(self, option: str = "format", /, **variables: Value) -> ir.Nodes:
        """Raises `BrokenFormat`. `$symbol` and the variables for styles stand for the options of those names."""
        if isinstance(self.options.get("symbol"), str):
            variables.setdefault("symbol", markup("symbol"))
        return shown(self.parsed(self[option], option), Scope(self, variables, self.fallback, self.fallback)).nodes

    def segment(self, *steps: Condition | str, nodes: ir.Nodes) -> ir.Nodes:
        """`steps` come first: shell code, and conditions without which nothing is shown."""
        if NEVER in steps or not nodes:
            return ()
        opening = [
            Do(self.span, step) if isinstance(step, str) else Require(self.span, step)
            for step in dict.fromkeys((*steps, *self.needs))
            if step and step != ALWAYS
        ]
        return (Segment(self.span, self.name, (*opening, *nodes)),)


def shown(elements: grammar.Elements, scope: Scope) -> Shown:
    return _in_a_row([_element(element, scope) for element in elements])


def _in_a_row(parts: list[Shown]) -> Shown:
    nodes = tuple(node for part in parts for node in part.nodes)
    if sum(1 for _ in walk(nodes)) > _MOST_NODES:
        raise limits.InputError(f"the prompt has more than the limit of {_MOST_NODES} pieces")
    return Shown(nodes, any_of(*(part.has_value for part in parts)))


def _element(element: str | grammar.Variable | grammar.Group | grammar.Conditional, scope: Scope) -> Shown:
    span = scope.module.span
    if isinstance(element, str):
        return Shown((Fixed(span, element, scope.look),))
    if isinstance(element, grammar.Variable):
        return scope.variables[element.name](scope) if element.name in scope.variables else Shown()
    if isinstance(element, grammar.Group):
        return shown(element.elements or ("",), scope._replace(look=_look(element.style, scope)))
    inside = shown(element.elements, scope)
    if all(isinstance(node, (Datum, Segment)) for node in inside.nodes):  # without a value they show nothing anyway
        return inside
    if inside.has_value == Drawn():
        return Shown((Segment(span, "group", inside.nodes, is_optional=True),), inside.has_value)
    return Shown(when(span, inside.has_value, inside.nodes), inside.has_value)


def when(span: Span, condition: Condition, yes: ir.Nodes, no: ir.Nodes = ()) -> ir.Nodes:
    """A choice, without what is plain to see: a constant condition, or the same one asked again inside."""
    yes = tuple(each for node in yes for each in (node.yes if _asks(node, condition) else (node,)))
    is_own_value = [Filled(node.word) if isinstance(node, Datum) else None for node in yes] == [condition]
    if condition == ALWAYS or yes == no or (is_own_value and not no):
        return yes
    return no if condition == NEVER else (When(span, condition, yes, no),)


def _asks(node: ir.Node, condition: Condition) -> TypeGuard[When]:
    return isinstance(node, When) and node.condition == condition


def _look(style: tuple[str | grammar.Variable, ...], scope: Scope) -> AnyLook:
    """A text group's style replaces the one around it. It does not add to it."""
    module = scope.module

    def choices(part: str | grammar.Variable) -> list[tuple[Condition, str | Look]]:
        if isinstance(part, str):
            return [(ALWAYS, part)]
        own = module.options.get(part.name) if part.name.endswith("style") else None
        usual, others = module.styles.get(part.name, (own or "", ()))
        return [(ALWAYS, usual), *others]

    looks = []
    for parts in product(*map(choices, style)):
        texts = [text for _, text in parts]
        look = module.look(texts[0] if len(texts) == 1 else "".join(map(str, texts)))
        looks.append((all_of(*(condition for condition, _ in parts)), look))
        limits.check_nesting(len(looks))
    if all(look == looks[0][1] for _, look in looks):
        return looks[0][1] or scope.fallback
    fallback = scope.fallback if isinstance(scope.fallback, Look) else PLAIN
    return ChosenLook(looks[0][1] or fallback, tuple((condition, look or fallback) for condition, look in looks[1:]))


def data(word: str, *needs: str, is_sure: bool = False, native: ir.Node | None = None) -> Value:
    """What a shell word yields once the code in `needs` has run. One that `is_sure` is never empty."""

    def value(scope: Scope) -> Shown:
        scope.module.needs += needs
        return Shown((Datum(scope.module.span, word, scope.look, native),), ALWAYS if is_sure else Filled(word))

    return value


def text(fixed: str) -> Value:
    return lambda scope: Shown((Fixed(scope.module.span, fixed, scope.look),), known(bool(fixed)))


def markup(option: str, written: str | None = None) -> Value:
    """An option that is a format string itself, and sees the module's other variables."""

    def value(scope: Scope) -> Shown:
        elements = scope.module.parsed(scope.module[option] if written is None else written, option)
        others = {name: each for name, each in scope.variables.items() if name != "symbol" and each is not value}
        return shown(elements, scope._replace(variables=others))

    return value


def inset(option: str, **variables: Value) -> Value:
    """A format string with variables of its own. All its text is a value, and takes the style around it."""

    def value(scope: Scope) -> Shown:
        try:
            elements = scope.module.parsed(scope.module[option], option)
        except grammar.BrokenFormat:
            return Shown()
        bare = Module(scope.module.settings, scope.module.key, {option: scope.module[option]}, scope.module.shells)
        bare.needs = scope.module.needs
        nodes = shown(elements, Scope(bare, variables, scope.look, scope.look)).nodes
        return Shown(nodes, known(any(not isinstance(node, Fixed) or node.text for node in nodes)))

    return value


def either(*cases: tuple[Condition, Value], otherwise: Value | None = None, needs: Sequence[str] = ()) -> Value:
    """The first of the cases whose condition holds."""

    def value(scope: Scope) -> Shown:
        result = _tolerantly(otherwise, scope) if otherwise else Shown()
        for condition, case in reversed(cases):
            chosen = _tolerantly(case, scope) if condition != NEVER else Shown()
            otherwise_only = ALWAYS if chosen.has_value == ALWAYS else negated(condition)
            has_value = any_of(all_of(condition, chosen.has_value), all_of(otherwise_only, result.has_value))
            result = Shown(when(scope.module.span, condition, chosen.nodes, result.nodes), has_value)
        if result.nodes:
            scope.module.needs += needs
        return result

    return value


def _tolerantly(value: Value, scope: Scope) -> Shown:
    """A broken symbol hides its module only while it is the one to be shown."""
    try:
        return value(scope)
    except grammar.BrokenFormat:
        scope.module.needs.append("local before=$_ptrans_out")
        return Shown((Do(scope.module.span, "_ptrans_out=$before\nreturn"),))


def series(*values: Value) -> Value:
    return lambda scope: _in_a_row([each(scope) for each in values])
