"""Tells the comments that explain code from code that was commented out, which may hold anything."""

from __future__ import annotations

import re
from collections.abc import Iterable

# A word that announces a credential, a long run of letters and digits, or an address with a login or a query.
CREDENTIAL = re.compile(
    r"(?i)token|secret|passw|passphrase|credential|authoriz|bearer|(?:api|access|private|license)[ _-]?key|\bkey\s*[:=]"
    r"|(?<![a-z0-9])(?=[a-z]*\d)(?=\d*[a-z])[a-z0-9]{16}|://\S*[@?]"
)
_COMMANDS = (
    "alias|autoload|bindkey|cd|curl|declare|echo|eval|export|printf|readonly|scp|setenv|setopt|shopt|source|ssh"
    "|sudo|typeset|unset|unsetopt|wget|zstyle"
)
_CODE = re.compile(
    rf"""
      ^!\ ?/ | ^(?:{_COMMANDS}|\.)\ (?!(?:an?|the|is|to|of|for|in|and|or)\ )\S+(?:$|\ \S+$|.*[-$'"/~=])
    | [\w\]]\+?=\S | \w=$                                   # an assignment
    | &&|\|\||\S\ \|\ \w|\[\[\ |\ \]\]|\[\ [-"$]|;\ *(?:then|do)\b|;;|>\ ?[/~&$]|<<|\\$
    | ^(?:fi|done|esac|else|then|do|return(?:\ \S+)?|local\ \w+|[{{}}()]+);?$ | ^(?:case|for)\ \S+\ in(?:$|.*[$"*])
    | ^[\w:.+-]+\ ?\(\)(?:$|\ ?[{{(]) | \{{$
    | ^[$'"`~/] | ^\.\.?/ | ^--?\w                          # the rest of a command
    | ^[a-z_][\w.:-]*(?:\ \S+){{0,2}}\ (?:--?[a-zA-Z]|["'$~/]|\S+@\S|[a-zA-Z]{{3,}}\d+\S*$)   # a name and its arguments
    """,
    re.VERBOSE,
)
_GOES_ON = re.compile(r"""[\\(]$|^[^"]*="[^"]*$|^[^']*='[^']*$|<<""")
_SENTENCE = re.compile(r" ?[A-Za-z][a-z']*,? [A-Za-z]+\b")


def prose(comments: Iterable[str]) -> tuple[str, ...]:
    """The lines of a comment that are neither code nor about a credential."""
    kept, in_code = [], False
    for line in comments:
        text = line.lstrip("#").strip()
        if _CODE.search(text) or CREDENTIAL.search(text):
            in_code = in_code or bool(_GOES_ON.search(text)) or text.endswith(":")
        elif not in_code or _SENTENCE.match(line):
            in_code = False
            kept.append(line)
    return tuple(kept) if any(map(str.strip, kept)) else ()
