"""What fish's words expand to."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import has_output
from dialects.fish.code import syntax
from dialects.fish.code.meaning import forms, items, list_ops, scoping, tree
from dialects.fish.code.meaning.forms import Kind
from dialects.fish.code.meaning.items import ListItem, Value
from dialects.fish.code.meaning.own_variables import OWN
from dialects.fish.code.meaning.work import NoRule, Work

OR_NONE = "(N)"  # behind a pattern: to find no file is no error


def expanded(work: Work, word: syntax.Word, is_tested: bool = False, finds_files: bool = True) -> Value:
    pieces, factors = list(word.pieces), list[Value]()
    first = pieces[0] if pieces else None
    if isinstance(first, syntax.Text) and not first.quoted and _is_home(first.text, pieces[1:]):
        factors, pieces[0] = [(OWN["HOME"],)], replace(first, text=first.text[1:])
    elif isinstance(first, syntax.Text) and not first.quoted and re.match(r"~\w|%self$", first.text):
        raise NoRule(f"`{first.text.partition('/')[0]}`")
    is_pattern = False
    for piece in pieces:
        if not isinstance(piece, syntax.Text):
            factors.append(_piece(work, piece, is_tested))
        elif finds_files and not piece.quoted and set(piece.text) & set(work.wildcards):
            factors.append((items.one(wildcards(piece.text, work.wildcards)),))
            is_pattern = True
        elif piece.text:
            factors.append((items.literal(piece.text),))
    _check_order([piece for piece in pieces if getattr(piece, "text", None) != ""][::-1], factors[::-1])
    value = list_ops.multiplied(work, factors) if factors else (items.literal(""),)
    if not is_pattern:
        return value
    found, or_none = forms.list_of([Kind.TEXT]), tree.bare(OR_NONE)
    return tuple(ListItem(tree.word(item.word, or_none), found, is_list=True) for item in value)


def _check_order(pieces: list[syntax.Piece], factors: list[Value]) -> None:
    """In a product, the leftmost of several variables or braces changes fastest. Mixtures have other orders."""
    plural = [
        (type(piece), any(item.is_list or item.has_lines for item in factor))
        for piece, factor in zip(pieces, factors, strict=False)
        if factor[1:] or any(item.is_list or item.has_lines for item in factor)
    ]
    if plural[1:] and (len(set(plural)) > 1 or plural[0][0] is syntax.Substitution):
        raise NoRule("a word that multiplies lists of different kinds")


def _is_home(text: str, behind: list[syntax.Piece]) -> bool:
    return text.startswith("~/") or (text == "~" and (not behind or getattr(behind[0], "text", "").startswith("/")))


def is_pattern(item: ListItem) -> bool:
    """Whether it stands for the files that match it."""
    return any(isinstance(part, code.Literal) and not part.quoted for part in item.word)


def wildcards(text: str, signs: str) -> code.Word:
    """A pattern in which the signs are active. A backslash makes them plain."""
    pieces: list[str | code.Word] = []
    for piece in re.findall(rf"\\[{signs}\\]|\*+|.", text, re.S):
        pieces.append(tree.bare(piece[0]) if piece[0] in signs else piece[-1])
    return tree.word(*pieces)


def _piece(work: Work, piece: syntax.Variable | syntax.Substitution | syntax.Braces, is_tested: bool) -> Value:
    if isinstance(piece, syntax.Braces):
        return tuple(item for choice in piece.choices for item in expanded(work, _trimmed(choice)))
    if isinstance(piece, syntax.Substitution):
        value, separator = work.substituted(piece.body, is_tested), "\n"
    else:
        is_path = isinstance(piece.name, str) and piece.name.endswith("PATH")
        value, separator = _variable(work, piece), ":" if is_path else " "
        if is_path and (piece.index is not None or not piece.quoted):
            value = tuple(each for item in value for each in _parted_at_colons(item))
    if piece.index is not None:
        value = tuple(list_ops.held(work, item) for item in value) if piece.index[1:] else value
        value = tuple(item for word in piece.index for item in _indexed(work, value, word))
    if not piece.quoted:
        return value
    whole = list_ops.joined(work, value, separator).or_blank()
    if isinstance(piece, syntax.Substitution):
        whole = without_last_newlines(work, value, whole)
    return (replace(whole, forms=forms.one_of(*(as_text(each) for each in forms.elements(whole.forms)))),)


def without_last_newlines(work: Work, lines: Value, whole: ListItem) -> ListItem:
    if whole.constant is not None and "\n" in whole.constant:
        return items.literal(whole.constant.rstrip("\n"))
    if not lines or has_output(lines[-1].word):  # other shells take them off too
        return whole
    last = lines[-1]
    if not (last.has_lines or ((lines[1:] or last.is_list) and "" in forms.elements(last.forms))):
        return whole
    word = work.kept(whole.word)
    cutting = tree.assignment(tree.name_in(word), tree.operated(word, "%", tree.word("\n")))
    ends_line = tree.test("==", word, tree.word(tree.STAR, "\n"))
    work.emit(code.While("while", (ends_line,), (code.Statement(cutting, work.span),)))
    return replace(whole, word=word, var=None)


def as_text(element: forms.Element) -> forms.Element:
    return Kind.TEXT if element in (Kind.OUTPUT, Kind.LINES) else element


def _parted_at_colons(item: ListItem) -> Value:
    """A variable whose name ends in PATH is a list of folders, even if it comes from the environment."""
    if item.is_list or (item.choices and ":" not in "".join(item.choices)):
        return (item,)
    if item.constant is not None:
        return tuple(map(items.literal, item.constant.split(":")))
    return (ListItem(tree.flagged(item.word, "s", tree.word(":")), forms.list_of([Kind.TEXT]), is_list=True),)


def _trimmed(choice: syntax.Word) -> syntax.Word:
    pieces = list(choice.pieces)
    inner = (node for braces in pieces if isinstance(braces, syntax.Braces) for node in braces.choices)
    if any(re.search(r"^\s|\s$", word.text or "") for word in inner):
        raise NoRule("a blank in braces inside braces")
    for at, strip in ((0, str.lstrip), (-1, str.rstrip)) if pieces else ():
        if isinstance(piece := pieces[at], syntax.Text) and not piece.quoted:
            pieces[at] = replace(piece, text=strip(piece.text))
    return syntax.Word(tuple(pieces))


def _variable(work: Work, variable: syntax.Variable) -> Value:
    if isinstance(variable.name, str):
        return scoping.read(work, variable.name)
    names = items.constants(_piece(work, variable.name, False))
    if names is None or not all(re.fullmatch(r"\w+", name) for name in names):
        raise NoRule("a variable whose name is computed")
    return tuple(item for name in names for item in scoping.read(work, name))


def _indexed(work: Work, value: Value, index: syntax.Word) -> Value:
    for at, piece in enumerate(index.pieces):
        if isinstance(piece, syntax.Text) and ".." in piece.text:
            left, _, right = (replace(piece, text=text) for text in piece.text.partition(".."))
            first = _bound(work, syntax.Word((*index.pieces[:at], left)), 1)
            return list_ops.sliced(work, value, first, _bound(work, syntax.Word((right, *index.pieces[at + 1 :])), -1))
    numbers = expanded(work, index)
    return list_ops.mapped(work, numbers, lambda number: list_ops.element(work, value, as_index(work, number)))


def _bound(work: Work, word: syntax.Word, default: int) -> int | ListItem:
    return default if word.text == "" else as_index(work, list_ops.joined(work, expanded(work, word), ""))


def as_index(work: Work, item: ListItem) -> int | ListItem:
    if re.fullmatch("-?[0-9]{1,9}", text := code.literal(item.word) or ""):
        return int(text)
    return whole_number(work, item)


def whole_number(work: Work, item: ListItem) -> ListItem:
    """Other shells would run what they find in a number's place, so text loses all but its digits."""
    if item.is_number:
        return item
    if item.choices and not all(re.fullmatch("-?[0-9]*", text) for text in item.choices):
        raise NoRule("this text in the place of a number")
    return items.one(tree.operated(item.word, "//", tree.bare("[!0-9-]"), ()), Kind.NUMBER)
