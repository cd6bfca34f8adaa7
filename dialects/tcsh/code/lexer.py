"""Splits one word of csh into its pieces: text, variables and backquotes."""

from __future__ import annotations

import re

from dialects.tcsh.code import syntax
from dialects.tcsh.prompt.grammar import CHARACTERS, character

_MODIFIER = r":[ga]{0,2}(?:[htreulqx&]|s(?P<by>[^\w\s])(?:(?!(?P=by)).)*(?P=by)(?:(?!(?P=by)).)*(?P=by))"
_VARIABLE = (
    r"(?P<variable>\$(?P<brace>\{)?(?P<prefix>[?#%](?=\w)|)(?P<name>[A-Za-z_]\w*|\d+|[?#$!*<])"
    rf"(?:\[(?P<selector>[^]\n]*)\])?(?P<modifiers>(?:{_MODIFIER})*)(?(brace)\}}))"
)
_BACKQUOTES = r"`(?P<command>(?:[^`\\\n]|\\[\s\S])*)`"
_OUTSIDE_QUOTES = re.compile(
    rf"""\$'(?P<coded>(?:[^'\\\n]|\\[\s\S])*)'|{_VARIABLE}|{_BACKQUOTES}|'(?P<quoted>(?:\\\n|[^'\n])*)'"""
    r"""|\\(?P<escaped>.)|(?P<bare>[^\s;&|<>()'"`$\\]+|\$)|(?P<double_quote>")""",
    re.ASCII,
)
_IN_DOUBLE_QUOTES = re.compile(
    rf"""{_VARIABLE}|{_BACKQUOTES}|(?P<quoted>(?:\\\n|[^"`$\n])+|\$)|(?P<double_quote>")""", re.ASCII
)
_ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|(?P<hexadecimal>x\{[\da-fA-F]{1,8}\}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}"
    r"|U[\da-fA-F]{1,8})|c(?P<control>.)|(?P<letter>.))",
    re.S | re.ASCII,
)


def word_at(text: str, at: int) -> tuple[tuple[syntax.Piece, ...], int]:
    """The pieces and the end of the word that starts there. It has none if a double quote is left open."""
    pieces: list[syntax.Piece] = []
    is_quoted = False
    while found := (_IN_DOUBLE_QUOTES if is_quoted else _OUTSIDE_QUOTES).match(text, at):
        at = found.end()
        if found.lastgroup != "double_quote":
            pieces.append(_piece(found, is_quoted))
        elif is_quoted := not is_quoted:
            pieces.append(syntax.Text("", quoted=True))
    return () if is_quoted else tuple(pieces), at


def _piece(found: re.Match[str], is_quoted: bool) -> syntax.Piece:
    match found.lastgroup:
        case "bare":
            return syntax.Text(found[0], quoted=False)
        case "quoted":
            return syntax.Text(re.sub(r"\\([!\n])", r"\1", found["quoted"]), quoted=True)
        case "escaped":
            return syntax.Text(found["escaped"], quoted=True)
        case "coded":
            return syntax.Text(_ESCAPE.sub(_decoded, found["coded"]).partition("\0")[0], quoted=True)
        case "command":
            return syntax.Backquotes(found["command"], is_quoted)
    modifiers = tuple(modifier[0][1:] for modifier in re.finditer(_MODIFIER, found["modifiers"]))
    return syntax.Variable(
        found["prefix"], found["name"], found["selector"] or "", modifiers, found[0], is_quoted or "q" in modifiers
    )


def _decoded(escape: re.Match[str]) -> str:
    """What an escape in `$'…'` stands for."""
    if letter := escape["letter"]:
        return CHARACTERS.get(letter, letter)
    if control := escape["control"]:
        return "\x7f" if control == "?" else chr(ord(control) & 0o37)
    return character(int(escape["octal"], 8) if escape["octal"] else int(escape["hexadecimal"][1:].strip("{}"), 16))
