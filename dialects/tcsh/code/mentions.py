"""Where a file mentions each name. The reader needs this in advance, and so looks at the text, once."""

from __future__ import annotations

import re
from collections import Counter, defaultdict

from dialects.tcsh.code.variables import ONE_WORD

_PADS_OUTPUT = r"(?:[^`\n]*\| *)?(?:[^\s`]*/)?(?:date|uptime|wc|uniq|ps|df|who|w|ls)\b[^`|\n]*"
_LISTS = re.compile(
    rf"\b(\w+)[ \t]*=[ \t]*(?:\(|`{_PADS_OUTPUT}`)|\$\{{?#(\w+)|\b(\w+)\[|foreach +\w+ *\( *\$\{{?(\w+)"
)
_COUNTING = r"""wc|nproc|id -[ug]|tput (?:cols|lines|colors)|date ['"]?\+%-?[sHIMSdmyYjuw]\b"""
NUMERIC_PROGRAM = rf"(?:[^`\n]*\| *)?(?:[^\s`]*/)?(?:{_COUNTING})[^`|;&\n]*"
_NUMBER = rf"""["]?(?:-?\d+|\$status|\$\?|\$#\w+|`{NUMERIC_PROGRAM}`)"?(?:[\s;']|$)"""
_NO_NUMBER = re.compile(
    rf"(?<!@ )\b(\w+)(?:\[[^]\n]*\])?[ \t]*=(?![=~])(?![ \t]*{_NUMBER})|\b(?:foreach|setenv)[ \t]+(\w+)"
)
_USE = re.compile(r"\$\{?[?#%]?(\w+)")
_VALUE = re.compile(
    r"""(?:\b(\w+)(?:\[\d+\])?[ \t]*=(?![=~])|\b(?:setenv|foreach)[ \t]+(\w+))[ \t]*"""
    r"""(\([^)\n]*\)|(?:"[^"\n]*"|`[^`\n]*`|'[^'\n]*'|[^\s;])*)"""
)
# In a value: a blank between quotes, a wildcard, or several words that a command prints.
_SEVERAL_WORDS = re.compile(r"""^(?:[^"'`]|"[^"\s]*"|'[^'\s]*')*["'][^"'`]*\s|(?<!%)\*|\[[a-z]+\]|`echo""")
_RUNS_CWDCMD = re.compile(r"(?m)(?:^|;)[ \t]*(?:cwdcmd|cd[ \t]+\"?(?:\.|\$cwd|\$PWD)\"?)[ \t]*(?:$|[;#])")


class Mentions:
    def __init__(self, text: str) -> None:
        self.lists = {name for found in _LISTS.findall(text) for name in found if name}
        self.assignments = Counter(re.findall(r"\b(\w+)[ \t]*=(?![=~])", text))
        self.numbers = self.assignments.keys() - {name for found in _NO_NUMBER.findall(text) for name in found}
        self.several_words, self.wildcards, self.from_outside = _splitting(text)
        from_programs = self.several_words.intersection(re.findall(r"\b(\w+)[ \t]*=[ \t]*`", text))
        self.lists |= from_programs.intersection(re.findall(r"\$\{?%(\w+)", text))
        self.last_use = {found[1]: found.start() for found in _USE.finditer(text)}
        aliases = "\n".join(re.findall(r"(?m)^[ \t]*alias\b(?:\\\n|.)*", text))
        self.used_after_loading = {*_USE.findall(aliases), *re.findall(r"%\$\{?(\w+)", text)}
        self.used_in_values = set(_USE.findall("\n".join(re.findall("=.*", text))))
        self.given_arguments = set(re.findall(r"(?m)(?:^|[`;|]) *(\w[\w-]*) +(?=[\w$\"'-])", text))
        self.runs_cwdcmd = bool(_RUNS_CWDCMD.search(text))
        self.labels = {found[1]: found.start() for found in re.finditer(r"(?m)^[ \t]*([^\s:]+):", text)}
        self.last_about_prompts = max((found.start() for found in re.finditer(r"prompt|cmd\b|source", text)), default=0)


def _splitting(text: str) -> tuple[set[str], set[str], set[str]]:
    """The variables that the file may give several words, or a wildcard, and those that the environment may.

    What a program prints is taken for one word.
    """
    users: dict[str, list[str]] = defaultdict(list)
    assigned, several, wildcards = set(ONE_WORD), [], []
    for found in _VALUE.finditer(text):
        assigned.add(name := found[1] or found[2])
        if text.endswith("@ ", 0, found.start()):
            continue
        if _SEVERAL_WORDS.search(found[3]) or (found[1] and found[3].startswith("(")):
            several.append(name)
        if any(re.search(r"\*|\[[a-z]+\]", quoted) for quoted in re.findall(r"\"[^\"`]*\"|'[^']*'", found[3])):
            wildcards.append(name)
        for used in re.findall(r"\$\{?([A-Za-z_]\w*)", found[3]):
            users[used].append(name)
    outside = [name for name in _USE.findall(text) if name not in assigned and name.isupper()]
    return _with_users(several, users), _with_users(wildcards, users), _with_users(outside, users)


def _with_users(pending: list[str], users: dict[str, list[str]]) -> set[str]:
    found_so_far: set[str] = set()
    while pending:
        if (name := pending.pop()) not in found_so_far:
            found_so_far.add(name)
            pending += users[name]
    return found_so_far
