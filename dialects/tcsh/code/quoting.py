"""Quotes text so that csh reads it back unchanged."""

import re

_BARE = re.compile(r"(?:-{0,2}|/)\w[\w@+:,./=-]*", re.ASCII)
_SPECIAL = re.compile(r'[$`"!\n]')  # between double quotes


class Reference(str):
    """A substitution that is valid between double quotes."""


def quote(text: str) -> str:
    """No quotes keep a ! from starting a history substitution, or a newline from ending the command."""
    quoted = "'" + re.sub(r"(?<=\\)!|!(?![=~ ])|\n", r"\\\g<0>", text).replace("'", "'\\''") + "'"
    return quoted.removesuffix("''") if text.endswith("'") else quoted


def word(pieces: list[str]) -> str:
    """One word. Pieces that are no `Reference` are text."""
    if not any(isinstance(piece, Reference) for piece in pieces):
        text = "".join(pieces)
        if _BARE.fullmatch(text) and not re.fullmatch("-[A-Za-z]+", text):
            return text
        return quote(text) if _SPECIAL.search(text) else f'"{text}"'  # these need no care inside an alias
    runs: list[list[str]] = [[]]
    pieces = list(filter(None, pieces))
    for piece, following in zip(pieces, [*pieces[1:], " "], strict=True):
        if isinstance(piece, Reference):
            is_clear = re.match(r"[^\w[:]", following) and re.fullmatch(r"\$\{\w+(:[htr])*\}", piece)
            runs[-1].append(f"${piece[2:-1]}" if is_clear else piece)
        elif _SPECIAL.search(piece):
            runs += [[piece], []]
        else:
            runs[-1].append(piece)
    texts = ("".join(run) for run in runs)
    return "".join(quote(text) if index % 2 else f'"{text}"' for index, text in enumerate(texts) if text)


def reference(name: str) -> Reference:
    return Reference(f"${{{name}}}")
