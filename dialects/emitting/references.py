"""Keeps data out of prompt text that the shell runs as code: the text refers to a variable that holds the data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.always_set import always_set
from dialects.code.prompt_text import PromptText
from dialects.code.writing.quoting import Expansion, concatenate
from dialects.code.writing.writer import Writer
from dialects.emitting.config import Event, Late, Unseen, built_variable
from dialects.emitting.naming import Numbering
from dialects.prompt import ir


class References:
    """`assigning` is what the shell needs in front of an assignment to a global variable."""

    def __init__(self, writer: Writer, assigning: str = "") -> None:
        self.writer, self.survey, self.assigning = writer, writer.survey, assigning
        self.text: PromptText | None = None  # the text that is being spelled
        self._names = Numbering()

    @contextmanager
    def spelling(self, text: PromptText) -> Iterator[None]:
        outer, self.text = self.text, text
        try:
            yield
        finally:
            self.text = outer

    def to(self, pieces: list[str], node: ir.Node) -> list[str]:
        """Pieces of prompt text that shows the value which `pieces` have now. `node` is what they stand for."""
        self.refuse_subshell(node)
        name, value = self._name(node), concatenate(pieces)
        if id(self.text) in self._replaced_each_time:
            self.writer.before.append(f"{self.assigning}{name}={value}")
            return [Late(f"${{{name}}}")]
        self.writer.before.append(f"_ptrans_refer {name} {value}")
        return [Expansion(f"${{{name}}}")]

    def refuse_subshell(self, node: ir.Node) -> None:
        if self.writer.output_depth or self.writer.scope in self.survey.in_outputs:
            raise Unseen("a subshell pastes a value into text that waits for the prompt", node.span)

    def _name(self, node: ir.Node) -> str:
        """Each place has a variable of its own."""
        word = node.word if isinstance(node, ir.Substitution) else ()
        match list(code.flattened(word)):
            case [code.Parameter(name=source)] if source.isidentifier():
                stem = f"{source.removeprefix('_ptrans_')}_data"
            case _:
                stem = "data"
        return self._names.name(stem, (id(self.text), word or id(node)))

    @cached_property
    def _replaced_each_time(self) -> set[int]:
        """The ids of the texts for which one variable will do: when it is set, no earlier text refers to it.

        Code may test other variables for being empty, which a text that is only a reference never is.
        """
        config = self.survey.config
        prompts = set(map(built_variable, config.built))
        hooks = always_set(config.hooks.get(Event.PROMPT, ()), self.survey.defined)
        renewed = hooks.names - hooks.read_first
        assigns = [
            assign
            for assign in self._run_once(config.load)
            if assign.name in prompts or any(map(_has_own_text, _texts_in(assign)))
        ]
        for event, block in config.hooks.items():
            for assign in self._run_once(block):
                is_replaced = not _adds_to_itself(assign) or (event is Event.PROMPT and assign.name in renewed)
                if assign.name in prompts and is_replaced and not self._is_copied(assign.name):
                    assigns.append(assign)
        return {id(text) for assign in assigns for text in _texts_in(assign)}

    def _run_once(self, tree: object) -> Iterator[code.Assign]:
        """The assignments that run no more often than `tree` does."""
        for node in code.walk(tree, _runs_in_line):
            if isinstance(node, code.Assign):
                yield node
            elif isinstance(node, code.Simple) and (name := code.command_name(node)) in self._called_once:
                yield from self._run_once(tuple(function.body for function in self.survey.defined[name or ""]))

    @cached_property
    def _called_once(self) -> set[str]:
        """The functions that one command calls. None, if some command is only known when it runs."""
        commands = (node for node in code.walk(self.survey.program) if isinstance(node, code.Simple) and node.words)
        counts = Counter(map(code.command_name, commands))
        if counts[None] or counts["eval"]:
            return set()
        return {name for name in self.survey.defined if counts[name] == 1}

    def _is_copied(self, name: str) -> bool:
        def is_elsewhere(node: code.Code) -> bool:
            return not (isinstance(node, code.Assign) and node.name == name)

        config = self.survey.config
        everything = (config.functions, config.load, *config.hooks.values())
        return any(name in effects.reads(node) for node in code.walk(everything, is_elsewhere))


def _runs_in_line(node: code.Code) -> bool:
    return effects.in_this_shell(node) and not isinstance(node, (code.While, code.ForEach, code.ForCounting))


def _adds_to_itself(assign: code.Assign) -> bool:
    return assign.append or any(assign.name in effects.reads(node) for node in code.walk(assign))


def _texts_in(assign: code.Assign) -> list[PromptText]:
    return [part for part in code.flattened(assign.value or ()) if isinstance(part, PromptText)]


def _has_own_text(text: PromptText) -> bool:
    return any(isinstance(node, ir.Text) and node.text for node in text.nodes)
