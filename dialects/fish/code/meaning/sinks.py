"""Where output goes: into a prompt or a function's result, into a list of lines, or to a program."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.truths import Truth
from dialects.fish.code.meaning import facts, forms, items, list_ops, tree
from dialects.fish.code.meaning.facts import Shape, Shapes
from dialects.fish.code.meaning.forms import EMPTY, Kind
from dialects.fish.code.meaning.items import ListItem, Value, forms_of
from dialects.fish.code.meaning.own_variables import is_coloured, with_marks
from dialects.fish.code.meaning.work import External, Printout, Work

_NEWLINE = tree.word("\n")
_FINAL_DOT = code.Statement(tree.call("printf", "."))


def text_printed(item: ListItem, ends_line: bool) -> Printout:
    """One text, which may have newlines written in it."""
    if "\n" not in code.sketch(item.word):
        return Printout((item.or_blank(),), ends_line)
    lines: list[code.Word] = [()]
    for part in item.word:
        first, *others = part.text.split("\n") if isinstance(part, code.Literal) else [(part,)]
        lines[-1:] = [tree.word(lines[-1], first), *map(tree.word, others)]
    if not (ends_line or lines[-1]):
        lines, ends_line = lines[:-1], True
    kinds = forms.kinds(item.forms) - {""}

    def item_of(line: code.Word) -> ListItem:
        if (text := code.literal(line)) is not None:
            return items.literal(text)
        return items.one(line, *kinds) if code.sketch(line, "") else items.one(line, *kinds, "")

    return Printout(tuple(map(item_of, lines)), ends_line)


def lines_of(work: Work, printed: Printout) -> Value:
    """As a command substitution takes it."""
    if program := printed.program:
        if program.forms == EMPTY:
            work.emit(program.statement)
            return ()
        return (ListItem(tree.output(program.statement), program.forms),)
    if printed.text:
        word, shapes = printed.text
        word = tree.operated(word, "%", _NEWLINE) if any(shape.ends_line for shape, _ in shapes) else word
        return line_of(word, shapes)
    lines = tuple(line for item in printed.lines for line in _parted(item))
    *before, last = lines or (ListItem((), EMPTY),)
    if not printed.ends_line and ("",) in last.forms:
        last = replace(last, forms=last.forms - {("",)} | EMPTY, var=None)
    return (*before, last) if last.forms != EMPTY else tuple(before)


def _parted(item: ListItem) -> Value:
    """A text that is known to hold newlines is several lines."""
    if item.is_list or not any(isinstance(each, str) and "\n" in each for each in forms.elements(item.forms)):
        return (item,)
    if item.constant is not None:
        return tuple(map(items.literal, item.constant.split("\n")))
    return (ListItem(item.word, item.forms & EMPTY | forms.one_of(Kind.LINES)),)


def line_of(word: code.Word, shapes: Shapes) -> Value:
    """For a text that has lost its last newline."""
    possible = frozenset(() if not shape else (Kind.LINES if shape > Shape.LINE else text,) for shape, text in shapes)
    return (ListItem(word, possible),) if possible - EMPTY else ()


def _shapes(lines: Value, ends_line: bool) -> Shapes:
    found: set[tuple[Shape, forms.Element]] = set()
    for form in (possible := forms_of(lines)):
        is_several = len(form) > 1 or forms.is_open(form) or Kind.LINES in form
        for text in forms.elements(forms.joined(possible if forms.is_open(form) else frozenset({form}), "")):
            text = form[0] if len(form) == 1 and not is_several else text  # type: ignore[assignment]
            if ends_line or text or is_several:
                last = Shape.LINE if ends_line else Shape.PART
                found.add((Shape.LINE.then(last) if is_several else last, text))
        if not forms.shortest(frozenset({form})) or (form == ("",) and not ends_line):
            found |= facts.NOTHING
    return frozenset(found)


def _text_of(work: Work, printed: Printout, omits_last: bool, omits_all: bool) -> tuple[code.Word, Shapes]:
    if printed.text:
        word, shapes = printed.text
        if omits_all and any(shape > Shape.PART for shape, _ in shapes):
            word = tree.operated(word, "//", _NEWLINE, ())
        return word, shapes
    whole = list_ops.joined(work, printed.lines, "" if omits_all else "\n")
    if printed.ends_line and not (omits_last or omits_all) and printed.lines:
        return list_ops.if_there(work, whole, lambda word: tree.word(word, "\n")), _shapes(printed.lines, True)
    return whole.word, _shapes(printed.lines, printed.ends_line and not omits_last)


def delivered(work: Work, printed: Printout, is_tested: bool) -> Truth | None:
    """Sends output to the sink. Returns its command's status, or None if the last statement leaves that."""
    sink, status = work.sink, printed.status
    if program := printed.program:
        if not sink or not sink.name or program.forms == EMPTY:
            muting = () if sink or program.forms == EMPTY else (tree.UNHEARD,)
            work.emit(replace(program.statement, redirects=(*muting, *program.statement.redirects)))
            return None
        printed, status = _taken(work, program, is_tested, sink.is_one_line or work.is_tail)
    if not sink:
        return status
    word, shapes = _text_of(work, printed, work.is_tail, sink.is_one_line)
    work.state = replace(work.state, printed=facts.followed(work.state.printed, shapes))
    if word and not sink.name:
        work.emit(tree.call("printf", "%s", tree.quoted(word)))
    elif word:
        is_marked = (sink.is_prompt or is_coloured(word)) and not (is_tested and status is None)
        work.emit(tree.assignment(sink.name, with_marks(word) if is_marked else word, append=True))
    return status


def _taken(work: Work, program: External, is_tested: bool, loses_newline: bool) -> tuple[Printout, Truth | None]:
    item = ListItem(tree.output(program.statement), program.forms)
    if program.ends_line is None and not loses_newline and not is_tested:  # $(…) would take its last newline off
        whole = tree.operated(work.kept(tree.output(program.statement, _FINAL_DOT)), "%", tree.word("."))
        return Printout(text=(whole, _shapes((item,), True) | _shapes((item,), False))), None
    printed = Printout((item,), program.ends_line is not False)
    if item.is_one or loses_newline or not printed.ends_line:
        return printed, None
    return printed._replace(lines=(list_ops.held(work, item),)), saved_status(work) if is_tested else None


def saved_status(work: Work) -> Truth:
    return tree.test("-eq", work.kept(tree.variable("?"), "exit"), tree.word("0"))


def status_saved_in(truth: Truth | None) -> str:
    """The variable, if this is the test that `saved_status` gave."""
    match truth:
        case code.Statement(command=code.Test(operator="-eq", operands=(left, right))) if code.literal(right) == "0":
            name = tree.name_in(tuple(code.flattened(left)))
            return name if name.startswith("_ptrans_exit_of_") else ""
    return ""


def producer(work: Work, printed: Printout) -> code.Statement:
    """A command that prints it, for a program to read."""
    if printed.program:
        return printed.program.statement
    if printed.ends_line and len(printed.lines) == 1 and printed.lines[0].is_one:
        return code.Statement(tree.call("printf", "%s\\n", tree.quoted(printed.lines[0].word)), work.span)
    return code.Statement(tree.call("printf", "%s", tree.quoted(_text_of(work, printed, False, False)[0])), work.span)


def is_whole_number(text: str | None) -> bool:
    return bool(re.fullmatch("-?[0-9]{1,18}", text or ""))
