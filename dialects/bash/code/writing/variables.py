"""The source's variables as values in bash."""

from __future__ import annotations

from dialects.bash.code.writing import values
from dialects.bash.code.writing.values import Value, expression, named
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import prompt_text
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Writer
from dialects.prompt import ir

_RENAMED = {"HOST": "HOSTNAME", "argv": "@", "ARGC": "#", "GID": "GROUPS", "EGID": "GROUPS"}
_TAKEN = ("BASH", "DIRSTACK", "FUNCNAME", "GROUPS", "PIPESTATUS", "PROMPT_COMMAND", "PROMPT_DIRTRIM", "PS0")
# On Linux, zsh 5.9 has other names for two signals.
_SIGNALS = (
    'mapfile -t _ptrans_signals <<<"$(builtin kill -l {0..31})" && _ptrans_signals+=(ZERR DEBUG)',
    "if [[ $OSTYPE == linux* ]]; then _ptrans_signals[6]=IOT _ptrans_signals[29]=POLL; fi",
)


def name_of(writer: Writer, name: str) -> str:
    own = writer.survey.own
    if name in own.special or name == own.host_variable:
        return _RENAMED.get(name, name)
    return f"{name}_" if name in _TAKEN else writer.renamed.get(name, name)


def kind_of(writer: Writer, name: str) -> str:
    return writer.survey.kind(name, writer.scope).replace("integer", "")


def lookup(writer: Writer, name: str) -> Value:
    own = writer.survey.own
    if name in own.status_variables:
        return Value("${?}") if writer.status == "?" else named(writer.status)
    if name in ("@", "*") or (name == "argv" and name in own.special):
        return named("@")
    if name == "0" and name in own.special and writer.scope:
        return named("FUNCNAME")
    if name in writer.survey.written or name.isdigit():
        return named(writer.variable(name), kind_of(writer, name))
    if not name or name in own.constants:
        return Value(own.constants.get(name, ""))
    if own.is_unmatched(name):
        raise Unsupported(f"${name}")
    if name == "EPOCHSECONDS":
        return named(writer.hoist_call("builtin printf -v", "'%(%s)T'", '"${EPOCHSECONDS:--1}"'))
    special = _special(writer, name) if name in own.special or name in own.user_variables else None
    kind = kind_of(writer, name) or _unset_kind(writer, name)
    return special or _stock_table(writer, name) or named(writer.variable(name), kind)


def _special(writer: Writer, name: str) -> Value | None:
    match name:
        case "CPUTYPE" | "MACHTYPE":
            return named("HOSTTYPE")
        case "signals":
            return signals(writer)
        case "dirstack":
            return named(writer.hoist('("${DIRSTACK[@]:1}")'), "array")
        case "USERNAME":
            return expression(writer.hoist(quote(r"\u")) + "@P")
        case "LOGNAME":  # zsh sets it where the environment has none
            return expression(f"LOGNAME-{lookup(writer, 'USERNAME').text}")
        case "pipestatus" | "PIPESTATUS":
            writer.features.add("pipestatus")
            return named("_ptrans_pipestatus", "array")
        case "TTY":
            device = prompt_text((ir.Value(writer.span, ir.Fact.TTY),), ir.Form.RESULT)
            return Value(f"/dev/{writer.spelled(device)[0]}")
        case "path":
            return values.listed(writer, "_ptrans_split", named("PATH"), "inner", ":")
    return None


def signals(writer: Writer) -> Value:
    writer.preamble |= dict.fromkeys(_SIGNALS)
    return named("_ptrans_signals", "array")


def _unset_kind(writer: Writer, name: str) -> str:
    return "unknown" if name.islower() and not (writer.survey.config.whole or name.startswith("_ptrans")) else ""


def _stock_table(writer: Writer, name: str) -> Value | None:
    own = writer.survey.own
    table = (own.module_tables if writer.survey.config.whole else own.usual_tables).get(name)
    if isinstance(table, dict):
        items = " ".join(f"[{key}]={quote(value)}" for key, value in table.items())
        writer.preamble[f"declare -gA _ptrans_{name}=({items}) 2>/dev/null"] = None
        return named(f"_ptrans_{name}", "table")
    return named(writer.hoist(quote(table))) if table else None
