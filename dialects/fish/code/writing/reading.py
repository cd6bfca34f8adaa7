"""Writes `read` and `mapfile`. fish's own `read` keeps the blanks around a line, and knows no IFS."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing.context import Context, Words
from dialects.fish.code.writing.values import BLANKS
from dialects.fish.emitting.words import quote


def read(writer: Context, arguments: Words) -> Lines:
    names_array = not writer.semantics.has_whole_arrays  # with -a; the other way is -A, and a name as any other
    options, words = split_options(arguments, "adnNptu" if names_array else "dtu")
    if unknown := set(options) - set("radn" if names_array else "rAd"):
        raise Unsupported(f"read -{unknown.pop()}")
    if code.literal(options.get("d", ())) != "":
        raise Unsupported("read -d with a character")
    array = options.get("a") or ((*words, (code.Literal("reply"),))[0] if "A" in options else None)
    targets = [code.literal(word) or "" for word in ((array,) if array else words)] or ["REPLY"]
    if not all(name.isidentifier() and not writer.is_record(name) for name in targets):
        raise Unsupported("read into a computed name")
    own = "-z " * ("d" in options) + (f"-n {writer.string(options['n'])} " if "n" in options else "")
    separators = "" if names_array and not (words or array) else writer.separators
    scopes, listed = {writer.scope_option(name) for name in targets}, " ".join(map(writer.variable, targets))
    takes_line = separators == "" or (separators == "\n" and "d" not in options)
    is_one_sign = separators and len(separators) == 1 and not (separators.isspace() or array)
    if len(scopes) == 1 and (takes_line or is_one_sign) and not isinstance(separators, Expansion):
        return [f"read {scopes.pop()}{own}{'' if takes_line else f'-d {quote(str(separators))} '}{listed}"]
    _make_exist(writer, targets)
    if separators is None and not (own or array):
        return [f"_ptrans_read {listed}"]
    signs = quote(BLANKS if separators is None else separators)
    return [f"_ptrans_read_with {quote(own.strip())} {signs} {'all' if array else 'each'} {listed}"]


def mapfile(writer: Context, arguments: Words) -> Lines:
    options, words = split_options(arguments, "dnOsu")
    name = code.sketch(words[0]) if words else "MAPFILE"
    if set(options) != {"t"} or not name.isidentifier():
        raise Unsupported("this form of mapfile")
    _make_exist(writer, [name])
    return [f"_ptrans_read_lines {writer.variable(name)}"]


def _make_exist(writer: Context, names: list[str]) -> None:
    for name in filter(writer.scope_option, names):
        writer.make_exist(name)
