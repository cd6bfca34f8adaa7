"""Brings `(( ))`, `[ ]` and `[[ ]]` to one form: a tree of tests, each of which asks one thing."""

from __future__ import annotations

from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.arithmetic.evaluator import constant
from dialects.code.arithmetic.operators import COMPARISON_OF_TEST
from dialects.code.arithmetic.parser import parse
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.lowering.target import Target
from dialects.reporting.diagnostics import Level

# Operators that only lowering makes.
IS_SET = "is set"  # its operand is the variable or element
IS_NOT_ZERO = "is not zero"  # its operand is arithmetic
ALWAYS, NEVER = code.Test("true"), code.Test("false")

_BINARY = ("=", "==", "!=", "<", ">", "-nt", "-ot", "-ef", *COMPARISON_OF_TEST)
# Under these, code means something else.
MEANING_OPTIONS = ("sh", "ksh", "csh", "globsubst", "ksharrays", "kshglob", "rcexpandparam", "shwordsplit")
# What the options of an interactive shell are, unless its rc file says otherwise.
_OPTIONS_ON = """checkwinsize expandaliases extglob history interactive interactivecomments monitor multibyte
    promptpercent promptsubst promptvars zle""".split()
_OPTIONS_OFF = """dotglob extendedglob failglob globsubst ksharrays kshglob nocaseglob nocasematch nullglob posix
    promptbang rcexpandparam rematchpcre restricted shwordsplit xpgecho""".split()
_MEANS_SET = {("==", 1): True, ("!=", 0): True, (">", 0): True, ("==", 0): False, ("!=", 1): False}


def negation(test: code.Test) -> code.Test:
    return test.tests[0] if test.operator == "!" else code.Test("!", tests=(test,))


def subject(test: code.Test) -> code.Parameter:
    """That of `IS_SET`."""
    node = test.operands[0][0]
    assert isinstance(node, code.Parameter)
    return node


def asks_if_set(test: code.Test) -> bool:
    return test.operator == IS_SET or any(map(asks_if_set, test.tests))


def of_arithmetic(term: code.Term) -> code.Test:
    match term:
        case _ if (known := constant(term)) is not None:
            return ALWAYS if known else NEVER
        case code.Operation("&&" | "||" | "(" as sign, operands):
            return code.Test(sign, tests=tuple(map(of_arithmetic, operands)))
        case code.Operation("!", (inner,)):
            return negation(of_arithmetic(inner))
        case code.Operation(sign, (code.Expanded(word), bound)) if test := _existence(word, sign, constant(bound)):
            return test
        case code.Expanded(word) if test := _existence(word, "!=", 0):
            return test
    return code.Test(IS_NOT_ZERO, ((code.Arithmetic(term),),))


def _existence(word: code.Word, sign: str, bound: int | None) -> code.Test | None:
    """For a comparison of `$+name`, which is 1 or 0."""
    match list(code.flattened(word)):
        case [code.Parameter(prefix="+", operator="") as node] if bound is not None and (sign, bound) in _MEANS_SET:
            test = code.Test(IS_SET, ((replace(node, prefix=""),),))
            return test if _MEANS_SET[sign, bound] else negation(test)
    return None


def simplified(target: Target, check: code.Test) -> code.Test:
    """A check that needs an expansion only to ask something about a variable asks that itself."""
    operator, operands = check.operator, check.operands
    if operator in ("==", "!=", *COMPARISON_OF_TEST) and (bound := code.literal(operands[1])) in ("0", "1"):
        return _existence(operands[0], COMPARISON_OF_TEST.get(operator, operator), int(bound or 0)) or check
    if operator not in ("-n", "-z"):
        return check
    match list(code.flattened(operands[0])):
        case [code.Parameter(operator="+", prefix="" | "!") as node] if code.literal(node.operands[0]):
            test = code.Test(IS_SET, ((replace(node, operator="", operands=()),),))
        case [code.Parameter("commands", None, "", (), (key,), "") as node] if (
            target.own.special_tables and not key.flags
        ):
            test = code.Test(IS_SET, ((node,),))
        case [code.Parameter(name, None, "", (), (), ":#", (pattern,), ())] if _is_string(target, name):
            value = code.reference(name)
            both = code.Test("&&", tests=(code.Test("-n", (value,)), code.Test("!=", (value, pattern))))
            test = code.Test("(", tests=(both,))
        case _:
            return check
    return test if operator == "-n" else negation(test)


