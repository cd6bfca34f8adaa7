"""Reads csh code into the shared tree."""

from dialects.code.nodes import Block
from dialects.code.reading.words import WordReader
from dialects.reporting.diagnostics import Source, Span
from dialects.reporting.limits import InputError
from dialects.tcsh.code.meaning import Meaning


def read_file(source: Source) -> Block:
    return Meaning(source.text).file(source)


def read_script(text: str, span: Span) -> Block:
    return Meaning(text).inner(text, span)


def word_reader(text: str, span: Span) -> WordReader:
    raise InputError("tcsh has no words outside its statements: write `set prompt = '…'`")
