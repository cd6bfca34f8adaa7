"""Tells whether code starts an engine, or changes the settings of a theme."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import dialects
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.writing.verbatim import verbatim
from dialects.segments.engine import Engine, Theme
from translator.migration.loading.calls import SOURCING, Calls
from translator.migration.loading.memory import Memory


class Signs:
    """It goes by the values that `memory` has at the time."""

    def __init__(self, memory: Memory, calls: Calls) -> None:
        self.memory, self.call_graph, self.dialect = memory, calls, memory.dialect
        engines = map(dialects.engine, dialects.ENGINES)
        self.engines = [each for each in engines if not isinstance(each.kind, Theme) or each.kind.shell == self.dialect]
        self.themes = {each.name: each.kind for each in self.engines if isinstance(each.kind, Theme)}

    def started_by(self, tree: object) -> Engine | None:
        for words in self.commands_in(tree):
            for engine in self.engines:
                if isinstance(engine.kind, Theme):
                    if dialects.themes(self.dialect).loads(engine.name, engine.kind, words):
                        return engine
                elif re.search(engine.kind.sign, " ".join(words)):
                    return engine
        return None

    def commands_in(self, tree: object) -> Iterator[list[str]]:
        """The words of each command and assignment, and of each line of a here-document."""
        for node in code.walk(tree, effects.outside_functions):
            if isinstance(node, code.Simple) and node.words:
                name, arguments = effects.arguments_of(node)
                yield [name or self.word_text(node.words[0]), *map(self.word_text, arguments)]
            elif isinstance(node, code.Statement) and code.command_name(node.command) == "eval":
                yield node.span.text.split()  # a reader may leave out what is run, since that is never translated
            elif isinstance(node, code.Assign):
                values = (node.value,) if node.value else (item.value for item in node.items or ())
                yield [f"{node.name}=", *map(self.word_text, values)]
            elif isinstance(node, code.Redirect) and node.operator.startswith("<<"):
                yield from (line.partition("#")[0].split() for line in code.sketch(node.target).split("\n"))

    def word_text(self, word: code.Word) -> str:
        """What is not known stays as it is written."""
        text = self.memory.text(word)
        if text is not None:
            return text
        return "".join(
            self.memory.text((part,)) or verbatim((code.Statement(code.Simple(((part,),))),), dialects.SEGMENT_DIALECT)
            for part in code.flattened(word)
        )

    def has_settings(self, tree: object) -> bool:
        """Whether this code may change a theme's settings."""
        writes = self.call_graph.direct(tree).writes
        for theme in self.themes.values():
            if any(name.startswith(theme.prefix) for name in writes):
                return True
            for words in self.commands_in(tree):
                if words[:1] == ["zstyle"] and theme.context and theme.context in " ".join(words):
                    return True
        return self.reads_settings_file(tree)

    def reads_settings_file(self, tree: object) -> bool:
        return any(
            words[0] in SOURCING and self.is_settings_file(words[-1]) for words in self.commands_in(tree) if words
        )

    def is_settings_file(self, path: str) -> bool:
        """Whether it is named as a theme's usual file is, like .p10k.zsh or p10k-tty.zsh."""
        name = path.rpartition("/")[2].strip(".")
        usual = (Path(each.settings_file) for each in self.engines if each.name in self.themes)
        return "instant-prompt" not in name and any(file.suffix and file.stem.strip(".") in name for file in usual)
