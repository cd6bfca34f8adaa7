"""Parts of a word that exist only while fragments are looked for."""

from dataclasses import dataclass

from dialects.code import nodes as code


@dataclass(frozen=True)
class Backslashed(code.Part):
    """A part in which backslashes are read as `command` reads them."""

    part: code.Part
    command: str


def bare(part: code.Part) -> code.Part:
    return part.part if isinstance(part, Backslashed) else part


def backslashes_of(part: code.Part) -> tuple[str, ...]:
    return (part.command,) if isinstance(part, Backslashed) else ()
