"""Works out which variables and functions a computed name may stand for."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import product

from dialects.code import nodes as code
from dialects.code.analysis import effects

_ANY = frozenset("\0")
_MOST_CHOICES = 64
_MOST_STEPS = 5


class Names:
    def __init__(self, program: object, splits_variables: bool) -> None:
        self._split = (code.Output, code.Parameter) if splits_variables else code.Output
        self.functions: dict[str, list[code.Function]] = {}
        self.variables: set[str] = set()
        self.arrays: set[str] = set()
        self._given: dict[str, list[tuple[code.Word, str]]] = defaultdict(list)  # the words, each with its function
        self._calls: dict[str, list[tuple[tuple[code.Word, ...], str]]] = defaultdict(list)
        self._words: set[str] = set()
        self.add(program)

    def add(self, tree: object, function: str = "") -> None:
        heads: set[int] = set()  # the text of commands' names
        for node in code.walk(tree, effects.outside_functions):
            self.variables.update(name for name in effects.writes(node) if name.isidentifier())
            match node:
                case code.Function() if node.name:
                    self.functions.setdefault(node.name, []).append(node)
                    self.add(node.body, node.name)
                case code.Assign():
                    words = [item.value for item in node.items or ()] + [node.value or ()]
                    self._given[node.name] += [(word, function) for word in words if word]
                    self.arrays |= {node.name} if node.items is not None or node.subscript else set()
                case code.ForEach():
                    self._given[node.name] += [(word, function) for word in node.words]
                case code.Declare() if set(node.options) & set("aA"):
                    self.arrays.update(assign.name for assign in node.assigns)
                case code.Simple() if node.words:
                    name, arguments = effects.arguments_of(node)
                    heads.update(map(id, node.words[0]))
                    self._calls[name or ""].append((arguments, function))
                    if name == "read" and "a" in (options := effects.split_options(arguments, "adnNptu")[0]):
                        self.arrays.add(code.sketch(options["a"]))
                case code.Literal() if id(node) not in heads:
                    self._words.update(re.findall(r"[\w:+-]+", node.text), re.findall(r"\w+", node.text))

    def is_list(self, word: code.Word, may_split: bool = False) -> bool:
        """Whether it may stand for several words. `may_split` is for a place where quotes are left off on purpose."""

        def has_items(part: code.Part, is_quoted: bool) -> bool:
            if may_split and not is_quoted and isinstance(part, self._split):
                return True
            if not isinstance(part, code.Parameter) or set(part.prefix) & set("#+") or part.flag("j") or part.flag("F"):
                return False
            if part.flag("@") or "@" in (part.name, *(code.literal(each.start) for each in part.subscripts)):
                return True
            is_whole = part.name in self.arrays and all(each.end for each in part.subscripts)
            return not is_quoted and bool(is_whole or part.flag("s") or part.flag("f") or "=" in part.prefix)

        return any(has_items(part, outer is not part) for outer in word for part in code.flattened((outer,)))

    def is_given_a_list(self, function: str) -> bool:
        """Whether a call leaves open which text becomes which argument."""
        parts = (part for arguments, _ in self._calls[function] for word in arguments for part in code.flattened(word))
        return any(
            isinstance(part, code.Parameter)
            and not part.prefix
            and "@" in (part.name, *(code.literal(subscript.start) for subscript in part.subscripts))
            for part in parts
        )

    def variables_named(self, word: code.Word, function: str) -> list[str]:
        patterns = {re.split(r"\+?=|\[", text)[0] for text in self._texts(word, function, _MOST_STEPS)}
        return self._fitting(patterns, self.variables | {text for text in patterns if text.isidentifier()})

    def functions_named(self, word: code.Word, function: str) -> list[str]:
        return self._fitting(set(self._texts(word, function, _MOST_STEPS)), set(self.functions))

    def _fitting(self, patterns: set[str], names: set[str]) -> list[str]:
        """Of a name that is wholly unknown, it is only known that the code must hold it as text somewhere."""
        found = names & patterns
        for pattern in (pattern for pattern in patterns if "\0" in pattern):
            regex = re.compile(".*".join(map(re.escape, pattern.split("\0"))))
            found |= set(filter(regex.fullmatch, names if pattern.strip("\0") else names & self._words))
        return sorted(found)

    def _texts(self, word: code.Word, function: str, steps: int) -> frozenset[str]:
        """What `word` may expand to, with a NUL for each stretch that is not known."""
        texts = frozenset([""])
        for part in code.flattened(word):
            choices = self._part(part, function, steps)
            choices = choices if len(texts) * len(choices) <= _MOST_CHOICES else _ANY
            texts = frozenset(map("".join, product(texts, choices)))
        return texts

    def _part(self, part: code.Part, function: str, steps: int) -> frozenset[str]:
        if isinstance(part, code.Literal):
            return frozenset([part.text])
        if not (steps and isinstance(part, code.Parameter)) or part.prefix or part.flags or part.modifiers:
            return _ANY
        if part.operator[-1:] not in ("", "-", "?"):
            return _ANY
        words = self._given.get(part.name, [])
        if part.name.isdigit() and not any("shift" in each.body.source for each in self.functions.get(function, ())):
            place = int(part.name) - 1
            words = [(word, caller) for given, caller in self._calls[function] for word in given[place : place + 1]]
        texts = {text for word, scope in words for text in self._texts(word, scope, steps - 1)} or set(_ANY)
        texts |= self._texts(part.operands[0], function, steps - 1) if part.operator.endswith("-") else set()
        return frozenset(field for text in texts for field in text.split() or [""])
