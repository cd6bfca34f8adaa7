"""Spells the IR's leaves with tcsh's own escapes."""

from __future__ import annotations

import re

from dialects.code.writing.quoting import CONTROL
from dialects.prompt import ir
from dialects.tcsh.prompt import grammar

_FACTS = {fact: f"%{letter}" for letter, fact in reversed(grammar.FACTS.items())} | {ir.Fact.SHELL_LEVEL: "%${shlvl}"}
_LETTERS = {attribute: letter for letter, attribute in grammar.ATTRIBUTES.items()}
_CHARACTERS = {character: f"\\{letter}" for letter, character in grammar.CHARACTERS.items()}
_CHARACTERS |= {"%": "%%", "\\": "\\\\", "^": "\\^", "!": "\\041"}
_DATES = {format: f"%{letter}" for letter, format in grammar.DATES.items()} | {"%h": "%w", "%%": "%%"}
_COMPOSED = {"%T": "%H:%M:%S", "%R": "%H:%M", "%F": "%Y-%m-%d", "%D": "%m/%d/%y"}
_CLOCK = re.compile(
    r"%(?P<bare>-?)(?:H:%M(?P<precise>:%S)?|(?P<twelve>I):%M(?P<seconds>:%S)?%P)|%[-_0^#\dEO]*.?|[^%]+", re.S
)


def text(literal: str) -> str:
    return re.sub(
        rf"[%\\^!]|{CONTROL.pattern}",
        lambda found: _CHARACTERS.get(found[0]) or f"\\{ord(found[0]) & 255:03o}",
        literal,
    )


class Escapes:
    """Some escapes depend on a variable. `settings` holds the value that each must have, or None to be unset."""

    def __init__(self) -> None:
        self.settings: dict[str, str | None] = {}

    def agree(self, wanted: dict[str, str | None]) -> bool:
        if agrees := all(self.settings.get(name, value) == value for name, value in wanted.items()):
            self.settings |= wanted
        return agrees

    def lines(self) -> list[str]:
        flags = [name for name, value in self.settings.items() if value == ""]
        unset = [name for name, value in self.settings.items() if value is None]
        lines = [" ".join([verb, *names]) for verb, names in (("set", flags), ("unset", unset)) if names]
        return lines + [f"set {name} = '{value}'" for name, value in self.settings.items() if value]

    def exact(self, node: ir.Node) -> str | None:
        match node:
            case ir.Text():
                return text(node.text)
            case ir.Value():
                return _FACTS.get(node.fact)
            case ir.Host(count=0 | 1):
                return "%m" if node.count else "%M"
            case ir.Directory(count=0, trim=0):
                return "%~" if node.home else "%/"
            case ir.Directory(home=False, bare=False, trim=0) if 0 < node.count <= 9:
                return trailing("C", node.count)
            case ir.Style():
                return f"%{_LETTERS[node.attribute] if node.code else _LETTERS[node.attribute].lower()}"
            case ir.Clock():
                return self.clock(node.format)
            case ir.Conditional(_, ir.Test.UID | ir.Test.PRIVILEGED, 0, (ir.Text() as root,), (ir.Text() as user,)):
                signs = user.text + root.text
                is_pair = len(root.text) == len(user.text) == 1 and signs.isprintable() and not set(signs) & set("'!\\")
                return "%#" if is_pair and self.agree({"promptchars": signs}) else None
        return None

    def clock(self, format: str) -> str | None:
        wanted: dict[str, str | None] = {}
        spelled = ""
        for found in _CLOCK.finditer(re.sub("%.", lambda found: _COMPOSED.get(found[0], found[0]), format)):
            if found["bare"] is not None:
                padding = None if found["bare"] else ""
                if wanted.setdefault("padhour", padding) != padding:
                    return None
                wanted |= {"noding": ""} if found["twelve"] else {"noding": "", "ampm": None}
                spelled += "%" + ("tp"[bool(found["seconds"])] if found["twelve"] else "TP"[bool(found["precise"])])
            elif found[0].startswith("%") and found[0] not in _DATES:
                return None
            else:
                spelled += _DATES.get(found[0]) or text(found[0])
        return spelled if self.agree(wanted) else None


def trailing(letter: str, count: int) -> str:
    """With its digit, so that none that follows is taken for it."""
    return f"%{letter}{count}"


def twin(node: ir.Node) -> tuple[str, str]:
    """The nearest spelling of a leaf that has no exact one, and how it differs."""
    match node:
        case ir.Directory() if 0 < (count := node.count or node.trim) <= 9:
            return trailing(
                "Cc"[node.home], count
            ), "%c shows ~/src for src, /usr for usr, and no mark for what it skips"
        case ir.Directory():
            return "%~" if node.home else "%/", "the whole path is shown"
        case ir.Host():
            return "%M", "the whole host name is shown"
        case ir.Clock():
            return "%P" if re.search("%[STXr]", node.format) else "%T", "tcsh's own form of the time is shown"
        case ir.Value(fact=ir.Fact.TTY_BASE | ir.Fact.TTY_LINE):
            return "%l", "%l shows all of the terminal's name but /dev/"
        case ir.Value(fact=ir.Fact.COMMAND_NUMBER):
            return "%h", "%h shows the history number"
        case ir.Value(fact=ir.Fact.OPEN_CONSTRUCTS | ir.Fact.OPEN_CONSTRUCTS_REVERSED):
            return "%R", "%R names only the loop that is open"
        case ir.Value(fact=ir.Fact.SHELL_NAME):
            return "tcsh", "this becomes the name of the shell: tcsh's"
        case ir.Value(fact=ir.Fact.VERSION | ir.Fact.RELEASE):
            return "%${tcsh}", "this becomes the version of the shell: tcsh's"
    return "", "tcsh has nothing that shows this"
