"""Works out at translation time what the `zstyle` commands for vcs_info amount to.

A style that is set once and for all needs no code. Where it is set under a condition or in a function, each
command becomes an assignment of its own number, and vcs_info chooses by that.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from dialects.code import effects
from dialects.code import nodes as code
from dialects.code.constants import Constants
from dialects.code.values import Evaluator, Unknown
from dialects.code.verbatim import verbatim
from dialects.diagnostics import Span
from dialects.standing_in.program import Program
from dialects.zsh.stand_ins import facts, formats

Values = tuple[code.Word, ...]
_FORMATS = ("formats", "actionformats", "patch-format", "nopatch-format")
_HOOK_COMMANDS = ("vcs_info_hookadd", "vcs_info_hookdel")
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
    def __init__(self, program: Program) -> None:
        self.program, self.settings = program, dict[tuple[str, str], Setting]()
        self.losses: list[tuple[str, Span]] = []
        self._evaluator = Evaluator(program.dialect, Constants(program.values))
        self._steps: dict[str, list[code.Assign]] = {}  # what takes the place of a command, by its text
        self._kept: dict[tuple[str, str], str] = {}  # the variables that keep a value from when a style was set
        self._versions: dict[str, list[code.Word]] = {}  # of each variable that holds one of several formats
        self._certain: dict[str, code.Word] = {}  # what variables hold at this point of loading
        self._loading = list(_in_order(program.load))
        self._to_come: dict[str, int] = defaultdict(int)  # how many more writes of each variable loading has
        for statement, _ in self._loading:
            for name in _writes(statement):
                self._to_come[name] += 1
        self._follow()

    def _follow(self) -> None:
        for statement, is_certain in self._loading:
            self._note(statement, is_certain, is_loading=True)
            command = statement.command
            assigns = command.assigns if isinstance(command, (code.Simple, code.Declare)) else ()
            known = {a.name: self._assigned(a) for a in assigns if is_certain and a.value is not None}
            for name in _writes(statement):
                self._to_come[name] -= 1
                self._certain.pop(name, None)
            self._certain |= {name: word for name, word in known.items() if word is not None}
        for sign in ("zstyle", "vcs_info_hook"):
            for node in self.program.later(sign):
                if isinstance(node, code.Statement) and (code.command_name(node.command) or "").startswith(sign):
                    self._note(node, is_certain=False, is_loading=False)
        taken: dict[str, int] = defaultdict(int)
        for setting in self.settings.values():
            if len(setting.commands) > 1 or not setting.is_certain:
                name = "_ptrans_vcs_" + re.sub(r"\W", "_", setting.style)
                taken[name] += 1
                setting.selector = name + f"_{taken[name]}" * (taken[name] > 1)
                for number, text in enumerate(setting.commands, start=1):
                    self._steps[text].append(code.Assign(setting.selector, (code.Literal(str(number)),)))

    def _assigned(self, assign: code.Assign) -> code.Word | None:
        if assign.subscript or (assign.append and assign.name not in self._certain and self._to_come[assign.name] > 1):
            return None
        word = list(self._certain.get(assign.name, ())) if assign.append else []
        for part in code.flattened(assign.value or ()):
            known = self._certain.get(part.name) if isinstance(part, code.Parameter) and _is_plain(part) else None
            word += known if known is not None and formats.READS.search(code.sketch(known)) else [part]
        return tuple(word)

    def _note(self, statement: code.Statement, is_certain: bool, is_loading: bool) -> None:
        command = statement.command
        if not isinstance(command, code.Simple) or code.command_name(command) not in ("zstyle", *_HOOK_COMMANDS):
            return None
        name, words = effects.arguments_of(command)
        text, texts = self._text(command), [self.program.constant(word) for word in words]
        if name != "zstyle":
            self._steps[text] = []
            return self._static_hooks(name == "vcs_info_hookadd", texts, is_certain, statement.span)
        option = texts[0] if texts and (texts[0] or "").startswith("-") else ""
        words, (pattern, style, *_) = words[bool(option) :], [*texts[bool(option) :], "", ""]
        is_ours = bool(words) and "vcs_info" in (pattern or code.sketch(words[0]))
        if option not in ("", "-", "--", "-d", "-e") or not (is_ours or pattern in ("*", ":*")):
            return None
        self._steps |= {text: []} if is_ours else {}
        if pattern is None or style is None or option == "-e":
            self.losses += [("a style that is worked out at prompt time is left out", statement.span)] * is_ours
            return None
        self._steps.setdefault(text, [])
        if option == "-d":
            styles = texts[2:] or [known for place, known in self.settings if place == pattern]
            changes = [(deleted or "", list[Choice]()) for deleted in styles]
        else:
            changes = [(style, self._choices(style, words[2:], text, is_loading, statement.span))]
        for style, choices in changes:
            setting = self.settings.setdefault((pattern, style), Setting(pattern, style, statement.span))
            if is_certain:
                setting.commands, setting.is_certain = {}, True
            setting.commands[text] = choices
        return None

    def _static_hooks(self, adds: bool, texts: list[str | None], is_certain: bool, span: Span) -> None:
        hook, *names = [text for text in texts if text != "-a"] or [None]
        if not is_certain or hook is None or None in names:
            self.losses.append(("a hook that is added or removed under a condition is taken to stay as it is", span))
            return
        setting = self.settings.setdefault((STATIC_HOOKS + hook, "hooks"), Setting(STATIC_HOOKS + hook, "hooks", span))
        old = [word for choice in setting.choices() for word in choice.values]
        new = [(code.Literal(name or ""),) for name in names]
        values = (*old, *new) if adds else tuple(word for word in old if code.literal(word) not in names)
        setting.commands, setting.is_certain = {"": [Choice((), values)]}, True

    def _choices(self, style: str, words: Values, text: str, is_loading: bool, span: Span) -> list[Choice]:
        """Each of `words` with the formats in its variables written out, in every way that they may be."""
        parts = [list(code.flattened(word)) for word in self._spread(words, style)]
        varying = sorted(
            {name for word in parts for part in word for name in self._varying(part)} if style in _FORMATS else ()
        )
        choices = []
        for numbers in product(*(range(len(self._versions[name])) for name in varying)):
            versions = {name: self._versions[name][number] for name, number in zip(varying, numbers, strict=True)}
            tests = tuple(
                f"${self._keep(code.Parameter(_version_of(name)), text)} == {number + 1}"
                for name, number in zip(varying, numbers, strict=True)
            )
            values = (self._written_out(tuple(word), versions, span) if style in _FORMATS else word for word in parts)
            choices.append(Choice(tests, tuple(tuple(self._lasting(part, text) for part in word) for word in values)))
        return [*choices[:-1], *(choice._replace(tests=()) for choice in choices[-1:])]

    def _spread(self, words: Values, style: str) -> Iterator[code.Word]:
        """Only text for the prompt keeps its variables. An array is taken apart."""
        for word in words:
            names = (node.name for node in code.walk(word) if isinstance(node, code.Parameter))
            has_array = any(isinstance(self.program.values.get(name), list) for name in names)
            is_steady = all(self._is_steady(part) for part in code.flattened(word))
            with suppress(Unknown):
                if is_steady and (has_array or not style.endswith(("formats", "format", "str"))):
                    yield from [(code.Literal(text),) for text in self._evaluator.fields(word)]
                    continue
            yield word

    def _assignments(self, name: str) -> list[code.Assign]:
        nodes = self.program.nodes(name)
        return [
            node for node in nodes if isinstance(node, code.Assign) and node.name == name and node.value is not None
        ]

    def _holds_format(self, part: code.Part, seen: tuple[str, ...] = ()) -> bool:
        if isinstance(part, code.Literal):
            return bool(formats.READS.search(part.text))
        if not isinstance(part, code.Parameter) or part.name in seen:
            return False
        words = (*part.operands, *(assign.value or () for assign in self._assignments(part.name) * bool(part.name)))
        inner = (inner for word in words for inner in code.flattened(word))
        known = formats.READS.search(self.program.constant((part,)) or "")
        return bool(known) or any(self._holds_format(each, (*seen, part.name)) for each in inner)

    def _is_settled(self, name: str) -> bool:
        return name in self._certain and not self._is_written_later(name)

    def _varying(self, part: code.Part) -> list[str]:
        """Its name, if it is a variable that holds one of several formats."""
        if not (isinstance(part, code.Parameter) and _is_plain(part) and self._holds_format(part)):
            return []
        assigns = self._assignments(part.name)
        if self._is_settled(part.name) or any(assign.append or assign.subscript for assign in assigns) or not assigns:
            return []
        versions = {self._text(code.Simple(assigns=(assign,))): assign.value or () for assign in assigns}
        self._versions[part.name] = list(versions.values())
        return [part.name]

    def _written_out(self, word: code.Word, versions: dict[str, code.Word], span: Span) -> code.Word:
        parts: list[code.Part] = []
        for part in code.flattened(word):
            name = part.name if isinstance(part, code.Parameter) and _is_plain(part) else ""
            if isinstance(part, code.Literal) or not self._holds_format(part):
                parts.append(part)
            elif name in versions:
                parts += self._written_out(versions[name], {n: v for n, v in versions.items() if n != name}, span)
            elif self._is_settled(name) and part not in self._certain[name]:
                parts += self._written_out(self._certain[name], versions, span)
            elif self._is_steady(part) and (text := self.program.constant((part,))) is not None:
                parts.append(code.Literal(text))
            else:
                self.losses.append(("the fields in a format that is put together at prompt time stay unfilled", span))
                parts.append(part)
        return tuple(parts)

    def _is_written_later(self, name: str) -> bool:
        return any(name in effects.writes(node) for node in self.program.later(name))

    def _is_steady(self, part: code.Part) -> bool:
        """Whether it yields at each prompt what it yields now."""
        for node in code.walk(part, lambda node: not isinstance(node, code.Output)):
            if isinstance(node, code.Output):
                return False
            name = node.name if isinstance(node, code.Parameter) else ""
            if name in facts.LOCALS:
                return False
            if name and (self._to_come.get(name, 1) or self._is_written_later(name) or self._is_local(name)):
                return False
        return True

    def _is_local(self, name: str) -> bool:
        declarations = (s.command for s, _ in self._loading if isinstance(s.command, code.Declare))
        return any(effects.is_local(found) and name in (a.name for a in found.assigns) for found in declarations)

    def _lasting(self, part: code.Part, text: str) -> code.Part:
        return part if self._is_steady(part) else code.Parameter(self._keep(part, text))

    def _keep(self, part: code.Part, text: str) -> str:
        name = self._kept.setdefault((text, formats.written((part,))), f"_ptrans_vcs_value_{len(self._kept) + 1}")
        if all(step.name != name for step in self._steps[text]):
            self._steps[text].append(code.Assign(name, (code.Quoted((part,)),)))
        return name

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

    def in_place(self) -> Program:
        """The program with assignments for its commands."""
        is_read = re.search(r"zstyle\s+-[abstT]\s+\S*:vcs_info", self.program.text)

        def change(node: code.Code) -> code.Code:
            if not isinstance(node, (code.Simple, code.Declare)):
                return node
            steps = [version for assign in node.assigns for version in self._version_set(assign)]
            keeps = True
            if isinstance(node, code.Simple) and node.words and (text := self._text(node)) in self._steps:
                steps, keeps = self._steps[text], bool(is_read) or "vcs_info" not in text
            commands = [node] * keeps + [code.Simple(assigns=tuple(steps))] * bool(steps) or [code.call("true")]
            return code.Group(tuple(map(code.Statement, commands))) if commands[1:] else commands[0]

        return self.program.rewritten(change, "zstyle", "vcs_info_hook", *self._versions)

    def _version_set(self, assign: code.Assign) -> Iterator[code.Assign]:
        for number, value in enumerate(self._versions.get(assign.name, ()), start=1):
            if assign.value is not None and formats.written(value) == formats.written(assign.value):
                yield replace(assign, name=_version_of(assign.name), value=(code.Literal(str(number)),))


def _version_of(name: str) -> str:
    return f"_ptrans_which_{name}"


def _is_plain(parameter: code.Parameter) -> bool:
    return parameter == code.Parameter(parameter.name)


def _writes(statement: code.Statement) -> list[str]:
    nodes = code.walk(statement.command, lambda node: not isinstance(node, (code.Statement, code.Script)))
    return [name for node in nodes for name in effects.writes(node)]


def _in_order(statements: code.Block, is_certain: bool = True) -> Iterator[tuple[code.Statement, bool]]:
    """The statements of load-time code and those inside them, each with whether it runs whatever happens."""
    for statement in statements:
        command = statement.command
        if isinstance(command, code.Function):
            yield from _in_order(() if command.name else command.body.statements, is_certain)
            continue
        yield statement, is_certain
        nodes = code.walk(command, lambda node: not isinstance(node, (code.Statement, code.Script)))
        inner = tuple(node for node in nodes if isinstance(node, code.Statement))
        for found in _in_order(inner, is_certain and isinstance(command, code.Group) and not command.subshell):
            yield found
            is_certain &= code.command_name(found[0].command) != "return"
