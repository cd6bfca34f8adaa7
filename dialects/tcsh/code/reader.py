"""Reads csh code into the shared tree."""

from dialects.code.nodes import Block
from dialects.code.reading.word_reader import WordReader
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError
from dialects.tcsh.code import grammar, syntax
from dialects.tcsh.code.meaning import Meaning


def read_file(source: Source) -> Block:
    return Meaning(source.text).file(source)


def read_script(text: str, span: Span) -> Block:
    return Meaning(text).inner(text, span)


def syntax_error(text: str) -> str | None:
    """What the shell would refuse to parse in this code, as "line N: why". None if nothing."""
    source = Source("", text)
    pending = list(reversed(grammar.parse(text, lambda start, end: Span(source, start, end))))
    while pending:
        match pending.pop():
            case syntax.Unreadable(span):
                return f"line {span.line}: this is no statement of csh"
            case syntax.If(yes=yes, no=no):
                pending += reversed(yes + no)
            case syntax.Switch(body=body) | syntax.ForEach(body=body) | syntax.While(body=body):
                pending += reversed(body)
    return None


def word_reader(text: str, span: Span) -> WordReader:
    raise InputError("tcsh has no words outside its statements: write `set prompt = '…'`")
