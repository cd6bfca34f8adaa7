"""Turns a format of vcs_info's, which `zformat -f` would fill in at each prompt, into an ordinary word."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from itertools import count

from dialects.code import nodes as code
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import indented
from dialects.code.writing.verbatim import verbatim_writer

# What zformat does not leave as it is, in a format of vcs_info's or of its patches.
READS = re.compile(r"%-?\d*(\.\d*)?[abcimnprsuQRS%()]")
_ESCAPE = re.compile(
    r"%(?P<right>-?)(?P<least>\d*)(?:(?P<choice>\((?P<sign>-?)(?P<number>\d*))|\.(?P<most>\d*))?(.)", re.S
)
_HOLE = "\0"


def written(word: code.Word) -> str:
    return verbatim_writer("zsh").string((code.Quoted(word),))


class Filler:
    """`field` gives the word for the field that one of `letters` names, and an empty one if that is always empty."""

    def __init__(self, letters: Mapping[str, str], field: Callable[[str], code.Word]) -> None:
        self.letters, self.field = letters, field
        self.temporaries: dict[str, None] = {}
        self.used: set[str] = set()
        self.measured: set[str] = set()  # the fields that are cut or padded

    def assignment(self, name: str, format: code.Word) -> Lines:
        parts = list(code.flattened(format))
        self._text, self._at = code.sketch(tuple(parts), _HOLE), 0
        self._holes = iter([part for part in parts if not isinstance(part, code.Literal)])
        self._numbers = count(1)
        return self._assignment(name, ending="")

    def _assignment(self, name: str, ending: str) -> Lines:
        steps: Lines = []
        word: list[code.Part] = []
        while self._at < len(self._text) and self._text[self._at] != ending:
            escape = _ESCAPE.match(self._text, self._at)
            text = escape[0] if escape else self._text[self._at]
            self._at += len(text)
            self.used.update([self.letters[text[-1]]] if escape and text[-1] in self.letters else [])
            if escape and escape["choice"]:
                word += self._choice(escape, steps)
            elif escape and text[-1] in self.letters:
                word += self._field(escape, steps)
            elif text in ("%%", "%)"):
                word.append(code.Literal(text[1]))
            else:
                word += [next(self._holes) if char == _HOLE else code.Literal(char) for char in text]
        self._at += 1
        return [*steps, f"{name}={written(tuple(word))}"]

    def _temporary(self) -> str:
        name = f"part{next(self._numbers)}"
        self.temporaries[name] = None
        return name

    def _field(self, escape: re.Match[str], steps: Lines) -> code.Word:
        field = self.letters[escape[0][-1]]
        if not (escape["least"] or escape["most"]):
            return self.field(field)
        self.measured.add(field)
        name, most = self._temporary(), f".{escape['most']}" if escape["most"] else ""
        width = f"{'' if escape['right'] else '-'}{int(escape['least'])}" if escape["least"] else ""
        steps.append(f"printf -v {name} '%{width}{most}s' {written(self.field(field))}")
        return (code.Parameter(name),)

    def _choice(self, escape: re.Match[str], steps: Lines) -> code.Word:
        """The first branch is taken if the field, read as a number, is the one given. Other text counts as 0."""
        name, divider = self._temporary(), self._text[self._at : self._at + 1]
        self._at += 1
        yes, no = self._assignment(name, divider), self._assignment(name, ")")
        number = int(escape["least"] or escape["number"] or 0) * (-1 if escape["right"] or escape["sign"] else 1)
        value = self.field(self.letters[escape[0][-1]]) if escape[0][-1] in self.letters else ()
        if value:
            test = f"== {number}" if number else "!= [1-9]*"
            steps += [f"if [[ {written(value)} {test} ]]; then", *indented(yes), "else", *indented(no), "fi"]
        else:
            steps += no if number else yes
        return (code.Parameter(name),)
