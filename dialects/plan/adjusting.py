"""Settings that change what an escape shows. Each is written into the code, or else announced."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.emitting.config import FOLLOWS_LINKS
from dialects.plan.loading import Hook, Switch
from dialects.reporting.diagnostics import NOWHERE, Span
from dialects.standing_in.rc_code import RcCode

_PLAIN_LOCALE = re.compile(r"(C|POSIX|en_\w+)([.@].*)?|")


class Caveat(NamedTuple):
    """A loss, if the text that the prompt is made of matches `sign`."""

    sign: str
    message: str
    span: Span


@dataclass
class Adjusting:
    """`switches` are by the name or the letter that the file uses, in small letters and without underscores."""

    program: RcCode
    prompts: Collection[str]  # the names of the prompt variables
    switches: Mapping[str, Switch]
    assigned: Mapping[str, tuple[frozenset[str], Span]]  # each global, with the options on and the place at that time
    modules: Collection[str]
    hooked: Collection[str]  # the events for which a hook was added
    hooks: Collection[Hook]
    options: set[str]  # those that the parser goes by
    needed: set[str] = field(default_factory=set)  # what must come along although no code reads it
    caveats: list[Caveat] = field(default_factory=list)

    def switch(self, *names: str) -> Span | None:
        """Where an option with these names was turned on, if it is on."""
        last = [switch for name, switch in self.switches.items() if name in names][-1:]
        return last[0].span if last and last[0].is_on else None

    def announce(self, sign: str, message: str, span: Span | None) -> None:
        self.caveats += [Caveat(sign, message, span)] if span else []

    def place_of(self, variable: str) -> Span | None:
        return self.assigned[variable][1] if variable in self.assigned else None

    def shows(self, sign: str) -> bool:
        return bool(re.search(sign, self._prompt_text))

    @cached_property
    def _prompt_text(self) -> str:
        """The text of all that may lead to a prompt."""
        reach = self.program.reach
        return "\n".join(map(_outline, code.walk((*reach.running, *reach.texts))))

    def append(self, *commands: code.Command) -> None:
        statements = (code.Statement(command, NOWHERE) for command in commands)
        self.program = replace(self.program, load=(*self.program.load, *statements))

    def respell(self, change: Callable[[str], str], sign: str, takes: Callable[[str], bool]) -> None:
        """Changes the text that is assigned to the variables which `takes` names, or given to such commands."""

        def word(parts: code.Word) -> code.Word:
            return tuple(map(respelt, parts))

        def respelt(part: code.Part) -> code.Part:
            match part:
                case code.Quoted():
                    return code.Quoted(word(part.parts))
                case code.Literal() if change(part.text) != part.text:
                    return code.Literal(change(part.text))
                case code.Parameter() if part.operator.endswith(("-", "+", "=")):
                    return replace(part, operands=tuple(map(word, part.operands)))
            return part

        def changed(node: code.Code) -> code.Code:
            if isinstance(node, code.Assign) and takes(node.name):
                items = node.items and tuple(replace(item, value=word(item.value)) for item in node.items)
                return replace(node, value=node.value and word(node.value), items=items)
            if isinstance(node, code.Simple) and node.words and takes(f"{code.command_name(node)}()"):
                return replace(node, words=(node.words[0], *map(word, node.words[1:])))
            return node

        program = self.program.rewritten(changed, sign)
        values = dict(program.values)
        for name, value in values.items():
            if isinstance(value, dict) and takes(name):
                values[name] = {key: change(item) for key, item in value.items()}
            elif value and takes(name):
                values[name] = change(value) if isinstance(value, str) else list(map(change, value))
        self.program = replace(program, values=values)

    def follow_links(self, folder: str, *names: str) -> None:
        """`folder` matches the escapes for the working directory, and `names` are those of the option."""
        if self.switch(*names) and self.shows(rf"{folder}|\bPWD\b|\bpwd\b"):
            self.options.add(FOLLOWS_LINKS)

    def keep_clock(self, clock: str, worded: str) -> None:
        """`clock` matches the escapes for the time, and `worded` those that name a day or a month."""
        if "TZ" in self.assigned and self.shows(rf"{clock}|\b(date|strftime)\b"):
            self.needed.add("TZ")
            again = code.Simple(assigns=(code.Assign("TZ", code.reference("TZ")),))
            statement = code.Statement(again, comments=(" The clock only notices a zone that is exported already.",))
            self.program = replace(self.program, load=(*self.program.load, statement))
        name = next((name for name in ("LC_ALL", "LC_TIME", "LANG") if name in self.assigned), "")
        if name and not _PLAIN_LOCALE.fullmatch(str(self.program.values.get(name) or "")):
            message = f"{name} chooses the language of dates, and does not come along: set it in the new shell too"
            self.announce(worded, message, self.place_of(name))


def _outline(node: code.Code) -> str:
    """A text, the start of a command, or the flags and the name of an expansion."""
    match node:
        case code.Literal():
            return node.text
        case code.Simple():
            return " ".join(map(code.sketch, node.words[:2]))
        case code.Parameter():
            return f"${{({''.join(flag.letter for flag in node.flags)}){node.name}"
    return ""
