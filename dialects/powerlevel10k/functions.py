"""Readies the user's own functions, such as my_git_formatter, for the writers of shell code.

The code keeps its shape. What is known is written into it, and the prompt escapes in the text that it makes become
colour codes, so that the result reads no escapes in a name or a value.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.conditions import Conditions
from dialects.code.analysis.editing import is_bare, is_plain, joined, with_children
from dialects.code.analysis.effects import is_positional, writes
from dialects.code.evaluating.constants import Constants, constant_text
from dialects.code.evaluating.evaluator import Evaluator
from dialects.emitting.config import Known
from dialects.powerlevel10k.options import PREFIX, SHELL, Options
from dialects.prompt import ir, styles
from dialects.reporting.diagnostics import Level, Span
from dialects.segments import pen
from dialects.segments.escapes import FilledDatum, from_escapes
from dialects.segments.nodes import Fixed, Restyle, walk

HOLE = "\ufdda"  # stands for an expansion while the text around it is read for escapes
_HOLES_IN_COLOUR = re.compile(f"%(?:([FK])\\{{{HOLE}\\}}|{HOLE}([FK]))|%%|{HOLE}")
_COLOUR_ESCAPE = re.compile(r"%(\d+[FK]|[FK]?\{|B.*%b|U.*%u)")
_EMULATE = (["emulate", "-L", SHELL], ["emulate", SHELL])
_VALUES = {
    "$_ptrans_user": code.Parameter("_ptrans_user"),
    "$_ptrans_status": code.Parameter("_ptrans_status"),
    "$_ptrans_jobs": code.Parameter("_ptrans_jobs"),
    "$_ptrans_host": code.Parameter("_ptrans_host"),
    "${_ptrans_host%%.*}": code.Parameter("_ptrans_host", operator="%%", operands=((code.Literal(".*", False),),)),
}


def attributes_in(nodes: ir.Nodes) -> frozenset[ir.Attribute]:
    inside = list(walk(nodes))
    if any(isinstance(node, (Restyle, pen.Reset, pen.Drawing)) for node in inside):
        return frozenset(ir.Attribute)
    named = frozenset(node.attribute for node in inside if isinstance(node, ir.Style))
    return named.union(*(node.attributes for node in inside if isinstance(node, pen.Styled)))


class UserFunction:
    """One function with those that it calls."""

    def __init__(
        self, options: Options, span: Span, start: code.Function | code.Word, constant: Known | None = None
    ) -> None:
        self.options, self.span = options, span
        self.functions: dict[str, code.Function] = {}
        self.attributes = frozenset[ir.Attribute]()
        self._gather(start)
        self.assigned = {name for node in code.walk(tuple(self.functions.values())) for name in writes(node)}
        unset = {name: None for name in _names_in((start, *self.functions.values())) if name.startswith(PREFIX)}
        known = {**unset, **options.settings.values, **(constant or {})}
        self.known = {name: value for name, value in known.items() if name not in self.assigned}
        for name in self.assigned & options.settings.values.keys():
            self.lose(f"{name} starts without the value that it is given outside the function")
        self.functions = {name: self._specialised(function) for name, function in self.functions.items()}

    @property
    def reads(self) -> frozenset[str]:
        return frozenset(_names_in(tuple(self.functions.values()))) - self.assigned

    @property
    def has_escapes(self) -> bool:
        texts = (node for node in code.walk(tuple(self.functions.values())) if isinstance(node, code.Literal))
        return any("%" in literal.text or "\x1b" in literal.text for literal in texts)

    def lose(self, message: str) -> None:
        self.options.report.add("untranslatable-code", Level.APPROXIMATED, message, self.span)

    def _gather(self, start: code.Function | code.Word) -> None:
        if isinstance(start, code.Function):
            self.functions[start.name] = start
        for node in code.walk(start):
            name = (code.command_name(node) if isinstance(node, code.Simple) else None) or ""
            if name in self.options.settings.functions and name not in self.functions:
                self._gather(self.options.settings.functions[name])

    def _specialised(self, function: code.Function) -> code.Function:
        """Where all calls have the same plain arguments, the function is written for those."""
        everything = code.walk(tuple(self.functions.values()))
        calls = [
            node for node in everything if isinstance(node, code.Simple) and code.command_name(node) == function.name
        ]
        given = {tuple(map(code.literal, call.words[1:])) for call in calls}
        shifts = any(
            isinstance(node, code.Simple) and code.command_name(node) in ("shift", "set")
            for node in code.walk(function)
        )
        arguments: dict[str, str | None] = {}
        if len(given) == 1 and None not in (values := given.pop()) and not shifts:
            arguments = {str(number): (*values, *[None] * 9)[number - 1] for number in range(1, 10)}
        known = {**self.known, **arguments}
        body = self._pruned(function.body.statements, Conditions(Evaluator(SHELL, Constants(known))))
        return replace(function, body=code.script_of(code.rewrite(body, lambda node: self._folded(node, known))))

    def _pruned(self, statements: code.Block, conditions: Conditions) -> code.Block:
        """Without the branches that are never taken."""

        def outcome(block: code.Block) -> bool | None:
            return conditions.command(block[0].command) if len(block) == 1 and is_plain(block[0]) else None

        kept: list[code.Statement] = []
        for statement in statements:
            match statement.command if is_plain(statement) else None:
                case code.If(condition, yes, no) if (holds := outcome(condition)) is not None:
                    kept += self._pruned(yes if holds else no, conditions)
                case code.If(condition, yes, no):
                    yes, no = self._pruned(yes, conditions), self._pruned(no, conditions)
                    if yes or no or not all(isinstance(each.command, code.Test) for each in condition):
                        kept.append(replace(statement, command=code.If(condition, yes, no)))
                case code.Chain("&&", left) if outcome((left,)) is False or _asks_if_unknown(left.command):
                    pass
                case code.Simple(words) if [*map(code.literal, words)] in _EMULATE:
                    pass
                case _:
                    kept.append(_with_ends_kept(statement))
            if kept and code.command_name(kept[-1].command) == "return":
                break
        return tuple(kept)

    def folded(self, word: code.Word) -> code.Word:
        return joined(code.rewrite(word, lambda node: self._folded(node, self.known)))

    def _folded(self, node: code.Code, known: Known) -> code.Code:
        if isinstance(node, code.Variable) and isinstance(value := known.get(node.name, ()), (str, type(None))):
            return code.Number(int(value or 0)) if re.fullmatch(r"-?\d*", value or "") and not node.subscript else node
        if not isinstance(node, code.Parameter):
            return node
        node = _without_escaping(node)
        if node.name.startswith(PREFIX):
            self.options.has(node.name.removeprefix(PREFIX))
        if (node.name in known or isinstance(node.inner, code.Literal)) and not node.flag("%"):
            if (text := constant_text((code.Quoted((node,)),), SHELL, known)) is not None:
                return code.Literal(text)
            value = known.get(node.name) if node.name else code.literal((node.inner,) if node.inner else ())
            if isinstance(value, (list, dict)):
                self.lose(f"the list {node.name} does not come along")
            elif value is not None:
                return replace(node, name="", inner=code.Parameter(operator=":-", operands=((code.Literal(value),),)))
        return (
            node.inner if isinstance(node.inner, code.Parameter) and node == code.Parameter(inner=node.inner) else node
        )

    def values_of(self, word: code.Word) -> list[str] | None:
        """The texts that a word may be, if all that is ever assigned to it is plain text."""
        if (text := code.literal(word)) is not None:
            return [text]
        parts = list(code.flattened(word))
        if len(parts) != 1 or not (isinstance(parts[0], code.Parameter) and is_bare(parts[0])):
            return None
        nodes = [node for node in code.walk(tuple(self.functions.values())) if parts[0].name in writes(node)]
        assigns = [
            node
            for node in nodes
            if isinstance(node, code.Assign) and not (node.append or node.subscript or node.items)
        ]
        texts = [code.literal(assign.value) for assign in assigns if assign.value is not None]
        if not texts or None in texts or len(assigns) < len(nodes):
            return None
        return list(dict.fromkeys(text for text in texts if text is not None))

    def shown_variables(self, words: list[code.Word]) -> set[str]:
        """Those whose text may end up in the words."""
        assigns = [node for node in code.walk(tuple(self.functions.values())) if isinstance(node, code.Assign)]
        shown, pending = set[str](), list(words)
        while pending:
            for name in set(_pasted_names(pending.pop())) - shown:
                shown.add(name)
                pending += (value for assign in assigns if assign.name == name for value in _values(assign))
        return shown

    def finish(self, words: list[code.Word], change: Callable[[code.Code], code.Code] = lambda node: node) -> None:
        """`words` are prompt text, and so is what flows into them. `change` has its turn at each other node."""
        shown = self.shown_variables(words)

        def translated(node: code.Code) -> code.Code:
            if (
                isinstance(node, code.Simple)
                and code.command_name(node) in self.functions
                and any(map(is_positional, shown))
            ):
                return replace(node, words=(node.words[0], *map(self.drawn, node.words[1:])))
            if not (isinstance(node, code.Assign) and node.name in shown):
                return change(node)
            items = node.items and tuple(replace(item, value=self.drawn(item.value)) for item in node.items)
            return replace(node, value=node.value and self.drawn(node.value), items=items)

        def eagerly(node: object) -> object:
            inner = with_children(node, eagerly)
            return translated(inner) if isinstance(inner, code.Code) else inner

        self.functions = {name: with_children(function, eagerly) for name, function in self.functions.items()}
        for node in code.walk(tuple(self.functions.values())):
            name = (code.command_name(node) if isinstance(node, code.Simple) else None) or ""
            if isinstance(node, code.Literal) and _COLOUR_ESCAPE.search(node.text):
                self.lose("prompt escapes are shown as they are, where a command prints them or hands them on")
            if re.match("p10k|_p9k_|gitstatus_", name):
                self.lose(f"{name} is a part of powerlevel10k, which the result does without")

    def drawn(self, word: code.Word) -> code.Word:
        """The word with colour codes in the place of its prompt escapes."""
        parts = [self._drawn_part(part) for part in code.flattened(word)]
        if not any(isinstance(part, code.Literal) and "%" in part.text for part in parts):
            return word if parts == list(code.flattened(word)) else (code.Quoted(tuple(parts)),)
        holes = [part for part in parts if not isinstance(part, code.Literal)]
        remaining, kept = iter(holes), list[code.Word]()

        def in_colour(found: re.Match[str]) -> str:
            if found[0] == "%%":
                return found[0]
            hole, layer = next(remaining), found[1] or found[2]
            values = (self.values_of((hole,)) or []) if layer else []
            if len(values) == 1:
                return f"%{layer}{{{values[0]}}}"
            if layer and not (values and all(map(str.isdigit, values))):
                self.lose("a colour that is worked out at the prompt is left out")
                return ""
            self.attributes |= frozenset(styles.COLOURS if layer else ())
            start = code.Literal("\x1b[38;5;" if layer == "F" else "\x1b[48;5;")
            kept.append((start, hole, code.Literal("m")) if layer else (hole,))
            return HOLE

        nodes = from_escapes(
            _HOLES_IN_COLOUR.sub(in_colour, code.sketch(tuple(parts), HOLE)), SHELL, self.span, self.options.report
        )
        self.attributes |= attributes_in(nodes)
        return (code.Quoted(joined(tuple(self._parts_of(pen.drawn(nodes, {}), iter(kept))))),)

    def _parts_of(self, nodes: ir.Nodes, holes: Iterator[code.Word]) -> Iterator[code.Part]:
        for node in nodes:
            if isinstance(node, Fixed):
                for piece in filter(None, re.split(f"({HOLE})", node.text)):
                    yield from next(holes) if piece == HOLE else (code.Literal(piece),)
            elif isinstance(node, Restyle):
                yield code.Literal(styles.sgr(*node.codes))
            elif isinstance(node, FilledDatum) and node.word in _VALUES:
                yield _VALUES[node.word]
            else:
                self.lose("of the prompt escapes in code, only colours and %n %m %M %j %? are translated")
        if next(holes, None):
            self.lose("a value that stands inside a prompt escape is left out")

    def _drawn_part(self, part: code.Part) -> code.Part:
        if not isinstance(part, code.Parameter) or part.flag("%"):
            return part
        first = _first_value(part)
        if any("%" in code.sketch(pattern) and code.literal(pattern) != "%" for pattern in part.operands[:first]):
            self.lose("a pattern that looks for prompt escapes finds none")
        operands = (
            *part.operands[:first],
            *(tuple(code.flattened(self.drawn(each))) for each in part.operands[first:]),
        )
        return replace(part, inner=part.inner and self._drawn_part(part.inner), operands=operands)


def _asks_if_unknown(command: code.Command) -> bool:
    """The theme says -1 where it has not looked for changes. The result always looks."""
    match command:
        case code.Calculate(code.Operation("==", (code.Variable(name), code.Operation("-", (code.Number(1),))))):
            return name.startswith("VCS_STATUS_HAS_")
    return False


def _with_ends_kept(statement: code.Statement) -> code.Statement:
    """`(( $#x > 32 )) && x[13,-13]=…` joins the two ends of a long text, which other shells can only say that way."""
    match statement.command:
        case code.Chain(
            "&&",
            code.Statement(code.Calculate(code.Operation(">", (code.Expanded(measured), code.Number(least))))),
            code.Statement(code.Simple((), (code.Assign(name, value, None, code.Subscript(start, end, ""), False),))),
        ) as chain if measured == (code.Parameter(name, prefix="#"),) and value is not None:
            bounds = re.fullmatch(r"([1-9]\d*),-([2-9]|[1-9]\d+)", f"{code.literal(start)},{code.literal(end)}")
            if bounds and int(bounds[1]) + int(bounds[2]) - 2 <= least:
                ranges = ((1, int(bounds[1]) - 1), (1 - int(bounds[2]), -1))
                words = [[(code.Literal(str(at), False),) for at in each] for each in ranges]
                head, tail = (code.Parameter(name, subscripts=(code.Subscript(one, other),)) for one, other in words)
                assign = code.Assign(name, (code.Quoted((head, *code.flattened(value), tail)),))
                right = replace(chain.right, command=code.Simple(assigns=(assign,)))
                return replace(statement, command=replace(chain, right=right))
    return statement


def _first_value(parameter: code.Parameter) -> int:
    """The index of the first operand that may be shown. Those before it are patterns or numbers."""
    if parameter.operator[-1:] in ("-", "+", "="):
        return 0
    return 1 if parameter.operator.startswith(("/", ":/")) else len(parameter.operands)


def _pasted_names(word: code.Word) -> Iterator[str]:
    for part in code.flattened(word):
        if isinstance(part, code.Parameter) and "#" not in part.prefix and not part.flag("%"):
            yield part.name
            inner = (part.inner,) if part.inner else ()
            for value in (inner, *part.operands[_first_value(part) :]):
                yield from _pasted_names(value)


def _values(assign: code.Assign) -> list[code.Word]:
    return [assign.value or (), *(item.value for item in assign.items or ())]


def _without_escaping(node: code.Parameter) -> code.Parameter:
    """The result shows every value as text, so it needs no doubled percent signs and no (V)."""
    if node.operator == "//" and [*map(code.literal, node.operands)] == ["%", "%%"]:
        node = replace(node, operator="", operands=())
    modifiers = tuple(each for each in node.modifiers if [*map(code.literal, each.arguments)] != ["%", "%%"])
    return replace(node, flags=tuple(flag for flag in node.flags if flag.letter != "V"), modifiers=modifiers)


def _names_in(tree: object) -> Iterator[str]:
    return (node.name for node in code.walk(tree) if isinstance(node, (code.Parameter, code.Variable)))
