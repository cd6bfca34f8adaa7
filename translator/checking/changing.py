"""Tells the expansions that are meant to change from one prompt to the next."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.liveness import Statuses
from translator.checking.checked_file import CheckedFile, Placed

_VARIABLES = re.compile(
    r"PWD|OLDPWD|RANDOM|SECONDS|EPOCH\w+|HISTCMD|LINENO|KEYMAP|vcs_info_msg_\d+_|VIRTUAL_ENV(_PROMPT)?|CONDA_DEFAULT_ENV"
)
_PROGRAMS = frozenset(
    "acpi date df dirs du free git hg jobs kubectl kubectx ls pmset pwd sensors svn uptime __git_ps1".split()
)
_STEADY = frozenset(
    """: [ arch awk basename cat command cut dig dirname domainname echo echoti expr false getent grep head hostname
    hostnamectl id ifconfig ip ipconfig logname lsb_release md5sum cksum nproc print printenv printf readlink realpath
    rev scutil sed seq sh sort sw_vers tail test tput tr true tty type uname wc whence which who whoami""".split()
)
_ABOUT_STATE = re.compile(r"(?i)git|branch|vcs|scm|(^|_)(hg|svn|ps1)|dirty|status|venv|virtualenv|conda|kube|batt")
_ABOUT_LOOKS = re.compile(r"(?i)colou?r|ansi|style|bold|reset|esc|(^|_)([fb]g|rgb|red|green|blue|yellow|cyan)(_|$)")


def changes(part: code.Part, file: CheckedFile, may_build: bool) -> bool:
    """With `may_build`, a function that is out of sight may be one that prints the whole prompt."""
    if isinstance(part, code.Unreadable):
        return False
    functions = list(file.graph.reachable(part))
    if Statuses(file.graph, file.dialect, is_whole=True).is_read_by(part):
        return True
    hidden = {name for function in functions for name in effects.local_names(function)}
    by_hooks = file.set_by_hooks - hidden - file.prompts.keys()
    own = set(map(id, code.walk(part)))
    for node in code.walk((part, *functions)):
        if isinstance(node, code.Parameter) and (_VARIABLES.fullmatch(node.name) or node.name in by_hooks):
            return True
        if isinstance(node, code.Simple) and (name := _program(node)) and name not in file.functions:
            words = [code.sketch(word) for word in node.words]
            if name in _PROGRAMS and not {"config", "--version", "version"} & set(words):
                return True
            if name == "cat" and any(word.startswith(("/sys/", "/proc/load")) for word in words):
                return True
            is_unknown = name not in _STEADY | _PROGRAMS and not _ABOUT_LOOKS.search(name)
            if is_unknown and (_ABOUT_STATE.search(name) or (id(node) in own and not may_build)):
                return True
    return False


def draws(part: code.Part, file: CheckedFile) -> bool:
    """Whether it is sure to be there for the text that it shows."""
    if isinstance(part, code.Parameter):
        return bool(_VARIABLES.fullmatch(part.name)) and not part.operator
    if not isinstance(part, code.Output):
        return False
    if any(_shows_state(command, file) for command in _first_commands(part.script.statements)):
        return True
    return any(_prints_text(placed, file) for placed in file.printers(part))


def _first_commands(statements: code.Block) -> Iterator[code.Simple]:
    for statement in statements[-1:]:
        command = statement.command
        if isinstance(command, code.Chain) and command.operator == "|":
            yield from _first_commands((command.left,))
        elif isinstance(command, code.Simple):
            yield command


def _shows_state(command: code.Simple, file: CheckedFile) -> bool:
    name = _program(command)
    if name in file.functions:
        bodies = (function.body.statements for function in file.functions[name])
        return any(_program(first) in _PROGRAMS for body in bodies for first in _first_commands(body))
    is_named_so = re.search("(?i)branch|git_(prompt|ps1)", name) and not _ABOUT_LOOKS.search(name)
    return name in (*_PROGRAMS, "whoami", "hostname") or bool(is_named_so)


def _prints_text(placed: Placed, file: CheckedFile) -> bool:
    text = file.printed((placed.statement,), placed.function, 0)
    if re.search(r"\x1b[^[(]|\x1b\[[\d;\0]*$|\x1b\[[\d;\0]*[A-Hsu]|\r|\\", text) or re.fullmatch(r"[\d;\0m]*", text):
        return False  # a title, a part drawn elsewhere, or a part of a sequence
    return bool(re.sub(r"\x1b\[[\d;\0]*[a-zA-Z]|\x1b\(B|%[{}]|%[FK]\{.*?\}|%[a-zA-Z]|[\0-\x02\s]", "", text))


def _program(command: code.Simple) -> str:
    return (effects.program_of(command)[0] or "").rpartition("/")[2]


def holds_name(part: code.Part, function: str, file: CheckedFile) -> bool:
    """Whether it gives the name of a folder or a branch, as it is."""
    values: tuple[object, ...] = (part,)
    if isinstance(part, code.Parameter):
        if "#" in part.prefix or part.operator.endswith("+"):
            return False
        givers = file.givers(code.Parameter(part.name), function)
        values += tuple(assign.value for assign, placed in givers if placed.function == function)
    nodes = list(code.walk((values, *file.graph.reachable(values))))
    return any(map(_gives_name, nodes)) and not any(map(_makes_safe, nodes))


def _gives_name(node: code.Code) -> bool:
    if isinstance(node, code.Simple):
        return _program(node) in ("pwd", "__git_ps1") or _asks_for_branch(node)
    return isinstance(node, code.Parameter) and (node.name == "PWD" or node.name.startswith("vcs_info_msg"))


def _makes_safe(node: code.Code) -> bool:
    match node:
        case code.Parameter(operator="//", operands=(pattern, *_)):
            return bool(re.search("[$`]", code.sketch(pattern)))
        case code.Parameter():
            return node.operator == "@Q" or node.flag("q") is not None
        case code.Simple():
            return _program(node) in ("tr", "wc") or any("%q" in code.sketch(word) for word in node.words)
    return False


def _asks_for_branch(command: code.Simple) -> bool:
    words = set(map(code.literal, command.words))
    return "git" in words and not words.isdisjoint(("branch", "symbolic-ref", "describe", "--abbrev-ref"))
