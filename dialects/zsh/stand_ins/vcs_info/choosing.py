"""Writes the code that chooses by a style at prompt time, which is none where the style never changes."""

from __future__ import annotations

from collections.abc import Callable

from dialects.code import nodes as code
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import indented, quote_if_needed
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins.vcs_info.formats import written
from dialects.zsh.stand_ins.vcs_info.styles import STATIC_HOOKS, Choice, Styles, Values

NAME = "vcs_info"
TRUE = ("true", "yes", "on", "1")
_USUAL = {
    "formats": " (%s)-[%b]%u%c-",
    "actionformats": " (%s)-[%b|%a]%u%c-",
    "patch-format": "%p (%n applied)",
    "nopatch-format": "no patch applied",
    "stagedstr": "S",
    "unstagedstr": "U",
    "command": "git",
}


def branches(cases: list[tuple[str, Lines]], otherwise: Lines) -> Lines:
    """Each case is the inside of a `[[ ]]`, and the code for it."""
    if len(cases) == 1 and len(cases[0][1]) == 1 and not otherwise:
        return [f"[[ {cases[0][0]} ]] && {cases[0][1][0]}"]
    lines: Lines = []
    for test, body in cases:
        lines += [f"{'elif' if lines else 'if'} [[ {test} ]]; then", *indented(body or [":"])]
    if not lines:
        return otherwise
    return [*lines, "else", *indented(otherwise), "fi"] if otherwise else [*lines, "fi"]


def _chosen(choices: list[Choice], body: Callable[[Values], Lines]) -> Lines:
    cases = [(" && ".join(choice.tests), body(choice.values)) for choice in choices]
    otherwise = cases.pop()[1] if cases and not cases[-1][0] else body(())
    while cases and cases[-1][1] == otherwise:
        cases.pop()
    return branches(cases, otherwise)


class Chooser:
    """Where a method takes `early`, that stands for the system in the context, and the repository has no name yet."""

    def __init__(self, program: RcCode, styles: Styles) -> None:
        self.functions, self.styles = program.functions, styles
        arguments = [call.words[1:2] for call in program.calls(NAME)]
        named = {code.literal(word[0]) if word else "default" for word in arguments}
        self.contexts = sorted("\1" if name is None else name or "default" for name in named) or ["default"]

    def choices(self, style: str, early: str = "", hook: str = "") -> list[Choice]:
        system = (early or "git") + (f"+{hook}" if hook else "")
        places = [f":vcs_info:{system}:{context}:{'-all-' if early else chr(0)}" for context in self.contexts]
        running = f'":vcs_info:{system}:${{1:-default}}:{"-all-" if early else "$rrn"}"'
        return self.styles.lookup(style, places, running)

    def by(self, style: str, body: Callable[[Values], Lines], early: str = "") -> Lines:
        """Code that runs `body` for the values that the style has."""

        def or_usual(values: Values) -> Lines:
            # An empty mark counts as none, but an empty format is a format.
            is_given = values and (code.sketch(values[0]) or not style.endswith("str"))
            return body(values if is_given or style not in _USUAL else ((code.Literal(_USUAL[style]),),))

        return _chosen(self.choices(style, early), or_usual)

    def if_any(self, styles: tuple[str, ...], body: Lines) -> Lines:
        """Code that runs `body` if one of `styles` is true."""

        def tested(values: Values) -> Lines:
            otherwise = self.if_any(styles[1:], body) if styles[1:] else []
            text = code.literal(values[0]) if values else ""
            if text is None:
                return branches([(f"' {' '.join(TRUE)} ' == *' '{written(values[0])}' '*", body)], otherwise)
            return body if text in TRUE else otherwise

        return self.by(styles[0], tested)

    def hook(self, name: str, arguments: str = "", early: str = "") -> Lines:
        """Calls the functions of a hook, until one of them fails."""

        def calls(values: Values) -> Lines:
            names = [name for word in values if (name := f"+vi-{code.literal(word)}") in self.functions]
            return [" && ".join(f"{quote_if_needed(name)} {arguments}".rstrip() for name in names)] if names else []

        static = self.styles.lookup("hooks", [STATIC_HOOKS + name], STATIC_HOOKS + name)
        own = self.choices("hooks", early, name)
        return _chosen(static, lambda first: _chosen(own, lambda then: calls((*first, *then))))
