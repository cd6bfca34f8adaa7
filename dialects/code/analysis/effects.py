"""Which variables a node reads and writes, by itself: what is inside it is not looked at."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code

IDENTIFIER = re.compile(r"(?<![\w#])[A-Za-z_]\w*", re.ASCII)
NUMERIC_TESTS = ("-eq", "-ne", "-lt", "-le", "-gt", "-ge")
COMMON_BUILTINS = ("builtin", "cd", "command", "eval", "hash", "jobs", "type", "typeset", "whence")
_ARITHMETIC_WRITE = re.compile(r"(\w+)(?:\[[^]]*\])?\s*(?:[-+*/%&|^]?=(?!=)|\+\+|--)|(?:\+\+|--)\s*(\w+)")
# The options that take a value, for commands whose other arguments are names of variables.
_NAMING = {"read": "dnNptui", "mapfile": "dnOsu", "readarray": "dnOsu", "unset": ""}


def split_options(words: tuple[code.Word, ...], valued: str = "") -> tuple[dict[str, code.Word], tuple[code.Word, ...]]:
    """The leading options of a command, by letter, and its other arguments. Those in `valued` take a value."""
    options: dict[str, code.Word] = {}
    rest = list(words)
    while rest and (found := re.match(r"-(-$|$|[A-Za-z]\S*$)", code.sketch(rest[0]))):
        word = rest.pop(0)
        if found[1] in ("", "-"):
            break
        for index, letter in enumerate(found[1]):
            options[letter] = ()
            if letter in valued:
                parts = tuple(code.flattened(word))
                head = code.sketch(parts[:1])[index + 2 :]
                attached = (code.Literal(head),) * bool(head) + parts[1:]
                options[letter] = attached or (rest.pop(0) if rest and not found[1][index + 1 :] else ())
                break
    return options, tuple(rest)


def arguments_of(command: code.Simple) -> tuple[str | None, tuple[code.Word, ...]]:
    """The name and arguments of a command, looking through `builtin` and its kin."""
    words = command.words
    while len(words) > 1 and code.literal(words[0]) in ("builtin", "noglob", "nocorrect"):
        words = words[1:]
    return (code.literal(words[0]), words[1:]) if words else (None, ())


def targets(node: code.Code) -> Iterator[code.Word]:
    """The words that name the variables which a command sets."""
    if isinstance(node, code.Declare) and not set(node.options) & set("fFp"):
        yield from node.computed
    if not isinstance(node, code.Simple):
        return
    name, arguments = arguments_of(node)
    if name in _NAMING:
        options, names = split_options(arguments, _NAMING[name])
        yield from names if "f" not in options else ()
        if not names and name != "unset":
            yield (code.Literal("MAPFILE" if name != "read" else "reply" if "A" in options else "REPLY"),)
    elif name == "getopts" and arguments[1:]:
        yield from (arguments[1], (code.Literal("OPTARG"),), (code.Literal("OPTIND"),))
    elif name in ("printf", "print", "strftime"):
        letter = "s" if name == "strftime" else "v"
        yield from filter(None, [split_options(arguments, letter)[0].get(letter)])
    elif name == "zstyle" and len(arguments) > 3 and code.literal(arguments[0]) in ("-s", "-a", "-b"):
        yield arguments[3]
    elif name == "set" and len(arguments) > 1 and code.literal(arguments[0]) == "-A":
        yield arguments[1]


def arithmetic_words(node: code.Code) -> Iterator[code.Word]:
    match node:
        case code.Arithmetic() | code.Calculate():
            yield node.expression
        case code.ForCounting():
            yield node.header
        case code.Subscript():
            yield from (node.start, node.end or ())
        case code.Parameter(operator=":"):
            yield from node.operands
        case code.Test() if node.operator in NUMERIC_TESTS or node.operator == "-v":
            yield from node.operands
        case code.Flag() if node.letter in "lr":
            yield from node.arguments[:1]


def reads(node: code.Code) -> Iterator[str]:
    if isinstance(node, code.Parameter) and node.name:
        yield node.name
    for word in arithmetic_words(node):
        yield from IDENTIFIER.findall(code.sketch(word))


def writes(node: code.Code) -> Iterator[str]:
    """A name that is computed has a NUL for each unknown part."""
    if isinstance(node, (code.Assign, code.ForEach)) or (isinstance(node, code.Parameter) and "=" in node.operator):
        yield node.name
    for word in arithmetic_words(node):
        yield from (found[1] or found[2] for found in _ARITHMETIC_WRITE.finditer(code.sketch(word)))
    for word in targets(node):
        yield re.split(r"\+?=|\[", code.sketch(word))[0]


def is_local(declaration: code.Declare) -> bool:
    """Whether it makes local variables when it stands in a function."""
    return declaration.verb not in ("export", "readonly") and not set(declaration.options) & set("gfFp")


def outside_functions(node: code.Code) -> bool:
    """For `walk`: the body of a definition does not run where it stands."""
    return not (isinstance(node, code.Function) and node.name)


def in_this_shell(node: code.Code) -> bool:
    """For `walk`: what runs where it stands, and not inside a `$(…)`."""
    return outside_functions(node) and not (isinstance(node, code.Output) and not node.keeps_effects)


def local_names(function: code.Function) -> set[str]:
    nodes = code.walk(function.body.statements, lambda node: not isinstance(node, (code.Function, code.Output)))
    return {
        assign.name for node in nodes if isinstance(node, code.Declare) and is_local(node) for assign in node.assigns
    }
