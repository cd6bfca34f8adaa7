"""A script that draws a layout once, in a situation that need not be the real one."""

from __future__ import annotations

from collections.abc import Mapping

from dialects.bash.segments.host import write
from dialects.code.writing.quoting import quote
from dialects.reporting.diagnostics import Report
from dialects.segments.nodes import Layout
from dialects.segments.writing import FINISHED, LEFT, RIGHT

# The branch is still read, from the file HEAD.
_WITHOUT_PROGRAMS = """PATH=/dev/null
cat() { printf %s "$(<"$1")"; }
_ptrans_ask() { _ptrans_answer=; return 1; }
_ptrans_run() { return 1; }
"""


def script(layout: Layout, values: Mapping[str, object], may_run: bool) -> str:
    """It prints the left side and the right side, with a NUL byte between them. `values` are a situation's."""
    names = {
        "_ptrans_user": "user", "_ptrans_host": "host", "_ptrans_status": "status", "_ptrans_pipestatus": "status",
        "_ptrans_jobs": "jobs", "_ptrans_history": "history", "_ptrans_mode": "mode",
        "_ptrans_folder": "cwd", "_ptrans_now": "seconds",
        "COLUMNS": "columns", "SHLVL": "shlvl",
    }  # fmt: skip
    sides = (FINISHED, ":") if values["finished"] and layout.finished else (LEFT, RIGHT)
    lines = [
        write(layout, Report()),
        "" if may_run else _WITHOUT_PROGRAMS,
        *(f"{name}={quote(str(values[part]))}" for name, part in names.items()),
        '_ptrans_clock() { [[ $2 ]] && local -x TZ=$2; printf -v _ptrans_time "%($1)T" "$_ptrans_now"; }',
        'cd -- "$_ptrans_folder" || PWD=$_ptrans_folder',
        "_ptrans_read_git; _ptrans_look_around",
        *(f"""_ptrans_out=; {side} </dev/null; printf '%s\\0' "$_ptrans_out\"""" for side in sides),
    ]
    return "\n".join(lines) + "\n"


def environment(variables: Mapping[str, str], uid: int) -> dict[str, str]:
    """bash takes EUID from the environment if it is there. It would load the file that BASH_ENV names."""
    kept = {name: value for name, value in variables.items() if name not in ("BASH_ENV", "SHELLOPTS", "BASHOPTS")}
    return kept | {"EUID": str(uid)}
