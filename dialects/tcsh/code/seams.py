"""Makes an assignment to a prompt readable piece by piece.

What tcsh draws at the end of a prompt, and behind a `%{ %}`, depends on text that may come from two variables.
There, the variables' values are written out, and the end of the prompt is marked with the NUL that ends it in tcsh.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from dialects.code import nodes as code
from dialects.tcsh.code.word_reader import quoted

_LOST_AT_SEAM = re.compile(r"%\}(?:\0|%[BbSsUuL])*(?:\\[nrt]|\n|\Z)")
_LEFT_ON = re.compile(r"%B(?!.*%b)|%S(?!.*%s)|%U(?!.*%u)|%[bsu](?:\0|%[bsuL])*\Z", re.S)


def without_seams(value: code.Word, constants: Mapping[str, str], is_complete: bool) -> code.Word:
    """`is_complete` says that nothing is ever appended to the prompt."""
    parts = list(code.flattened(value))
    known = [
        code.Literal(constants[part.name])
        if isinstance(part, code.Parameter) and part == code.Parameter(part.name) and part.name in constants
        else part
        for part in parts
    ]
    text = code.sketch(tuple(known), hole="?").replace("%%", "")
    is_lost, is_left_on = _LOST_AT_SEAM.search(text), _LEFT_ON.search(text)
    if not (is_lost or is_left_on):
        return value
    return quoted([*known, code.Literal("\\0")] if is_complete else known)
