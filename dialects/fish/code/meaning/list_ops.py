"""What fish does with lists: it passes, joins, multiplies and indexes them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.code.truths import Truth, chained
from dialects.fish.code.meaning import forms, items, tree
from dialects.fish.code.meaning.facts import Learnt
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import ListItem, Value, forms_of
from dialects.fish.code.meaning.var_names import separator_of, twin_of
from dialects.fish.code.meaning.work import NoRule, Work

_MOST_ITEMS = 256
_OUTPUTS = {Kind.OUTPUT, Kind.LINES}


def held(work: Work, item: ListItem) -> ListItem:
    """The item as a word that can be used twice, and that an operator can be put on."""
    if item.is_list:
        return item if tree.name_in(item.word) else _in_new_array(work, (item,))
    match item.word:
        case () | (code.Literal(),) | (code.Parameter(inner=None, operator="", flags=(), modifiers=()),):
            return item
    return replace(item, word=work.kept(item.word))


def _in_new_array(work: Work, value: Value) -> ListItem:
    work.emit(tree.list_assignment(name := work.temporary("list"), arguments(work, value)))
    return items.array(name, forms_of(value))


def settled(work: Work, item: ListItem) -> ListItem:
    """The item as a word that starts no program."""
    return held(work, item) if has_output(item.word) else item


def as_list(work: Work, item: ListItem) -> ListItem:
    """With a program's output parted into its lines."""
    if item.is_list or not forms.elements(item.forms) & _OUTPUTS:
        return item
    if item.var and item.var.name != "argv":
        work.facts.note(Learnt.ARRAY, item.var)
    word = held(work, item).word
    if forms.shortest(item.forms):  # where there is a line for certain, an empty text is one too
        return ListItem(tree.flagged(word, "@f"), forms.list_of([Kind.TEXT, ""]), is_list=True)
    return ListItem(tree.flagged(word, "f"), forms.list_of([Kind.TEXT]), is_list=True)


def with_lines(work: Work, value: Value) -> Value:
    """The same, for output that is known to have several lines."""
    return tuple(as_list(work, item) if item.has_lines else item for item in value)


def argument(work: Work, item: ListItem) -> code.Word:
    """An expansion without quotes is no argument if it is empty."""
    if item.is_list:
        match item.word[0]:
            case code.Parameter() as first if first.flag("f") or first.flag("s") or first.prefix:
                return tree.quoted(item.word) if first.flag("@") else item.word
        return tree.quoted(item.word)
    if item.is_one:
        return tree.quoted(item.word)
    _mind_blanks(work, item)
    return item.word if tree.name_in(item.word) else held(work, item).word


def arguments(work: Work, value: Value) -> tuple[code.Word, ...]:
    return tuple(argument(work, item) for item in with_lines(work, value))


def _mind_blanks(work: Work, item: ListItem) -> None:
    """Only an array tells an empty text from none."""
    if item.var and ("",) in item.forms and work.facts.holds(Learnt.BLANKED, item.var):
        work.facts.note(Learnt.ARRAY, item.var)


def if_there(work: Work, item: ListItem, around: Callable[[code.Word], code.Word]) -> code.Word:
    """What `around` makes of the item's word, or nothing if the item is missing."""
    if item.is_one:
        return around(item.word)
    if item.presence:
        return tree.operated(item.presence, ":+", around(item.word))
    _mind_blanks(work, item)
    match item.word:
        case (code.Parameter(operator=":+", operands=(inside,)) as guard,) if code.sketch(inside, ""):
            return (replace(guard, operands=(around(inside),)),)
    word = held(work, item).word
    return tree.operated(word, ":+", around(word))


