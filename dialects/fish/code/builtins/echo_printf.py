"""`echo` and `printf`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.evaluating.backslashes import byte, join_bytes, unescape
from dialects.fish.code.builtins import string_edit
from dialects.fish.code.meaning import forms, items, list_ops, sinks, tree
from dialects.fish.code.meaning.facts import Shape
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value, forms_of
from dialects.fish.code.meaning.work import Invocation, NoRule, Printout, Work

_MOST_UNSURE = 3
_DIRECTIVE = re.compile(r"(%%|%[-+ #0]*(?:\d+|\*|\0)?(?:\.(?:\d*|\*))?[bcdeEfgGiosuxX])")
_BACKSLASH = re.compile(r"\\(?:(?P<octal>0?[0-7]{1,3})|x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}|.)", re.S)


def _read_backslashes(text: str, is_echo: bool) -> str:
    """As `echo -e` or `printf %b` does. Unlike other shells', they need no zero in front of an octal number."""

    def character(found: re.Match[str]) -> str:
        if found[0] == "\\c":
            raise NoRule("\\c, which ends the output,")
        if found["octal"]:
            return byte(int(found["octal"], 8))
        return found[0] if found[0][1] in ("uUE" if is_echo else "E") else unescape(found[0], echo=True)

    text = join_bytes(_BACKSLASH.sub(character, text))
    if "\0" in text:
        raise NoRule("a NUL byte")
    return text


def _unescaped(work: Work, item: ListItem, is_echo: bool = False) -> ListItem:
    """Data is text: only the backslashes that the code has written are read."""
    if item.constant is not None and "\\" in item.constant:
        return items.literal(_read_backslashes(item.constant, is_echo))
    if "\\" in code.sketch(item.word):
        word = tree.with_texts(item.word, lambda text: _read_backslashes(text, is_echo))
        possible = forms.one_of(Kind.STYLED) if "\x1b" in code.sketch(word) else forms.blurred(item.forms)
        return replace(item, word=word, forms=possible)
    if not any(isinstance(each, str) and "\\" in each for each in forms.elements(item.forms)):
        return item
    return items.one(work.formatted("%b", list_ops.joined(work, (item,), " ").word), Kind.STYLED)


def echo(work: Work, call: Invocation) -> Printout:
    arguments, flags = call.arguments, ""
    while arguments and re.fullmatch("-[nseE]+|--", text := arguments[0].constant or ""):
        flags, arguments = flags + text, arguments[1:]
        if text == "--":
            break
    if flags.rfind("e") > flags.rfind("E"):
        arguments = tuple(_unescaped(work, item, is_echo=True) for item in arguments)
    arguments = tuple(_with_newlines(item) for item in arguments)
    return sinks.text_printed(list_ops.joined(work, arguments, "" if "s" in flags else " "), "n" not in flags)


def _with_newlines(item: ListItem) -> ListItem:
    """A variable that only holds a newline is written out, since a last one is left off."""
    return items.literal(item.constant) if "\n" in (item.constant or "") and item.constant else item


def _format(item: ListItem) -> code.Word | None:
    """None if it is one of several. What a variable adds to a format is text, unless it is known to hold more."""
    texts = "".join(each for each in forms.elements(item.forms) if isinstance(each, str))
    if re.search(r"[%\\]", code.sketch(item.word)) or not re.search(r"[%\\]", texts):
        return item.word
    return None if item.constant is None else tree.word(item.constant)


