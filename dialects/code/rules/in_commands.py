"""Names the constructs in calls of builtins: each option, and the operands that shells read differently.

A builtin that is not here is either written anew for each target, or checked whole by `writing.agreement`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis.editing import find
from dialects.code.analysis.effects import split_options
from dialects.code.analysis.value_flow import words_in
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.parser import parse
from dialects.code.builtins import Builtin, Print, Read, Words, builtin_in, directives
from dialects.code.reading.statements import DECLARING
from dialects.code.rules.in_expansions import of_expanded_again
from dialects.code.rules.in_redirections import LOOKUPS
from dialects.code.rules.variables import BLANKS, Variables
from dialects.code.writing.evals import read_template
from dialects.emitting import library
from dialects.reporting.diagnostics import NOWHERE

# For each, the options that take a value.
_WITH_OPTIONS = {"print": "fuvCxX", "printf": "v", "read": "adnNptu", "strftime": "s", "functions": "", "unset": ""}
_BINARY_TESTS = ("=", "==", "!=", "<", ">", "-eq", "-ne", "-lt", "-le", "-gt", "-ge", "-ef", "-nt", "-ot")
_KEYWORDS = "! [[ ]] { } case do done elif else esac fi for function if in select then time until while".split()
# Each shell has these, as a builtin or as a program.
_IN_EACH_SHELL = ("[", "cd", "echo", "false", "kill", "log", "printf", "pwd", "test", "true", "type", "which")
_PREFIXES = ("builtin", "command", "noglob")
_PLAIN_FRACTION = re.compile(r"[-+]?(\d*\.?\d*|\d+(\.\d+)?[eE][-+]?\d+)")
_PLAIN_NUMBER = re.compile(r"[-+]?([1-9]\d*|0|0[xX][\da-fA-F]+)|['\"].|")


def of_call(builtin: Builtin, arguments: Words, variables: Variables) -> Iterator[str]:
    name = builtin.text
    options, operands = split_options(arguments, _WITH_OPTIONS.get(name, ""))
    if name in _WITH_OPTIONS:
        yield from (f"`{name} -{letter}`" for letter in options)
    if name in (*_WITH_OPTIONS, "echo") and _has_computed_option(name, arguments, variables):
        yield f"`{name}` with a computed option"
    if isinstance(builtin.meaning, Print):
        yield from _of_print(name, builtin.meaning, arguments, variables)
    elif isinstance(builtin.meaning, Read):
        yield from _of_read(builtin.meaning, variables.separators)
    elif name in _PREFIXES:
        yield from _of_prefix(name, arguments, variables)
    elif name in LOOKUPS and not (name == "hash" and options):
        yield from _of_lookup(f"{name} -p" if "p" in options else name, operands, variables)
    elif name == "printf" and operands:
        yield from _of_format(operands[0], operands[1:])
        yield from _of_target("printf -v", options.get("v", ()), variables)
    else:
        yield from _of_operands(name, arguments, variables)


def _of_operands(name: str, arguments: Words, variables: Variables) -> Iterator[str]:
    options, operands = split_options(arguments)
    match name:
        case "eval":
            yield from _of_eval(arguments, variables)
        case "unset" if not operands:
            yield "`unset` without a name"
        case "unset":
            yield from (construct for word in operands for construct in _of_unset(word, bool(options), variables))
        case "[" | "test":
            yield from _of_test([code.sketch(word) for word in arguments[: -1 if name == "[" else None]])
        case "set" | "setopt" | "unsetopt" | "emulate" | "shopt":
            yield from _of_options(name, list(map(code.sketch, arguments)))
        case "return" | "exit" if arguments and not _is_status(arguments[0], variables):
            yield "a status that is not between 0 and 255"
        case "shift":
            yield from _of_shift(bool(options), operands, variables)
        case "cd" if list(map(code.literal, arguments[-1:])) == ["-"]:
            yield "`cd -`"
        case "getopts" | "printf":
            yield "`getopts`" if name == "getopts" else "`printf` without a format"
        case "alias" | "autoload" if variables.scope and set(map(code.sketch, operands)) - _carried(variables):
            yield f"`{name}` inside a function"


def _of_shift(has_options: bool, operands: Words, variables: Variables) -> Iterator[str]:
    count = (code.literal(operands[0]) or "") if operands else "1"
    if has_options:
        yield "`shift` with an option"
    elif count.isdigit() and int(count) and not variables.is_ever_passed(int(count)):
        yield "`shift` of more arguments than there are"


def _is_status(word: code.Word, variables: Variables) -> bool:
    words = (word, *((code.Literal(text),) for text in variables.fixed_texts(word)))
    return all(0 <= (constant(parse(each)) or 0) < 256 for each in words)


def _of_prefix(name: str, arguments: Words, variables: Variables) -> Iterator[str]:
    """For the builtins that run another command."""
    options, operands = split_options(arguments)
    if name == "command":
        yield from (f"`command -{letter}`" for letter in options)
    elif operands != arguments:
        yield f"`{name}` with an option"
    if "v" in options:
        yield from _of_lookup("command -v", operands, variables)
    elif not operands or code.literal(operands[0]) in _PREFIXES:
        yield f"`{name}` without a command of its own"
    elif code.literal(operands[0]) in DECLARING:
        yield "a declaration that is called as a command"
    elif name == "command" and builtin_in(operands[0]) and code.literal(operands[0]) not in _IN_EACH_SHELL:
        yield "`command` with a builtin that is no program"
    elif builtin := builtin_in(operands[0]):
        yield from of_call(builtin, operands[1:], variables)


def _of_lookup(command: str, names: Words, variables: Variables) -> Iterator[str]:
    """Shells differ in their builtins and keywords."""
    if (len(names) > 1 and command not in ("type", "which")) or (command == "hash" and not names):
        yield f"`{command}` of several names"
    survey = variables.survey
    own = {*survey.semantics.builtins.names, *DECLARING, *_KEYWORDS} - {*survey.functions, *_IN_EACH_SHELL}
    if any(text in own for name in names for text in variables.fixed_texts(name)):
        yield f"`{command}` of a builtin or a keyword"


def _of_unset(word: code.Word, says_kind: bool, variables: Variables) -> Iterator[str]:
    name, bracket, index = code.sketch(word).partition("[")
    if name in variables.survey.functions and not says_kind:
        yield "`unset` of a function without `-f`"
    if not (says_kind or re.fullmatch(r"[\w\0]+", name)):
        yield "`unset` of this name"
    if bracket and (index in ("@]", "*]") or variables.is_text(name)):
        yield "`unset` with this subscript"
    yield from _of_target("unset", word, variables)


def _carried(variables: Variables) -> set[str]:
    """The functions that a translation has, or does without."""
    builtins = variables.survey.semantics.builtins
    stand_ins = library.stand_ins(variables.survey.config.dialect)
    return {*variables.survey.functions, *stand_ins, *builtins.names, *builtins.harmless}


def of_computed_name(words: Words, variables: Variables) -> Iterator[str]:
    if len(words) > 1 and all(isinstance(part, code.Output) for word in words for part in word):
        yield "a command that is all made of substitutions"
    names = "|".join(map(re.escape, (*variables.survey.semantics.builtins.names, *DECLARING)))
    if variables.may_be(words[0], f"(?!true$|false$|:$)({names})( .*)?"):
        yield "a builtin that is called through a variable"


def _has_computed_option(name: str, arguments: Words, variables: Variables) -> bool:
    for word in arguments:
        if (text := code.literal(word)) is None:
            is_option = name != "echo" and re.fullmatch(r"-[a-zA-Z]*\0+", code.sketch(word))
            return bool(is_option) or variables.may_be(word, r"-[a-zA-Z]+( .*)?")
        if not re.fullmatch(r"-[a-zA-Z]+", text):
            break
    return False


def _of_print(name: str, call: Print, arguments: Words, variables: Variables) -> Iterator[str]:
    if name == "echo":
        options = "".join(map(code.sketch, arguments[: len(arguments) - len(call.words)]))
        yield from (f"`echo -{letter}`" for letter in options.replace("-", ""))
    if call.format is not None:
        yield from _of_format(call.format, call.words)
    elif call.backslashes:
        yield from _of_backslashes(" ".join(map(code.sketch, call.words)))
    for word in call.words if call.expands_prompt else ():
        yield from of_expanded_again(word, variables)
    yield from _of_target("print -v", call.variable or (), variables)


def _of_backslashes(text: str) -> Iterator[str]:
    if re.search(r"\\(0+(?![0-7\0])|x00|[CM]-)", text.replace("\\\\", "")):
        yield "a NUL or a key's name in printed text"


def _of_format(format: code.Word, words: Words) -> Iterator[str]:
    text = code.sketch(format).replace("%%", "")
    yield from _of_backslashes(text)
    yield from (f"`{escape}` in a format" for escape in re.findall(r"""\\[c"'?]""", text.replace("\\\\", "")))
    for widths, time, letter in re.findall(r"%([-+ #\d.*\0$']*)(\([^)]*\))?[hl]*([a-zA-Z])", text):
        yield f"`%{'(…)' if time else ''}{letter}` in a format"
        if re.search(r"[$']", widths) or (time and widths):
            yield f"`%{widths}{time}{letter}` in a format"
    letters = directives(text)
    for place, word in enumerate(words if letters else ()):
        letter, given = letters[place % len(letters)], code.literal(word)
        if letter in "diouxX*" and not _PLAIN_NUMBER.fullmatch(given or ""):
            yield f"`{given}` as a whole number"
        elif letter in "efg" and not _PLAIN_FRACTION.fullmatch(given or ""):
            yield f"`{given}` as a number"
        elif letter == "b" and re.search(r"\\[1-7c]", given or ""):
            yield "this backslash for `%b`"


