"""The source's variables as values in fish."""

from __future__ import annotations

from dialects.code.evaluating.patterns import Unsupported
from dialects.fish.code.writing.context import Context
from dialects.fish.code.writing.traits import May
from dialects.fish.code.writing.values import BLANKS, Value, computed, lines_of, listed, named, text
from dialects.fish.emitting.words import quote

STARTED = "_ptrans_started"
_RENAMED = {
    "$": "fish_pid", "!": "last_pid", "UID": "EUID", "EUID": "EUID", "SHLVL": "SHLVL",
    "OLDPWD": "dirprev[-1]",
}  # fmt: skip
_COMPUTED = {
    "#": "count $argv",
    "RANDOM": "random",
    "EPOCHSECONDS": "date +%s",
    "EPOCHREALTIME": "date +%s.%6N",
}
# What stays the same is asked for once.
_ASKED = {
    **dict.fromkeys(("GID", "EGID"), "id -g"),
    **dict.fromkeys(("HOSTTYPE", "CPUTYPE", "MACHTYPE"), "uname -m"),
    "OSTYPE": "uname | string lower | string replace linux linux-gnu",
    "PPID": "ps -o ppid= -p $fish_pid | string trim",
    "TTY": "tty",
}
_EVERYWHERE = ("OSTYPE", "PPID")
_LISTS = {
    "DIRSTACK": "$PWD $dirstack", "dirstack": "$dirstack", "BASH_VERSINFO": "5 2 0 1 release", "path": "$PATH",
    "GROUPS": "(id -G | string split ' ')", "signals": "(_ptrans_signals)",
}  # fmt: skip
JOBS = ("jobstates", "jobtexts", "jobdirs")
_OF_THE_SESSION = ("HISTCMD", "LINENO")
ARGUMENTS = ("@", "*", "argv")


def lookup(writer: Context, name: str) -> Value:
    may = writer.traits.variable(name, writer.scope)
    if name in writer.own.status_variables:
        return named(writer.status, May.NOTHING)
    if writer.is_arguments(name):
        return listed("argv", may)
    if name.isdigit() and name != "0":
        return named(f"argv[{int(name)}]", may)
    if name == "SECONDS":
        writer.preamble[f"set -g {STARTED} (date +%s)"] = None
        return computed(f"math (date +%s) - ${STARTED}")
    if name == "_":
        return text()  # the rules report it, unless it is only saved to be put back
    if name == "LOGNAME" and name in writer.own.special:
        writer.preamble["set -q LOGNAME || set -g LOGNAME $USER"] = None
    if name == "IFS":
        return text(BLANKS if writer.separators is None else writer.separators, may=may)
    if name not in writer.survey.written and (own := _shells_own(writer, name, may)):
        return own
    if writer.traits.may_be_unset(name) and (first := _first_value(writer, name)):
        writer.preamble[f"set -g {writer.variable(name)} {first}"] = None
    if (kind := writer.kind(name)) in ("array", "table") or name == "BASH_REMATCH":
        return listed(writer.variable(name), may, is_table=kind == "table")
    return named(writer.variable(name), may)


def _shells_own(writer: Context, name: str, may: May) -> Value | None:
    if name in writer.own.special and (special := _special(writer, name, may)):
        return special
    if not name or name in writer.own.constants or name == "-":
        return text({"-": "im", **writer.own.constants}.get(name, ""))
    if name in _OF_THE_SESSION or (writer.own.is_unmatched(name) and name != "EPOCHREALTIME"):
        raise Unsupported(f"${name}")
    if own := _renamed(writer, name):
        return named(own, may)
    if name in _COMPUTED:
        return computed(_COMPUTED[name])
    if _is_asked(writer, name):
        writer.preamble[f"set -g _ptrans_{name.lower()} ({_ASKED[name]})"] = None
        return named(f"_ptrans_{name.lower()}", may)
    if isinstance(table := stock(writer, name), dict):
        pairs = " ".join(quote(each) for pair in table.items() for each in pair)
        return Value(items=pairs, is_table=True, may=may)
    return text(table) if table else None


def _special(writer: Context, name: str, may: May) -> Value | None:
    """For a variable that only some shells have."""
    function = writer.definition.name if writer.definition else ""
    if name == "signals":
        writer.features.add("older-signal-names")
    if name == "FUNCNAME":
        return Value(items=quote(function))
    if name == "0" and function:
        return text(function)
    if name == "ARGC":
        return computed(_COMPUTED["#"])
    if items := _LISTS.get(name):
        return listed(items[1:], may) if items[1:].isidentifier() else Value(items=items, may=may)
    if name.lower() == "pipestatus":
        return listed("pipestatus" if writer.follows_pipeline else "_ptrans_pipestatus")
    return lines_of("jobs -p") if name in JOBS else None


def _renamed(writer: Context, name: str) -> str | None:
    own = {writer.own.host_variable: "hostname", **dict.fromkeys(writer.own.user_variables, "USER")}
    return (_RENAMED | own).get(name)


def _is_asked(writer: Context, name: str) -> bool:
    return name in _ASKED and (name in _EVERYWHERE or name in writer.own.special)


def _first_value(writer: Context, name: str) -> str:
    """For a variable of the shell's own that the code sets too."""
    if (own := _renamed(writer, name)) and own != writer.variable(name):
        return f"${own}"
    return f"({_ASKED[name]})" if _is_asked(writer, name) else ""


def is_never_set(writer: Context, name: str) -> bool:
    """For a name that is not the environment's."""
    is_unknown = name not in (*writer.survey.written, *ARGUMENTS) and not writer.kind(name)
    return (
        is_unknown
        and writer.survey.config.whole
        and not (writer.frames.sets_computed or _shells_own(writer, name, May.NOTHING))
    )


def stock(writer: Context, name: str) -> str | dict[str, str] | None:
    """What the source shell has without being told, such as its table of colours."""
    is_carried = writer.survey.config.whole and name in writer.survey.read  # it is not, where only `eval` reads it
    tables = writer.own.module_tables if is_carried else writer.own.usual_tables
    return None if name in writer.survey.written else tables.get(name)
