"""`string`, but for the subcommands that take a pattern."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from dialects.code import nodes as code
from dialects.code.truths import Truth
from dialects.fish.code.builtins import string_match
from dialects.fish.code.builtins.option_parser import number_in, options_in, subjects
from dialects.fish.code.meaning import forms, items, list_ops, sinks, tree, word_values
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work
from dialects.prompt.cells import char_width
from dialects.reporting import limits


class _Call:
    """A subcommand's options, the `leading` arguments that some take first, and the strings that it works on."""

    def __init__(self, work: Work, call: Invocation, known: str, leading: int = 0) -> None:
        self.work, self.is_tested = work, call.is_tested
        self.options, given = options_in("string", call.arguments, f"q/quiet {known}")
        if len(given) < leading:
            raise NoRule("this form of `string`")
        strings = subjects(work, call, given[leading:])
        first = (list_ops.joined(work, (item,), " ").or_blank() for item in given[:leading])
        self.leading = [list_ops.settled(work, item) for item in first]
        self.strings = tuple(list_ops.settled(work, item) for item in strings) if call.is_tested else strings

    def printing(self, lines: Value, counted: Value | None = None) -> Printout:
        """It succeeds if there is any of the `counted`, or else of the strings."""
        status = list_ops.is_there(self.work, self.strings if counted is None else counted) if self.is_tested else None
        return Printout(() if "q" in self.options else lines, status=status)

    def mapping(
        self, change: Callable[[ListItem], Value], succeeds: Callable[[ListItem], Truth], keeps_empty: bool = True
    ) -> Printout:
        """It prints what `change` makes of each string, and succeeds if it does so for one."""
        status = list_ops.is_any(self.work, self.strings, succeeds) if self.is_tested else None
        lines = () if "q" in self.options else list_ops.mapped(self.work, self.strings, change, keeps_empty)
        return Printout(lines, status=status)


def _term(work: Work, number: int | ListItem) -> code.Word:
    return list_ops.index_of(number if isinstance(number, int) else word_values.whole_number(work, number))


def width(work: Work, item: ListItem) -> code.Word:
    texts = [code.sketch(item.word, ""), *(each for each in forms.elements(item.forms) if isinstance(each, str))]
    if item.has_lines or any(re.search(r"[\x01-\x1a]|\x1b[^[(]", text) for text in texts):
        raise NoRule("the width of a text with control characters")
    if forms.kinds(item.forms) & {Kind.STYLED, Kind.RESET}:
        item = list_ops.joined(work, work.standard("_ptrans_unstyled", item.or_blank()), "")
    word = list_ops.held(work, item).word
    return tree.length(word) if item.is_number else tree.flagged(word, "m", prefix="#")


def _length(work: Work, call: Invocation) -> Printout:
    given = _Call(work, call, "V/visible")

    def measured(item: ListItem) -> Value:
        if (text := code.literal(item.word)) is not None and "V" not in given.options:
            return (items.literal(str(len(text))),)
        return (items.one(width(work, item) if "V" in given.options else tree.length(item.word), Kind.NUMBER),)

    return given.mapping(measured, lambda item: tree.test("-n", item.word), keeps_empty=False)


def _sub(work: Work, call: Invocation) -> Printout:
    given = _Call(work, call, "s/start= l/length= e/end=")
    start, count, end = (number_in(given.options, *option) for option in (("s", 1), ("l", -1), ("e", 0)))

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

    return given.printing(list_ops.mapped(work, given.strings, cut, keeps_empty=True))


def _in_case(flag: str, work: Work, call: Invocation) -> Printout:
    def changed(item: ListItem) -> Value:
        return (replace(item, word=tree.flagged(item.word, flag), forms=forms.blurred(item.forms), var=None),)

    return _Call(work, call, "").mapping(changed, lambda item: tree.test("!=", item.word, changed(item)[0].word))


def _trim(work: Work, call: Invocation) -> Printout:
    given = _Call(work, call, "l/left r/right c/chars=")
    options = given.options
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
            word = tree.operated(word, "#", tree.operated(word, "%%", tree.word(other, tree.STAR)))
        if "r" in options or "l" not in options:
            word = list_ops.held(work, replace(item, word=word)).word
            word = tree.operated(word, "%", tree.operated(word, "##", tree.word(tree.STAR, other)))
        return (item.changed(word),)

    return given.mapping(trimmed, lambda item: tree.test("!=", item.word, trimmed(item)[0].word))


