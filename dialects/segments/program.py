"""Puts a layout's functions together with what they need, for a shell's `segments` folder to finish."""

from __future__ import annotations

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import dialects
from dialects.code.reading.meaning import with_meaning
from dialects.code.rules.announcing import announce_unknown
from dialects.emitting.library import needed_by
from dialects.prompt import ir
from dialects.reporting.diagnostics import Report
from dialects.segments import library, writing
from dialects.segments.nearest import native_prompt
from dialects.segments.nodes import Layout

HOOK = "_ptrans_hook"  # the paragraphs of a shell's file are picked from this one on
_COMMON = [f"_ptrans_{name}" for name in "right add_wide follow_keys fresh_line read_mode is_finished".split()]


class Sections(NamedTuple):
    """`segments` and `facts` are in the code that all engines share. The other parts are the target's own."""

    segments: str
    own_code: str
    facts: str
    primitives: str
    hook: str

    def helpers(self, target: str, features: Collection[str]) -> str:
        """Those of all prompts that the hook and the primitives call, such as the ones for columns and for keys."""
        called = (name for name in _COMMON if re.search(rf"{name}\b", self.hook + self.primitives))
        return "".join(f"{line}\n" for line in needed_by(" ".join(called), target, features))

    def joined(self, *more_helpers: str) -> str:
        helpers = "\n".join(filter(None, (self.facts, self.primitives, *more_helpers)))
        drawing = "\n".join(filter(None, (self.segments, self.own_code)))
        return f"{drawing}\n# Helpers\n\n{helpers}\n{self.hook}"


def program(layout: Layout, own_file: Path, report: Report, *, is_terse: bool = True) -> Sections:
    """`own_file` has the primitives. The file `hook` beside it has what draws the prompt at the right time."""
    segments = writing.functions(layout, is_terse=is_terse)
    hook = own_file.with_stem("hook").read_text(encoding="utf-8").partition("\n\n")[2]
    primitives = library.paragraphs_in(own_file)
    facts = library.facts() | {
        name: text for file in layout.facts for name, text in library.paragraphs_in(file).items()
    }
    own_code = _own_code(layout, own_file.suffix.removeprefix("."), report)
    wanted = {HOOK.removeprefix("_ptrans_"), *layout.features}
    chosen = library.needed(segments + own_code, {**facts, **primitives, HOOK: hook}, wanted)
    if "_ptrans_read_git" in chosen:
        chosen["_ptrans_read_git"] = chosen["_ptrans_read_git"].replace(
            " OPTIONS", "".join(f" {each}" for each in layout.git_options)
        )
    return Sections(
        segments,
        own_code,
        "\n".join(text for name, text in chosen.items() if name in facts),
        "\n".join(text for name, text in chosen.items() if name in primitives),
        chosen[HOOK],
    )


def _own_code(layout: Layout, target: str, report: Report) -> str:
    if not layout.own_code:
        return ""
    text = dialects.emitter(target).emit(with_meaning(layout.own_code), report)
    announce_unknown(layout.own_code, target, report)
    return text


def continuation(layout: Layout, target: str, report: Report) -> str:
    """The line that sets the prompt for the further lines of a command."""
    if layout.continuation is None:
        return ""
    emitter, role = dialects.emitter(target), ir.Role.CONTINUATION
    prompt = native_prompt(layout.continuation, target, report)
    return emitter.assignment(role, emitter.nearest(prompt, role, report)) + "\n"
