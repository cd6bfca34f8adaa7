"""fish's regular expressions are Perl's. Each becomes a pattern where one does the same, and otherwise POSIX's."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.fish.code.meaning import tree
from dialects.fish.code.meaning.work import NoRule

_TOKEN = re.compile(
    r"""(?sx) (?P<token> \\(?:x\{\w+\}|x[0-9a-fA-F]{1,2}|0[0-7]{0,2}|.) | \[\^?\]?(?:\[:\w+:\]|\\.|[^]])*\]
        | \((?:\?(?::|P?<\w+>|.))? | . ) (?P<count> (?:[*+?]|\{[\d\0]+,?[\d\0]*\})[?+]? )?"""
)
_CLASSES = {"d": "0-9", "s": "[:space:]", "w": "A-Za-z0-9_", "h": " \t"}
_CHARACTERS = {"e": "\x1b", "n": "\n", "t": "\t", "r": "\r", "a": "\a", "f": "\f"}
_SIGNS = {"^": "start", r"\A": "start", "$": "end", r"\z": "end", r"\Z": "end", ".": "any", "|": "or", ")": "close"}


class Token(NamedTuple):
    kind: str  # text, set, any, part, open, close, or, start or end
    text: str = ""  # of a set, with its brackets; of a group that captures, its name or a blank
    times: code.Word = ()
    part: code.Part | None = None


def _character(escape: str) -> str:
    if found := re.fullmatch(r"\\(?:x\{?([0-9a-fA-F]{1,6})\}?|(0[0-7]*))", escape):
        return chr(min(int(found[1], 16), 0x10FFFF) if found[1] else int(found[2], 8))
    if escape[1].isalnum() and escape[1] not in _CHARACTERS:
        raise NoRule(f"{escape} in a regular expression")
    return _CHARACTERS.get(escape[1], escape[1])


def _set(written: str) -> str:
    """POSIX has no backslashes between brackets, so ] goes first and - last."""
    is_negated, members, last = written.startswith("[^"), "", set[str]()
    inside = re.findall(r"(?s)\[:\w+:\]|\\x[0-9a-fA-F]{1,2}|\\.|.", written[1 + is_negated : -1])
    for at, each in enumerate(inside):
        text = (_CLASSES.get(each[1]) or _character(each)) if each[0] == "\\" else each
        is_range = each == "-" and 0 < at < len(inside) - 1 and inside[at - 1][1:] not in _CLASSES
        if text in ("]", "-", "^", "[") and not is_range:
            last.add(text)
        else:
            members += text
    first = "]" if "]" in last else ""
    return f"{'[^' if is_negated else '['}{first}{members}{''.join(each for each in '[^-' if each in last)}]"


def tokens_in(word: code.Word, ignores_case: bool = False) -> list[Token]:
    """What is pasted into the expression is taken for plain text."""
    expansions, tokens = tree.expansions_in(word), list[Token]()
    for found in _TOKEN.finditer(code.sketch(word)):
        token = Token("part", part=next(expansions)) if found["token"] == "\0" else _token(found["token"])
        token = _in_both_cases(token) if ignores_case and token.kind in ("text", "set") else token
        tokens.append(token._replace(times=tree.unsketched(found["count"] or "", expansions)))
    return [_greedy(token, tokens[at + 1 :]) for at, token in enumerate(tokens)]


def _token(text: str) -> Token:
    if "\0" in text:
        raise NoRule("a variable in this place of a regular expression")
    if text in _SIGNS:
        return Token(_SIGNS[text])
    if text[0] == "(":
        if not (group := re.fullmatch(r"\((?:\?:|\?P?<(\w+)>)?", text)):
            raise NoRule(f"{text}…) in a regular expression")
        return Token("open", "" if text == "(?:" else group[1] or " ")
    if text[0] == "[" and text[1:]:
        return Token("set", _set(text))
    if text[0] == "\\" and text[1:].lower() in _CLASSES:
        return Token("set", f"{'[^' if text[1].isupper() else '['}{_CLASSES[text[1].lower()]}]")
    return Token("text", _character(text) if text[0] == "\\" and text[1:] else text)


def _in_both_cases(token: Token) -> Token:
    letters = re.sub(r"\[:\w+:\]|[^A-Za-z-]", "", token.text).strip("-")
    opened = token.text[:-1] if token.kind == "set" else f"[{token.text}"
    return Token("set", f"{opened}{letters.swapcase()}]") if letters else token


def _greedy(token: Token, rest: list[Token]) -> Token:
    """`.*?x` stops at the first x, as `[^x]*x` does."""
    count = code.sketch(token.times)
    if not re.search(r".[?+]$", count):
        return token
    token = token._replace(times=tree.word(token.times[:-1], code.sketch(token.times[-1:])[:-1]))
    following = next((each for each in rest if each.kind not in ("open", "close")), None)
    if count.endswith("+") or (following and following.kind == "end"):
        return token
    if following and following.kind == "text" and not following.times:
        if token.kind == "any":
            return token._replace(kind="set", text=_set(f"[^{re.escape(following.text)}]"))
        if token.kind == "set" and token.text.startswith("[^") and following.text in token.text:
            return token
    raise NoRule("this shortest match in a regular expression")


def groups(tokens: list[Token]) -> list[tuple[int, str]]:
    """For each group that captures, its number in POSIX's expression and its name."""
    opened = [token for token in tokens if token.kind == "open"]
    return [(number, token.text.strip()) for number, token in enumerate(opened, start=1) if token.text]