def _unless_empty(item: ListItem) -> Value:
    return (replace(item, forms=item.forms - {("",)} | forms.EMPTY, var=None),) if ("",) in item.forms else (item,)


def _join(work: Work, call: Invocation) -> Printout:
    parsed = _Call(work, call, "n/no-empty", leading=1)
    options, (separator,) = parsed.options, parsed.leading
    given = list_ops.mapped(work, parsed.strings, _unless_empty, True) if "n" in options else parsed.strings
    given = tuple(list_ops.held(work, item) if item.is_list else item for item in given)
    whole = list_ops.joined(work, given, separator)
    status = tree.test("-gt", list_ops.counted(work, given).word, tree.word("1")) if call.is_tested else None
    if {(), ("",)} <= whole.forms:  # only a list tells an empty text from none
        whole = list_ops.listed_if(work, list_ops.is_there(work, given), (whole.present(),))
    printed = sinks.text_printed(whole, True) if whole.is_one else Printout((whole,) if given else ())
    return Printout(status=status) if "q" in options else printed._replace(status=status)


def _split(work: Work, call: Invocation) -> Printout:
    given = _Call(work, call, "m/max= r/right n/no-empty f/fields= a/allow-empty", leading=1)
    options, between = given.options, given.leading[0].word
    most, fields = number_in(options, "m", -1), options["f"].constant if "f" in options else ""
    if most not in (-1, 1) or fields is None or not all(map(sinks.is_whole_number, filter(None, fields.split(",")))):
        raise NoRule("this form of `string split`")
    if ("," in fields and "a" not in options) or (most == 1 and (not between or "n" in options)):
        work.approximate("where a field is empty or missing, this `string split` may differ from fish's")

    def parted(item: ListItem) -> Value:
        item = list_ops.held(work, item)
        if fields == "1" and "n" not in options and not (most == 1 and "r" in options) and between:
            return (item.changed(tree.operated(item.word, "%%", tree.word(between, tree.STAR))),)
        value = _in_two(work, item, between, "r" in options) if most == 1 else _in_all(item, between, "n" in options)
        if not fields:
            return value
        value = tuple(list_ops.held(work, each) for each in value) if "," in fields else value
        return tuple(each for field in fields.split(",") for each in list_ops.element(work, value, int(field)))

    return given.mapping(parted, lambda item: _holds(item, between), keeps_empty=fields == "1")


def _holds(item: ListItem, text: code.Word) -> Truth:
    return tree.test("==", item.word, tree.word(tree.STAR, text, tree.STAR))


def _in_two(work: Work, item: ListItem, between: code.Word, at_last: bool) -> Value:
    head = item.changed(tree.operated(item.word, "%" if at_last else "%%", tree.word(between, tree.STAR)))
    tail = item.changed(tree.operated(item.word, "##" if at_last else "#", tree.word(tree.STAR, between)))
    return (head, *string_match.only_if(work, _holds(item, between), (tail,)))


def _in_all(item: ListItem, between: code.Word, drops_empty: bool) -> Value:
    kinds = forms.kinds(item.changed(()).forms)
    if drops_empty:
        return (ListItem(tree.flagged(item.word, "s", tree.quoted(between)), forms.list_of(kinds - {""}), True),)
    possible = forms.in_a_row([forms.one_of(*kinds), forms.list_of(kinds)])
    return (ListItem(tree.flagged(item.word, "@s", tree.quoted(between)), possible, True),)


def repeated(work: Work, text: code.Word, count: code.Word) -> code.Word:
    """`count` is a term, and may be negative."""
    blanks = work.formatted("%*s", tree.arithmetic(count, " > 0 ? ", count, " : 0"), ())
    return blanks if text == tree.word(" ") else tree.operated(blanks, "//", tree.word(" "), text)


def _repeat(work: Work, call: Invocation) -> Printout:
    known = "n/count= m/max= N/no-newline"
    is_counted = bool(options_in("string", call.arguments, f"q/quiet {known}")[0].keys() & {"n", "m"})
    given = _Call(work, call, known, leading=0 if is_counted else 1)
    options = given.options if is_counted else given.options | {"n": given.leading[0]}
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

    lines = list_ops.mapped(work, given.strings, times, keeps_empty=True)
    return given.printing(lines, counted=lines)._replace(ends_line="N" not in options)


