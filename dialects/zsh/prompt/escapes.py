"""The zsh escapes that stand alone: all but conditionals, truncations and zero-width marks."""

import re

from dialects.prompt import ir, styles
from dialects.prompt.timeformat import time_nodes
from dialects.reporting.diagnostics import Report, Span
from dialects.reporting.limits import number
from dialects.zsh.prompt import grammar


def argument(count: str) -> int:
    return -number(count[1:] or "1") if count.startswith("-") else number(count)


def simple(letter: str, count: int, span: Span, version: int, report: Report) -> ir.Node:
    if letter in grammar.FACTS:
        return ir.Value(span, grammar.FACTS[letter], count or int(letter == "v"))
    if letter in grammar.DIRECTORIES:
        home, usual = grammar.DIRECTORIES[letter]
        return ir.Directory(span, home, count or usual)
    if letter in grammar.CLOCKS:
        return ir.Clock(span, grammar.CLOCKS[letter])
    match letter:
        case "%" | ")":
            return ir.Text(span, letter)
        case "M" | "m":
            return ir.Host(span, 0 if letter == "M" else count or 1)
        case "#":
            test = ir.Test.UID if version == 2 else ir.Test.PRIVILEGED
            return ir.Conditional(span, test, 0, (ir.Text(span, "#"),), (ir.Text(span, "%"),))
        case "E":
            return ir.ZeroWidth(span, (ir.Text(span, "\x1b[K"),))
        case "G":
            return ir.Glitch(span, max(count, 1))
        case "F" | "K":
            return colour(grammar.ATTRIBUTES[letter], str(count), span, report)
    attribute = grammar.ATTRIBUTES[letter.upper()]
    return ir.Style(span, attribute, styles.ON[attribute] if letter.isupper() else "")


def unknown(letter: str, span: Span, report: Report) -> list[ir.Node]:
    report.warn("unknown-escape", "zsh knows no such escape, and shows nothing for it", span)
    # zsh skips one byte, so the rest of a longer character stays.
    rest = letter.encode(errors="surrogateescape")[1:].decode(errors="surrogateescape")
    return [ir.Text(span, rest)] if rest else []


def colour(attribute: ir.Attribute, name: str, span: Span, report: Report) -> ir.Style:
    code = styles.colour_code(attribute, name)
    if code is None:
        report.warn("unknown-colour", "zsh knows no such colour, and goes back to the default", span)
    return ir.Style(span, attribute, code or "")


def date(format: str, span: Span, version: int) -> list[ir.Node]:
    def extension(directive: str) -> str | ir.Node:
        if version == 5 and (fraction := re.fullmatch(r"%-?(?:([0-9]*)\.|N)", directive)):
            digits = 9 if directive.endswith("N") else number(fraction[1] or "3")
            return ir.Fraction(span, min(digits, 9))
        if re.fullmatch(r"%[-_^#0-9EO]*", directive):
            return "%"
        return grammar.CLOCK_EXTENSIONS.get(directive, directive) if version > 2 else directive

    return time_nodes(span, unquoted(format), extension)


def unquoted(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.S)
