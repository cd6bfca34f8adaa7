"""The errors for a result that must not be handed out."""

from __future__ import annotations

from collections.abc import Sequence

import dialects
from dialects.reporting.diagnostics import Diagnostic
from dialects.reporting.limits import InputError

_MOST_CAUSES = 5


def lost_prompt(target: str, causes: Sequence[Diagnostic]) -> InputError:
    lines = [f"there is no result, since the prompt itself would be lost in {target}:"]
    for found in sorted(causes, key=lambda found: not found.is_loss)[:_MOST_CAUSES]:
        lines.append(f"  {found.span.source.name}:{found.span.line}: {found.message}")
    if len(causes) > _MOST_CAUSES:
        lines.append(f"  and {len(causes) - _MOST_CAUSES} more")
    return InputError("\n".join(lines))


def check_syntax(text: str, target: str) -> None:
    if error := dialects.reader(target).syntax_error(text):
        raise InputError(
            f"there is no result, since the code for {target} would not parse ({error}). This is a fault of ptrans"
        )