def printf(work: Work, call: Invocation) -> Printout:
    given = call.arguments[1:] if call.arguments and call.arguments[0].constant == "--" else call.arguments
    given = (*list_ops.spread(work, given[:1]), *given[1:])
    if not given:
        return Printout(status=False, failure=2)
    if given[0].is_list:
        work.approximate("the first element of this list is shown as it is, and not read as a format")
        given = (list_ops.joined(work, list_ops.element(work, given[:1], 1), ""), *given[1:])
    format, arguments = given[0], list_ops.spread(work, list_ops.with_lines(work, given[1:]))
    if (word := _format(format)) is None:
        ends_line = any(text.endswith(("\\n", "\n")) for text in format.choices or ())
        return _at_run_time(work, format.word, arguments, ends_line)
    word = tree.with_texts(word, _format_text)
    pieces = _pieces(word)
    if arguments and pieces == ["%s"]:
        return sinks.text_printed(list_ops.joined(work, arguments, ""), False)
    if arguments and pieces == ["%s", tree.word("\n")]:
        return Printout(arguments) if forms.shortest(forms_of(arguments)) else _at_run_time(work, word, arguments, True)
    directives = "".join(piece for piece in pieces if isinstance(piece, str))
    if directives and (not _stay_in_place(pieces, arguments) or set(directives) & set("*\0")):
        escaped = tree.with_texts(word, lambda text: text.replace("\\", "\\\\"))
        return _at_run_time(work, escaped, arguments, code.sketch(word).endswith("\n"))
    return sinks.text_printed(_filled_in(work, format, pieces, list(arguments) if directives else []), False)


def _filled_in(work: Work, format: ListItem, pieces: list[str | code.Word], left: list[ListItem]) -> ListItem:
    """The format is used again and again, until no argument is left."""
    filled: list[ListItem] = []
    while not filled or left:
        for piece in pieces or [()]:
            if isinstance(piece, str):
                filled.append(_formatted(work, piece, left.pop(0) if left else items.literal("")))
            elif (text := code.literal(piece)) is not None:
                filled.append(items.literal(text))
            else:
                filled.append(items.one(piece, *forms.kinds(format.or_blank().forms)))
    return items.concatenation(*filled)


def _format_text(text: str) -> str:
    """With its backslashes read. A % that they make is no directive."""

    def character(found: re.Match[str]) -> str:
        if found[0] == "\\c" or re.fullmatch(r"\\[xuU]?0+", found[0]):
            raise NoRule(f"{found[0]} in a format")
        return unescape(found[0]).replace("%", "%%")

    return join_bytes(re.sub(r"\\(?:[0-7]{1,3}|[xuU][0-9a-fA-F]+|[abcefnrtv\\\"])", character, text))


def _pieces(format: code.Word) -> list[str | code.Word]:
    """Its directives, and the words between them."""
    expansions = tree.expansions_in(format)
    pieces: list[str | code.Word] = []
    for at, text in enumerate(_DIRECTIVE.split(code.sketch(format))):
        word = tree.unsketched(text, expansions)
        if at % 2:
            pieces.append(tree.word("%") if text == "%%" else text)
        elif "%" in text:
            raise NoRule("this format of `printf`")
        elif word:
            pieces.append(word)
    return pieces


def _stay_in_place(pieces: list[str | code.Word], arguments: Value) -> bool:
    """Whether a missing argument, which moves those behind it up, shows the same as an empty one."""
    places = [at for at, piece in enumerate(pieces) if isinstance(piece, str)]
    unsure = [number for number, item in enumerate(arguments) if not item.is_one]
    if any(item.is_list for item in arguments) or (unsure and len(arguments) > len(places)):
        return False
    last = len(arguments) - 1
    return not unsure or unsure[0] == last or set(pieces[places[unsure[0]] : places[last] + 1]) == {"%s"}


def _formatted(work: Work, directive: str, item: ListItem) -> ListItem:
    if directive in ("%s", "%b"):
        return _unescaped(work, item) if directive == "%b" else _with_newlines(item)
    if found := re.fullmatch(r"%(-?)(\d*)(?:(?:\.(\d+))?s|(c))", directive):
        if not (found[4] or work.is_fish_3 or "".join(item.choices or ()).isascii()):
            work.approximate(f"fish 4 counts columns for {directive}, and the translation counts characters")
        item, most = item.or_blank(), "1" if found[4] else found[3]
        item = item.changed(tree.operated(item.word, ":", tree.word("0"), tree.word(most))) if most else item
        if not found[2]:
            return item
        return string_edit.padded(work, item, items.literal(found[2]), " ", bool(found[1]), is_visible=False)
    if directive[-1] in "bcs":
        raise NoRule(f"{directive} in a format")
    is_plain = item.is_number and not any(re.match(r"-?0\d", text) for text in item.choices or ())
    if directive in ("%d", "%i") and is_plain:
        if forms.shortest(item.forms) and ("",) not in item.forms:
            return item
        return items.one(tree.operated(item.word, ":-", tree.word("0")), Kind.NUMBER)
    kind = Kind.NUMBER if directive in ("%d", "%i") else Kind.FRACTION if directive[-1] == "f" else Kind.TEXT
    return items.one(work.formatted(directive, _as_number(item, directive)), kind)


