"""Writes assignments and declarations for bash."""

from __future__ import annotations

import re

from dialects.bash.code.writing import variables
from dialects.bash.code.writing.subscripts import end_of, key_of, offset_of
from dialects.bash.code.writing.values import Value, named
from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.assignments import instead_of
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.writer import Writer

# The helpers that may fill a variable of the user's, and the names that they use themselves.
_FILLING = re.compile(r"(_ptrans_(?:join|reverse|split|split_lines|words)) (_ptrans_t\d+) (?!.*\$\()(.*)")
_THEIR_OWN = ("field", "fields", "item", "rest", "text")


def filled_by_helper(writer: Writer, assign: code.Assign, before: Lines, written: str) -> bool:
    """Where the last step only makes the value of an assignment, it is changed to set that variable."""
    found, name = _FILLING.fullmatch(before[-1] if before else ""), writer.variable(assign.name)
    if not found or name in _THEIR_OWN or re.search(rf"\b{re.escape(name)}\b", " ".join(before)):
        return False
    is_list = found[1] != "_ptrans_join"
    copy = f'{name}=("${{{found[2]}[@]}}")' if is_list else f'{name}="${found[2]}"'
    if written != copy or writer.kind(assign.name) != ("array" if is_list else ""):
        return False
    before[-1] = f"{found[1]} {name} {found[3]}"
    return True


def written_assignment(writer: Writer, assign: code.Assign) -> str:
    name, kind = writer.variable(assign.name), variables.kind_of(writer, assign.name)
    sign = "+=" if assign.append else "="
    if assign.subscript:
        return _to_element(writer, assign, assign.subscript)
    if assign.items is not None and writer.survey.starts_as_text(assign.name):
        return f'{name}=("${{{name}[@]-}}" {_array(writer, assign.items)[1:]}'
    if assign.items is not None:
        has_keys = kind == "table" or (assign.leaves_gaps and assign.items and all(item.key for item in assign.items))
        return f"{name}{sign}{_table(writer, assign.items) if has_keys else _array(writer, assign.items)}"
    if assign.value is None:
        return name
    value = writer.string(assign.value, quoted=False)
    return f"{name}{sign}({value})" if kind == "array" and not assign.means_first else f"{name}{sign}{value}"


def _to_element(writer: Writer, assign: code.Assign, subscript: code.Subscript) -> str:
    name, kind = writer.variable(assign.name), variables.kind_of(writer, assign.name)
    is_splice = assign.items is not None if kind == "array" else not kind and assign.name in writer.survey.strings
    if is_splice and not (subscript.flags or assign.append):
        return _spliced(writer, named(name, kind), subscript, assign)
    if assign.items is not None or subscript.flags or (subscript.end and kind != "table"):
        raise Unsupported("an assignment to this kind of subscript")
    if kind == "table":
        key = key_of(writer, subscript)
    elif subscript.first == 0:
        key = writer.arithmetic(subscript.start)
    elif (known := constant(parse(subscript.start)) or 0) < 0:
        key = f"${{#{name}[@]}}{known}"
    else:
        key = offset_of(writer, subscript.start, named(name, "array"))
    if kind != "table" and not assign.leaves_gaps and key != "0" and not key.startswith("${#"):
        writer.before.append(f"while (( ${{#{name}[@]}} < {key} )); do {name}+=(''); done")
    return f"{name}[{key}]{'+=' if assign.append else '='}{writer.string(assign.value or (), quoted=False)}"


def _spliced(writer: Writer, old: Value, subscript: code.Subscript, assign: code.Assign) -> str:
    """What is assigned takes the place of one element or character, or of a range of them."""
    kept = offset_of(writer, subscript.start, old, before_first="0")
    end = end_of(writer, subscript.end or subscript.start, old)
    behind = end if end.isdecimal() else f"({end} < 0 ? 0 : {end})"
    head, tail = f'"${{{old.each}:0:{kept}}}"', f'"${{{old.each}:{behind}}}"'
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
    if other := instead_of(writer, declaration):
        return writer.command(other)
    if declaration.verb == "integer":
        options += "i"
    letters = "".join(letter for letter in "aAilnux" if letter in options)
    verb = "local" if effects.is_local(declaration) else "declare -gx" if declaration.verb == "export" else "declare -g"
    lines: Lines = []
    last_head = ""
    for assign in declaration.assigns:
        with writer.steps() as before:
            head, written = _declared(writer, declaration, verb, letters, assign)
        if verb == head == "local" and filled_by_helper(writer, assign, before, written):
            lines, head = [*lines, f"local {writer.variable(assign.name)}", *before], ""
        elif head and head == last_head and not before and "$" not in written:  # it cannot read the ones before it
            lines[-1] += f" {written}"
        elif written:
            lines += [*before, command_line(head, written)]
        last_head = head
    head = f"{verb} -{letters}" if letters else verb
    return lines + [f"{head} {writer.string(word)}" for word in declaration.computed]


def _declared(
    writer: Writer, declaration: code.Declare, verb: str, letters: str, assign: code.Assign
) -> tuple[str, str]:
    """The command for one name, and its argument."""
    kind, is_bare = variables.kind_of(writer, assign.name), assign.value is None and assign.items is None
    if assign.items is not None and kind == "table" and "A" not in letters:
        letters += "A"
    written = writer.assign(assign)
    if verb == "local" and is_bare and declaration.starts_empty and not (kind or set(letters) & set("aA")):
        written += "=0" if "i" in letters else "="
    if "i" in letters and assign.value and assign.name in ("COLUMNS", "LINES"):
        written = f"{assign.name}=$(({writer.arithmetic(assign.value)}))"  # may read what the new local hides
    if verb != "local" and is_bare and not letters:
        return ("export", written) if "x" in verb else ("", "")
    if verb != "local" and not is_bare and letters in ("", "a", "x"):
        # zsh's -g reaches a caller's local, as a plain assignment does. bash's passes it by.
        return "export" if "x" in verb + letters else "", written
    return f"{verb} -{letters}" if letters else verb, written
