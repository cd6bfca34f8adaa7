"""Reads zsh's code. The statement parser is loaded late, since most prompts hold only words."""

from dialects.code.nodes import Block
from dialects.reporting.diagnostics import Source, Span
from dialects.zsh.code.word_reader import Words


def word_reader(text: str, span: Span) -> Words:
    return Words(text, span, read_script)


def read_script(text: str, span: Span) -> Block:
    from dialects.zsh.code.statement_reader import Statements

    return Statements.read_script(text, span)


def read_file(source: Source) -> Block:
    from dialects.zsh.code.statement_reader import Statements

    return Statements.read_file(source)


def syntax_error(text: str) -> str | None:
    from dialects.zsh.code.statement_reader import Statements

    return Statements.syntax_error(text)
