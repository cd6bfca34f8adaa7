"""`set_color`."""

from __future__ import annotations

import re
from itertools import product

from dialects.code import nodes as code
from dialects.fish.code.builtins.options import options_in
from dialects.fish.code.meaning import forms, items, lists, tree, variables
from dialects.fish.code.meaning.facts import Fact
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import Item, Value, Var, forms_of
from dialects.fish.code.meaning.names import twin_of
from dialects.fish.code.meaning.work import Call, Printed, Untranslatable, Work
from dialects.fish.emitting.words import quote
from dialects.prompt.ir import Attribute
from dialects.prompt.styles import COLOUR_NAMES, indexed, sgr

LOOKUP = "set_color"
RESET = sgr("0")
_OPTIONS = "o/bold d/dim i/italics u/underline r/reverse b/background="
_RESET_FIRST = "--reset"
_MODES = {"o": "1", "d": "2", "i": "3", "u": "4", "r": "7"}
_NAMES = {name: number for number, name in enumerate(COLOUR_NAMES)} | {"brown": 3, "purple": 5, "grey": 7}
_NAMES |= {f"br{name}": number + 8 for name, number in _NAMES.items()} | {"brgrey": 8}
_LEVELS = (0, 95, 135, 175, 215, 255)
_PALETTE = [*product(_LEVELS, repeat=3), *((grey,) * 3 for grey in range(8, 248, 10))]
_HEX = re.compile(r"#?([0-9a-f]{3}|[0-9a-f]{6})")


def nearest(rgb: bytes) -> int:
    """Of the terminal's 256 colours, but for the first 16."""
    distances = [sum((a - b) ** 2 for a, b in zip(rgb, each, strict=True)) for each in _PALETTE]
    return 255 - distances[::-1].index(min(distances))  # of two that are as near, fish takes the later


def _colour(work: Work, layer: Attribute, name: str) -> str | code.Word:
    """The parameters that set it, or a variable with the whole sequence where that depends on the terminal."""
    if not (found := _HEX.fullmatch(name)):
        return indexed(layer, _NAMES[name])
    rgb = bytes.fromhex("".join(2 * digit for digit in found[1]) if len(found[1]) == 3 else found[1])
    exact, near = (
        ";".join(map(str, (38 if layer is Attribute.FOREGROUND else 48, 2, *rgb))),
        indexed(layer, nearest(rgb)),
    )
    setting = items.constants((Item((), forms.when_read(variables.possible(work, Var("fish_term24bit")))),))
    if setting or _PALETTE[nearest(rgb) - 16] == tuple(rgb):
        return exact if setting and setting[0] not in ("0", "") else near
    work.colours[name := f"_ptrans_{'on_' * (layer is Attribute.BACKGROUND)}{rgb.hex()}"] = sgr(exact), sgr(near)
    return tree.variable(name)


def _known(work: Work, arguments: tuple[str, ...]) -> Item | None:
    """None where fish prints an error instead."""
    try:
        given = (items.literal(text) for text in arguments if text != _RESET_FIRST)
        options, rest = options_in("set_color", tuple(given), _OPTIONS)
    except Untranslatable:
        return None
    colours = [code.sketch(item.word).lower() for item in rest]
    background = code.sketch(options["b"].word).lower() if "b" in options else "reset"
    if not all(name in (*_NAMES, "normal", "reset") or _HEX.fullmatch(name) for name in (*colours, background)):
        return None
    colour = next(filter(_HEX.fullmatch, colours), colours[0] if colours else "")
    resets = colour in ("normal", "reset") or background == "normal"
    steps: list[str | code.Word] = ["0"] if resets else [code for letter, code in _MODES.items() if letter in options]
    if _RESET_FIRST in arguments:
        work.approximate(f"`set_color {_RESET_FIRST}` is read as fish 4 has it: fish 3 prints an error")
        steps[:0] = ["0"] * (not resets)
    for layer, name in ((Attribute.FOREGROUND, colour), (Attribute.BACKGROUND, background)):
        steps += [_colour(work, layer, name)] if name not in ("", "normal", "reset") else []
    parameters = [step for step in steps if isinstance(step, str)]
    word = tree.word(sgr(*parameters) * bool(parameters), *(step for step in steps if not isinstance(step, str)))
    return items.one(word, Kind.STYLED) if (text := code.literal(word)) is None else items.literal(text)


def sequence(work: Work, arguments: Value) -> Item:
    """What `set_color` prints."""
    possible = forms_of(arguments)
    known = [texts for texts in map(forms.texts, sorted(possible, key=str)) if texts is not None]
    if len(known) < len(possible):
        return lists.joined(work, work.standard("_ptrans_set_color", *arguments), "")
    made = [_known(work, texts) for texts in known]
    if made == [None] and known[0]:
        work.approximate(f"fish prints an error for `set_color {' '.join(known[0])}`, and the translation does not")
    results = [each if each and each.word else Item((), EMPTY) for each in made]
    every = frozenset().union(*(each.forms for each in results))
    if len({each.word for each in results}) == 1:
        return results[0]
    if (word := _from_twins(work, arguments)) is not None:
        return Item(word, every)
    for texts in known:
        work.facts.note(Fact.USED, LOOKUP, texts)
    word = lists.joined(work, work.standard(LOOKUP, lists.joined(work, arguments, " ").or_blank()), "").word
    return Item(word, every)


def lookup(work: Work) -> str:
    """The code of a `set_color` that knows only the arguments which it may be given."""
    known = sorted(texts for texts in work.facts.details(Fact.USED, LOOKUP) if isinstance(texts, tuple))
    cases = (
        f"case {quote(' '.join(texts))}; builtin set_color {' '.join(map(quote, texts))}"
        for texts in known
        if _known(work, texts)
    )
    return f"function {LOOKUP}; switch $argv; {'; '.join(cases)}; end; end"


def _from_twins(work: Work, arguments: Value) -> code.Word | None:
    """A variable that names a colour is given the colour's sequence, where it is set."""
    fixed, twins = list[str](), list[code.Word]()
    for at, item in enumerate(arguments):
        is_background = at and re.fullmatch(r"-\w*b|--b\w*", arguments[at - 1].constant or "")
        if (texts := items.constants((item,))) is not None:
            fixed += texts
        elif item.var and item.var.name != "argv" and not (is_background or work.facts.holds(Fact.UNTWINNED, item.var)):
            work.facts.note(Fact.COLOUR, item.var)
            twins.append(tree.variable(twin_of(work, item.var, Fact.COLOUR)))
        else:
            return None
    others = _known(work, tuple(fixed))
    if not others or any(text[0] != "-" or text.startswith(("-b", "--ba")) for text in fixed):
        return None
    return tree.word(others.word, *twins[::-1])  # of two colours, the first counts


def set_color(work: Work, call: Call) -> Printed:
    item = sequence(work, call.arguments)
    status = item.is_one if item.is_one or not item.word else tree.test("-n", item.word)
    return Printed((item,) * bool(item.word), False, status)
