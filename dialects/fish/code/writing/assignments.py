"""Writes assignments as `set`."""

from __future__ import annotations

import re

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.arithmetic.evaluator import constant
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.writing.lines import Lines
from dialects.code.writing.quoting import Expansion
from dialects.fish.code.writing import arithmetic, subscripts, variables
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.tables import entries
from dialects.fish.code.writing.values import BLANKS, Worked, named
from dialects.fish.emitting.colours import coloured
from dialects.fish.emitting.words import word as joined_word

_COLOURS = re.compile(r"(\x1b\[[\d;]*m)+")


def written_assignment(writer: Context, assign: code.Assign, scope: str | None = None) -> Lines:
    """`scope` are the options of a declaration."""
    name, kind = assign.name, writer.kind(assign.name)
    if name == "IFS":
        writer.separators = separators(writer, assign.value)
        return []
    if name == "SECONDS":
        variables.lookup(writer, name)
        return [f"set -g {variables.STARTED} (math (date +%s) - {_number(writer, assign)})"]
    if name in ("LC_ALL", "LC_CTYPE", "LANG") and code.literal(assign.value) in ("C", "POSIX") and _measures(writer):
        writer.differs("counting bytes")
    if name == "PWD":
        raise Unsupported("an assignment to PWD")
    head = f"set {writer.scope_option(name) if scope is None else scope}"
    if kind == "table":
        return [] if name in writer.palettes else _to_table(writer, assign, head)
    is_arguments = name == "argv" and writer.semantics.has_whole_arrays
    head, target = ("set ", name) if is_arguments else (head, writer.variable(name))
    if assign.subscript:
        return [_to_element(writer, assign, assign.subscript, head, target)]
    if assign.items is not None:
        if not any(item.key for item in assign.items):
            items = writer.arguments(tuple(item.value for item in assign.items))
            return [f"{head}{'-a ' * assign.append}{target} {items}".rstrip()]
        if not all(item.key for item in assign.items):
            raise Unsupported("an array with only some of its indexes given")
        picked = (code.Assign(name, item.value, subscript=code.Subscript(item.key or ())) for item in assign.items)
        return [*[head + target] * (not assign.append), *(line for each in picked for line in writer.assign(each))]
    if assign.value is None:
        is_empty = writer.survey.starts_as_text(name) if kind else _is_asked_if_set(writer, name)
        is_empty &= writer.semantics.has_whole_arrays
        return [head + target + (" 0" if kind == "integer" else " ''" * is_empty)]
    if kind == "integer":
        return [f"{head}{target} {_number(writer, assign)}"]
    pieces = writer.pieces(assign.value, quoted=False)
    if _COLOURS.fullmatch(code.literal(assign.value) or "") and not writer.traits.looks_into_colours:
        pieces = coloured("".join(pieces))
    if assign.append and not (any(pieces) or kind):
        return []
    if kind == "array" and writer.semantics.has_whole_arrays:
        return [f"{head}{'-a ' * assign.append}{target} {joined_word(pieces)}"]
    target += "[1]" * (kind == "array" and scope is None)
    old = named(target, writer.traits.variable(name)).text if assign.append else []
    may_move = not old and not any(isinstance(node, code.Output) for node in code.walk(assign))
    if may_move and (lines := _in_place(writer.before, joined_word(pieces), head, target, writer.scope_option(name))):
        return lines
    return [f"{head}{target} {joined_word([*old, *pieces])}"]


def separators(writer: Context, value: code.Word | None) -> str | None:
    """What the writer splits at, once IFS has this value. One that was saved from IFS is taken for the usual one."""
    match list(code.flattened(value or ())):
        case [code.Parameter(name=name)] if any(
            "IFS" in effects.reads(node) for node in code.walk(tuple(writer.survey.assignments[name]))
        ):
            return None
    known = code.literal(value)
    if value is None or known == BLANKS:
        return None
    return Expansion(f"${writer.hoist(writer.string(value))}") if known is None else known


def _in_place(steps: Lines, value: str, head: str, target: str, scope: str) -> Lines:
    """The two steps of a default, made on the target itself. They are taken out of `steps`."""
    held = value.strip('"$')
    if not (len(steps) == 2 and held.startswith("_ptrans_") and f"{steps[0]} ".startswith(f"set -l {held} ")):
        return []
    start = steps[0].removeprefix(f"set -l {held}")
    is_own = start.strip(' "$') == target
    if re.search(rf"(\$|-q ){re.escape(target)}\b", steps[1].partition("||")[2] if is_own else steps[1]):
        return []
    if is_own and " -q " in steps[1]:  # the copy would count as set
        return []
    second = steps.pop().replace(f"set {held} ", f"set {scope}{target} ").replace(held, target)
    steps.clear()
    return [head + target + (start or " ''")] * (head != f"set {scope}" or not is_own) + [second]


def _measures(writer: Context) -> bool:
    nodes = (node for node in code.walk(writer.definition) if isinstance(node, code.Parameter))
    return any(("#" in node.prefix or node.operator == ":") and not writer.kind(node.name) for node in nodes)