def padded(
    work: Work, item: ListItem, size: ListItem, filler: str, at_right: bool, is_visible: bool = True
) -> ListItem:
    item = list_ops.held(work, item)
    used = width(work, item) if is_visible else tree.length(item.word)
    missing = tree.term(work.kept(tree.arithmetic(_term(work, size), " - ", used), "missing"))
    padding = items.one(repeated(work, tree.word(filler), missing), Kind.TEXT, "")
    return items.concatenation(item, padding) if at_right else items.concatenation(padding, item)


def _pad(work: Work, call: Invocation) -> Printout:
    parsed = _Call(work, call, "r/right c/char= w/width=")
    options = parsed.options
    filler = options["c"].constant if "c" in options else " "
    if not filler or len(filler) > 1 or char_width(filler) != 1:
        raise NoRule("this form of `string pad`")
    size = list_ops.held(work, options.get("w", items.literal("0")))
    given = list_ops.with_lines(work, parsed.strings)
    if forms.longest(items.forms_of(given)) > 1:
        given = tuple(list_ops.held(work, item) for item in given)
        size = _widest(work, given, size)
    return Printout(list_ops.mapped(work, given, lambda item: (padded(work, item, size, filler, "r" in options),)))


def _widest(work: Work, given: Value, least: ListItem) -> ListItem:
    widest = work.kept(word_values.whole_number(work, least).word, "widest")

    def widen(item: ListItem) -> Truth:
        own, name = width(work, item), tree.name_in(widest)
        work.emit(tree.assignment(name, tree.arithmetic(own, f" > {name} ? ", own, f" : {name}")))
        return False

    list_ops.is_any(work, given, widen)
    return items.one(widest, Kind.NUMBER)


def _shorten(work: Work, call: Invocation) -> Printout:
    given = _Call(work, call, "c/char= m/max= l/left N/no-newline")
    options = given.options
    if "m" not in options or "q" in options or forms.kinds(items.forms_of(given.strings)) & {Kind.STYLED, Kind.RESET}:
        raise NoRule("this form of `string shorten`")
    most = word_values.whole_number(work, options["m"].or_blank())
    mark = options.get("c", items.literal("…")).or_blank()
    side = items.literal("left" if "l" in options else "right")

    def shortened(item: ListItem) -> Value:
        cut = work.standard("_ptrans_shorten", item.or_blank(), most, mark, side)
        return (item.changed(list_ops.joined(work, cut, "").word),)

    return given.printing(list_ops.mapped(work, given.strings, shortened, keeps_empty=True))


def _collect(work: Work, call: Invocation) -> Printout:
    parsed = _Call(work, call, "a/allow-empty")
    options, given = parsed.options, parsed.strings
    is_several = len(given) > 1 or any(item.has_lines or item.is_list for item in given)
    if any("\n" in text for item in given for text in item.choices or ()) and not call.given:
        raise NoRule("`string collect` of arguments with newlines")
    if is_several and not call.given:
        return parsed.printing(given)
    if is_several and call.is_direct and work.sink and not work.sink.is_prompt:
        work.approximate("what `string collect` keeps together here is parted into lines where the function is called")
    whole = word_values.without_last_newlines(work, given, list_ops.joined(work, given, "\n"))
    kinds = (word_values.as_text(forms.kind_of(each)) for each in forms.elements(whole.forms))
    whole = ListItem(whole.word, whole.forms & forms.EMPTY | frozenset((kind,) for kind in kinds))
    status = tree.test("-n", whole.word) if call.is_tested else None
    return Printout(() if "q" in options else (whole.or_blank() if "a" in options else whole,), status=status)


def _escape(work: Work, call: Invocation) -> Printout:
    """What is pasted into a regular expression is plain text as it is."""
    given = _Call(work, call, "s/style=")
    if given.options.get("s") != items.literal("regex") or any(item.choices for item in given.strings):
        raise NoRule("this form of `string escape`")
    if call.is_direct:
        work.approximate("`string escape` is left out here")
    return given.printing(given.strings)


_SUBCOMMANDS: dict[str, Callable[[Work, Invocation], Printout]] = {
    "length": _length, "sub": _sub, "lower": partial(_in_case, "L"), "upper": partial(_in_case, "U"), "trim": _trim,
    "join": _join, "split": _split, "repeat": _repeat, "pad": _pad, "shorten": _shorten, "collect": _collect,
    "match": string_match.match, "replace": string_match.substitute, "escape": _escape,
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