def _joined_item(work: Work, item: ListItem, separator: ListItem) -> ListItem:
    possible = frozenset().union(*(forms.joined(item.forms, each) for each in forms.elements(separator.forms)))
    if item.is_list and item.var and item.var.name != "argv" and code.literal(separator.word) is not None:
        work.facts.note(Learnt.JOINED, item.var, separator.constant)
        if separator.constant and "" in forms.elements(item.forms) and not forms.shortest(item.forms):
            work.facts.note(Learnt.UNTWINNED, item.var)  # one text cannot tell a first element that is empty from none
        if separator_of(work, item.var) is not None:
            return ListItem(tree.variable(twin_of(work, item.var, Learnt.JOINED)), possible)
    if item.is_list:
        item = held(work, item)
        whole = ListItem(
            tree.flagged(tree.variable(tree.name_in(item.word)), "j", tree.quoted(separator.word)), possible
        )
        if not {(), ("",)} <= item.forms:
            return whole
        presence = work.kept((), "there")
        marking = code.Statement(tree.assignment(tree.name_in(presence), tree.word("1")))
        work.emit_if(is_there(work, (item,)), [marking])
        return replace(whole, presence=presence)
    if item.has_lines and separator.constant != "\n":
        return ListItem(tree.operated(item.word, "//", tree.word("\n"), separator.word), possible, var=item.var)
    return item


def joined(work: Work, value: Value, separator: ListItem | str) -> ListItem:
    """One text, which is missing if the list is empty."""
    between = items.literal(separator) if isinstance(separator, str) else settled(work, separator).or_blank()
    parts = [_joined_item(work, item, between) for item in value]
    if len(parts) < 2:
        return parts[0] if parts else ListItem((), EMPTY)
    possible = frozenset().union(*(forms.joined(forms_of(value), each) for each in forms.elements(between.forms)))
    if not between.word:
        return ListItem(tree.word(*(part.word for part in parts)), possible)
    first = next((number for number, part in enumerate(parts) if part.is_one), None)
    before = [if_there(work, part, lambda word: tree.word(word, between.word)) for part in parts[: first or 0]]
    behind = [
        if_there(work, part, lambda word: tree.word(between.word, word))
        for part in (parts if first is None else parts[first + 1 :])
    ]
    if first is None:
        return ListItem(tree.operated(work.kept(tree.word(*behind)), "#", between.word), possible)
    return ListItem(tree.word(*before, parts[first].word, *behind), possible)


def multiplied(work: Work, factors: list[Value]) -> Value:
    """The pieces of a word: each element of one is put beside each element of the others."""
    if len(factors) == 1:
        return factors[0]
    factors = [with_lines(work, factor) for factor in factors]
    count = math.prod(map(len, factors))
    if count > _MOST_ITEMS:
        raise NoRule("a word that stands for so many")
    if count > 1:
        factors = [tuple(settled(work, item) for item in factor) for factor in factors]
    return tuple(item for row in product(*factors[::-1]) for item in _side_by_side(work, row[::-1]))


def _side_by_side(work: Work, row: Value) -> Value:
    for at, item in reversed(list(enumerate(row))):
        if item.is_list:
            row = tuple(other if other.is_list else settled(work, other) for other in row)
            return mapped(work, (item,), lambda each: _side_by_side(work, (*row[:at], each, *row[at + 1 :])))  # noqa: B023
    row = tuple(item if item.is_one else held(work, item) for item in row)
    work.pieces |= {item.word[0]: item.forms for item in row if len(item.word) == 1}
    whole = items.concatenation(*(item.present() for item in row))
    for item in row:
        if not item.is_one:
            _mind_blanks(work, item)
            whole = ListItem(tree.operated(item.word, ":+", whole.word), whole.forms | EMPTY)
    return (whole,)


def _element(work: Work, item: ListItem) -> ListItem:
    return items.one(tree.variable(work.temporary("item")), *forms.elements(item.forms))