def _of_read(call: Read, separators: str) -> Iterator[str]:
    if call.length and (call.names[1:] or call.array or call.delimiter is not None):
        yield "`read` of a number of characters into fields"
    if separators.strip(BLANKS) and re.search(r"\s", separators) and (call.names[1:] or call.array):
        yield "`read` with both blanks and other characters in IFS"
    if call.delimiter is not None and not call.is_raw:
        yield "`read -d` without `-r`"
    if call.timeout is not None and not code.sketch(call.timeout).strip("0."):
        yield "`read -t 0`"
    for word in (call.descriptor, call.timeout):
        if word is not None and not re.fullmatch(r"[\d.\0]+", code.sketch(word)):
            yield "this value for an option of `read`"


def _of_eval(arguments: Words, variables: Variables) -> Iterator[str]:
    template = read_template(arguments, variables.survey, NOWHERE)
    if "\\\n" in code.sketch(template.text):
        yield "a continued line in `eval`"
    if any(find(template.statements, code.Variable)):
        yield "a variable in arithmetic inside `eval`"
    values = (words_in(node) for node in code.walk(template.statements) if isinstance(node, (code.Simple, code.Assign)))
    pasted = (part for words in values for part in template.holes_in(words))
    if not all(variables.survey.is_made_of((part,), r"[\w.-]*") for part in pasted):
        yield "`eval` with computed arguments"


