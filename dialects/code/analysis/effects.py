"""Which variables a node reads and writes, by itself: what is inside it is not looked at."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise

from dialects.code import nodes as code
from dialects.code.arithmetic.places import implied_terms

ANYTHING = "\0"  # in a name, this stands for a part that is computed
IDENTIFIER = re.compile(r"(?<![\w#])[A-Za-z_]\w*", re.ASCII)
COMMON_BUILTINS = ("builtin", "cd", "command", "eval", "hash", "jobs", "type", "typeset", "whence")
_WITH_ARRAY = (":|", ":*", ":^", ":^^")  # the operators whose operand is the name of an array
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
                attached = (code.Literal(head), *parts[1:]) if head else parts[1:]
                options[letter] = attached or (rest.pop(0) if rest and not found[1][index + 1 :] else ())
                break
    return options, tuple(rest)


def arguments_of(command: code.Simple) -> tuple[str | None, tuple[code.Word, ...]]:
    """The name and arguments of a command, looking through `builtin` and its kin."""
    words = command.words
    while len(words) > 1 and code.literal(words[0]) in ("builtin", "noglob", "nocorrect"):
        words = words[1:]
    return (code.literal(words[0]), words[1:]) if words else (None, ())


def program_of(command: code.Simple) -> tuple[str | None, tuple[code.Word, ...]]:
    """The same, looking through `command` and `nohup` too."""
    name, arguments = arguments_of(command)
    while name in ("command", "nohup") and arguments and not code.sketch(arguments[0]).startswith("-"):
        name, arguments = code.literal(arguments[0]), arguments[1:]
    return name, arguments


def targets(node: code.Code) -> Iterator[code.Word]:
    """The words that name the variables which a command sets."""
    if isinstance(node, code.Declare) and not lists_names(node):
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
        yield from _formatted(arguments, "n") if name == "printf" else ()
    elif name == "zstyle" and len(arguments) > 3 and code.literal(arguments[0]) in ("-s", "-a", "-b"):
        yield arguments[3]
    elif name == "set" and len(arguments) > 1 and code.literal(arguments[0]) in ("-A", "+A"):
        yield arguments[1]


def terms_in(node: code.Code) -> tuple[code.Term, ...]:
    """All terms of the arithmetic that a node itself evaluates, inner ones too."""
    match node:
        case code.Arithmetic() | code.Calculate():
            return _with_inner((node.term,))
        case code.ForCounting():
            return _with_inner((node.start, node.condition, node.step))
        case code.Subscript() | code.Flag() | code.Parameter(operator=":") | code.Test(tests=()):
            return _implied(node)
    return ()


def _with_inner(terms: object) -> tuple[code.Term, ...]:
    nodes = code.walk(terms, lambda node: isinstance(node, code.Operation))
    return tuple(node for node in nodes if isinstance(node, code.Term))


@lru_cache(maxsize=4096)
def _implied(node: code.Code) -> tuple[code.Term, ...]:
    return _with_inner(tuple(implied_terms(node)))


def _names_in(term: code.Term) -> list[str]:
    match term:
        case code.Variable():
            return [term.name]
        case code.Expanded() | code.Unparsed():
            return _names_in_word(term.word)
    return []


def _names_in_word(word: code.Word) -> list[str]:
    return re.findall(r"(?<![\w#\0])\0*[A-Za-z_][\w\0]*", code.sketch(word), re.ASCII)


def _asked_about(command: code.Simple) -> list[code.Word]:
    """The arguments that name variables which a command reads."""
    name, arguments = arguments_of(command)
    if name in ("[", "test"):
        return [word for sign, word in pairwise(arguments) if code.literal(sign) == "-v"]
    return _formatted(arguments, "deEfgGiouxX*") if name == "printf" else []


def _formatted(arguments: tuple[code.Word, ...], letters: str) -> list[code.Word]:
    """The plain arguments of a printf that has one of these directives, by which they may name variables."""
    words = split_options(arguments, "v")[1]
    has_directive = words and re.search(rf"%[-+ #\d.$]*[{letters}]", code.sketch(words[0]).replace("%%", ""))
    return [word for word in words[1:] if code.literal(word)] if has_directive else []


def reads(node: code.Code) -> Iterator[str]:
    match node:
        case code.Parameter():
            yield from [node.name] if node.name else []
            if node.operator in _WITH_ARRAY:
                yield code.sketch(node.operands[0])
        case code.Test(operator="-v"):
            yield from _names_in_word(node.operands[0])
        case code.Simple(words=(_, _, *_)):
            yield from (name for word in _asked_about(node) for name in _names_in_word(word))
        case code.Declare() if "p" in node.options:
            yield from (assign.name for assign in node.assigns)
    for term in terms_in(node):
        yield from _names_in(term)


def writes(node: code.Code) -> Iterator[str]:
    """A name that is computed has a NUL for each unknown part."""
    if isinstance(node, (code.Assign, code.ForEach)):
        yield node.name
    elif isinstance(node, code.Parameter) and "=" in node.operator:
        yield ANYTHING if is_indirect(node) else node.name
    for term in terms_in(node):
        if isinstance(term, code.Operation) and term.target:
            yield from _names_in(term.target)[:1] or [ANYTHING]
        elif isinstance(term, code.Unparsed) and not isinstance(node, code.Subscript):  # which then is a key
            yield from _names_in(term)
    for word in targets(node):
        yield re.sub(r"\{.*\}", ANYTHING, re.split(r"\+?=|\[", code.sketch(word))[0])


def is_indirect(node: code.Code) -> bool:
    """Whether it is an expansion that takes a value for the name of a variable."""
    if not isinstance(node, code.Parameter):
        return False
    lists_keys = any(subscript.is_whole for subscript in node.subscripts)
    return ("!" in node.prefix and not lists_keys) or bool(node.flag("P"))


def is_expanded_again(node: code.Code) -> bool:
    """Whether it is an expansion that makes the substitutions in its value."""
    if not isinstance(node, code.Parameter):
        return False
    return node.operator == "@P" or bool(node.flag("e")) or sum(flag.letter == "%" for flag in node.flags) > 1


def is_positional(name: str) -> bool:
    return name in ("@", "*", "argv") or (name.isdigit() and name != "0")


def has_stem(pattern: str) -> bool:
    """Whether a computed name says anything about the names that fit it."""
    return bool(pattern.strip(ANYTHING))


def fits(pattern: str, name: str) -> bool:
    """Whether a name that is partly computed can be `name`."""
    return pattern == name if ANYTHING not in pattern else computed_parts(pattern, name) is not None


def computed_parts(pattern: str, name: str) -> tuple[str, ...] | None:
    """What the computed parts of a name must be for it to be `name`."""
    found = _compiled(pattern).fullmatch(name)
    return found.groups() if found else None


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile("(.*)".join(map(re.escape, re.split("\0+", pattern))), re.S)


def lists_names(declaration: code.Declare) -> bool:
    """Whether it prints variables or functions, and declares none."""
    return bool(set(declaration.options) & set("fFp")) or not (declaration.assigns or declaration.computed)


def is_local(declaration: code.Declare) -> bool:
    """Whether it makes local variables when it stands in a function."""
    return declaration.verb not in ("export", "readonly") and not set(declaration.options) & set("gfFp")


def outside_functions(node: code.Code) -> bool:
    """For `walk`: the body of a definition does not run where it stands."""
    return not (isinstance(node, code.Function) and node.name)


def outside_scripts(node: code.Code) -> bool:
    """For `walk`: neither a function's body nor a `$(…)` is entered, so none has to be parsed."""
    return not isinstance(node, code.Script)


def outside_words(node: code.Code) -> bool:
    """For `walk`: the statements that run where they stand, apart from those in a `$(…)`."""
    return outside_functions(node) and not isinstance(node, code.Part)


def in_this_shell(node: code.Code) -> bool:
    """For `walk`: what runs where it stands, and not inside a `$(…)`."""
    return outside_functions(node) and not (isinstance(node, code.Output) and not node.keeps_effects)


def local_names(function: code.Function) -> set[str]:
    nodes = code.walk(function.body.statements, lambda node: not isinstance(node, (code.Function, code.Output)))
    return {
        assign.name for node in nodes if isinstance(node, code.Declare) and is_local(node) for assign in node.assigns
    }
