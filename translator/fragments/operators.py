"""What the operators of an expansion do to prompt text."""

from __future__ import annotations

import re
from dataclasses import replace

import dialects
from dialects.code import nodes as code
from dialects.prompt.styles import COLOUR_NAMES

_WORDS_IN_ESCAPES = " ".join((*COLOUR_NAMES, "default _ptrans_", *dialects.vocabulary().written_in_prompts))


def spares_escapes(pattern: str, replaces: bool) -> bool:
    """Whether a pattern matches no part of any escape, so that it does the same to translated text."""
    if re.fullmatch(r"[*|]*\|[*|]*", pattern) or (not replaces and re.fullmatch(r"[ .,:/|\n]+", pattern)):
        return True
    words = pattern.strip("()").split("|")
    return all(re.fullmatch(r"[A-Za-z_]{3,}", word) and word not in _WORDS_IN_ESCAPES for word in words)


def unprotected(node: code.Parameter) -> code.Part | None:
    """`$name` for `${name//\\%/%%}` and its kin: a translation protects data in the new shell's own way."""
    if node.operator == "//":
        words, plain = node.operands, replace(node, operator="", operands=())
    elif node.modifiers and node.modifiers[-1].letter == "gs":
        words, plain = node.modifiers[-1].arguments, replace(node, modifiers=node.modifiers[:-1])
    else:
        return None
    if len(words) != 2 or node.prefix or node.flags:
        return None
    old, new = ((code.literal(word) or "").replace("\\%", "%") for word in words)
    is_quoted = new == 2 * old or ("\\" in new and new.lstrip("\\") == old.lstrip("\\"))
    if not (old in tuple("%\\$`") and new != old and is_quoted):
        return None
    return plain.inner if plain.inner and plain == code.Parameter(inner=plain.inner) else plain
