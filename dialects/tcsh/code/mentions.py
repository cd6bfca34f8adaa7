"""Where a file mentions each name. The reader needs this in advance, and so looks at the text, once."""

from __future__ import annotations

import re
from collections import Counter

_PADS_OUTPUT = r"(?:[^`\n]*\| *)?(?:[^\s`]*/)?(?:date|uptime|wc|uniq|ps|df|who|w|ls)\b[^`|\n]*"
_LISTS = re.compile(
    rf"\b(\w+)[ \t]*=[ \t]*(?:\(|`{_PADS_OUTPUT}`)|\$\{{?#(\w+)|\$\{{?(\w+)\[|foreach +\w+ *\( *\$\{{?(\w+)"
)
_USE = re.compile(r"\$\{?[?#%]?(\w+)")
_RUNS_CWDCMD = re.compile(r"(?m)(?:^|;)[ \t]*(?:cwdcmd|cd[ \t]+\"?(?:\.|\$cwd|\$PWD)\"?)[ \t]*(?:$|[;#])")


class Mentions:
    def __init__(self, text: str) -> None:
        self.lists = {name for found in _LISTS.findall(text) for name in found if name}
        self.assignments = Counter(re.findall(r"\b(\w+)[ \t]*=(?![=~])", text))
        self.last_use = {found[1]: found.start() for found in _USE.finditer(text)}
        aliases = "\n".join(re.findall(r"(?m)^[ \t]*alias\b(?:\\\n|.)*", text))
        self.used_after_loading = {*_USE.findall(aliases), *re.findall(r"%\$\{?(\w+)", text)}
        self.used_in_values = set(_USE.findall("\n".join(re.findall("=.*", text))))
        self.given_arguments = set(re.findall(r"(?m)(?:^|[`;|]) *(\w[\w-]*) +(?=[\w$\"'-])", text))
        self.runs_cwdcmd = bool(_RUNS_CWDCMD.search(text))
        self.labels = {found[1]: found.start() for found in re.finditer(r"(?m)^[ \t]*([^\s:]+):", text)}
        self.last_about_prompts = max((found.start() for found in re.finditer(r"prompt|cmd\b|source", text)), default=0)
