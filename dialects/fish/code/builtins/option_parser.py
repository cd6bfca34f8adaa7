"""Reads a builtin's options as fish does: anywhere among its arguments, and by the start of a long name."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.fish.code.meaning import items, sinks, tree
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Work

Options = dict[str, ListItem]


def options_in(command: str, arguments: Value, known: str, in_front: bool = False) -> tuple[Options, Value]:
    """`known` has `l/long` for each option, with = if it takes a value. The result goes by the letters."""
    specs = [(found[1], found[2] or "", bool(found[3])) for found in re.finditer(r"(\S)(?:/([\w-]+))?(=?)", known)]
    options: Options = {}
    rest, others = list(arguments), list[ListItem]()
    while rest:
        item = rest.pop(0)
        text = item.constant if item.constant is not None else code.sketch(item.word)
        if text == "--":
            break
        if not re.match(r"-[^\0]", text) or item.is_list:
            others.append(item)
            if in_front:
                break
            continue
        at = 1
        while at < len(text):
            long = re.match(r"--([\w-]+)=?", text)
            fitting = [spec for spec in specs if (spec[1].startswith(long[1]) if long else spec[0] == text[at])]
            if not fitting:
                raise NoRule(f"`{command} {text.partition(chr(0))[0]}`")
            letter, _, is_valued = next((spec for spec in fitting if long and spec[1] == long[1]), fitting[0])
            at, options[letter] = long.end() if long else at + 1, items.literal("")
            if is_valued:
                is_attached = at < len(text) or text.endswith("=")
                options[letter] = _behind(item, text, at) if is_attached else rest.pop(0) if rest else options[letter]
            at = len(text) if long or is_valued else at
    return options, (*others, *rest)


def _behind(item: ListItem, text: str, at: int) -> ListItem:
    if "\0" not in text:
        return items.literal(text[at:])
    word = tree.word(text[at : text.index("\0")], item.word[1:])
    choices = [each[at:] for each in item.choices or ()]
    return items.one(word, *choices) if choices else replace(item.or_blank(), word=word, var=None)


def number_in(options: Options, letter: str, default: int) -> int | ListItem:
    item = options.get(letter)
    return default if not item else int(item.constant or "") if sinks.is_whole_number(item.constant) else item


def subjects(work: Work, call: Invocation, given: Value) -> Value:
    """A command's arguments or, in a pipe, the lines of its input."""
    if call.given and given:
        raise NoRule(f"`{call.node.name}` with both arguments and input")
    return sinks.lines_of(work, call.given) if call.given else given
