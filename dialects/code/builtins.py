"""What a call of a builtin means, where builtins of the same name differ from shell to shell."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Flag, auto
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported

Words = code.Words


class Manner(Flag):
    PLAIN = 0
    HARMLESS = auto()  # this call can be left out, and the prompt stays the same
    READS_BACKSLASHES = auto()  # echo does so without -e, and a lone - ends its options
    COUNTS_BYTES = auto()  # in the widths of printf
    CALCULATES = auto()  # a number among the arguments is arithmetic
    KEEPS_BLANKS = auto()  # read does so when it is given no name
    SAYS_NOT_FOUND = auto()  # type and which print that on standard output
    FINDS_BUILTINS = auto()  # command and hash know more than programs
    LEAVES_GAPS = auto()  # unset takes an element away, and the others keep their places
    OLDER_SIGNAL_NAMES = auto()  # kill -l has IOT for ABRT, and POLL for IO
    SHORT_MASK = auto()  # umask prints three digits
    LISTS_IN_SUBSHELL = auto()  # jobs knows those of the shell around a $(…)


class Print(NamedTuple):
    """A call of `echo` or `print`."""

    words: Words
    ends_line: bool = True
    backslashes: str = ""  # echo or print: in whose way they are read, if they are
    separator: str = " "
    format: code.Word | None = None  # as for printf, in place of the three above
    variable: code.Word | None = None  # which takes the text
    descriptor: code.Word | None = None
    expands_prompt: bool = False
    shortens_home: bool = False
    unknown: str = ""  # the options that none of this tells of


class Read(NamedTuple):
    """A call of `read`."""

    names: Words  # none if the line goes to REPLY
    array: code.Word | None = None  # which takes all the fields
    is_raw: bool = False
    keeps_blanks: bool = False  # around the line
    delimiter: code.Word | None = None
    length: code.Word | None = None  # in characters
    timeout: code.Word | None = None
    descriptor: code.Word | None = None
    unknown: str = ""


@dataclass(frozen=True)
class Builtin(code.Literal):
    """The name of a command that is a builtin where the code comes from. The words behind it keep their spelling."""

    manners: Manner = Manner.PLAIN
    meaning: Print | Read | None = field(default=None, compare=False)


class Call(NamedTuple):
    """A command whose name is written out, and its arguments."""

    name: str
    words: Words
    is_builtin: bool
    manners: Manner

    @classmethod
    def of(cls, words: Words) -> Call:
        marked = builtin_in(words[0])
        return cls(code.literal(words[0]) or "", words[1:], bool(marked), marked.manners if marked else Manner.PLAIN)

    def as_print(self) -> Print:
        """For `echo` or `print`."""
        meaning = (_echo if self.name == "echo" else _print)(self.words, self.manners)
        self._refuse(meaning.unknown)
        return meaning

    def as_read(self) -> Read:
        meaning = _read(self.words, self.manners)
        self._refuse(meaning.unknown)
        return meaning

    def _refuse(self, letters: str) -> None:
        if letters:
            raise Unsupported(f"{self.name} -{letters[0]}")


def builtin_in(word: code.Word) -> Builtin | None:
    return word[0] if len(word) == 1 and isinstance(word[0], Builtin) else None


def builtin(name: str, manners: Manner, arguments: Words) -> Builtin:
    meanings: dict[str, Callable[[Words, Manner], Print | Read]] = {"echo": _echo, "print": _print, "read": _read}
    meaning = meanings[name](arguments, manners) if name in meanings else None
    return Builtin(name, quoted=False, manners=manners, meaning=meaning)


def directives(format: str) -> str:
    """A letter for each argument that a format of printf takes, or a star for a width."""
    found = re.findall(r"%([-+ #\d.*\0']*)(?:\([^)]*\))?[hl]*([a-zA-Z])", format.replace("%%", ""))
    return "".join(re.sub(r"[^*]", "", widths) + letter for widths, letter in found)


def _echo(words: Words, manners: Manner) -> Print:
    letters = ""
    while words and re.fullmatch("-[neE]+", text := code.sketch(words[0])):
        letters, words = letters + text, words[1:]
    reads = letters.rfind("e") > letters.rfind("E")
    if Manner.READS_BACKSLASHES in manners:
        reads = "e" in letters or "E" not in letters
        words = words[1:] if words and code.literal(words[0]) == "-" else words
    return Print(words, "n" not in letters, "echo" if reads else "")


def _print(arguments: Words, _: Manner) -> Print:
    options, words = split_options(arguments, "fuv")
    return Print(
        words,
        ends_line=not options.keys() & {"n", "v"},
        backslashes="" if options.keys() & {"r", "R"} else "print",
        separator="\n" if "l" in options else " ",
        format=options.get("f"),
        variable=options.get("v"),
        descriptor=options.get("u"),
        expands_prompt="P" in options,
        shortens_home="D" in options,
        unknown="".join(letter for letter in options if letter not in "nrRPlfuvDb"),
    )


def _read(arguments: Words, manners: Manner) -> Read:
    keeps_blanks = Manner.KEEPS_BLANKS in manners
    valued = "adnNtu" if keeps_blanks else "dtu"
    options, names = split_options(arguments, valued)
    array = options.get("a") or None
    if "A" in options:
        array, names = names[0] if names else (code.Literal("reply"),), ()
    return Read(
        names,
        array,
        is_raw="r" in options,
        keeps_blanks=keeps_blanks and not (names or array),
        delimiter=options.get("d"),
        length=options.get("n") or options.get("N") or None,
        timeout=options.get("t"),
        descriptor=options.get("u"),
        unknown="".join(letter for letter in options if letter not in f"rsA{valued}"),
    )
