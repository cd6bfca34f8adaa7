"""For `--run`: has tcsh list its variables and aliases, and turns the lists into code that sets them."""

from __future__ import annotations

import re

from dialects.plan.startup import Listing
from dialects.tcsh.code.quoting import quote

_ENTRY = re.compile(r"(?m)^([^\s]+)\t(.*(?:\n(?![^\s]+\t).+)*)")
# tcsh sets these by itself.
_OWN = frozenset(("_", "cwd", "owd", "dirstack", "status", "home", "user", "term", "path", "shlvl"))


def _entries(text: str) -> dict[str, str]:
    return dict(_ENTRY.findall(text))


def _code(before: str, variables: str, aliases: str) -> str:
    earlier, lines = _entries(before), []
    for name, value in _entries(variables).items():
        if earlier.get(name) != value and name not in _OWN:
            is_list = re.fullmatch(r"\(.* .*\)", value) and "prompt" not in name
            words = f"({' '.join(map(quote, value[1:-1].split()))})" if is_list else quote(value)
            lines.append(f"set {name} = {words}")
    for name, value in _entries(aliases).items():  # one that was given as several words is listed in parentheses
        lines.append(f"alias {quote(name)} {quote(value[1:-1] if re.fullmatch(r'[(].*[)]', value) else value)}")
    return "\n".join(lines) + "\n"


# An error ends all files that are being read, so each step is typed on a line of its own.
LISTING = Listing(
    arguments=("-f", "-i"),
    typed="unset edit; set > {0}\nsource {file}\nset >! {1}; alias >! {2}; kill -KILL $$\n",
    lists=3,
    code=_code,
)
