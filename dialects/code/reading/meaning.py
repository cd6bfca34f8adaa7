"""The last step of reading: each node is given what it means in its shell, so that a writer need only ask the node.

It comes once the code is chosen and simplified, so the passes that make new nodes need not carry these fields.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

from dialects import registry
from dialects.code import nodes as code
from dialects.code.arithmetic.parser import parse
from dialects.code.arithmetic.places import NUMERIC_TESTS
from dialects.code.builtins import Manner, builtin
from dialects.emitting.config import Config
from dialects.prompt import ir

Tree = TypeVar("Tree")
_PREFIXES = ("builtin", "command", "noglob", "nocorrect")
_EVERYWHERE = ("[", "command", "echo", "eval", "printf", "read", "return", "test", "unset")


def with_meaning(config: Config) -> Config:
    meaning = Meaning(config.dialect)
    return config._replace(
        prompts={role: prompt._replace(nodes=meaning.of(prompt.nodes)) for role, prompt in config.prompts.items()},
        functions=meaning.of(config.functions),
        load=meaning.of(config.load),
        hooks={event: meaning.of(hooks) for event, hooks in config.hooks.items()},
        late=meaning.of(config.late),
    )


class Meaning:
    def __init__(self, dialect: str) -> None:
        self.semantics = registry.semantics(dialect)
        # Emitters tell nodes apart by their identity, so a node that stands in two places is copied once.
        self._copies: dict[int, tuple[object, Any]] = {}
        self._holders: list[ir.Holder] = []

    def of(self, tree: Tree) -> Tree:
        """For code, or for a prompt with code in it."""
        copy: Tree = self._copy(tree)
        while self._holders:
            holder = self._holders.pop()
            holder.whole[:], holder.appended[:] = self._copy(tuple(holder.whole)), self._copy(tuple(holder.appended))
        return copy

    def _copy(self, old: Any) -> Any:
        if not (type(old) is tuple or isinstance(old, (code.Code, ir.Node, ir.Holder))):
            return old
        if id(old) not in self._copies:
            self._copies[id(old)] = old, self._new(old)
        return self._copies[id(old)][1]

    def _new(self, old: Any) -> Any:
        if type(old) is tuple:
            return tuple([self._copy(child) for child in old])
        if isinstance(old, ir.Holder):  # its texts may lead back to it
            self._holders.append(old)
            return old
        if isinstance(old, code.Script):
            return code.script_of(self._copy(old.statements), old.source)
        new = replace(old, **{name: self._copy(child) for name, child in vars(old).items()})
        return self._node(new) if isinstance(new, code.Code) else new

    def _node(self, node: code.Code) -> code.Code:
        match node:
            case code.Simple(words=(_, *_)):
                node = replace(node, words=self._with_builtin(node.words))
            case code.Test() if node.operator in NUMERIC_TESTS:
                node = replace(node, operands=tuple(map(self._number, node.operands)))
            case code.Parameter(operator=":"):
                node = replace(node, operands=tuple(map(self._number, node.operands)))
            case code.Subscript(flags="") if not (code.literal(node.start) or "").isalnum():  # which may be a key
                node = replace(node, start=self._number(node.start))
        return self.semantics.meaning(node)

    def _with_builtin(self, words: tuple[code.Word, ...]) -> tuple[code.Word, ...]:
        name, arguments, builtins = code.literal(words[0]) or "", words[1:], self.semantics.builtins
        if name in _PREFIXES and arguments:
            arguments = self._with_builtin(arguments)
        manners = builtins.manners.get(name, Manner.PLAIN)
        if builtins.is_harmless(name, arguments):
            manners |= Manner.HARMLESS
        if manners or name in builtins.names or name in _EVERYWHERE:
            return ((builtin(name, manners, arguments),), *arguments)
        return (words[0], *arguments)

    def _number(self, word: code.Word) -> code.Word:
        """A word that is arithmetic stays a word, unless a writer would read it otherwise than its shell does."""
        term = parse(word, self.semantics.notation)
        has_element = any(isinstance(node, code.Variable) and node.subscript for node in code.walk(term))
        if isinstance(term, code.Unparsed) or (term == parse(word) and not has_element):
            return word
        return (code.Arithmetic(self._copy(term)),)
