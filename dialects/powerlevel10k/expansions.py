"""Settings such as CONTENT_EXPANSION, which zsh expands at each prompt. One that does more than paste is a function."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import dialects
from dialects.code import nodes as code
from dialects.code.analysis.conditions import Conditions
from dialects.code.analysis.editing import is_bare, is_plain, is_same_code, joined
from dialects.code.analysis.effects import reads
from dialects.code.evaluating.constants import Constants
from dialects.code.evaluating.evaluator import Evaluator
from dialects.emitting.config import Config
from dialects.powerlevel10k.functions import HOLE, UserFunction, attributes_in
from dialects.powerlevel10k.options import SHELL, Options
from dialects.prompt import embedded_code, ir
from dialects.reporting.diagnostics import NOWHERE, Span
from dialects.segments import pen
from dialects.segments.escapes import from_escapes
from dialects.segments.nodes import Datum, Do, Fixed

CONTENT, ICON = "P9K_CONTENT", "P9K_VISUAL_IDENTIFIER"


@dataclass(frozen=True)
class Prelude(ir.Node):
    """Works out a text. It must run before it is known whether the segment shows anything."""

    children: ir.Nodes


def split(nodes: ir.Nodes) -> tuple[ir.Nodes, ir.Nodes]:
    """The code that works a text out, and the text."""
    first = tuple(each for node in nodes if isinstance(node, Prelude) for each in node.children)
    return first, tuple(node for node in nodes if not isinstance(node, Prelude))


class Text(NamedTuple):
    """What an expansion or a function shows. `reads` are the variables that it asks for."""

    nodes: ir.Nodes
    reads: frozenset[str] = frozenset()


class Expansions:
    """It collects the functions that come along."""

    def __init__(self, options: Options) -> None:
        self.options, self.report, self.settings = options, options.report, options.settings
        self.functions: dict[str, code.Statement] = {}
        self.expansions: dict[object, Text] = {}

    def config(self) -> Config | None:
        functions = tuple(self.functions.values())
        return Config(SHELL, {}, (), whole=True, functions=functions, is_snippet=True) if functions else None

    def adopt(self, program: UserFunction) -> None:
        for name, function in program.functions.items():
            statement = code.Statement(function, self.settings.places.get(name, program.span))
            if not is_same_code(self.functions.setdefault(name, statement), statement):
                program.lose(f"{name} is called in two ways, and is translated for the first")

    def reads_on_a_branch(self, name: str) -> bool:
        """Whether the code may read this variable while a branch is checked out."""
        conditions = Conditions(Evaluator(SHELL, Constants({"VCS_STATUS_LOCAL_BRANCH": "branch"})))

        def reached(node: code.Code) -> code.Code:
            match node:
                case code.If(condition=(test,)) if (holds := outcome(test)) is not None:
                    return code.Group(node.yes if holds else node.no)
                case code.Chain(operator="&&") if outcome(node.left) is False:
                    return code.Group(())
            return node

        def outcome(statement: code.Statement) -> bool | None:
            return conditions.command(statement.command) if _asks_if_empty(statement) else None

        return any(name in reads(node) for node in code.walk(code.rewrite(tuple(self.functions.values()), reached)))

    def word(self, text: str, span: Span) -> code.Word:
        """`text` as it is read between double quotes."""
        pieces = embedded_code.pieces(text, SHELL, embedded_code.SPECIAL, lambda *_: span, self.report)
        return joined(
            tuple(code.Literal(piece) if isinstance(piece, str) else piece for _, _, piece in pieces if piece)
        )

    def expansion(self, text: str, span: Span, label: str, given: Mapping[str, ir.Nodes]) -> Text:
        """`given` has what CONTENT and ICON show. `label` names the function, if the expansion needs one."""
        key = (text, label, *given.items())
        if key not in self.expansions:
            word = self.word(text, span)
            self.expansions[key] = self._spliced(word, span, given) or self._computed(word, span, label, given)
        return self.expansions[key]

    def _spliced(self, word: code.Word, span: Span, given: Mapping[str, ir.Nodes]) -> Text | None:
        """Text with no more in it than whole values needs no code."""
        word = UserFunction(self.options, span, word, _constants(given)).folded(word)
        holes = [part for part in word if not isinstance(part, code.Literal)]
        names = [part.name for part in holes if isinstance(part, code.Parameter) and is_bare(part)]
        if len(set(names)) < len(holes) or not all(name.startswith("P9K_") for name in names):
            return None
        nodes = from_escapes(code.sketch(word, HOLE), SHELL, span, self.report)
        if sum(node.text.count(HOLE) for node in nodes if isinstance(node, Fixed)) != len(names):
            return None
        values = (given.get(name, (Datum(NOWHERE, f"${name}"),)) for name in names)
        spliced: list[ir.Node] = []
        for node in nodes:
            for piece in filter(None, re.split(f"({HOLE})", node.text)) if isinstance(node, Fixed) else ("",):
                spliced += next(values) if piece == HOLE else (Fixed(NOWHERE, piece) if piece else node,)
        return Text(tuple(spliced), frozenset(names))

    def _computed(self, word: code.Word, span: Span, label: str, given: Mapping[str, ir.Nodes]) -> Text:
        name = self._new_name(f"_ptrans_expand_{label}")
        result, calls, parts = f"{name.replace('_expand', '', 1)}_text", [], list[code.Part]()
        for part in word:
            call = self._call_in(part)
            calls += [call] if call else []
            parts += part.operands[0] if call and isinstance(part, code.Parameter) else (part,)
        last = code.Statement(code.Simple(assigns=(code.Assign(result, (code.Quoted(tuple(parts)),)),)), span)
        body = (*(code.Statement(call, span) for call in calls), last)
        program = UserFunction(self.options, span, code.Function(name, code.script_of(body)), _constants(given))
        program.finish([(code.Parameter(result),)])
        if len(calls) == len(parts) == 1 and isinstance(only := parts[0], code.Parameter) and is_bare(only):
            del program.functions[name]  # the user's function leaves the whole text in one variable
            name, result = " ".join(map(code.sketch, calls[0].words)), only.name
        self.adopt(program)
        pasted = [name for name in given if name in program.reads]
        attributes = program.attributes.union(*(attributes_in(given[name]) for name in pasted))
        shown = pen.Styled(NOWHERE, f"${result}", attributes) if attributes else Datum(NOWHERE, f"${result}")
        setting = (node for name in pasted for node in _assigned(name, given[name]))
        return Text((Prelude(NOWHERE, (*setting, Do(NOWHERE, name))), shown), program.reads)

    def _new_name(self, stem: str) -> str:
        names = (f"{stem}_{number}" if number > 1 else stem for number in range(1, len(self.functions) + 2))
        return next(name for name in names if name not in self.functions)

    def _call_in(self, part: code.Part) -> code.Simple | None:
        """`${$((name(1)))+text}` calls a function without a subshell, and then shows the text."""
        match part:
            case code.Parameter(inner=code.Arithmetic(term=code.Operation(sign=name, operands=given)), operator="+"):
                numbers = [(code.Literal(str(each.value), False),) for each in given if isinstance(each, code.Number)]
                if name in self.settings.functions and len(numbers) == len(given):
                    return code.call(name, *numbers)
            case code.Parameter(inner=code.Arithmetic(term=code.Unparsed(word=word)), operator="+"):
                name = code.sketch(word).strip().removesuffix("()")
                return code.call(name) if name in self.settings.functions else None
        return None

    def output_of(self, command: str, span: Span, label: str) -> Text:
        """What a command prints."""
        script = code.script_of(dialects.reader(SHELL).read_script(command, span))
        return self._computed((code.Output(script),), span, label, {})


def _constants(given: Mapping[str, ir.Nodes]) -> dict[str, str]:
    """Those that are plain text, as prompt text."""
    plain = {name: [node.text for node in nodes if isinstance(node, Fixed)] for name, nodes in given.items()}
    return {name: "".join(texts).replace("%", "%%") for name, texts in plain.items() if len(texts) == len(given[name])}


def _assigned(name: str, nodes: ir.Nodes) -> ir.Nodes:
    """Code that gives the variable what the nodes draw."""
    if len(nodes) == 1 and isinstance(nodes[0], (Datum, pen.Styled)):
        return (Do(NOWHERE, f'{name}="{nodes[0].word}"'),)
    first, text = split(nodes)
    start, end = "_ptrans_before=$_ptrans_out _ptrans_out=", f"{name}=$_ptrans_out _ptrans_out=$_ptrans_before"
    return (*first, Do(NOWHERE, start), *pen.drawn(text, {}), Do(NOWHERE, end))


def _asks_if_empty(statement: code.Statement) -> bool:
    """Whether it asks about no more than which texts are empty, so that any branch will do for an example."""
    tests = [node for node in code.walk(statement) if isinstance(node, code.Test)]
    parameters = (node for node in code.walk(statement) if isinstance(node, code.Parameter))
    is_simple = all(test.tests or test.operator in ("-n", "-z") for test in tests) and all(map(is_bare, parameters))
    return is_plain(statement) and bool(tests) and is_simple
