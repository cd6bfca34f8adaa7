"""Writes assignments and declarations for bash."""

from __future__ import annotations

import re

from dialects.bash.code import commands, variables
from dialects.bash.code.subscripts import index_of, key_of
from dialects.bash.code.values import Value, named
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.code.writing.writer import Writer


def written_assignment(writer: Writer, assign: code.Assign) -> str:
    name, kind = writer.variable(assign.name), variables.kind_of(writer, assign.name)
    sign = "+=" if assign.append else "="
    if assign.subscript:
        is_splice = assign.items is not None if kind == "array" else not kind and assign.name in writer.survey.strings
        if is_splice and not (assign.subscript.flags or assign.append):
            return _spliced(writer, named(name, kind), assign.subscript, assign)
        if assign.items is not None or assign.subscript.flags or (assign.subscript.end and kind != "table"):
            raise Unsupported("an assignment to this kind of subscript")
        if not kind and assign.name in writer.survey.written and writer.survey.kind(assign.name, 0) == "":
            kind = "array"
        key = (
            key_of(writer, assign.subscript)
            if kind == "table"
            else index_of(writer, assign.subscript.start, named(name, kind))
        )
        if kind == "array" and key != "0" and not key.startswith("${#"):
            writer.before.append(f"while (( ${{#{name}[@]}} < {key} )); do {name}+=(''); done")  # zsh leaves no gaps
        return f"{name}[{key}]{sign}{writer.string(assign.value or (), quoted=False)}"
    if assign.items is not None and writer.survey.starts_as_text(assign.name):
        return f'{name}=("${{{name}[@]-}}" {_array(writer, assign.items)[1:]}'
    if assign.items is not None:
        return f"{name}{sign}{_table(writer, assign.items) if kind == 'table' else _array(writer, assign.items)}"
    if assign.value is None:
        return name
    value = writer.string(assign.value, quoted=False)
    return f"{name}{sign}({value})" if kind == "array" else f"{name}{sign}{value}"


def _spliced(writer: Writer, old: Value, subscript: code.Subscript, assign: code.Assign) -> str:
    """What is assigned takes the place of one element or character, or of a range of them."""
    first = index_of(writer, subscript.start, old, starts_range=True)
    last = index_of(writer, subscript.end, old) if subscript.end else first
    head, tail = f'"${{{old.each}:0:{first}}}"', f'"${{{old.each}:{last}+1}}"'
    if old.is_list:
        return f"{old.name}=({head} {_array(writer, assign.items or ())[1:-1]} {tail})"
    return f"{old.name}={head}{writer.string(assign.value or ())}{tail}"


def _array(writer: Writer, items: tuple[code.Item, ...]) -> str:
    return f"({writer.arguments(tuple(item.value for item in items))})"


def _table(writer: Writer, items: tuple[code.Item, ...]) -> str:
    if all(item.key for item in items):
        pairs = [(item.key or (), item.value) for item in items]
    elif len(items) % 2 == 0:
        pairs = [(key.value, value.value) for key, value in zip(items[::2], items[1::2], strict=True)]
    else:
        raise Unsupported("a table made from a computed list")
    return "(" + " ".join(f"[{writer.string(key)}]={writer.string(value)}" for key, value in pairs) + ")"


def written_declaration(writer: Writer, declaration: code.Declare) -> Lines:
    options = declaration.options
    if "f" in options:
        return commands.function_exists(
            writer, tuple((code.Literal(a.name),) for a in declaration.assigns) + declaration.computed
        )
    if declaration.verb == "float" or set(options) & set("EFLRZT"):
        raise Unsupported("a variable of this type")
    if set(options) & set("pm"):
        raise Unsupported("a listing of variables")
    if re.search(r"U|\d", options.replace("10", "")):
        writer.differs(f"a variable declared with -{options}")
    kept = "".join(letter for letter in "aAilux" if letter in options + "i" * (declaration.verb == "integer"))
    verb = "local" if effects.is_local(declaration) else "declare -g" + "x" * (declaration.verb == "export")
    if not declaration.assigns and not declaration.computed:
        return []
    lines: Lines = []
    for assign in declaration.assigns:
        with writer.steps() as before:
            is_table = assign.items is not None and variables.kind_of(writer, assign.name) == "table"
            letters = "".join(dict.fromkeys(kept + "A" * is_table))
            empty = verb == "local" and assign.value is None and assign.items is None and not set(letters) & set("aA")
            # zsh makes a new local empty, where bash leaves it unset.
            written = writer.assign(assign) + ("=0" if "i" in letters else "=") * (
                empty and not variables.kind_of(writer, assign.name)
            )
        if "i" in letters and assign.value and assign.name in ("COLUMNS", "LINES"):
            written = f"{assign.name}=$(({writer.arithmetic(assign.value)}))"  # may read what the new local hides
        if verb != "local" and not letters and "=" not in written:
            lines += [f"export {written}"] * ("x" in verb)
            continue
        if verb != "local" and letters in ("", "a", "x") and "=" in written:
            # zsh's -g reaches a caller's local, as a plain assignment does. bash's passes it by.
            lines += [*before, "export " * ("x" in verb + letters) + written]
            continue
        head = f"{verb} -{letters}" if letters else verb
        if (
            lines
            and not before
            and lines[-1].startswith(head + " ")
            and not lines[-1].startswith(head + " -")
            and "$" not in written
        ):
            lines[-1] += " " + written
        else:
            lines += [*before, f"{head} {written}"]
    return lines + [f"{verb}{f' -{kept}' if kept else ''} {writer.string(word)}" for word in declaration.computed]