def _as_number(item: ListItem, directive: str) -> code.Word:
    """zsh would run what it finds in a number's place, so text that is not known loses all but its digits."""
    if item.choices:
        written = r"-?\d*\.?\d*" if directive[-1] in "eEfgG" else r"(-?[1-9]\d{0,17}|0x[0-9a-fA-F]{1,15}|0[0-7]?)?"
        if not all(re.fullmatch(written, text) for text in item.choices):
            raise NoRule(f"this argument for {directive}")
        return item.word
    if code.sketch(item.word) == "0x\0":
        return tree.word("0x", tree.operated(item.word[1:], "//", tree.bare("[!0-9a-fA-F]"), ()))
    if forms.kinds(item.forms) <= {Kind.NUMBER, Kind.FRACTION, ""}:
        return item.word
    return tree.operated(item.word, "//", tree.bare("[!0-9.-]"), ())


def _print_into(work: Work, name: str, format: code.Word, arguments: Value) -> None:
    """An argument that is missing moves those behind it up, so each way gets a call of its own."""
    unsure = [at for at, item in enumerate(arguments) if not (item.is_one or item.is_list or ("",) in item.forms)]
    if not 0 < len(unsure) <= _MOST_UNSURE:
        work.emit(tree.call("printf", "-v", name, tree.quoted(format), *list_ops.arguments(work, arguments)))
        return
    before, (item, *after), ways = arguments[: unsure[0]], arguments[unsure[0] :], []
    for given in ((item.or_blank(),), ()):
        with work.apart() as way:
            _print_into(work, name, format, (*before, *given, *after))
        ways.append(way)
    work.emit_if(list_ops.is_there(work, (item,)), *ways)


def _at_run_time(work: Work, format: code.Word, arguments: Value, ends_line: bool) -> Printout:
    """Other shells' printf is the same, where it is not known which argument goes where."""
    is_once = forms.longest(forms_of(arguments)) <= len(_DIRECTIVE.findall(code.sketch(format).replace("%%", "")))
    is_taken_off = is_once and code.sketch(format).endswith("\n")
    if is_taken_off:
        format = tree.word(format[:-1], code.sketch(format[-1:])[:-1])
    held = tuple(item if item.is_one or item.is_list else list_ops.held(work, item) for item in arguments)
    _print_into(work, name := work.temporary(), format, held)
    styles = [forms.kind_of(code.sketch(format, "")), *(kind for item in arguments for kind in forms.kinds(item.forms))]
    styles = [kind for kind in styles if kind in (Kind.STYLED, Kind.RESET)]
    is_reset = styles[-1:] == [Kind.RESET] and "\x1b" not in code.sketch(format)
    kind = Kind.RESET if is_reset else Kind.STYLED if styles else Kind.TEXT
    has_lines = "\n" in code.sketch(format).rstrip("\n") or (ends_line and not is_once)
    if not has_lines and is_taken_off == ends_line:
        has_text = _DIRECTIVE.sub("", code.sketch(format, ""))
        return Printout((items.one(tree.variable(name), *([kind] if has_text else [kind, ""])),), ends_line)
    shape = Shape.LINES if ends_line and not is_taken_off else Shape.LINES_AND_PART
    if is_taken_off:
        return Printout((items.one(tree.variable(name), kind),))
    may_end_line = has_lines and not _DIRECTIVE.sub("", code.sketch(format, "").rpartition("\n")[2])
    shapes = {shape, Shape.LINES if may_end_line else shape}
    return Printout(text=(tree.variable(name), frozenset((each, kind) for each in shapes)))
