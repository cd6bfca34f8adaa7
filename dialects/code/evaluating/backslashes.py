"""Backslash sequences, as `$'…'`, `echo -e` and `printf` read them."""

import re

_LETTERS = dict(zip("abeEfnrtv\\", "\a\b\x1b\x1b\f\n\r\t\v\\", strict=True))
_COMMON = r"x(?P<hex>[0-9a-fA-F]{1,2})|u(?P<short>[0-9a-fA-F]{1,4})|U(?P<long>[0-9a-fA-F]{1,8})"
_IN_QUOTES = re.compile(rf"\\(?:(?P<octal>[0-7]{{1,3}})|{_COMMON}|(?:c|C-)(?P<control>.)|(?P<letter>.))", re.S)
_IN_ECHO = re.compile(rf"\\(?:(?P<octal>0[0-7]{{0,3}})|{_COMMON}|(?P<letter>[abeEfnrtv\\]))", re.S)


def join_bytes(text: str) -> str:
    """Makes characters of the escaped bytes in `text` that form UTF-8."""
    return text.encode(errors="surrogateescape").decode(errors="surrogateescape")


def byte(value: int) -> str:
    return bytes([value & 255]).decode(errors="surrogateescape")


def unescape(text: str, *, echo: bool = False, keep_unknown: bool = True) -> str:
    def decoded(match: re.Match[str]) -> str:
        kind = match.lastgroup or ""
        found = match[kind]
        if kind in ("octal", "hex"):
            return byte(int(found, 8 if kind == "octal" else 16))
        if kind == "control":
            return chr(ord(found) & 31)
        if kind == "letter":
            return _LETTERS.get(found, match[0] if keep_unknown and found not in "'\"?" else found)
        code = int(found, 16)
        return chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "\ufffd"

    return join_bytes((_IN_ECHO if echo else _IN_QUOTES).sub(decoded, text)).replace("\0", "")