def posix(tokens: list[Token]) -> code.Word:
    signs = {"any": ".", "open": "(", "close": ")", "or": "|", "start": "^", "end": "$"}

    def written(token: Token) -> str | code.Word:
        if token.kind == "text":
            return re.sub(r"[][\\.*+?(){}|^$]", r"\\\g<0>", token.text)
        return (token.part,) if token.part else signs.get(token.kind, token.text)

    return tree.word(*(piece for token in tokens for piece in (written(token), token.times)))


class Pattern(NamedTuple):
    word: code.Word
    at_start: bool
    at_end: bool

    @property
    def anywhere(self) -> code.Word:
        lacks_start = not self.at_start and not code.unquoted_text(self.word).startswith("*")
        word = tree.word(tree.STAR, self.word) if lacks_start else self.word
        return word if self.at_end or code.unquoted_text(word).endswith("*") else tree.word(word, tree.STAR)


def pattern(tokens: list[Token]) -> Pattern | None:
    at_start, at_end = (bool(tokens) and tokens[at].kind == kind for at, kind in ((0, "start"), (-1, "end")))
    pieces: list[str | code.Word] = []
    for token in tokens[at_start : len(tokens) - at_end]:
        count = code.sketch(token.times)
        if token.kind == "any" and count in ("", "*", "+"):
            pieces.append(tree.bare({"": "?", "*": "*", "+": "?*"}[count]))
        elif token.kind == "set" and not count and re.fullmatch(r"\[\^?(\[:\w+:\]|[\w .,:/?*+@#-])+\]", token.text):
            pieces.append(tree.bare(token.text.replace("[^", "[!")))
        elif token.kind in ("text", "part") and not count:
            pieces.append((token.part,) if token.part else token.text)
        elif token.kind not in ("open", "close") or count:
            return None
    return Pattern(tree.word(*pieces), at_start, at_end)


def patterns(tokens: list[Token]) -> list[Pattern] | None:
    """One for each of its alternatives."""
    choices: list[list[Token]] = [[]]
    for token in tokens:
        choices[-1:] = [choices[-1], []] if token.kind == "or" else [[*choices[-1], token]]
    if choices[1:] and any(token.kind == "open" for token in tokens):
        return None
    found = [each for each in map(pattern, choices) if each]
    return found if len(found) == len(choices) else None


def matches_empty(tokens: list[Token]) -> bool:
    text = code.sketch(
        posix([token._replace(kind="text", text="x") if token.kind == "set" else token for token in tokens]), "1"
    )
    try:
        return bool(re.search(text, ""))
    except (re.error, OverflowError):
        raise NoRule("this regular expression") from None


def group_matches_empty(tokens: list[Token], number: int) -> bool:
    """`number` is as `groups` gives it."""
    start = [at for at, token in enumerate(tokens) if token.kind == "open"][number - 1]
    depths = accumulate({"open": 1, "close": -1}.get(token.kind, 0) for token in tokens[start:])
    end = next((at for at, depth in enumerate(depths, start) if not depth), len(tokens))
    return matches_empty(tokens[start : end + 1])
