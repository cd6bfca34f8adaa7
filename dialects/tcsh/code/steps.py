"""csh statements, and the two ways to lay them out: on lines of their own, and on the one line that an alias has."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from dialects.code.writing.quoting import indented
from dialects.emitting.config import Event
from dialects.tcsh.code.quoting import quote, word

STATUS = "_ptrans_status"  # of the last command line
SPECIAL_ALIASES = {Event.PROMPT: "precmd", Event.FOLDER: "cwdcmd", Event.COMMAND: "postcmd"}
_OPPOSITES = {"==": "!=", "!=": "==", "=~": "!~", "!~": "=~"}
_RESTORED, _PROMPTED = "_ptrans_restored", "_ptrans_prompted"
# `alias` prints control characters as ^[ and ^G, and the commands of a long alias on lines of their own.
_RESTORING = (
    r'/\^\[([][][0-9m]|k)/ { gsub(/\^\[/, "\033"); gsub(/\^G/, "\007") } { print sub(/\\$/, "") ? $0 : $0 ";" }'
)


class Compound(str):
    """A pipeline, a list or a command with a redirection, which a one-line `if` cannot hold."""


class WithAlias(str):
    """A step that runs an alias, and so reads the variables in that alias's `line`."""

    line = ""


class Choice(NamedTuple):
    condition: str
    yes: Steps
    no: Steps


Steps = list[str | Choice]


class Names:
    """Gives out the names of generated variables and aliases."""

    def __init__(self, prefix: str = "_ptrans_") -> None:
        self.prefix = prefix
        self._counts: Counter[str] = Counter()

    def new(self, stem: str) -> str:
        self._counts[stem] += 1
        return f"{self.prefix}{stem}{self._counts[stem] if self._counts[stem] > 1 else ''}"


def text_of(steps: Steps) -> str:
    """All that they run, to look for a variable in."""
    texts = []
    for step in steps:
        if isinstance(step, Choice):
            texts += [step.condition, text_of(step.yes), text_of(step.no)]
        else:
            texts += [step, step.line] if isinstance(step, WithAlias) else [step]
    return " ".join(texts)


def opposite(condition: str) -> str:
    if found := re.fullmatch(r'("[^"]*"|[^\s()]+) (==|!=|=~|!~) ("[^"]*"|[^\s()]+)', condition):
        return f"{found[1]} {_OPPOSITES[found[2]]} {found[3]}"
    return f"! ({condition})" if " " in condition else f"! {condition}"


def assignment(name: str, pieces: list[str]) -> str:
    return f"set {name} = {word(pieces)}"


def sets_first(steps: Steps, name: str) -> bool | None:
    """Whether they are sure to set a variable before they read it. None if they never name it."""
    first = next((step for step in steps if re.search(rf"(?:set |@ |\$\{{?%?){name}\b", text_of([step]))), None)
    if first is None:
        return None
    return isinstance(first, str) and bool(re.match(rf"(?:set|@) {name}\b(?!.*\$\{{?{name}\b)", text_of([first])))


def without_dead_stores(blocks: list[Steps], shown: Collection[str]) -> list[Steps]:
    """Leaves out each assignment to a variable that no step reads, as lost code leaves them behind.

    tcsh itself reads those that are `shown`.
    """

    def target(step: str) -> str:
        found = re.match(r"(?:set|@) (\w+)", step)
        return found[1] if found else ""

    def reads(steps: Steps) -> Iterator[str]:
        for step in steps:
            if isinstance(step, Choice):
                yield from reads([step.condition, *step.yes, *step.no])
            else:
                yield from set(re.findall(r"\$\{?[%?]?(\w+)", text_of([step]))) - {target(step)}

    def pruned(steps: Steps, read: set[str]) -> Steps:
        kept: Steps = []
        for step in steps:
            if isinstance(step, Choice):
                choice = Choice(step.condition, pruned(step.yes, read), pruned(step.no, read))
                kept += [choice] if choice.yes or choice.no else []
            elif not (name := target(step)) or name in read or name in shown or "`" in step:
                kept.append(step)
        return kept

    read = {name for steps in blocks for name in reads(steps)}
    fewer = [pruned(steps, read) for steps in blocks]
    return blocks if fewer == blocks else without_dead_stores(fewer, shown)


