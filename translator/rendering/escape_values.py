"""What the leaves and tests of a prompt come to in a given situation."""

from __future__ import annotations

import os
import re

import dialects
from dialects.prompt import ir
from translator.rendering.situation import Situation


def shown(node: ir.Node, situation: Situation, dialect: str) -> str:
    match node:
        case ir.Value():
            return _value(node, situation, dialect)
        case ir.Host():
            labels = situation.host.split(".")
            return ".".join(labels[: node.count] if node.count > 0 else labels[node.count :])
        case ir.Directory():
            return printable(_directory(node, situation), dialect)
        case ir.Clock():
            moment = situation.time.astimezone()
            return re.sub(r"%[-_0^#]*\d*[EO]?.", lambda directive: moment.strftime(directive[0]), node.format)
        case ir.Fraction():
            unit = 10 ** (9 - node.digits)
            rounded = (situation.time.microsecond * 1000 + unit // 2) // unit
            return f"{min(rounded, 10**node.digits - 1):0{node.digits}}"
    return ""


def printable(text: str, dialect: str) -> str:
    """A name with its control characters spelled out, as each shell does."""
    named = dialects.profile(dialect).named_controls

    def spelled(found: re.Match[str]) -> str:
        code = ord(found[0]) & 255
        low = chr(code & 127)
        name = named.get(low) or (low if low.isprintable() else f"^{chr(ord(low) ^ 64)}")
        return f"\\M-{name}" if code > 127 else name

    return re.sub(r"[\x00-\x1f\x7f-\x9f\udc80-\udcff]", spelled, text)


def _slots(situation: Situation) -> list[str]:
    """psvar is tied to PSVAR, as path is to PATH."""
    return situation.variables["PSVAR"].split(":") if situation.variables.get("PSVAR") else []


def _value(node: ir.Value, situation: Situation, dialect: str) -> str:
    tty = situation.tty.removeprefix("/dev/")
    if node.fact is ir.Fact.SLOT:
        slots = _slots(situation)
        return printable(slots[node.number - (node.number > 0)], dialect) if abs(node.number) <= len(slots) else ""
    values: dict[ir.Fact, object] = {
        **dialects.profile(dialect).identity,
        ir.Fact.USER: situation.user,
        ir.Fact.STATUS: situation.status,
        ir.Fact.JOBS: situation.jobs,
        ir.Fact.SHELL_LEVEL: situation.shlvl,
        ir.Fact.TTY: tty or "()",
        ir.Fact.TTY_LINE: tty.removeprefix("tty") if tty else "()",
        ir.Fact.TTY_BASE: tty.rpartition("/")[2] or "tty",
        ir.Fact.CALL_DEPTH: 0,
        **dict.fromkeys((ir.Fact.HISTORY, ir.Fact.COMMAND_NUMBER), situation.history),
        **dict.fromkeys((ir.Fact.SCRIPT_LINE, ir.Fact.FILE_LINE), situation.history),
    }
    return str(values.get(node.fact, ""))


def _path(situation: Situation, home: bool) -> str:
    inside = home and len(situation.home) > 1 and f"{situation.cwd}/".startswith(f"{situation.home}/")
    return "~" + situation.cwd[len(situation.home) :] if inside else situation.cwd


def _directory(node: ir.Directory, situation: Situation) -> str:
    path = _path(situation, node.home)
    if node.bare:
        return path.rpartition("/")[2] or "/"
    if node.trim:
        prefix = "~/" if path.startswith("~/") else ""
        left_out, *kept = path.removeprefix(prefix).rsplit("/", node.trim)
        return f"{prefix}.../{'/'.join(kept)}" if len(kept) == node.trim and len(os.fsencode(left_out)) > 3 else path
    if node.skipped:
        start, *parts = path.split("/")
        skipped = len(parts) - node.count
        mark = node.skipped.value.replace("N", str(skipped) if skipped < 10 else "9+")
        return (start + mark if mark else "") + "/".join(parts[skipped:]) if skipped > 0 else path
    parts = path[1:].split("/")
    if not node.count or len(parts) <= abs(node.count):
        return path
    return "/".join(parts[-node.count :]) if node.count > 0 else path[0] + "/".join(parts[: -node.count])


def holds(node: ir.Conditional, situation: Situation, column: int) -> bool:
    moment, number, slots = situation.time, node.number, _slots(situation)
    if node.test is ir.Test.SLOT_FILLED:
        return any(slots[max(number - 1, 0) :][:1])
    path = _path(situation, node.test is ir.Test.HOME_DEPTH)
    equal = {
        ir.Test.UID: situation.uid,
        ir.Test.GID: situation.gid,
        ir.Test.STATUS: situation.status,
        ir.Test.MINUTE: moment.minute,
        ir.Test.HOUR: moment.hour,
        ir.Test.DAY: moment.day,
        ir.Test.MONTH: moment.month - 1,
        ir.Test.WEEKDAY: moment.isoweekday() % 7,
    }
    at_least = {
        **dict.fromkeys((ir.Test.DEPTH, ir.Test.HOME_DEPTH), path[1:].count("/") + (path != "/")),
        ir.Test.JOBS: situation.jobs,
        ir.Test.SHELL_LEVEL: situation.shlvl,
        ir.Test.COLUMN: column,
        ir.Test.ROOM: situation.columns - column,
        ir.Test.SLOTS: len(slots),
    }
    if node.test is ir.Test.PRIVILEGED:
        return situation.uid == 0
    return equal[node.test] == number if node.test in equal else at_least.get(node.test, 0) >= number
