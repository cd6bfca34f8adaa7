"""Tells the words that may stand for several."""

from __future__ import annotations

import re

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating import braces
from dialects.code.evaluating.budget import Budget, Unknown


def has_brace_list(word: code.Word) -> bool:
    try:
        return list(map(code.sketch, braces.expanded(word, Budget()))) != [code.sketch(word)]
    except Unknown:
        return True


def may_name_files(word: code.Word, is_string: bool = False) -> bool:
    """Whether the shell may put the names of files or folders in the place of a wildcard or a ~."""
    unquoted = [part.text for part in word if isinstance(part, code.Literal) and not part.quoted]
    is_pattern = not is_string and any("*" in text or "?" in text for text in unquoted)
    return is_pattern or bool(unquoted and re.match(r"~[-+\d]", unquoted[0]))


class Lists:
    def __init__(self, program: object, dialect: str) -> None:
        splits_variables = dialects.semantics(dialect).meant(code.Parameter()).splits
        self._split = (code.Output, code.Parameter) if splits_variables else code.Output
        self.arrays: set[str] = set()
        self.spaced: set[str] = set()  # the variables that the code gives several words
        self.given_lists: set[str | None] = set()  # the functions whose calls leave open which text is which argument
        for node in code.walk(program):
            match node:
                case code.Assign() if node.items is not None or node.subscript:
                    self.arrays.add(node.name)
                case code.Assign() if len(code.sketch(node.value or ()).split()) > 1:
                    self.spaced.add(node.name)
                case code.Declare() if set(node.options) & set("aA"):
                    self.arrays.update(assign.name for assign in node.assigns)
                case code.Simple() if node.words:
                    self._note(*effects.arguments_of(node))

    def _note(self, name: str | None, arguments: tuple[code.Word, ...]) -> None:
        if name == "read" and "a" in (options := effects.split_options(arguments, "adnNptu")[0]):
            self.arrays.add(code.sketch(options["a"]))
        parts = (part for word in arguments for part in code.flattened(word) if isinstance(part, code.Parameter))
        if any(part.is_spread and not part.prefix for part in parts):
            self.given_lists.add(name)

    def is_several(self, word: code.Word) -> bool:
        """Whether the code itself makes it more than one argument."""
        is_split = any(isinstance(part, self._split) and getattr(part, "name", "") in self.spaced for part in word)
        return is_split or has_brace_list(word) or self.is_list(word)

    def is_list(self, word: code.Word, may_split: bool = False) -> bool:
        """`may_split` is for a place where quotes are left off on purpose."""

        def has_items(part: code.Part, is_quoted: bool) -> bool:
            if may_split and not is_quoted and isinstance(part, self._split):
                return True
            if not isinstance(part, code.Parameter) or set(part.prefix) & set("#+") or part.flag("j") or part.flag("F"):
                return False
            if part.is_spread:
                return True
            is_whole = part.name in self.arrays and all(each.end for each in part.subscripts)
            return not is_quoted and bool(is_whole or part.flag("s") or part.flag("f") or "=" in part.prefix)

        return any(has_items(part, outer is not part) for outer in word for part in code.flattened((outer,)))
