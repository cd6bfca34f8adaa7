"""The source's variables as values in bash."""

from __future__ import annotations

from dialects.bash.code import steps
from dialects.bash.code.values import Value, expression, named
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import prompt_text
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Writer
from dialects.prompt import ir

_RENAMED = {"HOST": "HOSTNAME", "argv": "@", "ARGC": "#", "GID": "GROUPS", "EGID": "GROUPS"}
_TAKEN = ("BASH", "DIRSTACK", "FUNCNAME", "GROUPS", "PIPESTATUS", "PROMPT_COMMAND", "PROMPT_DIRTRIM", "PS0")
_READ_ONLY = {"CPUTYPE": "HOSTTYPE", "MACHTYPE": "HOSTTYPE"}
# On Linux, zsh 5.9 has other names for two signals.
_SIGNALS = (
    'mapfile -t _ptrans_signals <<<"$(builtin kill -l {0..31})" && _ptrans_signals+=(ZERR DEBUG)',
    "if [[ $OSTYPE == linux* ]]; then _ptrans_signals[6]=IOT _ptrans_signals[29]=POLL; fi",
)


def name_of(writer: Writer, name: str) -> str:
    return f"{name}_" if name in _TAKEN else writer.renamed.get(name) or _RENAMED.get(name, name)


def kind_of(writer: Writer, name: str) -> str:
    return writer.survey.kind(name, writer.scope).replace("integer", "")


def lookup(writer: Writer, name: str) -> Value:
    if name in ("?", "status"):
        return Value(f"${{{writer.status}}}", writer.status * (writer.status != "?"))
    if name in ("@", "*", "argv"):
        return named("@")
    if name == "0" and writer.scope:
        return named("FUNCNAME")
    if name in writer.survey.written or name.isdigit():
        return named(writer.variable(name), kind_of(writer, name))
    source = writer.survey.semantics
    if not name or name in source.constants:
        return Value(source.constants.get(name, ""))
    if source.is_unmatched(name):
        raise Unsupported(f"${name}")
    if name in _READ_ONLY:
        return named(_READ_ONLY[name])
    if name == "signals":
        return signals(writer)
    if name == "dirstack":
        return named(writer.hoist('("${DIRSTACK[@]:1}")'), "array")
    if name == "USERNAME":
        return expression(writer.hoist(quote(r"\u")) + "@P")
    if name == "LOGNAME":  # zsh sets it where the environment has none
        return expression(f"LOGNAME-{lookup(writer, 'USERNAME').text}")
    if name == "pipestatus":
        writer.features.add("pipestatus")
        return named("_ptrans_pipestatus", "array")
    if name == "EPOCHSECONDS":
        return named(writer.hoist_call("builtin printf -v", "'%(%s)T'", '"${EPOCHSECONDS:--1}"'))
    if name == "TTY":
        return Value(f"/dev/{writer.spelled(prompt_text((ir.Value(writer.span, ir.Fact.TTY),), ir.Form.RESULT))[0]}")
    if name == "path":
        return steps.listed(writer, "_ptrans_split", named("PATH"), "inner", ":")
    return _stock_table(writer, name) or named(
        writer.variable(name), kind_of(writer, name) or _unset_kind(writer, name)
    )


def signals(writer: Writer) -> Value:
    writer.preamble |= dict.fromkeys(_SIGNALS)
    return named("_ptrans_signals", "array")


def _unset_kind(writer: Writer, name: str) -> str:
    return "unknown" if name.islower() and not (writer.survey.config.whole or name.startswith("_ptrans")) else ""


def _stock_table(writer: Writer, name: str) -> Value | None:
    semantics = writer.survey.semantics
    table = (semantics.module_tables if writer.survey.config.whole else semantics.usual_tables).get(name)
    if isinstance(table, dict):
        items = " ".join(f"[{key}]={quote(value)}" for key, value in table.items())
        writer.preamble[f"declare -gA _ptrans_{name}=({items}) 2>/dev/null"] = None
        return named(f"_ptrans_{name}", "table")
    return named(writer.hoist(quote(table))) if table else None
