"""Works out at translation time what the `zstyle` commands for vcs_info amount to.

A style that is set once and for all needs no code. Where it is set under a condition or in a function, each
command becomes an assignment of its own number, and vcs_info chooses by that.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.evaluating.constants import Constants
from dialects.code.evaluating.evaluator import Evaluator, Unknown
from dialects.code.reading.scripts import read_script
from dialects.code.writing.verbatim import verbatim
from dialects.reporting.diagnostics import Span
from dialects.standing_in.rc_code import RcCode
from dialects.zsh.stand_ins.vcs_info.formats import written
from dialects.zsh.stand_ins.vcs_info.variables import Variables

Values = tuple[code.Word, ...]
_FORMATS = ("formats", "actionformats", "patch-format", "nopatch-format")
STATIC_HOOKS = ":vcs_info-static_hooks:"


class Choice(NamedTuple):
    """The values that a style has if all of `tests`, each the inside of a `[[ ]]`, hold."""

    tests: tuple[str, ...]
    values: Values


@dataclass
class Setting:
    """All commands for one style and one pattern."""

    pattern: str
    style: str
    span: Span
    # By the text of each command, what it may give. That is nothing for one that deletes the style.
    commands: dict[str, list[Choice]] = field(default_factory=dict)
    is_certain: bool = False  # whether one of them runs whatever happens
    selector: str = ""

    def choices(self) -> Iterator[Choice]:
        is_complete = self.is_certain and all(self.commands.values())
        for number, choices in enumerate(self.commands.values(), start=1):
            is_last = is_complete and number == len(self.commands)
            tests = () if is_last else (f"${{{self.selector}-}} == {number}",)
            yield from (Choice((*tests, *choice.tests), choice.values) for choice in choices)

    @property
    def weight(self) -> tuple[int, int]:
        parts = self.pattern.split(":")
        return len(parts), sum(0 if part == "*" else 1 if re.search(r"[*?(|<\[#^]", part) else 2 for part in parts)


class Styles:
    def __init__(self, program: RcCode) -> None:
        self.program, self.settings = program, dict[tuple[str, str], Setting]()
        self.losses: list[tuple[str, Span]] = []
        self._variables = Variables(program)
        self._evaluator = Evaluator(program.dialect, Constants(program.values))
        self._steps: dict[str, list[code.Assign]] = {}  # what takes the place of a command, by its text
        self._names = Counter[str]()
        for statement, is_certain in self._variables.statements("zstyle", "vcs_info_hookadd", "vcs_info_hookdel"):
            assert isinstance(statement.command, code.Simple)
            note = self._style if code.command_name(statement.command) == "zstyle" else self._static_hooks
            note(statement.command, is_certain, statement.span)
        for setting in self.settings.values():
            if len(setting.commands) > 1 or not setting.is_certain:
                setting.selector = self._new_name(setting.style)
                for number, text in enumerate(setting.commands, start=1):
                    self._steps[text].append(code.Assign(setting.selector, (code.Literal(str(number)),)))

    def _constant(self, word: code.Word) -> str | None:
        return self.program.constant(word) if all(map(self._variables.is_steady, word)) else None

    def _new_name(self, purpose: str) -> str:
        name = "_ptrans_vcs_" + re.sub(r"\W", "_", purpose.removeprefix("_ptrans_"))
        self._names[name] += 1
        return f"{name}_{self._names[name]}" if self._names[name] > 1 else name

    def _style(self, command: code.Simple, is_certain: bool, span: Span) -> None:
        words, text = command.words[1:], self._text(command)
        option = code.sketch(words[0]) if words and code.sketch(words[0]).startswith("-") else ""
        words = words[1:] if option else words
        pattern, style, *_ = *map(self._constant, words[:2]), "", ""
        is_ours = bool(words) and "vcs_info" in (pattern or code.sketch(words[0]))
        if option not in ("", "-", "--", "-d", "-e") or not (is_ours or (pattern in ("*", ":*") and option != "-e")):
            return
        self._steps.setdefault(text, [])
        can_be_asked = (style or "").startswith(("check-", "get-")) and None not in map(self.program.constant, words)
        if pattern is None or style is None or (option == "-e" and not can_be_asked):
            self.losses.append(("a style that is worked out at prompt time is left out", span))
            return
        for name, choices in self._changes(option, pattern, style, words, text, span).items():
            setting = self.settings.setdefault((pattern, name), Setting(pattern, name, span))
            if is_certain:
                setting.commands, setting.is_certain = {}, True
            setting.commands[text] = choices

    def _changes(
        self, option: str, pattern: str, style: str, words: Values, text: str, span: Span
    ) -> dict[str, list[Choice]]:
        """What a command gives each style that it touches."""
        if option == "-d":
            named = [code.sketch(word) for word in words[1:]]
            return {name: [] for name in named or (s for p, s in self.settings if p == pattern)}
        if option == "-e":
            return {style: [self._asked(words[2:], span)]}
        return {style: self._choices(style, words[2:], text, span)}

    def _static_hooks(self, command: code.Simple, is_certain: bool, span: Span) -> None:
        self._steps[self._text(command)] = []
        hook, *names = [text for text in map(self._constant, command.words[1:]) if text != "-a"] or [None]
        if not is_certain or hook is None or None in names:
            self.losses.append(("a hook that is added or removed under a condition is taken to stay as it is", span))
            return
        setting = self.settings.setdefault((STATIC_HOOKS + hook, "hooks"), Setting(STATIC_HOOKS + hook, "hooks", span))
        values = [word for choice in setting.choices() for word in choice.values]
        if code.command_name(command) == "vcs_info_hookadd":
            values += [(code.Literal(name or ""),) for name in names]
        else:
            values = [word for word in values if code.literal(word) not in names]
        setting.commands, setting.is_certain = {"": [Choice((), tuple(values))]}, True

    def _asked(self, words: Values, span: Span) -> Choice:
        """`zstyle -e`: code that leaves the value in `reply`."""
        text = " ".join(self.program.constant(word) or "" for word in words)
        script = read_script(f'reply=()\n{text}\nprint -r -- "${{reply[1]}}"', self.program.dialect, span)
        return Choice((), ((code.Output(self.program.script(script)),),))

    def _choices(self, style: str, words: Values, text: str, span: Span) -> list[Choice]:
        """`words` with the formats in their variables written out, in every way that they may be."""
        variables, kept = self._variables, dict[code.Part, code.Parameter]()

        def keep(part: code.Part) -> code.Parameter:
            """A variable that holds on to what `part` yields when the style is set."""
            if part not in kept:
                kept[part] = code.Parameter(self._new_name(getattr(part, "name", "") or f"{style}_value"))
                self._steps[text].append(code.Assign(kept[part].name, (code.Quoted((part,)),)))
            return kept[part]

        def lasting(word: code.Word, versions: dict[str, code.Word]) -> code.Word:
            parts = variables.written_out(word, versions) if style in _FORMATS else word
            if parts is None:
                self.losses.append(("the fields in a format that is put together at prompt time stay unfilled", span))
            return tuple(part if variables.is_steady(part) else keep(part) for part in parts or word)

        words = tuple(self._spread(words, style))
        varying = sorted({variables.varying(part) for word in words for part in word if style in _FORMATS} - {""})
        choices = []
        for chosen in product(*(enumerate(variables.versions[name], start=1) for name in varying)):
            pairs = list(zip(varying, chosen, strict=True))
            tests = tuple(f"${keep(code.Parameter(_which(name))).name} == {number}" for name, (number, _) in pairs)
            versions = {name: version for name, (_, version) in pairs}
            choices.append(Choice(tests, tuple(lasting(word, versions) for word in words)))
        return [*choices[:-1], choices[-1]._replace(tests=())]

    def _spread(self, words: Values, style: str) -> Iterator[code.Word]:
        """Only text for the prompt keeps its variables. An array is taken apart."""
        for word in words:
            names = (node.name for node in code.walk(word) if isinstance(node, code.Parameter))
            has_array = any(isinstance(self.program.values.get(name), list) for name in names)
            is_steady = all(map(self._variables.is_steady, word))
            with suppress(Unknown):
                if is_steady and (has_array or not style.endswith(("formats", "format", "str"))):
                    yield from [(code.Literal(text),) for text in self._evaluator.fields(word)]
                    continue
            yield tuple(map(_without_pattern_quoting, code.flattened(word)))

    def _text(self, command: code.Simple) -> str:
        return verbatim((code.Statement(command),), self.program.dialect)

    def lookup(self, style: str, places: list[str], running: str) -> list[Choice]:
        """What `style` may be, the first choice that holds being the one that counts.

        `places` are the contexts that may be asked for, with a NUL for the name of a repository. `running` is the
        word that gives the context at prompt time.
        """
        choices: list[Choice] = []
        settings = [setting for setting in self.settings.values() if setting.style == style]
        for setting in sorted(settings, key=lambda setting: setting.weight, reverse=True):
            fits = {self._fits(place, setting.pattern) for place in places}
            tests = () if fits == {True} else (f"{running} == {setting.pattern}",)
            for choice in setting.choices() if fits != {False} else ():
                choices.append(Choice((*choice.tests, *tests), choice.values))
                if not choices[-1].tests:
                    return choices
        return choices

    def _fits(self, place: str, pattern: str) -> bool | None:
        def matches(text: str, pattern: str) -> bool:
            return self._evaluator.matches(text, (code.Literal(pattern, quoted=False),))

        head, _, last = pattern.rpartition(":")
        try:
            if matches(place, pattern):
                return True
            may_fit = "\0" in place and matches(place, head + (":*" if last.startswith("*") else ":?"))
        except Unknown:
            return None
        return None if may_fit or "\1" in place else False

    def in_place(self) -> RcCode:
        """The program with assignments for its commands."""
        given = (" ".join(map(code.sketch, call.words[1:3])) for call in self.program.calls("zstyle"))
        is_read = any(re.match(r"-[abstT] \S*:vcs_info", text) for text in given)

        def change(node: code.Code) -> code.Code:
            if not isinstance(node, (code.Simple, code.Declare)):
                return node
            steps = [version for assign in node.assigns for version in self._version_set(assign)]
            keeps = True
            if isinstance(node, code.Simple) and node.words and (text := self._text(node)) in self._steps:
                steps, keeps = self._steps[text], is_read or "vcs_info" not in text
            if not steps:
                return node if keeps else code.call("true")
            assignment = code.Simple(assigns=tuple(steps))
            return code.Group((code.Statement(node), code.Statement(assignment))) if keeps else assignment

        return self.program.rewritten(change, "zstyle", "vcs_info_hook", *self._variables.versions)

    def _version_set(self, assign: code.Assign) -> Iterator[code.Assign]:
        for number, value in enumerate(self._variables.versions.get(assign.name, ()), start=1):
            if assign.value is not None and written(value) == written(assign.value):
                yield replace(assign, name=_which(assign.name), value=(code.Literal(str(number)),))


def _which(name: str) -> str:
    """The variable that tells which of its formats the variable `name` holds."""
    return f"_ptrans_which_{name}"


def _without_pattern_quoting(part: code.Part) -> code.Part:
    """Our code never reads a variable as a pattern, so `${(b)HOME}` needs no flag."""
    if isinstance(part, code.Parameter):
        return replace(part, flags=tuple(flag for flag in part.flags if flag.letter != "b"))
    return part
