"""The operators of arithmetic, and how tightly each binds."""

from collections.abc import Mapping

ASSIGNING = ("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "**=", "&&=", "||=", "^^=")
STEPS = ("++x", "--x", "x++", "x--")  # the x shows on which side the variable stands
COMPARISONS = ("==", "!=", "<", ">", "<=", ">=")
COMPARISON_OF_TEST = {"-eq": "==", "-ne": "!=", "-lt": "<", "-ge": ">=", "-gt": ">", "-le": "<="}
UNARY = ("-", "+", "!", "~")
RIGHT_TO_LEFT = ("?", "**", *ASSIGNING)

Precedence = Mapping[str, int]


def _precedence(*loosest_first: str) -> Precedence:
    levels = (",", " ".join(ASSIGNING), "?", "|| ^^", "&&", *loosest_first)
    return {sign: level for level, signs in enumerate(levels) for sign in signs.split()}


AS_IN_C = _precedence("|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %", "**")
BITS_FIRST = _precedence("== !=", "< > <= >=", "+ -", "* / %", "**", "|", "^", "&", "<< >>")
