"""Programs, which run as they are. Their names tell how many lines they print, and whether those are numbers."""

from __future__ import annotations

import re
import shutil
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.editing import find
from dialects.code.evaluating import terminfo
from dialects.fish.code.builtins import path_commands
from dialects.fish.code.meaning import forms, items, list_ops, sinks, tree
from dialects.fish.code.meaning.forms import EMPTY, Forms, Kind
from dialects.fish.code.meaning.own_variables import OWN, SHORT_HOST
from dialects.fish.code.meaning.work import External, Invocation, NoRule, Printout, Work

_NUMBER, _ONE = forms.one_of(Kind.NUMBER), forms.one_of(Kind.TEXT)
_LINE, _LINES = forms.one_of(Kind.OUTPUT) | EMPTY, forms.one_of(Kind.LINES) | EMPTY
_GIT = r"git(?: -[Cc] \S+| --\S+)* "
_QUIET = r"(?!.*--verify)(?: .*)? (?:--quiet|-[a-zA-Z]*q\w*)\b.*"
# The first that fits counts. What fits none is taken to print at most one line, unless the code asks for more.
_OUTPUTS: dict[str, Forms] = {
    rf"(?:{_GIT}(?:diff\S*|show-ref)|e?grep|cmp|systemd-detect-virt){_QUIET}": EMPTY,
    r"wc -[lcwm]|e?grep(?: .*)? (?:-\w*c\w*|--count) .*|id -[ug]|nproc|tput (?:cols|lines|colors)": _NUMBER,
    r"date(?: -u)? \+(?:%-?\d?[sHMSdmyYjuwNI])+": _NUMBER,
    rf"{_GIT}rev-list(?!.*--left-right).* --count.*": _NUMBER | EMPTY,
    r"hostname .*": _ONE | EMPTY,  # it may find no name or address
    r"(?:date|hostname|whoami|id|uname|uptime|basename|dirname|wc|cksum|md5sum|sha\d+sum|tty|arch)(?: .*)?": _ONE,
    rf"{_GIT}(?:branch --show-current|.* (?:-1|-n ?1|--max-count=1|--count|--shortstat)\b.*|remote get-url.*)": _LINE,
    rf"{_GIT}(?:status|branch|stash|log|diff\S*|ls-files|rev-list|remote|tag|cherry|for-each-ref|show-ref)\b.*": _LINES,
    rf"{_GIT}rev-parse .*--(?:is|git|show)-\S+ .*--(?:is|git|show|short|abbrev)\b.*": _LINES,
    r"(?:hg|svn) (?:st|status|info)\b.*|(?:ls|find|seq|ps|who|env|pgrep|df|free|ip|acpi|pmset)(?: .*)?": _LINES,
}
_FILTERS = tuple("awk gawk sed grep egrep cut tr sort uniq head tail rev colrm cat tac".split())
_PICKS_ONE = re.compile(
    r"(?:head|tail) (?:-n ?|-)1|g?awk .*\b(?:END|NR ?== ?\d)\b.*|tr .*(?:\\n|\n).*|e?grep.* -m ?1.*|xargs.*"
)
_KEEPS_LINES = re.compile(
    r"(?!.*(?:\\n|\n))(?:cut(?!.* -s)|rev|tr|head|tail|sed(?: -[Ere])* s\W|g?awk(?: -F ?\S+)? \{ ?print [^;{]*$).*"
)
_KNOWN_TO_SHELLS = {
    **dict.fromkeys(("whoami", "id -un", "id -nu", "id -u -n"), OWN["USER"]),
    **dict.fromkeys(("hostname", "uname -n"), OWN["hostname"]),
    "hostname -s": items.one(SHORT_HOST),
    "id -u": OWN["EUID"],
    "dirs": path_commands.FROM_HOME,  # nothing but pushd makes it longer
}
_ENDS_LINES = (*_FILTERS, "git", "hg", "svn", "which", "readlink", "realpath", "bc", "expr")


def _classified(line: str, given: Printout | None) -> tuple[Forms, bool | None]:
    """What a command prints, and whether that ends with a newline."""
    name = line.partition(" ")[0]
    found = next((each for sign, each in _OUTPUTS.items() if re.fullmatch(sign, line, re.S)), None)
    ends_line = True if found or name in _ENDS_LINES else None
    if re.search(r"^tr .*(\\n|\n)|--(?:pretty|format)=format:|^head -c", line):
        ends_line = False
    elif "printf" in line or name == "cat":
        ends_line = None
    if found is None and given and name in _FILTERS:
        found = _filtered(line, given, bool(ends_line))
        if name in ("sed", "tr") and ends_line:
            ends_line = given.program.ends_line if given.program else given.ends_line
    return found or _LINE, ends_line


