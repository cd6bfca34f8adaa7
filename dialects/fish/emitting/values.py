"""fish code for the values that escapes show, and for the tests of conditionals."""

from __future__ import annotations

from dialects.code.writing.quoting import Expansion
from dialects.fish.emitting.words import Line, Single, SingleLine, quote
from dialects.prompt import ir

STATUS = "_ptrans_status"
_VALUES = {
    ir.Fact.USER: Single("$USER"),
    ir.Fact.JOBS: SingleLine("$(jobs | count)"),
    ir.Fact.HISTORY: Line("$(math (count $history) + 1)"),
    ir.Fact.COMMAND_NUMBER: Single("$_ptrans_commands"),
    ir.Fact.SHELL_LEVEL: Single("$SHLVL"),
    ir.Fact.TTY: Single("$_ptrans_tty"),
    ir.Fact.TTY_LINE: Line("$(string replace -r '^tty' '' $_ptrans_tty)"),
    ir.Fact.TTY_BASE: Line("$(path basename $_ptrans_tty)"),
    ir.Fact.SHELL_NAME: "fish",
    ir.Fact.VERSION: Line(r"$(string match -r '\d+\.\d+' $version)"),
    ir.Fact.RELEASE: Single("$version"),
}
_TESTS = {
    ir.Test.PRIVILEGED: "fish_is_root_user",
    ir.Test.UID: "test $EUID -eq {}",
    ir.Test.GID: "test $_ptrans_gid -eq {}",
    ir.Test.MINUTE: "test (date +%M) -eq {}",
    ir.Test.HOUR: "test (date +%H) -eq {}",
    ir.Test.DAY: "test (date +%d) -eq {}",
    ir.Test.MONTH: "test (date +%m) -eq {}",
    ir.Test.WEEKDAY: "test (date +%w) -eq {}",
    ir.Test.JOBS: "test (jobs | count) -ge {}",
    ir.Test.SHELL_LEVEL: "test $SHLVL -ge {}",
    ir.Test.SECONDS: "test (math (date +%s) - $_ptrans_shell_start) -ge {}",
    ir.Test.SLOTS: "set -q psvar[{}]",
}


class Values:
    def __init__(self, follows_links: bool, names_folders: bool) -> None:
        self.status = f"${STATUS}"
        self.path = "(pwd -P)" if follows_links else "$PWD"
        self.home_path = "(prompt_pwd -d 0 (pwd -P))" if follows_links else "(prompt_pwd -d 0)"
        if names_folders:
            self.home_path = f"(_ptrans_named_folder {self.path})"

    def shown(self, node: ir.Node) -> str:
        """A piece of a word."""
        match node:
            case ir.Value(fact=ir.Fact.SLOT):
                return Expansion(f"$psvar[{node.number or 1}]")
            case ir.Value(fact=ir.Fact.STATUS):
                return Single(self.status)
            case ir.Value():
                return _VALUES[node.fact]
            case ir.Host():
                return _host(node.count)
            case ir.Directory():
                found = self._directory(node)
                return Single(found) if found == "$PWD" else (SingleLine if node.home else Line)(f"${found}")
            case ir.Clock():
                call = f"$(date {quote('+' + node.format)})"
                return Expansion(call) if "%n" in node.format or "\n" in node.format else Line(call)
        raise TypeError(node)

    def _directory(self, node: ir.Directory) -> str:
        path = self.home_path if node.home else self.path
        if node.bare:
            return f"(path basename -- {path})"
        if node.trim:
            count = '"$PROMPT_DIRTRIM"' if node.trim == ir.LIVE_TRIM else node.trim
            return f"(_ptrans_trimmed {count} {path})"
        if not node.count:
            return path
        if node.count < 0:
            return f"(string match -r -- '^.[^/]*{_repeated('/[^/]+', -node.count - 1, at_most=True)}' {path})"
        parents = _repeated("[^/]+/", node.count - 1)
        if node.skipped is ir.Skipped.COUNTED:
            return f"(_ptrans_counted {node.count} {path})"
        if node.skipped is ir.Skipped.DOTS:
            return f"(string replace -r -- '/.+/({parents})' '...$1' {path})"
        skipped = ".*/.+/" if node.skipped else ".+/"
        if not parents:
            return f"(string replace -r -- '{skipped}' '' {path})"
        return f"(string replace -r -- '{skipped}({parents})' '$1' {path})"

    def condition(self, node: ir.Conditional, column: str) -> str:
        """`column` yields how many columns of the line are used."""
        match node.test, node.number:
            case ir.Test.UID, 0:
                return _TESTS[ir.Test.PRIVILEGED]
            case ir.Test.STATUS, number:
                return f"test {self.status} -eq {number}"
            case ir.Test.JOBS, 1:
                return "jobs -q"
            case ir.Test.DEPTH | ir.Test.HOME_DEPTH, number:
                path = self.path if node.test is ir.Test.DEPTH else self.home_path
                return f"test (string split -n -- / {path} | count) -ge {number}"
            case ir.Test.COLUMN, number:
                return f"test {column} -ge {number}"
            case ir.Test.ROOM, number:
                return f"test (math $COLUMNS - {column}) -ge {number}"
            case ir.Test.SLOT_FILLED, number:
                return f'test -n "$psvar[{max(number, 1)}]"'
        return _TESTS[node.test].format(node.number + 1 if node.test is ir.Test.MONTH else node.number)


def _host(count: int) -> str:
    if count in (0, 1):
        return SingleLine("$(prompt_hostname)") if count else Single("$hostname")
    more = _repeated(r"\.[^.]+", abs(count) - 1, at_most=True)
    labels = f"^[^.]+{more}" if count > 0 else f"[^.]+{more}$"
    return Line(f"$(string match -r '{labels}' $hostname)")


def _repeated(pattern: str, count: int, at_most: bool = False) -> str:
    count = min(count, 999)  # more than any name has parts, and few enough for a regular expression
    if at_most:
        return {0: "", 1: f"(?:{pattern})?"}.get(count, f"(?:{pattern}){{0,{count}}}")
    return pattern * count if count < 3 else f"(?:{pattern}){{{count}}}"
