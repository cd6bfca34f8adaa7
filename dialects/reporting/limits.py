"""What ptrans refuses to read, and the error that says so."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

PROMPT_BYTES = 256 * 1024
FILE_BYTES = 4 * 1024 * 1024
NESTING = 100
DIGITS = 9
PADDING = 10_000

# Unicode noncharacters. While a prompt is read they stand in for its substitutions.
HOLE, HOLE_END = "\ufdd0", "\ufdd1"


class InputError(ValueError):
    """The input cannot be used. The message is written for the user."""


def check_prompt(text: str) -> None:
    if len(text.encode(errors="replace")) > PROMPT_BYTES:
        raise InputError(f"the prompt is longer than the limit of {PROMPT_BYTES // 1024} KiB")
    if "\0" in text:
        raise InputError("the prompt holds a NUL byte, which a shell variable cannot carry")
    if HOLE in text or HOLE_END in text:
        raise InputError("the prompt holds U+FDD0 or U+FDD1, which are not characters")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InputError(f"the input nests deeper than the limit of {NESTING} levels")


def check_padding(width: int) -> int:
    if width > PADDING:
        raise InputError(f"a width of {width} is past the limit of {PADDING} columns")
    return width


def number(digits: str) -> int:
    digits = digits.lstrip("0") or "0"
    if len(digits) > DIGITS:
        raise InputError(f"the number {digits[:20]} is longer than the limit of {DIGITS} digits")
    return int(digits)


@contextmanager
def room_to_nest() -> Iterator[None]:
    """Each level of nesting takes several Python frames, so the default stack is too short."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 40 * NESTING))
    try:
        yield
    except RecursionError:
        raise InputError(f"the input nests deeper than the limit of {NESTING} levels") from None
    finally:
        sys.setrecursionlimit(before)