def on_lines(steps: Steps) -> list[str]:
    lines: list[str] = []
    for step in steps:
        if isinstance(step, str):
            lines.append(step)
        elif step.no and not step.yes:
            lines += on_lines([Choice(opposite(step.condition), step.no, [])])
        elif (
            len(step.yes) == 1
            and isinstance(step.yes[0], str)
            and not isinstance(step.yes[0], Compound)
            and not step.no
        ):
            lines.append(f"if ({step.condition}) {step.yes[0]}")
        elif step.yes or step.no:
            lines += [f"if ({step.condition}) then", *indented(on_lines(step.yes))]
            otherwise = on_lines(step.no)
            if len(step.no) == 1 and otherwise[-1:] == ["endif"]:
                lines += [f"else {otherwise[0]}", *otherwise[1:]]
            else:
                lines += ["else", *indented(otherwise), "endif"] if otherwise else ["endif"]
    return lines


def special_aliases(hooks: Mapping[Event, Steps], names: Names) -> list[list[str]]:
    """Each takes the place of the alias that is there."""
    paragraphs = []
    for event, steps in hooks.items():
        if on_lines(steps):
            saving: Steps = [f"set {STATUS} = $status"] if STATUS in text_of(steps) else []
            paragraphs.append(_alias(SPECIAL_ALIASES[event], saving + steps, names))
    return paragraphs


def added_aliases(hooks: Mapping[Event, Steps], names: Names) -> list[list[str]]:
    """Each runs behind the special alias that the user has, and is added once however often it is loaded."""
    paragraphs, adding = [], []
    if on_lines(typed := hooks.get(Event.COMMAND, [])):  # postcmd runs for the lines of start-up files too
        marking = [*hooks.get(Event.PROMPT, ()), f"set {_PROMPTED}"]
        hooks = {**hooks, Event.PROMPT: marking, Event.COMMAND: [Choice(f"$?{_PROMPTED}", typed, [])]}
    for event, steps in hooks.items():
        if not on_lines(steps):
            continue
        special = SPECIAL_ALIASES[event]
        own = sign = names.prefix + special
        saving = ""
        if STATUS in text_of(steps):  # `set` itself would clear the status for the user's alias
            saving, sign = f"'set {STATUS} = $status status = $status;' ", STATUS
        paragraphs.append(_alias(own, steps, names))
        adding += [
            f'if ("`alias {special}`" !~ *{sign}*) \\',
            f'  alias {special} {saving}"`alias {special} | {_RESTORED}` {own}"',
        ]
    return [*paragraphs, [f"alias {_RESTORED} awk \\''{_RESTORING}'\\'", *adding]] if adding else []


def _alias(name: str, steps: Steps, names: Names) -> list[str]:
    """`alias` joins its arguments, so each statement can still have a line in the file."""
    *leading, last = _flat(steps, "", names)
    if not leading:
        return [f"alias {name} {quote(last)}"]
    # A test that fails still substitutes the variables behind it, and stops at one that is not set.
    first_set: dict[str, str] = {}
    for line in (*leading, last):
        for variable in re.findall(rf"(?:set|@) ({names.prefix}\w+)", line):
            first_set.setdefault(variable, line)
    unsure = [f"{variable} = 0" for variable, line in first_set.items() if line.startswith("if ")]
    setting = [f"set {' '.join(unsure)}"] if unsure else []
    return [*setting, f"alias {name} \\", *indented([*(f"{quote(f'{each};')} \\" for each in leading), quote(last)])]


def _flat(steps: Steps, guard: str, names: Names) -> Iterator[str]:
    """An alias cannot hold `if … then`. Each statement of a branch gets a test of its own."""
    for step in steps:
        if isinstance(step, str):
            yield f"if ({guard}) {f'eval {quote(step)}' if isinstance(step, Compound) else step}" if guard else step
            continue
        if not step.yes:
            step = Choice(opposite(step.condition), step.no, [])
        condition = f"{guard} && ({step.condition})" if guard else step.condition
        if not step.no and all(isinstance(inner, str) for inner in step.yes) and _stays_true(condition, step.yes[:-1]):
            yield from _flat(step.yes, condition, names)
        elif step.yes or step.no:
            flag = names.new("holds")
            yield f"@ {flag} = ({condition})"
            yield from _flat(step.yes, f"${flag}", names)
            yield from _flat(step.no, f"{guard} && ! ${flag}" if guard else f"! ${flag}", names)


def _stays_true(condition: str, steps: Steps) -> bool:
    """Whether it can be asked again behind each of these steps."""
    changed = {"status", *re.findall(r"(?:set|@) (\w+)", text_of(steps))}
    return not steps or not (re.search(r"`|(?:^|[ (])-\w ", condition) or changed & set(re.findall(r"\w+", condition)))