def mapped(work: Work, value: Value, change: Callable[[ListItem], Value], keeps_empty: bool = False) -> Value:
    """What `change` makes of each element. With `keeps_empty`, it makes nothing of an empty text."""
    result: list[ListItem] = []
    for item in with_lines(work, value):
        if item.is_one or (keeps_empty and not item.is_list):
            result += change(item)
            continue
        item = item if item.is_list else held(work, item)
        each = _element(work, item) if item.is_list else item.present()
        with work.apart() as body:
            made = change(each)
            is_list = any(each.is_list for each in (item, *made)) or forms.longest(forms_of(made)) > 1
            name = work.temporary("list" if is_list else "text")
            if is_list:
                work.emit(tree.list_assignment(name, arguments(work, made), append=True))
            else:
                work.emit(tree.assignment(name, tree.word(*(part.word for part in made))))
        work.emit(tree.list_assignment(name, ()) if is_list else tree.assignment(name, ()))
        if item.is_list:
            work.emit(code.ForEach(tree.name_in(each.word), (argument(work, item),), tuple(body)))
        else:
            work.emit_if(tree.test("-n", item.word), body)
        possible = forms.list_of(forms.elements(forms_of(made))) if item.is_list else forms_of(made) | EMPTY
        result.append(items.array(name, possible) if is_list else ListItem(tree.variable(name), possible))
    return tuple(result)


def listed_if(work: Work, truth: Truth, value: Value) -> ListItem:
    with work.apart() as body:
        listed = _in_new_array(work, value)
    work.emit(tree.list_assignment(tree.name_in(listed.word), ()))
    work.emit_if(truth, body)
    return replace(listed, forms=listed.forms | EMPTY)


def is_any(work: Work, value: Value, check: Callable[[ListItem], Truth], holds_for_empty: bool = False) -> Truth:
    """Whether `check` holds for some element."""
    truths: list[Truth] = []
    for item in with_lines(work, value):
        if not item.is_list:
            item = held(work, item) if holds_for_empty and not item.is_one else item
            there = is_there(work, (item,)) if holds_for_empty else True
            truths.append(chained("&&", there, check(item.or_blank())))
            continue
        found, each = work.kept((), "found"), _element(work, item)
        with work.apart() as body:
            work.emit_if(check(each), [code.Statement(tree.assignment(tree.name_in(found), tree.word("1")))])
        work.emit(code.ForEach(tree.name_in(each.word), (argument(work, item),), tuple(body)))
        truths.append(tree.test("-n", found))
    return chained("||", *truths)


def is_there(work: Work, value: Value) -> Truth:
    """Whether the list has an element."""
    if forms.shortest(forms_of(value)):
        return True
    each = (
        tree.test("-gt", counted(work, (item,)).word, tree.word("0")) if item.is_list else tree.test("-n", item.word)
        for item in value
    )
    return chained("||", *each)


def counted(work: Work, value: Value) -> ListItem:
    known, terms = 0, list[code.Word]()
    for item in (as_list(work, item) for item in value):
        if item.count:
            terms.append(item.count)
        elif forms.shortest(item.forms) == forms.longest(item.forms):
            known += forms.shortest(item.forms)
        elif item.is_list:
            name = tree.name_in(held(work, item).word)
            terms.append(tree.variable("#") if name == "@" else tree.length(tree.variable(name)))
        else:
            _mind_blanks(work, item)
            terms.append(tree.arithmetic(tree.length(held(work, item).word), " > 0"))
    if not terms:
        return items.literal(str(known))
    if known:
        terms.append(tree.word(str(known)))
    total = tree.arithmetic(*[piece for each in terms for piece in (" + ", tree.term(each))][1:])
    return items.one(total if terms[1:] else terms[0], Kind.NUMBER)


def spread(work: Work, value: Value) -> Value:
    """With each list of a known length taken apart."""
    parts: list[ListItem] = []
    for item in value:
        if item.is_list and (length := forms.shortest(item.forms)) == forms.longest(item.forms):
            parts += [part for index in range(1, length + 1) for part in element(work, (item,), index)]
        else:
            parts.append(item)
    return tuple(parts)


