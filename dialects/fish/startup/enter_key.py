"""Finds what the start-up files bind to Enter, and to other keys."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple

from dialects.emitting.config import TYPED
from dialects.fish.code import syntax
from dialects.fish.code.meaning import fish_functions
from dialects.fish.code.meaning.work import Work
from dialects.fish.startup.folder import Definition, parsed_at
from dialects.reporting.limits import InputError

USER_BINDINGS = "fish_user_key_bindings"
VI_BINDINGS = frozenset({"fish_vi_key_bindings", "fish_hybrid_key_bindings"})
_ENTER = ("\r", "enter", "ctrl-m")
_WITH_VALUE = {"-M": "mode", "--mode": "mode", "-m": "next", "--sets-mode": "next"}
# What `commandline` answers about a line that is being finished.
_ANSWERS = {
    "--is-valid": f'test -n "${TYPED}"',
    **dict.fromkeys(("-P", "--paging-mode", "-S", "--search-mode"), "false"),
}
_WHOLE_LINE: tuple[list[str], ...] = ([], ["-b"], ["--current-buffer"])
_ABOUT_EMPTINESS = {None, "", "-n", "-z", "=", "!=", "]"}


class Binding(NamedTuple):
    is_enter: bool
    mode: str  # empty if it is computed, as in a loop over the modes
    commands: syntax.Block
    statement: syntax.Command


def bindings(work: Work) -> list[Binding]:
    """Of those that run code and have the prompt drawn again, in their order."""
    start = (*work.folder.start_up, *(each.node.body for each in _definitions(work, USER_BINDINGS)))
    found = (_binding(each) for block in _reached(work, start, _may_bind) for each in syntax.commands(block))
    return [each for each in found if each and _repaints(work, each)]


def vi_commands(work: Work) -> list[syntax.Command]:
    """Those in fish_user_key_bindings that turn vi's keys on. fish calls that function before its first prompt."""
    bodies = tuple(each.node.body for each in _definitions(work, USER_BINDINGS))
    return [each for each in syntax.commands(bodies) if not VI_BINDINGS.isdisjoint(word.text for word in each.words)]


def as_function(work: Work, binding: Binding) -> Definition:
    """One function that does what the binding does to a finished line, with `commandline`'s answers written in."""
    match binding.commands:
        case (syntax.Command(words=(word,)),) if len(known := _definitions(work, word.text or "")) == 1:
            statements = known[0].node.body
        case _:
            statements = _changed(binding.commands, _as_global)
    name = (syntax.Word((syntax.Text("_ptrans_on_enter"),)),)
    return work.folder.made_once(
        binding.statement.span, lambda: syntax.Function(binding.statement.span, name, _changed(statements, _answered))
    )


def written_by(work: Work, binding: Binding) -> set[str]:
    """The variables that it sets by name."""
    commands = (each for block in _reached(work, (binding.commands,)) for each in syntax.commands(block))
    names = (
        each.words[1 + len(each.options) :][:1] for each in commands if each.name == "set" and "-l" not in each.options
    )
    return {word.text or "" for words in names for word in words}


def _may_bind(name: str) -> bool:
    return "bind" in name or "key" in name or "transien" in name


def _definitions(work: Work, name: str) -> list[Definition]:
    work.folder.demand.use(name)
    is_there = work.folder.numbered(name) or any(
        (each / f"{name}.fish").is_file() for each in work.folder.function_path
    )
    return [each for each in fish_functions.versions(work, name).values() if each] if is_there else []


def _reached(
    work: Work, blocks: tuple[syntax.Block, ...], follows: Callable[[str], bool] = lambda name: True
) -> Iterator[syntax.Block]:
    pending, seen = list(blocks), set[str]()
    while pending:
        yield (block := pending.pop(0))
        for name in dict.fromkeys(each.name or "" for each in syntax.commands(block)):
            if name not in seen and follows(name):
                seen.add(name)
                pending += [each.node.body for each in _definitions(work, name)]


def _binding(command: syntax.Command) -> Binding | None:
    texts, options = [word.text or "" for word in command.words[1:]], {"mode": "default"}
    if command.name != "bind" or {"-e", "--erase"} & set(texts):
        return None
    operands = []
    while texts:
        name, equals, value = (text := texts.pop(0)).partition("=")
        if name in _WITH_VALUE and (equals or texts):
            options[_WITH_VALUE[name]] = value if equals else texts.pop(0)
        elif not text.startswith("-"):
            operands.append(text)
    try:
        commands = parsed_at("\n".join(operands[1:]), command.span)
    except InputError:
        return None
    return Binding(operands[0] in _ENTER, options["mode"], commands, command) if commands else None


def _repaints(work: Work, binding: Binding) -> bool:
    commands = (each for block in _reached(work, (binding.commands,)) for each in syntax.commands(block))
    words = (word.text or "" for each in commands if each.name in ("commandline", "repaint") for word in each.words)
    return any(word.endswith("repaint") for word in words)


def _changed(node: Any, change: Callable[[syntax.Command], syntax.Command]) -> Any:
    """With `change` applied to each command, outermost first."""
    node = change(node) if isinstance(node, syntax.Command) else node
    if type(node) is tuple:
        return tuple(_changed(each, change) for each in node)
    if is_dataclass(node) and not isinstance(node, type):
        return replace(node, **{each.name: _changed(getattr(node, each.name), change) for each in fields(node)})
    return node


def _as(text: str, command: syntax.Command) -> syntax.Command:
    return syntax.commands(parsed_at(text, command.span))[0]


def _as_global(command: syntax.Command) -> syntax.Command:
    """The commands of a binding run outside any function."""
    if command.name != "set" or command.options:
        return command
    return replace(command, words=(*_as("set -g", command).words, *command.words[1:]))


def _answered(command: syntax.Command) -> syntax.Command:
    def text_of_line(inner: syntax.Command) -> syntax.Command:
        is_asking = inner.name == "commandline" and [word.text for word in inner.words[1:]] in _WHOLE_LINE
        return _as(f'echo "${TYPED}"', inner) if is_asking else inner

    if command.name in ("test", "[") and {word.text for word in command.words[1:]} <= _ABOUT_EMPTINESS:
        return replace(command, words=_changed(command.words, text_of_line))
    answers = [_ANSWERS[option] for option in command.options if option in _ANSWERS and command.name == "commandline"]
    return _as(answers[0], command) if answers else command
