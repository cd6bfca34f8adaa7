"""Writes patterns: with fish's one wildcard where that is enough, and else as regular expressions."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Pattern, Piece, Unsupported, read_pattern
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command, substitution
from dialects.fish.code.writing.traits import May
from dialects.fish.emitting.words import word as joined_word

# In a regular expression of fish's, a class by name has only ASCII in it.
_CLASSES = {
    "alpha": r"\p{L}", "alnum": r"\p{L}0-9", "upper": r"\p{Lu}", "lower": r"\p{Ll}", "print": r"\P{C}", "digit": "0-9",
    "space": r"\s",
}  # fmt: skip
_CONTROLS = {"\n": r"\n", "\t": r"\t", "\x1b": r"\e"}
_WITH_NEWLINES = "(?s)"


def read(writer: Context, word: code.Word) -> Pattern:
    return read_pattern(word, writer.survey.extended_glob or "(#" in code.sketch(word))


def is_active(writer: Context, part: code.Part) -> bool:
    """Whether there may be wildcards in what an expansion yields."""
    return code.is_pattern(part) and (
        "~" in getattr(part, "prefix", "") or May.HAVE_WILDCARDS in writer.traits.of((part,))
    )


def as_text(writer: Context, pattern: Pattern) -> list[str] | None:
    """The pieces of the one text that the pattern matches."""
    if not all(piece.kind == "text" or (piece.part and not is_active(writer, piece.part)) for piece in pattern):
        return None
    return [each for piece in pattern for each in (writer.pieces((piece.part,)) if piece.part else [piece.text])]


def as_wildcards(pattern: Pattern) -> list[str] | None:
    """Patterns of fish's own, one of which matches where this does. Only fish 3 takes ? for a wildcard."""
    found = [""]
    for piece in pattern:
        if piece.kind == "group" and piece.text == "@" and len(found) == 1:
            choices = list(map(as_wildcards, piece.choices))
            if None in choices:
                return None
            found = [found[0] + each for choice in choices for each in choice or ()]
        elif piece.kind == "star" or (piece.kind == "text" and piece.text not in "*?\\"):
            found = [each + piece.text for each in found]
        else:
            return None
    return found


def escaped(text: str) -> str:
    return _visible(re.sub(r"[][\\^$.|?*+(){}]", r"\\\g<0>", text))


def _visible(regex: str) -> str:
    return re.sub(r"[\x01-\x1f]", lambda found: _CONTROLS.get(found[0]) or f"\\x{ord(found[0]):02x}", regex)


def as_data(writer: Context, part: code.Part) -> list[str]:
    """A regular expression for the text that an expansion yields."""
    return [substitution([f"string escape --style=regex -- {writer.string((part,))}"])]


def regex(writer: Context, pattern: Pattern, shortest: bool = False, captures: bool = False) -> list[str]:
    pieces: list[str] = []
    for index, piece in enumerate(pattern):
        if piece.kind == "group" and piece.text == "!":
            # It is what the rest of the pattern leaves, as long as that is none of the choices.
            rest = regex(writer, pattern[index + 1 :])
            pieces += ["(?!", *_group(writer, piece._replace(text="@"), False, False), *rest, "$).*"]
        elif piece.kind == "group":
            pieces += _group(writer, piece, shortest, captures)
        elif piece.kind == "set":
            pieces.append(_visible(_set(piece.text)))
        elif piece.part and is_active(writer, piece.part):
            pieces.append(_computed(writer, piece.part))
        elif piece.part:
            pieces += as_data(writer, piece.part)
        elif piece.kind == "member":
            pieces.append("^" if piece.text == "!" and pattern[index - 1].text == "[" else piece.text)
        elif piece.kind == "star":
            pieces.append(".*?" if shortest else ".*")
        else:
            pieces.append("." if piece.kind == "any" else escaped(piece.text))
    return pieces


def _computed(writer: Context, part: code.Part) -> str:
    """The helper knows wildcards, sets of ASCII characters, and groups without a sign in front."""
    if isinstance(part, code.Parameter):
        has_groups = "~" in part.prefix
        if has_groups:
            writer.features.add("bare-groups")
        for text in writer.traits.fixed_texts(part.name):
            is_backwards = any(low > high for low, high in re.findall(r"\[[^]]*?(.)-([^]])", text))
            if is_backwards or re.search(r"\[[!^]?\]|[#~<]|(?<!\[)\^" if has_groups else r"\[[!^]?\]|[?*+@!]\(", text):
                writer.differs(f"the pattern {text} in a variable")
    return substitution([f"_ptrans_regex {writer.string((part,))}"])


