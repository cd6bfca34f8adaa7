"""Tells whether the main prompt can show any text at all."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.prompt import ir
from translator.migration.loading.loaded import Loaded
from translator.migration.selecting.choosing import Chosen
from translator.migration.selecting.selection import Selection

_INVISIBLE = re.compile(r"(?:\s|[\x01\x02]|\x1b\[[\d;]*m|\x1b\(B)*")


def is_blank(chosen: Chosen | Selection, statements: code.Block) -> bool:
    """`statements` are all that may run. A command or the environment may give any text."""
    text = _Text(chosen.loaded, statements)
    if any("\0" in name for name in text.writers):
        return False
    main = ir.Role.MAIN
    is_fixed = main not in chosen.built and main.value in chosen.loaded.assigned
    if is_fixed and len(text.writers.get(main.value, ())) < 2:
        return not text.in_prompt(chosen.prompts[main].nodes)
    return main.value not in text.writers or not text.in_variable(main.value)


class _Text:
    def __init__(self, loaded: Loaded, statements: code.Block) -> None:
        self.loaded, self.seen = loaded, set[str]()
        self.writers: dict[str, list[code.Code]] = {}
        for node in code.walk(statements):
            for name in effects.writes(node):
                self.writers.setdefault(loaded.canonical(name), []).append(node)

    def in_prompt(self, nodes: ir.Nodes) -> bool:
        for node in nodes:
            match node:
                case ir.Text():
                    shows = not _INVISIBLE.fullmatch(node.text)
                case ir.Substitution():
                    shows = self.in_words(node.word)
                case ir.Reread():
                    shows = self.in_prompt(node.outline)
                case _:
                    shows = not isinstance(node, (ir.Style, ir.ZeroWidth))
            if shows:
                return True
        return False

    def in_variable(self, name: str) -> bool:
        if name in self.seen:
            return False
        self.seen.add(name)
        if name not in self.writers:
            return bool(self.loaded.values.get(name)) or not name.startswith("_")
        writers = self.writers[name]
        return any(not isinstance(node, code.Assign) or self.in_words((node.value, node.items)) for node in writers)

    def in_words(self, tree: object) -> bool:
        for node in code.walk(tree):
            match node:
                case code.Literal() if not _INVISIBLE.fullmatch(node.text):
                    return True
                case code.Parameter() if node.prefix or self.in_variable(self.loaded.canonical(node.name)):
                    return True
                case code.Output() | code.Arithmetic():
                    return True
        return False
