"""Writes assignments and declarations for zsh."""

from __future__ import annotations

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.lowering.assignments import instead_of
from dialects.code.writing.lines import Lines, command_line
from dialects.code.writing.writer import Writer
from dialects.zsh.code.writing.expansions import written_subscript


def written_assignment(writer: Writer, assign: code.Assign) -> str:
    name, sign = writer.variable(assign.name), "+=" if assign.append else "="
    kind = writer.survey.kind(assign.name, writer.scope)
    writer.needs_options |= _is_folder(assign.value or ())
    if assign.subscript:
        index = written_subscript(writer, assign.name, assign.subscript)
        is_parted = " " in index and not (kind == "table" or assign.subscript.flags or assign.subscript.end)
        name += f"[$(({index[1:-1]}))]" if is_parted else index  # a blank would end the word
    elif kind == "array" and assign.means_first and assign.value is not None and assign.append:
        name += written_subscript(writer, assign.name, code.Subscript((code.Literal("0"),), first=0))
    if assign.items is None:
        return name if assign.value is None else f"{name}{sign}{writer.string(assign.value, quoted=False)}"
    writer.needs_options |= assign.leaves_gaps and kind != "table" and any(item.key for item in assign.items)
    items = (
        f"[{writer.string(item.key)}]={writer.string(item.value)}" if item.key else writer.argument(item.value)
        for item in assign.items
    )
    return f"{name}{sign}({' '.join(items)})"


def _is_folder(value: code.Word) -> bool:
    """Under AUTO_NAME_DIRS, a variable that is given one would become its name in the prompt."""
    match list(code.flattened(value)):
        case [code.Parameter("PWD", operator="")]:
            return True
        case [code.Output(script), *_]:
            first = next((node for node in code.walk(script) if isinstance(node, code.Simple)), code.Simple())
            return " ".join(map(code.sketch, first.words)).startswith(("pwd", "dirname", "git rev-parse --show-top"))
    return False


def written_declaration(writer: Writer, declaration: code.Declare, declared: set[str], in_loop: bool) -> Lines:
    """`declared` are the names that the function has declared before."""
    options = declaration.options
    if other := instead_of(writer, declaration):
        return writer.command(other)
    if "p" in options and writer.audience:
        writer.differs("a listing of variables")
    verb = "local" if effects.is_local(declaration) else "typeset -gx" if declaration.verb == "export" else "typeset -g"
    groups: list[tuple[str, list[str]]] = []
    for assign in declaration.assigns:
        is_bare = assign.value is None and assign.items is None
        # zsh would list a variable that is declared again.
        writer.needs_options |= verb == "local" and is_bare and (assign.name in declared or in_loop)
        declared.add(assign.name)
        for head, argument in _declared(writer, declaration, verb, assign):
            if groups and groups[-1][0] == head:
                groups[-1][1].append(argument)
            else:
                groups.append((head, [argument]))
    groups += [(verb, [writer.argument(word)]) for word in declaration.computed]
    return [command_line(head, *arguments) for head, arguments in groups]


def _declared(writer: Writer, declaration: code.Declare, verb: str, assign: code.Assign) -> list[tuple[str, str]]:
    """The commands for one name, each with its argument."""
    is_bare = assign.value is None and assign.items is None
    given = declaration.options + {"integer": "i", "float": "E"}.get(declaration.verb, "")
    letters = "".join(letter for letter in "aAEilpuUx" if letter in given)
    if is_bare and writer.survey.kind(assign.name, writer.scope) == "array":
        letters = letters or "a"
    head, written = f"{verb} -{letters}" if letters else verb, writer.assign(assign)
    if verb != "local" and not letters:
        return [("export", written)] if declaration.verb == "export" else [] if is_bare else [("", written)]
    if is_bare and not (letters or declaration.starts_empty) and assign.name in writer.survey.asked_if_set:
        return [(head, written), ("unset", written)]
    return [(head, writer.variable(assign.name)), ("", written)] if assign.append else [(head, written)]