def _as_one_list(work: Work, value: Value) -> ListItem:
    return held(work, value[0]) if len(value) == 1 and value[0].is_list else _in_new_array(work, value)


def element(work: Work, value: Value, index: int | ListItem) -> Value:
    """The index counts from 1, or from the end."""
    if index == 0:
        raise NoRule("the index 0, which fish refuses,")
    value = tuple(as_list(work, item) for item in value)
    if isinstance(index, int):
        passed = (value if index > 0 else value[::-1])[: abs(index)]
        is_counted = all(item.is_one for item in passed[: abs(index) - 1]) and not any(item.is_list for item in passed)
        if is_counted and (len(passed) == len(value) or passed[-1].is_one):
            return passed[abs(index) - 1 :]
        possible = forms.element_at(forms_of(value), index)
    else:
        possible = forms.one_of(*forms.elements(forms_of(value))) | EMPTY
    if possible == EMPTY:
        return ()
    name = tree.name_in(_as_one_list(work, value).word)
    if name == "@" and isinstance(index, int) and index > 0:
        return (ListItem(tree.variable(str(index)), possible),)
    return (ListItem((code.Parameter(name, subscripts=(code.Subscript(index_of(index)),)),), possible),)


def sliced(work: Work, value: Value, first: int | ListItem, last: int | ListItem) -> Value:
    value = spread(work, tuple(as_list(work, item) for item in value))
    if not (isinstance(first, int) and isinstance(last, int)):
        return (_range_of(work, _as_one_list(work, value), first, last),)
    is_reversed = (first < 0 < last) or (first > last and (first < 0) == (last < 0))
    if all(item.is_one for item in value):
        start, end = (max(number + len(value) + 1, 0) if number < 0 else number for number in (first, last))
        return value[max(end - 1, 0) : start][::-1] if is_reversed else value[max(start - 1, 0) : end]
    whole = _as_one_list(work, sliced(work, value, last, first) if is_reversed else value)
    if is_reversed:
        return (replace(whole, word=tree.flagged(whole.word, "Oa"), forms=forms.list_of(forms.elements(whole.forms))),)
    return (_slice_of(work, whole, first, last) if first > 0 else _range_of(work, whole, first, last),)


def _slice_of(work: Work, whole: ListItem, first: int, last: int) -> ListItem:
    """By an offset and a length: past the end of an array, a range in brackets would give one empty element."""
    bounds = [tree.word(str(first if tree.name_in(whole.word) == "@" else first - 1))]
    if last > 0:
        bounds.append(tree.word(str(last - first + 1)))
    elif last < -1:
        size, spare = tree.term(counted(work, (whole,)).word), str(first - last - 2)
        bounds.append(tree.arithmetic(size, f" > {spare} ? ", size, f" - {spare} : 0"))
    return ListItem(tree.operated(whole.word, ":", *bounds), forms.list_of(forms.elements(whole.forms)), is_list=True)


def _range_of(work: Work, whole: ListItem, first: int | ListItem, last: int | ListItem) -> ListItem:
    possible, start = forms.list_of(forms.elements(whole.forms)), index_of(first)
    if isinstance(first, int) and first < 0 and last == -1 and forms.shortest(whole.forms):
        possible = forms.in_a_row([forms.one_of(*forms.kinds(whole.forms)), possible])
    if isinstance(first, ListItem) or first < 0:  # fish starts at the first element, where the range starts before it
        size = tree.term(counted(work, (whole,)).word)
        start = work.kept(tree.arithmetic(start, " + ", size, " < 0 ? 1 : ", start), "start")
    subscripts = (code.Subscript(start, index_of(last)),)
    return ListItem(tree.flagged(tree.variable(tree.name_in(whole.word)), "@", subscripts=subscripts), possible, True)


def index_of(number: int | ListItem) -> code.Word:
    """For a subscript, or for arithmetic."""
    return tree.word(str(number)) if isinstance(number, int) else tree.term(number.word)
