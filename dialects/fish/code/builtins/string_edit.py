"""`string`, but for the subcommands that take a pattern."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.fish.code.builtins import string_match
from dialects.fish.code.builtins.option_parser import Options, number_in, options_in, subjects
from dialects.fish.code.meaning import forms, items, list_ops, sinks, tree, word_values
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work
from dialects.prompt.cells import char_width
from dialects.reporting import limits

_STAR = (tree.ANYTHING,)


def _given(work: Work, call: Invocation, known: str, leading: int = 0) -> tuple[Options, Value, Value]:
    """The options, the `leading` arguments, and the strings."""
    options, given = options_in("string", call.arguments, f"q/quiet {known}")
    if len(given) < leading:
        raise NoRule("this form of `string`")
    strings = subjects(work, call, given[leading:])
    first = tuple(list_ops.settled(work, list_ops.joined(work, (item,), " ").or_blank()) for item in given[:leading])
    return options, first, tuple(list_ops.settled(work, item) for item in strings) if call.is_tested else strings


def _printed(work: Work, call: Invocation, options: Options, given: Value, lines: Value) -> Printout:
    """It succeeds if it is given any string."""
    return Printout(() if "q" in options else lines, status=list_ops.is_there(work, given) if call.is_tested else None)


def _term(work: Work, number: int | ListItem) -> code.Word:
    return tree.word(str(number)) if isinstance(number, int) else tree.term(word_values.whole_number(work, number).word)


def width(work: Work, item: ListItem) -> code.Word:
    texts = [code.sketch(item.word, ""), *(each for each in forms.elements(item.forms) if isinstance(each, str))]
    if item.has_lines or any(re.search(r"[\x01-\x1a]|\x1b[^[(]", text) for text in texts):
        raise NoRule("the width of a text with control characters")
    if forms.kinds(item.forms) & {Kind.STYLED, Kind.RESET}:
        item = list_ops.joined(work, work.standard("_ptrans_unstyled", item.or_blank()), "")
    word = list_ops.held(work, item).word
    return tree.length(word) if item.is_number else tree.flagged(word, "m", prefix="#")


def _length(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "V/visible")

    def measured(item: ListItem) -> Value:
        if (text := code.literal(item.word)) is not None and "V" not in options:
            return (items.literal(str(len(text))),)
        return (items.one(width(work, item) if "V" in options else tree.length(item.word), Kind.NUMBER),)

    status = list_ops.is_any(work, given, lambda item: tree.test("-n", item.word)) if call.is_tested else None
    return Printout(() if "q" in options else list_ops.mapped(work, given, measured), status=status)


def _sub(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "s/start= l/length= e/end=")
    start, count, end = (number_in(options, letter, default) for letter, default in (("s", 1), ("l", -1), ("e", 0)))

    def cut(item: ListItem) -> Value:
        if isinstance(start, int) and start > 0 and isinstance(end, int) and end >= 0:
            size = max(end - start + 1, 0) if end else count
            bounds = (_term(work, start - 1), *([] if size == -1 else [_term(work, size)]))
            return (item.changed(tree.operated(item.word, ":", *bounds)),)
        word = list_ops.held(work, item).word

        def place(number: int | ListItem, offset: str) -> code.Word:
            term, size = _term(work, number), tree.length(word)
            from_end = tree.word(size, " + ", term, " > 0 ? ", size, " + ", term, " : 0")
            if isinstance(number, int):
                return work.kept(tree.arithmetic(from_end), "place") if number < 0 else tree.word(term, offset)
            return work.kept(tree.arithmetic(term, " < 0 ? (", from_end, ") : ", term, offset), "place")

        head = tree.operated(word, ":", tree.word("0"), tree.term(place(end, ""))) if end else word
        size_word = [] if count == -1 else [_term(work, count)]
        return (item.changed(tree.operated(head, ":", tree.term(place(start, " - 1")), *size_word)),)

    return _printed(work, call, options, given, list_ops.mapped(work, given, cut, keeps_empty=True))


def _in_case(letter: str) -> Callable[[Work, Invocation], Printout]:
    def change(work: Work, call: Invocation) -> Printout:
        options, _, given = _given(work, call, "")
        lines = list_ops.mapped(
            work,
            given,
            lambda item: (
                replace(item, word=tree.flagged(item.word, letter), forms=forms.blurred(item.forms), var=None),
            ),
            True,
        )
        changes = (
            list_ops.is_any(work, given, lambda item: tree.test("!=", item.word, tree.flagged(item.word, letter)))
            if call.is_tested
            else None
        )
        return Printout(() if "q" in options else lines, status=changes)

    return change


def _trim(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "l/left r/right c/chars=")
    characters = options["c"].constant if "c" in options else "[:space:]"
    if not characters or ("c" in options and set(characters) & set("[]\\!^")):
        raise NoRule("`string trim` of these characters")
    members = tree.word("".join(sorted(characters, key="-".__eq__))) if "c" in options else tree.bare(characters)
    other = tree.word(tree.bare("[!"), members, tree.bare("]"))

    def trimmed(item: ListItem) -> Value:
        if item.is_number and "c" not in options:
            return (item,)
        word = item.word
        if "l" in options or "r" not in options:
            word = list_ops.held(work, replace(item, word=word)).word
            word = tree.operated(word, "#", tree.operated(word, "%%", tree.word(other, _STAR)))
        if "r" in options or "l" not in options:
            word = list_ops.held(work, replace(item, word=word)).word
            word = tree.operated(word, "%", tree.operated(word, "##", tree.word(_STAR, other)))
        return (item.changed(word),)

    status = (
        list_ops.is_any(work, given, lambda item: tree.test("!=", item.word, trimmed(item)[0].word))
        if call.is_tested
        else None
    )
    return Printout(() if "q" in options else list_ops.mapped(work, given, trimmed, keeps_empty=True), status=status)


def _join(work: Work, call: Invocation) -> Printout:
    options, (separator,), given = _given(work, call, "n/no-empty", leading=1)
    if "n" in options:
        given = list_ops.mapped(
            work,
            given,
            lambda item: (
                (replace(item, forms=item.forms - {("",)} | forms.EMPTY, var=None),) if ("",) in item.forms else (item,)
            ),
            True,
        )
    given = tuple(list_ops.held(work, item) if item.is_list else item for item in given)
    whole = list_ops.joined(work, given, separator)
    status = tree.test("-gt", list_ops.counted(work, given).word, tree.word("1")) if call.is_tested else None
    if {(), ("",)} <= whole.forms:  # only a list tells an empty text from none
        whole = list_ops.listed_if(work, list_ops.is_there(work, given), (whole.present(),))
    printed = sinks.text_printed(whole, True) if whole.is_one else Printout((whole,) if given else ())
    return Printout(status=status) if "q" in options else printed._replace(status=status)


def _split(work: Work, call: Invocation) -> Printout:
    options, (separator,), given = _given(work, call, "m/max= r/right n/no-empty f/fields= a/allow-empty", leading=1)
    most, between = number_in(options, "m", -1), separator.word
    fields = options["f"].constant if "f" in options else ""
    if most not in (-1, 1) or fields is None or not all(map(sinks.is_whole_number, filter(None, fields.split(",")))):
        raise NoRule("this form of `string split`")
    if ("," in fields and "a" not in options) or (most == 1 and (not between or "n" in options)):
        work.approximate("where a field is empty or missing, this `string split` may differ from fish's")

    def parted(item: ListItem) -> Value:
        item = list_ops.held(work, item)
        if fields == "1" and "n" not in options and not (most == 1 and "r" in options) and between:
            return (item.changed(tree.operated(item.word, "%%", tree.word(between, _STAR))),)
        if most == 1:
            signs = ("%", "##") if "r" in options else ("%%", "#")
            head = item.changed(tree.operated(item.word, signs[0], tree.word(between, _STAR)))
            tail = item.changed(tree.operated(item.word, signs[1], tree.word(_STAR, between)))
            value = (
                head,
                *string_match.only_if(work, tree.test("==", item.word, tree.word(_STAR, between, _STAR)), (tail,)),
            )
        else:
            kinds = forms.kinds(item.changed(()).forms) - ({""} if "n" in options else set())
            word = tree.flagged(item.word, "s" if "n" in options else "@s", tree.quoted(between))
            possible = (
                forms.list_of(kinds) if "n" in options else forms.in_a_row([forms.one_of(*kinds), forms.list_of(kinds)])
            )
            value = (ListItem(word, possible, is_list=True),)
        value = tuple(list_ops.held(work, each) for each in value) if "," in fields else value
        return (
            tuple(each for field in fields.split(",") for each in list_ops.element(work, value, int(field)))
            if fields
            else value
        )

    status = (
        list_ops.is_any(work, given, lambda item: tree.test("==", item.word, tree.word(_STAR, between, _STAR)))
        if call.is_tested
        else None
    )
    return Printout(() if "q" in options else list_ops.mapped(work, given, parted, fields == "1"), status=status)


def repeated(work: Work, text: code.Word, count: code.Word) -> code.Word:
    """`count` is a term, and may be negative."""
    size = tree.arithmetic(count, " > 0 ? ", count, " : 0")
    work.emit(tree.call("printf", "-v", name := work.temporary(), "%*s", tree.quoted(size), ""))
    return (
        tree.variable(name)
        if text == tree.word(" ")
        else tree.operated(tree.variable(name), "//", tree.word(" "), text)
    )


def _repeat(work: Work, call: Invocation) -> Printout:
    known = "n/count= m/max= N/no-newline"
    is_counted = bool(options_in("string", call.arguments, f"q/quiet {known}")[0].keys() & {"n", "m"})
    options, first, given = _given(work, call, known, leading=0 if is_counted else 1)
    if first:
        options["n"] = first[0]
    count, most = number_in(options, "n", 0), number_in(options, "m", 0)

    def times(item: ListItem) -> Value:
        text = item.constant
        if isinstance(count, int) and isinstance(most, int) and text and 0 <= max(count, most) * len(text) < 500:
            text = (text * (count or most))[: most or None]
            return (items.literal(text),) if text else ()
        if "\n" in code.sketch(item.word):
            raise NoRule("`string repeat` of newlines")
        size = count or most
        if isinstance(size, int) and not 0 <= size <= limits.PADDING:
            raise NoRule("`string repeat` with this count")
        word = repeated(work, item.word, _term(work, size if isinstance(size, int) else list_ops.held(work, size)))
        word = tree.operated(word, ":", tree.word("0"), _term(work, most)) if most else word
        return (items.optional(word, *forms.kinds(item.forms) - {""}),)

    lines = list_ops.mapped(work, given, times, keeps_empty=True)
    return Printout(
        () if "q" in options else lines, "N" not in options, list_ops.is_there(work, lines) if call.is_tested else None
    )


def padded(
    work: Work, item: ListItem, size: ListItem, filler: str, at_right: bool, is_visible: bool = True
) -> ListItem:
    item = list_ops.held(work, item)
    used = width(work, item) if is_visible else tree.length(item.word)
    missing = tree.term(work.kept(tree.arithmetic(_term(work, size), " - ", used), "missing"))
    padding = items.one(repeated(work, tree.word(filler), missing), Kind.TEXT, "")
    return items.concatenation(item, padding) if at_right else items.concatenation(padding, item)


def _pad(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "r/right c/char= w/width=")
    filler = options["c"].constant if "c" in options else " "
    if not filler or len(filler) > 1 or char_width(filler) != 1:
        raise NoRule("this form of `string pad`")
    size = list_ops.held(work, options.get("w", items.literal("0")))
    given = list_ops.with_lines(work, given)
    if forms.longest(items.forms_of(given)) > 1:
        given = tuple(list_ops.held(work, item) for item in given)
        size = _widest(work, given, size)
    return Printout(list_ops.mapped(work, given, lambda item: (padded(work, item, size, filler, "r" in options),)))


def _widest(work: Work, given: Value, least: ListItem) -> ListItem:
    widest = work.kept(word_values.whole_number(work, least).word, "widest")

    def widen(item: ListItem) -> tree.Truth:
        own, name = width(work, item), tree.name_in(widest)
        work.emit(tree.assignment(name, tree.arithmetic(own, f" > {name} ? ", own, f" : {name}")))
        return False

    list_ops.is_any(work, given, widen)
    return items.one(widest, Kind.NUMBER)


def _shorten(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "c/char= m/max= l/left N/no-newline")
    if "m" not in options or "q" in options or forms.kinds(items.forms_of(given)) & {Kind.STYLED, Kind.RESET}:
        raise NoRule("this form of `string shorten`")
    most, mark = (
        word_values.whole_number(work, options["m"].or_blank()),
        options.get("c", items.literal("…")).or_blank(),
    )
    side = items.literal("left" if "l" in options else "right")

    def shortened(item: ListItem) -> Value:
        cut = work.standard("_ptrans_shorten", item.or_blank(), most, mark, side)
        return (item.changed(list_ops.joined(work, cut, "").word),)

    return _printed(work, call, options, given, list_ops.mapped(work, given, shortened, keeps_empty=True))


def _collect(work: Work, call: Invocation) -> Printout:
    options, _, given = _given(work, call, "a/allow-empty")
    is_several = len(given) > 1 or any(item.has_lines or item.is_list for item in given)
    if any("\n" in text for item in given for text in item.choices or ()) and not call.given:
        raise NoRule("`string collect` of arguments with newlines")
    if is_several and not call.given:
        return _printed(work, call, options, given, given)
    if is_several and call.is_direct and work.sink and not work.sink.is_prompt:
        work.approximate("what `string collect` keeps together here is parted into lines where the function is called")
    whole = word_values.without_last_newlines(work, given, list_ops.joined(work, given, "\n"))
    kinds = (word_values.as_text(forms.kind_of(each)) for each in forms.elements(whole.forms))
    whole = ListItem(whole.word, whole.forms & forms.EMPTY | frozenset((kind,) for kind in kinds))
    status = tree.test("-n", whole.word) if call.is_tested else None
    return Printout(() if "q" in options else (whole.or_blank() if "a" in options else whole,), status=status)


def _escape(work: Work, call: Invocation) -> Printout:
    """What is pasted into a regular expression is plain text as it is."""
    options, _, given = _given(work, call, "s/style=")
    if "s" not in options or options["s"].constant != "regex" or any(item.choices for item in given):
        raise NoRule("this form of `string escape`")
    if call.is_direct:
        work.approximate("`string escape` is left out here")
    return _printed(work, call, options, given, given)


_SUBCOMMANDS = {
    "length": _length, "sub": _sub, "lower": _in_case("L"), "upper": _in_case("U"), "trim": _trim, "join": _join,
    "split": _split, "repeat": _repeat, "pad": _pad, "shorten": _shorten, "collect": _collect,
    "match": string_match.match, "replace": string_match.substitute,
    "escape": _escape,
}  # fmt: skip
# These print no newline behind input that has none.
_ENDING_AS_GIVEN = ("sub", "lower", "upper", "trim", "join", "repeat", "pad", "collect", "replace")


def string(work: Work, call: Invocation) -> Printout:
    name = call.arguments[0].constant if call.arguments else ""
    if name not in _SUBCOMMANDS or not name:
        raise NoRule(f"`string {name}`")
    printed = _SUBCOMMANDS[name](work, call._replace(arguments=call.arguments[1:]))
    given = call.given
    is_open = given and not (given.program.ends_line is not False if given.program else given.ends_line)
    ends_as_given = name in _ENDING_AS_GIVEN and (name != "collect" or work.is_fish_3)
    return printed._replace(ends_line=False) if is_open and ends_as_given else printed