def _of_target(command: str, word: code.Word, variables: Variables) -> Iterator[str]:
    if found := re.match(r"(\w+)\[", code.sketch(word)):
        yield f"`{command}` of {'an entry' if variables.kind(found[1]) == 'table' else 'an element'}"


def _of_test(texts: list[str]) -> Iterator[str]:
    """The operators of `test`, as it reads them from left to right."""
    at = 0
    while at < len(texts) - 1:
        if at + 2 < len(texts) and texts[at + 1] in _BINARY_TESTS:
            is_ambiguous = len(texts) > 3 and texts[at] in ("(", "!")
            operator, at = " ".join(texts[at : at + 2]) if is_ambiguous else texts[at + 1], at + 3
        elif texts[at] in ("!", "("):
            yield f"`test {texts[at]}`"
            at += 1
            continue
        elif re.fullmatch(r"-[a-zA-Z]", texts[at]):
            is_odd = texts[at] in ("-a", "-o") or (texts[at] == "-v" and "[" in texts[at + 1])
            operator, at = f"{texts[at]} …" if is_odd else texts[at], at + 2
        else:
            operator, at = "-n", at + 1
        yield f"`test {operator}`"
        while texts[at : at + 1] == [")"]:
            at += 1
        if at < len(texts):
            yield f"`test {texts[at].replace(chr(0), '…')}`"
            at += 1


def _of_options(name: str, texts: list[str]) -> Iterator[str]:
    """For the commands that switch options."""
    if name == "shopt":
        switch = next((text for text in texts if text in ("-s", "-u")), "")
        yield from (f"`shopt {switch} {text}`" for text in texts if switch and not text.startswith("-"))
        return
    turns_off, takes_name = name == "unsetopt", name in ("setopt", "unsetopt")
    for text in texts:
        if text == "--":
            break
        if text in ("-o", "+o"):
            turns_off, takes_name = text == "+o", True
        elif text.startswith(("-", "+")):
            yield from (f"`{name} {text[0]}{letter}`" for letter in text[1:] or [""])
        elif takes_name:
            option = ("no" if turns_off else "") + text.lower().replace("_", "").replace("\0", "…")
            yield f"the option `{option.removeprefix('nono') if turns_off else option}`"
        elif name == "emulate":
            yield f"`emulate {text}`"
        else:
            break
