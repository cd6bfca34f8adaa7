"""`set_color`."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.truths import chained
from dialects.fish.code.builtins import text_styles
from dialects.fish.code.builtins.text_styles import BACKGROUND, NORMAL, TEXT, UNDERLINE, Refused
from dialects.fish.code.meaning import forms, items, list_ops, scoping, tree
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import ListItem, Value, Var, forms_of
from dialects.fish.code.meaning.var_names import twin_of
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work
from dialects.fish.emitting.words import quote
from dialects.prompt.ir import Attribute
from dialects.prompt.styles import indexed, sgr

LOOKUP = "set_color"
RESET = sgr("0")
_ATTRIBUTES = {TEXT: Attribute.FOREGROUND, BACKGROUND: Attribute.BACKGROUND}
_MODE = re.compile(r"-[odiurs]+|--(bold|dim|italics|underline|reverse|strikethrough)(=\w+)?")
_PREFIXES = {TEXT: "_ptrans_", BACKGROUND: "_ptrans_on_", UNDERLINE: "_ptrans_under_"}


def _switch(work: Work, name: str) -> bool | None:
    """What a setting such as fish_term24bit says, if it is set."""
    setting = items.constants((ListItem((), forms.when_read(scoping.possible(work, Var(name)))),))
    return setting[0][:1] in tuple("YyTt1") if setting else None


def _numbered(layer: str, number: int) -> str:
    return indexed(_ATTRIBUTES[layer], number) if layer in _ATTRIBUTES else f"{layer}:5:{number}"


def _colour(work: Work, layer: str, name: str) -> str | code.Word:
    """The parameters that set it, or a variable with the whole sequence where that depends on the terminal."""
    if name == NORMAL:
        return f"{layer[0]}9"
    if not (rgb := text_styles.rgb_of(name)):
        return _numbered(layer, text_styles.NAMES[name])
    parts = (layer, "2", "", *map(str, rgb))
    exact = ":".join(parts) if layer == UNDERLINE else ";".join(filter(None, parts))
    number = text_styles.nearest(rgb)
    if _switch(work, "fish_term256") is False:
        work.approximate("with fish_term256 off, fish takes the nearest of 16 colours, and the translation does not")
    if (has_all := _switch(work, "fish_term24bit")) is not None or text_styles.PALETTE[number - 16] == tuple(rgb):
        return exact if has_all else _numbered(layer, number)
    work.colours[name := _PREFIXES[layer] + rgb.hex()] = sgr(exact), sgr(_numbered(layer, number))
    return tree.variable(name)


def _known(work: Work, arguments: tuple[str, ...]) -> ListItem | None:
    """None where fish prints an error instead."""
    try:
        style = text_styles.text_style(arguments, work.is_fish_3)
    except Refused:
        return None
    colours = [_colour(work, layer, name) for layer, name in style.colours.items()]
    parameters = [*(["0"] if style.resets else []), *style.modes, *(each for each in colours if isinstance(each, str))]
    word = tree.word(sgr(*parameters) if parameters else "", *(each for each in colours if not isinstance(each, str)))
    return items.one(word, Kind.STYLED) if (text := code.literal(word)) is None else items.literal(text)


def by_terminal(work: Work) -> code.Block:
    """Sets the variables of hex colours. fish takes the nearest of 256 where the terminal may not have them all."""
    if not work.colours:
        return ()
    exact, near = (
        tuple(code.Statement(tree.assignment(name, tree.word(both[at]))) for name, both in work.colours.items())
        for at in (0, 1)
    )
    subject, patterns = tree.variable("COLORTERM"), [tree.word("truecolor"), tree.word("24bit")]
    if work.release < (4, 1):
        arms = [code.Arm(tuple(patterns), exact), code.Arm((tree.STAR,), near)]
        return (code.Statement(code.Case(tree.quoted(subject), tuple(arms))),)
    is_unsaid = chained(
        "&&", tree.test("-z", subject), tree.test("!=", tree.variable("TERM_PROGRAM"), tree.word("Apple_Terminal"))
    )
    is_said = (tree.test("==", subject, pattern) for pattern in patterns)
    has_all = chained("&&", tree.test("-z", tree.variable("STY")), chained("||", *is_said, is_unsaid))
    assert not isinstance(has_all, bool)
    return (code.Statement(code.If((has_all,), exact, near)),)


def sequence(work: Work, arguments: Value) -> ListItem:
    """What `set_color` prints."""
    possible = forms_of(arguments)
    known = [texts for texts in map(forms.texts, sorted(possible, key=str)) if texts is not None]
    if len(known) < len(possible):
        return list_ops.joined(work, work.standard("_ptrans_set_color", *arguments), "")
    made = [_known(work, texts) for texts in known]
    if made == [None] and known[0]:
        work.approximate(f"fish prints an error for `set_color {' '.join(known[0])}`, and the translation does not")
    results = [each if each and each.word else ListItem((), EMPTY) for each in made]
    every = frozenset().union(*(each.forms for each in results))
    if len({each.word for each in results}) == 1:
        return results[0]
    if (word := _from_twins(work, arguments)) is not None:
        return ListItem(word, every)
    for texts in known:
        work.facts.note(Learnt.USED, LOOKUP, texts)
    word = list_ops.joined(work, work.standard(LOOKUP, list_ops.joined(work, arguments, " ").or_blank()), "").word
    return ListItem(word, every)


def lookup(work: Work) -> str:
    """The code of a `set_color` that knows only the arguments which it may be given."""
    known = sorted(texts for texts in work.facts.details(Learnt.USED, LOOKUP) if isinstance(texts, tuple))
    cases = (
        f"case {quote(' '.join(texts))}; builtin set_color {' '.join(map(quote, texts))}"
        for texts in known
        if _known(work, texts)
    )
    return f"function {LOOKUP}; switch $argv; {'; '.join(cases)}; end; end"


def _from_twins(work: Work, arguments: Value) -> code.Word | None:
    """A variable that names a colour is given the colour's sequence, where it is set."""
    fixed, twins = list[str](), list[code.Word]()
    for item in arguments:
        if (texts := items.constants((item,))) is not None:
            fixed += texts
        elif item.var and item.var.name != "argv" and not work.facts.holds(Learnt.UNTWINNED, item.var):
            twins.append(tree.variable(twin_of(work, item.var, Learnt.COLOUR)))
        else:
            return None
    if not all(map(_MODE.fullmatch, fixed)) or not (modes := _known(work, tuple(fixed))):
        return None
    for item in arguments:
        if item.var and items.constants((item,)) is None:
            work.facts.note(Learnt.COLOUR, item.var)
    twins.reverse()  # of two colours, the first counts
    return tree.word(modes.word, *twins) if work.is_fish_3 else tree.word(*twins, modes.word)  # `normal` may end modes


def set_color(work: Work, call: Invocation) -> Printout:
    item = sequence(work, call.arguments)
    if any(each.constant in ("-c", "--print-colors", "-h", "--help") for each in call.arguments):
        raise NoRule("the list that `set_color` prints")
    status = item.is_one if item.is_one or not item.word else tree.test("-n", item.word)
    return Printout((item,) if item.word else (), False, status)
