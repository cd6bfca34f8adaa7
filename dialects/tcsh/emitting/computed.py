"""csh code for the tests and values that tcsh has no escape for."""

from __future__ import annotations

from dialects.prompt import ir
from dialects.tcsh.code.quoting import quote
from dialects.tcsh.code.steps import STATUS, Choice, Steps

STEADY = {
    ir.Test.PRIVILEGED: "$euid == 0",
    ir.Test.UID: "$euid == {}",
    ir.Test.GID: "$gid == {}",
    ir.Test.SHELL_LEVEL: "$shlvl >= {}",
}
_CLOCK_TESTS = {
    ir.Test.MINUTE: "%-M",
    ir.Test.HOUR: "%-H",
    ir.Test.DAY: "%-d",
    ir.Test.MONTH: "%-m",
    ir.Test.WEEKDAY: "%w",
}
_DEEPEST = 100


def condition(node: ir.Conditional) -> str | None:
    number = node.number
    if node.test in STEADY:
        return STEADY[node.test].format(number)
    if node.test is ir.Test.STATUS:
        return f"${STATUS} == {number}"
    if node.test in _CLOCK_TESTS:
        return f"`date +{_CLOCK_TESTS[node.test]}` == {number + (node.test is ir.Test.MONTH)}"
    if node.test not in (ir.Test.DEPTH, ir.Test.HOME_DEPTH) or not 0 < number <= _DEEPEST:
        return None
    deep = f'"$cwd" =~ /?*{"/*" * (number - 1)}'
    if node.test is ir.Test.DEPTH or number == 1:
        return deep
    return f'{below_home(number - 1)} || ("$cwd/" !~ "$home"/* && {deep})'


def below_home(parts: int) -> str:
    return f'"$cwd" =~ "$home"{"/*" * parts}'


def value(node: ir.Node, name: str) -> Steps | None:
    """The steps that put what the node shows into the variable `name`."""

    def unless(condition: str, text: str) -> Choice:
        return Choice(condition, [f"set {name} = {text}"], [])

    match node:
        case ir.Directory(count=1, trim=0):
            top = unless('"$cwd" == "/"', "/") if node.bare else unless('"$cwd" !~ /*/*', '"$cwd"')
            steps: Steps = [f'set {name} = "$cwd:t"', top]
            return [*steps, unless('"$cwd" == "$home"', '"~"')] if node.home else steps
        case ir.Directory(count=-1):
            steps = [f'set {name} = "$cwd:s@/@@"', f'set {name} = "/${name}:ah"']
            return [*steps, unless('"$cwd/" =~ "$home"/*', '"~"')] if node.home else steps
        case ir.Clock() if not set(node.format) & set('"`$!\n') and "%n" not in node.format:
            return [f'set {name} = "`date {quote("+" + node.format)}`"']
        case ir.Value(fact=ir.Fact.TTY_BASE):
            return [f'set {name} = "$tty:t"']
        case ir.Value(fact=ir.Fact.TTY_LINE):
            return [f'set {name} = "$tty"', unless('"$tty" =~ tty*', '"$tty:s/tty//"')]
    return None
