"""The one place where bytes from a file or a pipe become text."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from dialects.reporting.limits import HOLE, HOLE_END, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_TYPOGRAPHY = {
    r"(?m)^[ \t]*(?:\w+ +)?\w+\+?=\$?([‘’“”„])": "{} is a curly quote: type ' or \" in its place",
    r"(?m)^[ \t]*(?:[a-z]+(?: +\[\[?)?)?(\xa0)": "this line has a no-break space: type a plain one in its place",
}


class Decoded(NamedTuple):
    text: str
    doubt: str  # what had to be guessed, if anything
    doubt_at: int = 0


def decode(data: bytes, name: str) -> Decoded:
    """Drops a byte-order mark and makes all line ends Unix ones."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding, "surrogateescape" if "8" in encoding else "strict")
    except UnicodeError:
        raise InputError(f"{name} is neither text in UTF-8 nor whole {encoding.upper()}") from None
    if "\0" in text or HOLE in text or HOLE_END in text:
        raise InputError(f"{name} is binary data, not text")
    if "\n" not in text and re.search(r"\r(.*=|$)", text):
        text = text.replace("\r", "\n")
    text = re.sub(r"\r+\n", "\n", text).removesuffix("\x1a")
    if not (stray := re.search("[\udc80-\udcff]", text)):
        return Decoded(text, "")
    text = re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text)
    return Decoded(text, f"{name} is not UTF-8, so this was read as Latin-1 (Windows-1252)", stray.start())


def _unmarked(data: bytes) -> str:
    """Shell code is mostly ASCII, so in UTF-16 every other byte is zero."""
    for encoding, high in (("utf-16-le", data[1::2]), ("utf-16-be", data[0::2])):
        if len(data) > 3 and high.count(0) > len(high) * 0.7 > data.count(0) - high.count(0):
            return encoding
    return "utf-8"


def refuse_typography(text: str, name: str) -> None:
    """Web pages print code with these. Which were meant as code, and which as text, cannot be told."""
    for pattern, cause in _TYPOGRAPHY.items():
        if found := re.search(pattern, text):
            line = text.count("\n", 0, found.start(1)) + 1
            raise InputError(f"{name}:{line}: {cause.format(found[1])}")
