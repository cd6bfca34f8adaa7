"""Rewrites calls of the builtins that a target lacks. None stands for a call that can stay as it is."""

from __future__ import annotations

import re
from dataclasses import dataclass

from dialects.code import nodes as code
from dialects.code.analysis.effects import split_options
from dialects.code.builtins import Call, Manner, builtin
from dialects.code.evaluating import terminfo
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering import conditions
from dialects.code.lowering.target import Target
from dialects.prompt.timeformat import for_any_library

NOTHING = code.Simple()
_FORMS = {"p": "path", "P": "path", "t": "kind", "w": "word"}
_TERMCAP = {
    "UP": "cuu", "DO": "cud", "RI": "cuf", "LE": "cub", "up": "cuu1", "Co": "colors", "co": "cols", "li": "lines",
}  # fmt: skip
_MOVES = {"cuu": "A", "cud": "B", "cuf": "C", "cub": "D"}
_SIZES = {"cols": "COLUMNS", "lines": "LINES"}


@dataclass(frozen=True)
class Find(code.Command):
    """Fails unless each name stands for something, and prints that in the `form` which is asked for.

    `path` looks only for programs, and `function` and `definition` only for functions. The other forms are `name`,
    `kind`, `word`, and the sentences of `type` and `which`.
    """

    form: str
    names: code.Words
    says_not_found: bool = False


def _builtin(name: str, *arguments: str | code.Word) -> code.Simple:
    words = tuple((code.Literal(each),) if isinstance(each, str) else each for each in arguments)
    return code.Simple(((builtin(name, Manner.PLAIN, words),), *words))


def finding(target: Target, call: Call) -> code.Command:
    """For `type`, `which`, `whence` and their kin."""
    options, names = split_options(call.words)
    is_heard, says_not_found = target.audience and call.name != "hash", Manner.SAYS_NOT_FOUND in call.manners
    is_own_form = call.name == "where" or (call.name == "type" and says_not_found and "p" in options)
    if options.keys() - set("twpP" if is_heard else "twpPav") or (is_heard and is_own_form):
        target.differs(f"`{call.name}`, called like this,")
    if call.name in ("hash", "which") and not (says_not_found or Manner.FINDS_BUILTINS in call.manners):
        return Find("path", names)
    usual = call.name if is_heard and call.name in ("type", "which") else "name"
    form = next((form for option, form in _FORMS.items() if option in options), usual)
    function = "a shell function" if says_not_found else "a function"
    answers = {"name": "{}", "kind": "function", "word": "{}: function", "type": f"{{}} is {function}"}
    if form in answers and len(names) == 1 and target.always_exists(name := code.sketch(names[0])):
        return _builtin("echo", answers[form].format(name)) if is_heard else conditions.ALWAYS
    return Find(form, names, says_not_found)


def command(target: Target, call: Call) -> code.Command | None:
    options, names = split_options(call.words)
    if "p" in options:
        target.differs("`command -p`")
    if not options.keys() & {"v", "V"}:
        return None
    return finding(target, call._replace(name="whence" if "v" in options else "type", words=names))


def functions(target: Target, call: Call) -> code.Command:
    options, names = split_options(call.words)
    if options:
        raise Unsupported("this form of functions")
    return function_finding(target, names, "definition")


def function_finding(target: Target, names: code.Words, form: str) -> code.Command:
    if not names:
        raise Unsupported("a list of functions")
    is_known = all(target.always_exists(code.sketch(name)) for name in names)
    return conditions.ALWAYS if is_known and not target.audience else Find(form, names)


def mapfile_array(call: Call) -> code.Word:
    options, names = split_options(call.words, "dnOsu")
    if set(options) != {"t"}:
        raise Unsupported("mapfile with other options than -t")
    return names[0] if names else (code.Literal("MAPFILE"),)


def unfunction(_: Target, call: Call) -> code.Command:
    return _builtin("unset", "-f", *call.words)


def test(target: Target, call: Call) -> code.Command:
    return conditions.of_command(target, call.name, call.words)


def setopt(target: Target, call: Call) -> code.Command:
    """An option is left as it is, unless the code behind it would mean something else."""
    if not call.words:
        raise Unsupported("a list of the shell's options")
    for word in call.words:
        if conditions.option_name(word) in target.refused_options:
            raise Unsupported(f"running under {code.sketch(word)}")
    return NOTHING


def shopt(target: Target, call: Call) -> code.Command:
    options, names = split_options(call.words)
    if "s" in options or "u" in options:
        return setopt(target, call._replace(words=names)) if "s" in options else NOTHING
    if not names or (target.audience and "q" not in options):
        raise Unsupported("a list of the shell's options")
    tests = tuple(code.Test("-o", ((code.Literal(code.sketch(name).removesuffix("_shell")),),)) for name in names)
    return code.Test("&&", tests=tests) if tests[1:] else tests[0]


def strftime(target: Target, call: Call) -> code.Command:
    options, words = split_options(call.words, "s")
    if options.keys() - {"s"} or not words:
        raise Unsupported("this form of strftime")
    if re.search(r"%-?([fKLN]|\d*\.)", code.sketch(words[0]).replace("%%", "")):
        target.differs("a time format with the shell's own directives")
    given = words[0] if (text := code.literal(words[0])) is None else (code.Literal(for_any_library(text)),)
    format = (code.Literal("%("), *given, code.Literal(")T" if options else ")T\\n"))
    time = (code.Quoted(words[1]),) if words[1:] else "-1"
    return _builtin("printf", *(("-v", options["s"]) if options else ()), (code.Quoted(format),), time)


def terminal(_: Target, call: Call) -> code.Command | None:
    """For `tput`, and the builtins that do its work. What is the same on all terminals needs no process."""
    first, *numbers = map(code.sketch, call.words or ((),))
    name = _TERMCAP.get(first, first)
    if sequence := terminfo.tput([name, *numbers]):
        return _builtin("echo", "-n", sequence)
    if name in _MOVES and re.fullmatch(r"\d*", count := " ".join(numbers)):
        return _builtin("echo", "-n", f"\x1b[{count or 1}{_MOVES[name]}")
    if name in _SIZES and not numbers:
        return _builtin("echo", code.reference(_SIZES[name]))
    if call.name == "tput" and name == first:
        return None
    if name == "colors":
        return _builtin("echo", terminfo.TERMINFO[name])
    return code.call("tput", *(call.words if name == first else ((code.Literal(name),), *call.words[1:])))
