"""Writes `local`, `export` and their kin, and `unset`."""

from __future__ import annotations

import re
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import finding
from dialects.fish.code.writing.assignments import to_computed, written_assignment
from dialects.fish.code.writing.context import Context, Words

_EXPORTED_ANYWAY = ("HOME", "LANG", "PATH", "TERM")


def written_declaration(writer: Context, declaration: code.Declare) -> Lines:
    options = declaration.options
    if set(options) & {"f", "F"} and declaration.verb != "float":
        asked = tuple((code.Literal(each.name),) for each in declaration.assigns) + declaration.computed
        return [] if declaration.verb == "export" else finding.function_exists(writer, asked)
    if declaration.verb == "float" or set(options) & set("EFLRZTn"):
        raise Unsupported("a variable of this type")
    if set(options) & set("pm"):
        raise Unsupported("a listing of variables")
    if re.search(r"[Ulu\d]", options.replace("10", "")):
        writer.differs(f"a variable declared with -{options}")
    is_local = effects.is_local(declaration) and writer.frame is not writer.frames.top
    exports, lines = declaration.verb == "export" or "x" in options, []
    for assign in declaration.assigns:
        is_bare = assign.value is None and assign.items is None
        scope = _local_scope(writer, assign.name) if is_local else writer.scope_option(assign.name)
        if exports or (is_local and assign.name in _EXPORTED_ANYWAY):
            scope = f"{scope.strip() or '-'}x "
        if is_bare and not is_local:
            assign = replace(assign, value=code.reference(assign.name)) if exports else assign
            if not exports:
                continue
        with writer.steps() as before:
            written = written_assignment(writer, assign, scope if is_local or exports else None)
        lines += before + written
    for word in declaration.computed:
        parts = list(code.flattened(word))
        at = next((index for index, part in enumerate(parts) if "=" in code.sketch((part,))), None)
        if at is None or code.sketch(word).partition("=")[0].endswith("+"):
            raise Unsupported("this declaration of a computed name")
        ahead, _, behind = code.sketch((parts[at],)).partition("=")
        value = writer.string((code.Literal(behind), *parts[at + 1 :]))
        lines += to_computed(
            writer, (*parts[:at], code.Literal(ahead)), value, ("-f" if is_local else "-g") + "x" * exports + " "
        )
    return lines


def _local_scope(writer: Context, name: str) -> str:
    """`set -l` ends with the block that it stands in."""
    if not writer.depth:
        return "-l "
    if writer.declared_first is None:
        return "-f "
    writer.declared_first |= dict.fromkeys(writer.variables_for(name))
    return ""


def unset(writer: Context, arguments: Words) -> Lines:
    options, words = effects.split_options(arguments)
    if options.keys() - {"f", "v"}:
        raise Unsupported("this form of unset")
    return unfunction(writer, words) if "f" in options else [line for word in words for line in _unset(writer, word)]


def _unset(writer: Context, word: code.Word) -> Lines:
    name, bracket, _ = (text := code.sketch(word)).partition("[")
    if name == "IFS":
        writer.separators = None
        return []
    if not name.isidentifier():
        return [f"set -e {writer.operands((word,))}"]
    if not bracket:  # a local stays, so that it still hides the global
        scope = writer.scope_option(name)
        return [f"set {'-e ' if name.isupper() and scope else scope}{each}" for each in writer.variables_for(name)]
    if writer.kind(name) == "table":
        key = writer.string(code.split_at(code.split_at(word, "[")[1], "]")[0])
        return [writer.set_line(name, f"(_ptrans_without {key} ${writer.variable(name)})")]
    if writer.semantics.has_whole_arrays or not re.search(r"\[(\0|\$\{#.*\})? ?- ?1\]$", text):
        raise Unsupported("a gap in an array")
    return [f"set -e {writer.variable(name)}[-1]"]


def unfunction(writer: Context, words: Words) -> Lines:
    return [f"functions -e {finding.function_names(writer, words)}"]
