"""What csh's words mean, in the shared tree."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis.editing import joined
from dialects.reporting.diagnostics import Span
from dialects.tcsh.code import syntax, variables
from dialects.tcsh.code.mentions import Mentions

_TRIMMED = {"h": ("%", "/*"), "t": ("##", "*/"), "r": ("%", ".*")}
# Stands in an alias's text for something that was substituted when the alias was defined.
PASTED = re.compile("\ufdd6(\\d+)\ufdd7")
# How code adds to a special alias. The filter is the one that the emitter writes, which ends the text with a `;`.
_ASKS_FOR_HOOK = re.compile(r"alias ((?:pre|cwd|post)cmd)( \| _\w+_restored)?")


class Words:
    """`script` reads the code between backquotes.

    `aliases` has the text of those that are defined so far.
    """

    def __init__(
        self,
        mentions: Mentions,
        script: Callable[[str, Span], code.Script],
        pasted: Mapping[str, code.Part],
        aliases: Mapping[str, str],
    ) -> None:
        self.lists, self.may_split = mentions.lists, mentions.several_words | mentions.from_outside
        self.numbers, self.wildcards = mentions.numbers, mentions.wildcards
        self.script, self.pasted, self.aliases = script, pasted, aliases

    def string(self, word: syntax.Word) -> code.Word:
        """One string, in which only a leading ~ is expanded."""
        first = word.pieces[0]
        if isinstance(first, syntax.Text) and not first.quoted and re.match(r"~(/|$)", first.text):
            home = syntax.Variable("", "home", "", (), "~")
            word = replace(word, pieces=(home, replace(first, text=first.text[1:]), *word.pieces[1:]))
        return quoted([part for piece in word.pieces for part in self.parts(piece, word.span)])

    def is_split(self, piece: syntax.Piece) -> bool:
        return (
            isinstance(piece, syntax.Variable) and not (piece.quoted or piece.prefix) and piece.name in self.may_split
        )

    def argument(self, word: syntax.Word) -> code.Word:
        """As many strings as csh makes of it."""
        for piece in word.pieces:
            if isinstance(piece, syntax.Variable) and self.is_split(piece) and piece.name in self.wildcards:
                return (code.Unreadable("a wildcard in a variable is not translated", piece.source),)
        match word.pieces:
            case (syntax.Backquotes(quoted=False) as piece,):
                return tuple(self.parts(piece, word.span))
            case (syntax.Variable(prefix="", selector="" | "*", modifiers=() | ("q",)) as piece,):
                if piece.name in ("argv", "*"):
                    return code.reference("@")
                if piece.name in self.lists:
                    every = code.Parameter(variables.shared_name(piece.name), subscripts=(variables.EVERY,))
                    return (every if self.is_split(piece) else code.Quoted((every,)),)
        bare = "".join(piece.text for piece in word.pieces if isinstance(piece, syntax.Text) and not piece.quoted)
        is_plain = not bare or (bare.startswith("~/") and not re.search(r"[*?[{]", bare))
        if is_plain and not any(map(self.is_split, word.pieces)):
            return self.string(word)
        return tuple(part for piece in word.pieces for part in self.bare_parts(piece, word.span))

    def item(self, word: syntax.Word) -> code.Word:
        """The elements that a word adds to a list. Only quotes that are written out make an empty one."""
        whole = self.argument(word)
        match word.pieces, whole:
            case (syntax.Text(""), syntax.Backquotes(quoted=True)), _:
                return (code.Parameter(inner=whole[0], flags=(code.Flag("f"),)),)
            case (syntax.Variable(prefix="", name=name),), (code.Quoted((code.Parameter() as value,)),):
                if name not in variables.ONE_WORD and name not in self.numbers:
                    return (replace(value, flags=(code.Flag("@"),)),)  # with a flag, it is not split
        return whole

    def bare_parts(self, piece: syntax.Piece, span: Span) -> code.Word:
        if isinstance(piece, syntax.Text) and not piece.quoted and re.fullmatch(r"[\w~*?\[\]{},./:=@%+-]+", piece.text):
            return (code.Literal(piece.text, quoted=False),)
        return tuple(self.parts(piece, span)) if self.is_split(piece) else quoted(self.parts(piece, span))

    def pattern(self, word: syntax.Word) -> code.Word:
        """Quotes do not make the characters of a pattern plain."""
        parts: list[code.Part] = []
        for part in code.flattened(self.string(word)):
            if not isinstance(part, code.Literal):
                parts.append(code.Quoted((part,)))
                continue
            pieces = re.split(r"([*?]|\[[^]\s]+\])", part.text)
            parts += [code.Literal(piece, quoted=not index % 2) for index, piece in enumerate(pieces) if piece]
        return tuple(parts) or (code.Literal(""),)

    def parts(self, piece: syntax.Piece, span: Span) -> list[code.Part]:
        if isinstance(piece, syntax.Text):
            texts = PASTED.split(piece.text)
            return [self.pasted[text] if index % 2 else code.Literal(text) for index, text in enumerate(texts)]
        if isinstance(piece, syntax.Backquotes):
            if asked := _ASKS_FOR_HOOK.fullmatch(piece.text):
                earlier = self.aliases.get(asked[1], "")
                return self.parts(syntax.Text(f"{earlier};" if earlier and asked[2] else earlier, quoted=True), span)
            return [code.Output(self.script(piece.text, span))]
        return [self.variable(piece) or code.Unreadable("this form of substitution is not translated", piece.source)]

    def variable(self, variable: syntax.Variable) -> code.Part | None:
        name = variables.shared_name(variable.name)
        if variable.prefix == "?":
            return is_set(variable.name, as_number=True)
        if variable.prefix == "#":
            return (
                code.Parameter("#") if name == "@" else code.Parameter(name, prefix="#", subscripts=(variables.EVERY,))
            )
        if variable.prefix == "%" and variable.name in self.lists:  # the blanks between the words do not count
            return code.Parameter(inner=code.Parameter(name, flags=(code.Flag("j", ((),)),)), prefix="#")
        if variable.prefix == "%":
            return code.Parameter(name, prefix="#")
        value: code.Part | None = variables.value_of(variable.name, variable.name in self.lists)
        if variable.selector not in ("", "*"):
            value = self.selected(name, variable)
        is_several = variable.name in self.lists and not re.fullmatch(r"\d+|\$[#{\w}]+", variable.selector)
        for modifier in variable.modifiers:
            if is_several and modifier not in "qx":  # it changes the first word only
                return None
            value = value and _modified(value, modifier)
        return value

    def selected(self, name: str, variable: syntax.Variable) -> code.Part | None:
        selector = variable.selector
        if name == "@":
            return code.Parameter(selector) if selector.isdigit() else None
        if selector in (f"$#{variable.name}", f"${{#{variable.name}}}"):
            subscript = code.Subscript((code.Literal("-1"),))
        elif re.fullmatch(r"\d{1,9}", selector):
            subscript = code.Subscript((code.Literal(selector),))
        elif found := re.fullmatch(r"(\d{0,9})-(\d{0,9})", selector):
            subscript = code.Subscript((code.Literal(found[1] or "1"),), (code.Literal(found[2] or "-1"),))
        elif (found := re.fullmatch(r"\$\{?(\w+)\}?", selector)) and found[1] in self.numbers:
            subscript = code.Subscript((code.Literal(variables.shared_name(found[1])),))
        else:
            return None
        return code.Parameter(name, subscripts=(subscript,))


def is_set(name: str, as_number: bool) -> code.Part:
    """1 if it is set. If not, 0 or nothing."""
    if name in variables.ALWAYS_SET:
        return code.Literal("1")
    if name in variables.UNMATCHED:
        return variables.value_of(name)
    one = code.Parameter(variables.shared_name(name), operator="+", operands=((code.Literal("1"),),))
    return code.Arithmetic(code.Expanded((code.Literal("0"), one))) if as_number else one


def quoted(parts: list[code.Part]) -> code.Word:
    word = joined(tuple(part for part in parts if part != code.Literal("")))
    return (code.Quoted(word),) if code.literal(word) is None else word or (code.Literal(""),)


def edited(word: code.Word, operator: str, *operands: code.Word) -> code.Parameter:
    match parts := tuple(code.flattened(word)):
        case (code.Parameter(name),) if parts[0] == code.Parameter(name):
            return code.Parameter(name, operator=operator, operands=operands)
    return code.Parameter(inner=code.Quoted(parts), operator=operator, operands=operands)


def _modified(value: code.Part, modifier: str) -> code.Part | None:
    flags, letter, rest = re.split("([^ga])", modifier, maxsplit=1)
    if letter in "qx" or not isinstance(value, code.Parameter):
        return value
    subject = code.Parameter(inner=value) if value.operator else value
    if letter in _TRIMMED:
        operator, pattern = _TRIMMED[letter]
        operator = operator[0] * 2 if "a" in flags else operator
        return replace(subject, operator=operator, operands=((code.Literal(pattern, quoted=False),),))
    if letter == "s":
        old, new, _ = rest[1:].split(rest[0])
        operands = ((code.Literal(old),), (code.Literal(new.replace("&", old)),))
        return replace(subject, operator="//" if "a" in flags else "/", operands=operands)
    return None
