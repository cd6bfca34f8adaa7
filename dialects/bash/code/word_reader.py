"""bash's own forms of expansion."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.arithmetic.parser import Notation
from dialects.code.reading.brackets import COMMAND_IN_BRACES, end_of_commands
from dialects.code.reading.word_reader import BRACED_NAME, NAME, WordReader

_SHORT = re.compile(rf"{NAME.pattern}|[-0-9?$!#@*]")
_PREFIX = re.compile(r"[#!](?=[\w@*?#])|")


class Words(WordReader):
    notation = Notation(reads_octal=True)
    operators = re.compile(r":?[-+=?]|##?|%%?|/[/#%]?|\^\^?|,,?|@.|[*@](?=\})|:")

    def _expansion(self, quoted: bool) -> code.Part | None:
        return self.in_this_shell() if self.text.startswith(COMMAND_IN_BRACES, self.at) else super()._expansion(quoted)

    def short(self) -> code.Parameter | None:
        if not (found := _SHORT.match(self.text, self.at + 1)):
            return None
        self.at = found.end()
        return code.Parameter(found[0])

    def subject(self, quoted: bool) -> code.Parameter:
        prefix, name = self.take(_PREFIX), self.take(BRACED_NAME)
        return code.Parameter(name, prefix=prefix, subscripts=self.subscripts(limit=3))

    def in_this_shell(self) -> code.Output:
        """`${ commands; }` gives what they print, and `${| commands; }` what they leave in REPLY."""
        start, gives_reply = self.at + 3, self.text.startswith("${|", self.at)
        self.at = end_of_commands(self.text, start, self.depth + 1)
        source = self.text[start : self.at - 1]
        if gives_reply:
            # Unlike an assignment, a loop leaves $? as it is.
            source = f'for REPLY in ""; do {{ {source}}}; done >&2; printf %s "$REPLY"'
        return code.Output(self.script(source), keeps_effects=True)
