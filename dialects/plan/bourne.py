"""What start-up files mean in all shells of the Bourne family."""

from __future__ import annotations

import re
from abc import ABC
from collections.abc import Collection, Iterator
from contextlib import suppress

import dialects
from dialects.code import nodes as code
from dialects.code.evaluating.budget import Unknown
from dialects.code.writing.quoting import function, quote
from dialects.code.writing.verbatim import verbatim
from dialects.emitting.config import FOLLOWS_LINKS, Event
from dialects.plan.loading import Hook, Loading, Residue, Switch, Words
from dialects.plan.startup import HookVariable, Kept, KeptHook, Startup
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level, Span

HOOK_FUNCTIONS = {"precmd": Event.PROMPT, "preexec": Event.COMMAND, "chpwd": Event.FOLDER}
HOOK_LISTS = {f"{name}_functions": HookVariable(event) for name, event in HOOK_FUNCTIONS.items()}
_SETS_OPTIONS = re.compile(r"[-+][B-Za-z]+")


class BourneStartup(Startup, ABC):
    dialect: str
    known_options: tuple[str, ...]  # those that a translation goes by
    hook_functions = HOOK_FUNCTIONS

    def command(self, loading: Loading, name: str, arguments: Words, span: Span) -> Residue | None:
        texts = [code.sketch(word) for word in arguments]
        if name in self.hook_commands and not {"DEBUG", "EXIT"} & set(texts):
            loading.state.callbacks.append(" ".join((name, *texts)))
        match name:
            case "set" if _SETS_OPTIONS.fullmatch("".join(texts[:1])):
                self.switch(loading, known_texts(loading, arguments), True, span)
            case "alias" if "=" in "".join(texts) and not {"-g", "-s"} & set(texts):
                for alias, _, value in (text.partition("=") for text in texts if "=" in text and "\0" not in text):
                    loading.state.aliases[alias] = value, span
            case "trap":
                if {"ERR", "ZERR"} & set(texts[1:]) and re.search(r"\b(echo|printf?)\b", texts[0]):
                    message = "what this trap prints above the prompt after a failure is left out"
                    loading.report.add("no-counterpart", Level.DROPPED, message, span)
            case _:
                return None
        return []

    def switch(self, loading: Loading, texts: list[str], is_on: bool, span: Span) -> None:
        """`texts` are the arguments of a command that sets options. A + in front turns `is_on` round."""
        state, is_local = loading.state, self.is_local(loading, texts)
        is_on &= not "".join(texts[:1]).startswith("+")
        names = [text.lower().replace("_", "") for text in texts if text[:1] not in "-+"]
        for name in names + [f"-{letter}" for letter in letters_in(texts)]:
            turns_on, option = is_on != name.startswith("no"), name.removeprefix("no")
            if option in self.known_options and not (is_local and option.startswith("prompt")):
                (state.options.add if turns_on else state.options.discard)(option)
            if not is_local:
                state.switches.pop(option, None)
                state.switches[option] = Switch(turns_on, span)

    def is_local(self, loading: Loading, texts: list[str]) -> bool:
        """Whether options that are set now end with the function that sets them."""
        return False

    def written(self, kept: Kept) -> str:
        lines = [*self.option_lines(kept), verbatim(kept.code, self.dialect), *self.hook_lines(kept)]
        for role, (prompt, variables) in kept.prompts.items():
            lines.append(verbatim(variables, self.dialect))
            if role not in ir.WHEN_FINISHED.values():  # a hook has those
                lines.append(f"{role.value}={quote(prompt.source.text)}")
        if kept.settings.dirtrim:
            lines.append(f"{self.trim_variable}={kept.settings.dirtrim}")
        return "\n".join(filter(None, lines))

    def option_lines(self, kept: Kept) -> list[str]:
        return ["set -o physical"] if FOLLOWS_LINKS in kept.options else []

    def hook_lines(self, kept: Kept) -> Iterator[str]:
        for number, hook in enumerate(kept.hooks, start=1):
            yield from self.registration(number, hook)

    def registration(self, number: int, hook: KeptHook) -> Iterator[str]:
        name, text = code.command_name(hook.statement.command), verbatim((hook.statement,), self.dialect)
        if not name or (text != name and hook.event is not Event.COMMAND):
            yield from function(name := f"_ptrans_original_{number}", [text])
        if not (name in self.hook_functions and self.calls_hook_functions({})):
            yield dialects.profile(self.dialect).register[hook.event.name].format(name=name)


def known_texts(loading: Loading, arguments: Words) -> list[str]:
    """The arguments of a command, as far as they are known."""
    with suppress(Unknown):
        if fields := loading.fields(arguments):
            return fields
    return [code.sketch(word) for word in arguments]


def letters_in(texts: list[str]) -> str:
    return "".join(text[1:] for text in texts if text.startswith(("-", "+")))


def is_undefined(hook: Hook, functions: Collection[str]) -> bool:
    """The shells pass over a name in a list of hooks that is no function's."""
    return hook.holder in HOOK_LISTS and hook.text not in functions
