"""Knows a prompt engine by its signs, also one that is not translated, so that its code is never taken for a user's."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Literal

from dialects.engines.tables import table_in


def signs() -> dict[str, dict[str, str]]:
    return table_in(Path(__file__).with_suffix(".toml"))


def engine_with(sign: Literal["loaded", "code", "hooks"], text: str) -> str | None:
    return next((name for name, row in signs().items() if sign in row and re.search(row[sign], text)), None)


def refusal(engine: str, shell: str, rc: str) -> str:
    advice = signs()[engine]["advice"].format(shell=shell, rc=rc)
    return f"this prompt is drawn by {engine}, {advice}"
