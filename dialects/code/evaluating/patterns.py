"""Shell patterns: their pieces, and the regular expressions for them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from dialects.code import nodes as code

_NAMED_CLASSES = {
    "alnum": "a-zA-Z0-9", "alpha": "a-zA-Z", "ascii": r"\x00-\x7f", "blank": r" \t", "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9", "graph": "!-~", "lower": "a-z", "print": r" -~\xa0-\U0010ffff", "punct": r"!-/:-@\[-`{-~",
    "space": r"\s", "upper": "A-Z", "word": r"\w", "xdigit": "0-9a-fA-F",
}  # fmt: skip
_SET = re.compile(r"\[[!^]?\]?(?:\[:\w+:\]|[^]])*\]")
_PROTECTED = "\ufdd3"  # stands for a quoted character or an expansion while the pattern is read


class Unsupported(Exception):
    """The code has no counterpart. The message names the construct."""


class Piece(NamedTuple):
    """`kind` is text, part, any, star, set, member or group. A group repeats as its ? * + @ or ! says."""

    kind: str
    text: str = ""
    part: code.Part | None = None
    choices: tuple[tuple[Piece, ...], ...] = ()
    captures: bool = False


Pattern = tuple[Piece, ...]


class PatternReader:
    """Reads wildcards, sets and groups such as `@(a|b)`. A dialect may add to them."""

    group_opener = r"[?*+@!]\("

    def __init__(self, word: code.Word, extended: bool = False) -> None:
        """`extended` says that the option for further forms is on."""
        self.extended = extended
        self.protected: dict[int, Piece] = {}
        self.text, self.at = "", 0
        for part in word:
            if isinstance(part, code.Literal) and not part.quoted:
                self.text += part.text
                continue
            pieces = [Piece("text", char) for char in code.literal((part,)) or ""]
            for piece in pieces if code.literal((part,)) is not None else [Piece("part", part=part)]:
                self.protected[len(self.text)] = piece
                self.text += _PROTECTED

    def read(self) -> Pattern:
        return self.sequence(inside=False)

    def choices(self) -> tuple[Pattern, ...]:
        found = [self.sequence(inside=True)]
        while self.skip(r"\|"):
            found.append(self.sequence(inside=True))
        self.skip(r"\)")
        return tuple(found)

    def sequence(self, inside: bool) -> Pattern:
        pieces: list[Piece] = []
        while self.at < len(self.text) and not (inside and self.text[self.at] in "|)"):
            self.extend(pieces, inside)
        return tuple(pieces)

    def extend(self, pieces: list[Piece], inside: bool) -> None:
        """Reads what comes next into `pieces`."""
        if found := _SET.match(self.text, self.at):
            pieces += self.set(found.end())
        elif opener := self.skip(self.group_opener):
            pieces.append(Piece("group", opener[:-1] or "@", choices=self.choices(), captures=True))
        else:
            char, protected = self.text[self.at], self.protected.get(self.at)
            pieces.append(protected or Piece({"*": "star", "?": "any"}.get(char, "text"), char))
            self.at += 1

    def set(self, end: int) -> list[Piece]:
        """One piece, unless there is an expansion between the brackets."""
        members = [self.protected.get(index) or Piece("member", self.text[index]) for index in range(self.at, end)]
        self.at = end
        if any(member.part for member in members):
            return members
        texts = (f"\\{member.text}" if member.kind == "text" else member.text for member in members)
        return [Piece("set", "".join(texts))]

    def skip(self, pattern: str) -> str:
        found = re.compile(pattern).match(self.text, self.at)
        self.at += len(found[0]) if found else 0
        return found[0] if found else ""


class _BareGroups(PatternReader):
    """Groups such as `(a|b)`, numbers, and the extended forms `#`, `##` and `^`."""

    group_opener = r"\("

    def extend(self, pieces: list[Piece], inside: bool) -> None:
        start = self.at
        if self.skip(r"\(#[bm]\)"):
            return
        if self.extended and pieces and (repeat := self.skip("##?")):
            pieces.append(Piece("group", "*+"[len(repeat) - 1], choices=((pieces.pop(),),)))
        elif self.extended and self.skip(r"\^"):
            pieces.append(Piece("group", "!", choices=(self.sequence(inside),)))
        elif self.skip(r"\(#|<\d+-\d*>|<-\d+>") or (self.extended and start and self.skip("~(?=.)")):
            raise Unsupported(f"the pattern form {self.text[start : self.at]}")
        elif self.skip("<->"):
            pieces.append(Piece("group", "+", choices=((Piece("set", "[0-9]"),),)))
        else:
            super().extend(pieces, inside)


def is_well_formed(word: code.Word) -> bool:
    """The shells differ on a bracket or a parenthesis that is left open, and on the rarer kinds of sets."""
    text = re.sub(rf"\[:({'|'.join(_NAMED_CLASSES)}):\]", "x", code.unquoted_text(word))
    rest = _SET.sub("", text)
    return not re.search(r"\[.*\[[.=:]", text) and "[" not in rest and rest.count("(") == rest.count(")")


def read_pattern(word: code.Word, extended: bool = False) -> Pattern:
    """`extended` says that the option for further forms is on."""
    is_bare = any(isinstance(part, code.Literal) and part.has_bare_groups for part in word)
    return (_BareGroups if is_bare else PatternReader)(word, extended).read()


def python_regex(pattern: Pattern, expand: Callable[[code.Part], str]) -> str:
    """`expand` gives the regular expression for an expansion."""

    def member(found: re.Match[str]) -> str:
        return _NAMED_CLASSES.get(found[1], "") if found[1] else re.escape(found[0][-1])

    def written(piece: Piece) -> str:
        if piece.kind == "member":
            raise Unsupported("an expansion inside [ ]")
        if piece.kind == "group":
            inside = "|".join(python_regex(choice, expand) for choice in piece.choices)
            return f"(?!(?:{inside})$).*" if piece.text == "!" else f"(?:{inside}){piece.text.strip('@')}"
        if piece.kind == "set":
            opener, members = ("[^", piece.text[2:-1]) if piece.text[1] in "!^" else ("[", piece.text[1:-1])
            return f"{opener}{re.sub(_MEMBER, member, members)}]"
        if piece.part:
            return expand(piece.part)
        return {"star": ".*", "any": "."}.get(piece.kind) or re.escape(piece.text)

    return "".join(map(written, pattern))


def attempts(regex: str, length: int) -> int:
    """About the most steps that a result of `python_regex` takes to match a text of this length."""
    bare = re.sub(r"\\.|\[(?:\\.|[^]\\])*\]", "x", regex, flags=re.S).removesuffix(".*")
    repeats = len(re.findall("[*+]", bare))
    choices = len(re.findall(r"\||\)\?", bare)) if bare.count("(") > 1 else 0
    is_ambiguous = re.search(r"\)[*+]", bare) and re.search(r"[*+|?]", re.sub(r"\(\?:|\)[*+][^)]*$", "", bare))
    if is_ambiguous:
        return 1 << min(length, 64)
    return math.comb(length + min(repeats, 64), min(repeats, 64)) << min(choices, 2 * bare.count("("), 64)


_MEMBER = re.compile(r"\[:(\w+):\]|\\.|[][&~|]", re.S)


def posix_regex(pattern: Pattern, captured: list[bool]) -> code.Word:
    """A word whose value is the extended regular expression. `captured` gets an entry for each of its groups."""
    parts: list[code.Part] = []
    for piece in pattern:
        if piece.kind == "group":
            if piece.text == "!":
                raise Unsupported("a negation in a pattern with backreferences")
            captured.append(piece.captures)
            for index, choice in enumerate(piece.choices):
                parts += [code.Literal("|" if index else "("), *posix_regex(choice, captured)]
            parts.append(code.Literal(")" + piece.text.strip("@")))
        elif piece.kind in ("set", "member"):
            parts.append(code.Literal(re.sub(r"^\[!", "[^", re.sub(r"\\(.)", r"\1", piece.text))))
        elif piece.part:
            parts.append(piece.part)
        else:
            escaped = re.sub(r"[.[\\()*+?{|^$]", r"\\\g<0>", piece.text)
            parts.append(code.Literal({"star": ".*", "any": "."}.get(piece.kind, escaped)))
    return tuple(parts)