def _filtered(line: str, given: Printout, ends_line: bool) -> Forms:
    """What a filter makes of its input."""
    source = given.program.forms if given.program else items.forms_of(given.lines)
    if source == _NUMBER and re.fullmatch(r"tr -d .*|sed .*s/[^/]*//.*", line):
        return _NUMBER
    if _KEEPS_LINES.fullmatch(line) and ends_line and _is_one_line(given, source):
        return forms.one_of(Kind.TEXT, "")
    picks_branch = "*" in line and given.program and " branch" in _line_of(given.program.statement)
    is_several = given.text or forms.longest(source) > 1 or Kind.LINES in forms.elements(source)
    return _LINES if is_several and not (picks_branch or _PICKS_ONE.fullmatch(line)) else _LINE


def _is_one_line(given: Printout, source: Forms) -> bool:
    """Even an empty one, which `$(…)` cannot tell from none."""
    is_ended = given.program.ends_line if given.program else given.ends_line and not given.text
    is_one = forms.shortest(source) == forms.longest(source) == 1
    return bool(is_ended) and is_one and Kind.LINES not in forms.elements(source)


def _line_of(statement: code.Statement) -> str:
    commands = find(statement, code.Simple, effects.outside_words)
    return " | ".join(" ".join(map(code.sketch, command.words)) for command in commands)


def contents(work: Work, file: code.Redirect) -> Printout:
    return Printout(program=External(code.Statement(code.call("cat"), work.span, (file,)), _LINES, None))


def file_of(given: Printout) -> code.Redirect | None:
    """The file that this is the contents of."""
    if given.program and given.program.statement.command == code.call("cat"):
        return next(iter(given.program.statement.redirects), None)
    return None


def _without_process(work: Work, name: str, call: Invocation) -> Printout | None:
    """For the programs that only tell what any shell knows."""
    texts, given = items.constants(call.arguments), call.given
    line = None if texts is None else " ".join((name, *texts))
    if line and line in _KNOWN_TO_SHELLS:
        return Printout((_KNOWN_TO_SHELLS[line],))
    if name == "id" and call.arguments == (items.literal("-u"), OWN["USER"]):
        return Printout((OWN["EUID"],))
    if name == "tput" and (sequence := terminfo.tput(list(texts or ()))):
        return Printout((items.literal(sequence.replace("\x1b(B\x1b[m", "\x1b[0m")),), ends_line=False)
    if name == "basename" and len(call.arguments) == 1 and call.arguments[0].is_one:
        return Printout((path_commands.last_part(work, call.arguments[0]),))
    if given and not given.program and len(given.lines) == 1 and given.ends_line:
        if line == "wc -l" and given.lines[0].count:
            return Printout((list_ops.counted(work, given.lines),))
        if given.lines[0] == OWN["hostname"] and re.fullmatch(r"cut (-d ?\. -f ?1|-f ?1 -d ?\.)", line or ""):
            return Printout((items.one(SHORT_HOST),))
    return None


def program(work: Work, name: str, call: Invocation) -> Printout:
    if known := _without_process(work, name, call):
        return known
    if re.fullmatch(r"\w*_[\w-]*", name) and name not in work.asked and not shutil.which(name):
        raise NoRule(f"{name}, which is not defined here,")
    overrides = (
        tree.assignment(each, list_ops.joined(work, work.expanded((word,)), " ").word)
        for each, word in call.node.overrides
    )
    command = replace(
        tree.call(name, *list_ops.arguments(work, call.arguments)), assigns=tuple(each.assigns[0] for each in overrides)
    )
    statement = code.Statement(command, work.span)
    line = " ".join([name.rpartition("/")[2], *(item.constant or code.sketch(item.word) for item in call.arguments)])
    if re.match(rf"{_GIT}.* -z\b", line):
        raise NoRule("output that NUL bytes divide")
    if call.given and (file := file_of(call.given)):
        statement = replace(statement, redirects=(file,))
    elif call.given:
        statement = code.Statement(code.Chain("|", sinks.producer(work, call.given), statement), work.span)
    return Printout(status=None, program=External(statement, *_classified(line, call.given)))
