"""Reads zsh's statements: shfmt is given their long forms, and what has none is said in the shared tree."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.reading.shfmt import Json
from dialects.code.reading.statements import StatementReader
from dialects.zsh.code import own_forms
from dialects.zsh.code.short_forms import MARK, lengthened
from dialects.zsh.code.word_reader import Words


class Statements(StatementReader):
    language = "zsh"
    words = Words
    prepared = staticmethod(lengthened)

    def statement(self, node: Json) -> code.Statement:
        statement = super().statement(node)
        return own_forms.redirected(statement, not self.own_lines) if statement.redirects else statement

    def command(self, node: Json) -> code.Command:
        match command := super().command(node):
            case code.Chain(operator="|" | "|&"):
                return replace(command, left=own_forms.piped(command.left))
            case code.Group() if node["Type"] in ("Block", "Subshell"):
                return own_forms.unmarked(command.body, self.source(node), self.reading(node)) or command
        return command

    def simple(self, node: Json) -> code.Command:
        command = super().simple(node)
        return (
            own_forms.simple(command, self.text(node), self.reading(node))
            if isinstance(command, code.Simple)
            else command
        )

    def assign(self, node: Json) -> code.Assign:
        assign = super().assign(node)
        return replace(assign, value=own_forms.with_path(assign.value)) if assign.value else assign

    def test_tokens(self, node: Json) -> list[code.Test | str]:
        tokens = super().test_tokens(node)
        return [own_forms.test(each, self.reading(node)) if isinstance(each, code.Test) else each for each in tokens]

    def loop(self, header: Json, body: code.Block) -> code.Command:
        loop = super().loop(header, body)
        if not isinstance(loop, code.ForEach):
            return loop
        names = loop.name.split()
        if len(names) > 1 or names == [MARK]:
            return own_forms.loop(names, loop.words, body, self.offset(header["Pos"]), self.reading(header))
        return replace(loop, name=names[0])

    def reading(self, node: Json) -> own_forms.Read:
        """For code that stands for what `node` means."""
        return lambda text: self.read_script(text, self.span(node))