def _group(writer: Context, group: Piece, shortest: bool, captures: bool) -> list[str]:
    repeat, is_caught = group.text.strip("@"), captures and group.captures
    if shortest and repeat:
        repeat += "?"
    first, *others = sorted(group.choices, key=len, reverse=not shortest)  # a regular expression takes the first
    pieces = regex(writer, first, shortest, captures)
    if len(first) == 1 and first[0].kind in ("set", "text", "any") and not (others or is_caught):
        return [*pieces, repeat]
    for choice in others:
        pieces += ["|", *regex(writer, choice, shortest, captures)]
    return ["(" if is_caught else "(?:", *pieces, ")" + repeat]


def _set(text: str) -> str:
    def member(found: re.Match[str]) -> str:
        if found[1]:
            return _CLASSES.get(found[1], found[0])
        sign = found[0][-1]
        return f"\\{sign}" if sign in "[]\\^-" else sign

    opening, members = ("[^", text[2:-1]) if text[1] in "!^" else ("[", text[1:-1])
    ranges = re.findall(r"(?s)\[:\w+:\]|\\?(.)-\\?(.)|\\?.", members)
    if not members or any(low > high for low, high in ranges) or re.search(r"\[[.=]", members):
        raise Unsupported(f"the set {text}")
    return opening + re.sub(r"(?s)\[:(\w+):\]|\\.|[][]", member, members) + "]"


def finished(pieces: list[str], subject: May) -> str:
    """The word for a regular expression that is tried on such a subject."""
    has_dot = any(isinstance(each, Expansion) and "_ptrans_regex" in each for each in pieces) or "." in re.sub(
        r"\\.|\[[^]]*\]", "", "".join(each for each in pieces if not isinstance(each, Expansion))
    )
    if pieces[-2:] == [".*", "$"]:
        pieces = pieces[:-1]
    elif May.END_IN_NEWLINE in subject and pieces[-1:] == ["$"]:
        pieces = [*pieces[:-1], r"\z"]
    return joined_word([_WITH_NEWLINES, *pieces] if has_dot and May.HAVE_LINES in subject else pieces)


def whole(writer: Context, pattern: Pattern, subject: May) -> str:
    """A regular expression that is found in just those texts that the pattern matches."""
    start, end = "^", "$"
    if pattern and pattern[0].kind == "star":
        start, pattern = "", pattern[1:]
    if pattern and pattern[-1].kind == "star" and not any(piece.text == "!" for piece in pattern):
        end, pattern = "", pattern[:-1]
    return finished([start, *regex(writer, pattern), end], subject)


def matcher(writer: Context, pattern: Pattern, subject: May, options: str) -> str:
    """`string match` with all its arguments but the strings. It prints them whole."""
    wildcards = as_wildcards(pattern) or []
    if len(wildcards) == 1 and not ("q" in options and "\n" in wildcards[0]):  # a regular expression shows \n better
        return command("string match", options and f"-{options}", "--", joined_word(wildcards))
    return f"string match -{options or 'e'}r -- {whole(writer, pattern, subject)}"


def extended(writer: Context, word: code.Word, takes_quotes: bool) -> list[str]:
    """The right side of =~, which is a regular expression of POSIX's. With `takes_quotes`, what is quoted is text."""
    pieces: list[str] = []
    for outer in word:
        for part in code.flattened((outer,)):
            is_text = code.is_quoted(outer) and takes_quotes
            if isinstance(part, code.Literal):
                pieces.append(escaped(part.text) if is_text else _from_posix(part.text))
            else:
                pieces += as_data(writer, part) if is_text else writer.pieces((part,))
    return pieces


def _from_posix(text: str) -> str:
    def changed(found: re.Match[str]) -> str:
        if found[0].startswith("["):
            return re.sub(
                r"\[:(\w+):\]|\\", lambda inner: _CLASSES.get(inner[1], inner[0]) if inner[1] else r"\\", found[0]
            )
        letter = found[0][1]
        return r"\b" if letter in "<>" else letter if letter.isalpha() and letter not in "wWsSbB" else found[0]

    if "[[=" in text or "[[." in text:
        raise Unsupported("a collating element")
    return _visible(re.sub(r"(?s)\[\^?\]?(?:\[:\w+:\]|[^]])*\]|\\.", changed, text))
