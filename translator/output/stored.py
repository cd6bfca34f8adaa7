"""The format of a migrated prompt file, which also carries the prompt that it was made from."""

from __future__ import annotations

import re

from dialects.code.writing.quoting import CONTROL
from dialects.plan.sealing import is_untouched
from dialects.reporting.limits import InputError

FORMAT = 1
_HEADER = re.compile(r"(?m)^# ptrans prompt file, format (\d+)\b")
_ORIGINAL = "# The original, which `ptrans migrate` gives back for this file:"
_SEAL = re.compile(r"(?m)^# ptrans checksum .*\n?")
_UNSAFE_HELPER = re.compile(r"(?m)^[ \t]*function _ptrans_show\r?\n(?:[ \t].*\n)*?[ \t]+eval\b")
_PASTED = re.compile(r"(?m)^(?:: )?# Translated by ptrans from (\w+):\n((?:(?:: )?#   .*\n)+)")


class Original(str):
    """The code that generated code was made from."""

    dialect: str
    is_checked: bool  # whether a checksum shows that nobody has edited the generated code


def _original(text: str, dialect: str, is_checked: bool) -> Original:
    original = Original(text)
    original.dialect, original.is_checked = dialect, is_checked
    return original


def heading(name: str, source: str, target: str) -> tuple[str, ...]:
    return (f"ptrans prompt file, format {FORMAT}", f"The {source} prompt of {name}, for {target}.")


def with_original(code: str, original: str) -> str:
    lines = (
        CONTROL.sub(lambda found: f"\\x{{{ord(found[0]):x}}}", line.replace("\\x{", "\\x{5c}x{"))
        for line in original.split("\n")
    )
    return f"{code}\n{_ORIGINAL}\n" + "".join(f"#| {line}\n" if line else "#|\n" for line in lines)


def without_original(text: str) -> str:
    return text.partition(_ORIGINAL)[0]


def is_prompt_file(text: str) -> bool:
    found = _HEADER.search(text)
    if found and int(found[1]) > FORMAT:
        raise InputError(f"this prompt file has format {found[1]}, from a newer ptrans: upgrade ptrans")
    return bool(found)


def is_prompt_file_alone(text: str) -> bool:
    """Whether nothing stands before or behind it."""
    tail = text.partition(_ORIGINAL)[2]
    return bool(_HEADER.match(text) and tail) and not re.search(r"(?m)^(?!#\||# ptrans checksum|$)", tail)


def original_in(text: str) -> Original | None:
    """The source of the prompt file in `text`, unless that was edited or something behind it sets the prompt anew."""
    if not is_prompt_file(text) or _ORIGINAL not in text:
        return None
    last = text[list(_HEADER.finditer(text))[-1].start() :]
    tail = last.rpartition(_ORIGINAL)[2]
    seal = _SEAL.search(last)
    if seal and not is_untouched(last[: seal.end()].encode(errors="surrogateescape")):
        return None
    if re.search(r"(?m)^[^#\n]*\b(PS1=|PROMPT=|set +prompt *=)", tail):
        return None
    original = "".join(line + "\n" for line in re.findall(r"(?m)^#\| ?(.*)", tail))
    original = re.sub(r"\\x\{([0-9a-f]+)\}", lambda found: chr(int(found[1], 16)), original)
    named = re.findall(r"(?m)^# The (\w+) prompt of ", last)
    return _original(original, "".join(named[-1:]), bool(seal))


def quoted_in(text: str) -> Original | None:
    """The prompt that the comment above a pasted translation quotes, unless a later line sets the prompt anew."""
    pasted = list(_PASTED.finditer(text))
    if pasted and len(re.findall(r"(?m)^(?:export )?(?:PS1|PROMPT)=", text[pasted[-1].end() :])) == 1:
        return _original(re.sub(r"(?m)^(: )?#   ", "", pasted[-1][2]), pasted[-1][1], True)
    return None


def runs_typed_text(text: str) -> bool:
    """Whether this has the helper of ptrans 0.1 that handed text, such as the typed line, to `eval`."""
    return bool(_UNSAFE_HELPER.search(text))
