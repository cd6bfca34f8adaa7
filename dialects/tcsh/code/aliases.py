"""What an alias is to the shared tree: the name and the text of a function, if a prompt can have use for it."""

from __future__ import annotations

import re

AFTER_CD = "after_cd"  # what an alias of `cd` does once the folder is changed
SET_TITLE = "set_title"  # a `cwdcmd` that only keeps the window's title up to date, from the first prompt on
_STARTS_IT = re.compile(r"(?m)(?:^|;)[ \t]*(?:cwdcmd|cd[ \t]+\"?(?:\.|\$cwd|\$PWD)\"?)[ \t]*(?:$|[;#])")


def as_function(name: str, text: str, file: str) -> tuple[str, str] | None:
    """`file` is the text of the file that defines it."""
    text = re.sub(r"!:?([*^1-9])", lambda found: f"${{{found[1].replace('^', '1')}}}", text.strip())
    if name in ("cd", "chdir") and (found := re.search(r"\b(?:cd|chdir)\b[^;&]*(?:;|&&)(.+)", text, re.S)):
        return AFTER_CD, found[1]
    if not re.fullmatch(r"\w[\w-]*", name) or re.search(rf"(?:^|[;&|]) *\\?(?:\S*/)?{name}(?!\S)", text):
        return None  # one that only changes a program is no part of a prompt
    if name == "cwdcmd" and re.search(r"\][012];", text) and not re.search(r"\bset", text) and _STARTS_IT.search(file):
        return SET_TITLE, text
    gets_arguments = "${" not in text and re.search(rf"(?m)(?:^|[`;|]) *{name} +[\w$\"'-]", file)
    return name, text + " $*" * bool(gets_arguments)
