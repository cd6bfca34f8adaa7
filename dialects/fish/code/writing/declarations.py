"""Writes `local`, `export` and their kin, and `unset`."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import takewhile

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.builtins import Call, Manner
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.assignments import instead_of
from dialects.code.writing.lines import Lines
from dialects.fish.code.writing import finding
from dialects.fish.code.writing.assignments import to_computed, written_assignment
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.lines import command

_EXPORTED_ANYWAY = ("HOME", "LANG", "PATH", "TERM")


def written_declaration(writer: Context, declaration: code.Declare) -> Lines:
    options = declaration.options
    if other := instead_of(writer, declaration):
        return writer.command(other)
    if not (declaration.assigns or declaration.computed):
        raise Unsupported("a listing of variables")
    if set(options.replace("10", "")) - set("aAghHirx"):
        writer.differs(f"a variable declared with -{options}")
    is_local = effects.is_local(declaration) and writer.frame is not writer.frames.top
    lines = writer.in_a_row(declaration.assigns, lambda assign: _declared(writer, declaration, assign, is_local))
    scope = "-f" if is_local else "-g"
    for word in declaration.computed:
        lines += _declared_by_name(writer, word, f"{scope}x" if _exports(declaration) else scope)
    return lines


def _exports(declaration: code.Declare) -> bool:
    return declaration.verb == "export" or "x" in declaration.options


def _declared(writer: Context, declaration: code.Declare, assign: code.Assign, is_local: bool) -> Lines:
    name, exports = assign.name, _exports(declaration)
    is_bare = assign.value is None and assign.items is None
    if is_bare:
        if not (is_local or exports):
            return []
        if not is_local:
            assign = replace(assign, value=code.reference(name))
        elif declaration.starts_empty and _shows_if_empty(writer, name):
            assign = replace(assign, value=(code.Literal(""),))
    scope = _local_scope(writer, name) if is_local else writer.scope_option(name)
    if exports or (is_local and name in _EXPORTED_ANYWAY):
        scope = f"{scope or '-'}x"
    lines = written_assignment(writer, assign, scope if is_local or exports else None)
    if is_bare and is_local and _may_be_declared(writer, declaration, name):
        writer.differs("declaring a variable again, without a value,")
    return lines


def _may_be_declared(writer: Context, declaration: code.Declare, name: str) -> bool:
    """Whether it may have a value by then, which the source keeps and fish does not."""
    if writer.loops:
        return name in writer.frames.setting(writer.frame).read_first
    body = writer.frame.body if isinstance(writer.frame.body, tuple) else ()
    commands = (statement.command for statement in body if isinstance(statement, code.Statement))
    earlier = takewhile(lambda each: not any(node is declaration for node in code.walk(each)), commands)
    return any(isinstance(each, code.Declare) and name in (a.name for a in each.assigns) for each in earlier)


def _shows_if_empty(writer: Context, name: str) -> bool:
    """Whether the code can tell an empty value from none."""
    if writer.kind(name):
        return writer.kind(name) == "array" and writer.survey.starts_as_text(name)
    return name in writer.survey.asked_if_set


def _declared_by_name(writer: Context, word: code.Word, options: str) -> Lines:
    name, *rest = code.split_at(word, "=")
    if not rest or code.sketch(name).endswith("+") or code.sketch(name).startswith("-"):
        raise Unsupported("this declaration of a computed name")
    value = tuple(part for piece in rest for part in (code.Literal("="), *piece))[1:]
    return to_computed(writer, name, writer.string(value), options)


def _local_scope(writer: Context, name: str) -> str:
    """`set -l` ends with the block that it stands in."""
    if not writer.depth:
        return "-l"
    if writer.declared_first is None:
        return "-f"
    has_outer = writer.frames.is_set_outside(writer.frame, name)
    if has_outer and not writer.frame.keeps(name):
        writer.differs("a variable that is local only on a condition")
    is_copied = has_outer and name in writer.frame.outer.reads
    writer.declared_first |= {each: f"${each}" if is_copied else "" for each in writer.variables_for(name)}
    return ""


def unset(writer: Context, call: Call) -> Lines:
    options, words = effects.split_options(call.words)
    if options.keys() - {"f", "v"}:
        raise Unsupported("this form of unset")
    if "f" in options:
        return [f"functions -e {finding.function_names(writer, words)}"]
    return [line for word in words for line in _unset(writer, word, Manner.LEAVES_GAPS in call.manners)]


def _unset(writer: Context, word: code.Word, takes_element_away: bool) -> Lines:
    name, bracket, _ = (text := code.sketch(word)).partition("[")
    if name == "IFS":
        writer.separators, writer.doubts_separators = None, False
        return []
    if not name.isidentifier():
        return [f"set -e {writer.operands((word,))}"]
    if writer.is_defined(name) and name not in writer.survey.assignments:
        writer.differs("`unset` of a function, without -f,")
    if not bracket:  # a local stays, so that it still hides the global
        scope = writer.scope_option(name)
        return [
            command("set", "-e" if name.isupper() and scope else scope, each) for each in writer.variables_for(name)
        ]
    if writer.kind(name) == "table":
        key = writer.string(code.split_at(code.split_at(word, "[")[1], "]")[0])
        return [writer.set_line(name, f"(_ptrans_without {key} ${writer.variable(name)})")]
    if not (takes_element_away and re.search(r"\[(\0|\$\{#.*\})? ?- ?1\]$", text)):
        raise Unsupported("a gap in an array")
    return [f"set -e {writer.variable(name)}[-1]"]