def _leaves_gap(writer: Context, name: str, index: str) -> bool:
    """Whether an array that is used as a whole has no element in front of this one. fish makes empty ones."""
    assigns = writer.survey.assignments[name]
    given = [each.subscript.start for each in assigns if each.subscript]
    given += [item.key for each in assigns for item in each.items or () if item.key]
    most = max((len(each.items) for each in assigns if each.items and not each.items[0].key), default=0)
    if writer.semantics.has_whole_arrays or not index.isdecimal() or int(index) <= most + 1:
        return False
    uses = (node for node in code.walk(writer.survey.program) if isinstance(node, code.Parameter) and node.name == name)
    is_whole = any(subscripts.is_whole(subscript) for node in uses for subscript in node.subscripts)
    return is_whole and str(int(index) - 1 - (1 - writer.semantics.first_index)) not in map(code.literal, given)


def _is_asked_if_set(writer: Context, name: str) -> bool:
    return any(
        isinstance(node, code.Parameter)
        and node.name == name
        and ("+" in node.prefix or node.operator in ("-", "+", "="))
        for node in code.walk(writer.survey.program)
    )


def _number(writer: Context, assign: code.Assign) -> str:
    match assign.value:
        case (Worked() as worked,):
            return worked.value.word
    term = arithmetic.read(writer, assign.value or ())
    if assign.append:
        term = arithmetic.plus(code.Variable(assign.name), term)
    return arithmetic.calculated(writer, term, whole=True).word


def _to_element(writer: Context, assign: code.Assign, subscript: code.Subscript, head: str, target: str) -> str:
    is_list = writer.kind(assign.name) == "array" or assign.name not in writer.survey.strings
    if subscript.flags or (assign.append and (subscript.end or not is_list)):
        raise Unsupported("an assignment to this kind of subscript")
    if is_list and assign.items is None and not subscript.end:
        element = f"{target}[{(index := subscripts.index_of(writer, subscript.start))}]"
        if _leaves_gap(writer, assign.name, index):
            writer.differs("a gap in an array")
        pieces = [*named(element).text * assign.append, *writer.pieces(assign.value or (), quoted=False)]
        return f"{head}{element.replace('[$(', '[(')} {joined_word(pieces)}"

    def kept(start: code.Word, end: code.Word) -> code.Word:
        return (
            code.Quoted(
                (code.Parameter(assign.name, flags=(code.Flag("@"),), subscripts=(code.Subscript(start, end),)),)
            ),
        )

    # What is assigned takes the place of a range.
    first, last = (
        constant(arithmetic.read(writer, each)) for each in (subscript.start, subscript.end or subscript.start)
    )
    if first is None or last is None:
        raise Unsupported("an assignment to a range that is computed")
    ahead = [kept((code.Literal("1"),), (code.Literal(str(first - 1)),))] * (first > 1 or first < 0)
    behind = [kept((code.Literal(str(last + 1)),), (code.Literal("-1"),))] * (last != -1)
    if not is_list:
        return f"{head}{target} {writer.string(sum((*ahead, assign.value or (), *behind), ()))}"
    new = [item.value for item in assign.items] if assign.items is not None else [(code.Quoted(assign.value or ()),)]
    return f"{head}{target} {writer.arguments((*ahead, *new, *behind))}".rstrip()


def _to_table(writer: Context, assign: code.Assign, head: str) -> Lines:
    name, pairs = assign.name, entries(assign.items or ())
    if writer.is_record(name):
        given = {code.sketch(key or ()): value for key, value in pairs}
        if assign.subscript:
            key = code.sketch(assign.subscript.start)
            given[key] = (
                *(code.Parameter(name, subscripts=(assign.subscript,)),) * assign.append,
                *(assign.value or ()),
            )
        keys = given if assign.subscript or assign.append else writer.records[name]
        values = {key: " " + writer.string(value, quoted=False) for key, value in given.items()}
        return [head + writer.entry(name, key) + values.get(key, "") for key in keys]
    target = writer.variable(name)
    if assign.subscript:
        key = subscripts.key_of(writer, assign.subscript)
        old = (code.Parameter(name, subscripts=(assign.subscript,)),) * assign.append
        value = writer.string((*old, *(assign.value or ())), quoted=False)
        return [f"{head}{target} (_ptrans_without {key} ${target}) {key} {value}"]
    if assign.value is not None:
        raise Unsupported("a string as the value of a table")
    words = [
        writer.arguments((value,)) if key is None else f"{writer.string(key)} {writer.string(value)}"
        for key, value in pairs
    ]
    if assign.append:
        return [f"{head}{target} (_ptrans_merged ${target} {' '.join(words)})"]
    return [" ".join([head + target, *words])]


def to_computed(writer: Context, name: code.Word, arguments: str, options: str = "") -> Lines:
    """`options` are those of a declaration."""
    if (known := code.literal(name)) and known.isidentifier():
        return [writer.set_line(known, arguments)]
    if "[" in code.sketch(name):
        raise Unsupported("an assignment to an element by its name")
    target = writer.operands((name,))
    if options or not writer.frame.visible:
        return [f"set {options or '-g '}{target} {arguments}"]
    return [f"set -q {target} || set -g {target}", f"set {target} {arguments}"]