def _is_string(target: Target, name: str) -> bool:
    return name.isidentifier() and target.survey.config.whole and not (target.kind(name) or target.is_array(name))


def option_name(word: code.Word) -> str:
    return code.sketch(word).lower().replace("_", "")


def of_option(target: Target, name: str) -> code.Test:
    """For one that the target cannot be asked about."""
    if name in (*_OPTIONS_ON, *target.survey.config.options):
        return ALWAYS
    if name not in _OPTIONS_OFF:
        message = f"{target.dialect} has no such option as {name}, so it is taken to be off"
        target.lose(message, target.span, Level.APPROXIMATED)
    return NEVER


def comparison(check: code.Test) -> code.Term:
    """The arithmetic that `-eq` and its kin stand for."""
    return code.Operation(COMPARISON_OF_TEST[check.operator], tuple(map(parse, check.operands)))


def of_command(target: Target, name: str, words: code.Words) -> code.Test:
    """For a call of `test` or `[`."""
    if name == "[" and (not words or code.literal(words[-1]) != "]"):
        raise Unsupported("a [ without its ]")
    return _of_arguments(target, words[:-1] if name == "[" else words)


def _of_arguments(target: Target, words: code.Words) -> code.Test:
    """They are told apart by their number and place."""
    texts = [code.literal(word) for word in words]
    if (index := _joiner_in(texts)) is not None:
        sides = _of_arguments(target, words[:index]), _of_arguments(target, words[index + 1 :])
        return code.Test("||" if texts[index] == "-o" else "&&", tests=sides)
    match texts:
        case []:
            return NEVER
        case [_]:
            return code.Test("-n", words)
        case [_, "=" | "==" | "!=" as sign, _]:
            return code.Test("!=" if sign == "!=" else "==", (words[0], (code.Quoted(words[2]),)))
        case [_, sign, _] if sign in COMPARISON_OF_TEST and words[0] == words[2]:  # it asks whether this is a number
            return code.Test("=~", (words[0], (code.Literal(r"^\s*[-+]?[0-9]+\s*$"),)))
        case [_, str(sign), _] if sign in _BINARY:
            return code.Test(sign, (words[0], words[2]))
        case ["!", *_]:
            return negation(code.Test("(", tests=(_of_arguments(target, words[1:]),)))
        case ["(", _, *_, ")"]:
            return code.Test("(", tests=(_of_arguments(target, words[1:-1]),))
        case [str(option), _] if option.startswith("-"):
            return _with_option(target, option, words[1])
    raise Unsupported("a test with these arguments")


def _joiner_in(texts: list[str | None]) -> int | None:
    """The place of the -o or -a that binds least."""
    for joiner in ("-o", "-a"):
        for index in reversed(range(1, len(texts) - 1)):
            is_outside = texts[:index].count("(") == texts[:index].count(")")
            if texts[index] == joiner and is_outside and texts[index - 1] not in (*_BINARY, "!"):
                return index
    return None


def _with_option(target: Target, option: str, word: code.Word) -> code.Test:
    """Without quotes an empty value is no argument, and the option alone is a string that is not empty."""
    test, is_bare = code.Test(option, (word,)), all(isinstance(part, (code.Parameter, code.Output)) for part in word)
    if option == "-z" or not (is_bare and target.may_be_empty(word)):
        return test
    either = code.Test("||", tests=(code.Test("-z", (word,)), test))
    return ALWAYS if option == "-n" else code.Test("(", tests=(either,))
