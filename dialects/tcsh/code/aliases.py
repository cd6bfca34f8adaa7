"""What an alias is to the shared tree: the name and the text of a function, if a prompt can have use for it."""

from __future__ import annotations

import re

from dialects.tcsh.code.mentions import Mentions

AFTER_CD = "after_cd"  # what an alias of `cd` does once the folder is changed
SET_TITLE = "set_title"  # a `cwdcmd` that only keeps the window's title up to date, from the first prompt on


def as_function(name: str, text: str, file: Mentions) -> tuple[str, str] | None:
    text = re.sub(r"!:?([*^1-9])", lambda found: f"${{{found[1].replace('^', '1')}}}", text.strip())
    if name in ("cd", "chdir") and (found := re.search(r"\b(?:cd|chdir)\b[^;&]*(?:;|&&)(.+)", text, re.S)):
        return AFTER_CD, found[1]
    if not re.fullmatch(r"\w[\w-]*", name) or name in re.findall(r"(?:^|[;&|]) *\\?(?:\S*/)?([\w-]+)(?!\S)", text):
        return None  # one that only changes a program is no part of a prompt
    if name == "cwdcmd" and re.search(r"\][012];", text) and not re.search(r"\bset", text) and file.runs_cwdcmd:
        return SET_TITLE, text
    if "${" not in text and name in file.given_arguments:
        text += " $*"
    return name, text
