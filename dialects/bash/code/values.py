"""zsh's variables as values in bash, and the steps that make one value from another."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.evaluating.patterns import Unsupported
from dialects.code.prompt_text import prompt_text
from dialects.code.writing.quoting import quote
from dialects.code.writing.writer import Writer
from dialects.prompt import ir

_RENAMED = {"HOST": "HOSTNAME", "argv": "@", "ARGC": "#", "GID": "GROUPS", "EGID": "GROUPS"}
_TAKEN = ("BASH", "DIRSTACK", "FUNCNAME", "GROUPS", "PIPESTATUS", "PROMPT_COMMAND", "PROMPT_DIRTRIM", "PS0")
_CONSTANTS = {"ZSH_VERSION": "5.9", "ZSH_NAME": "zsh", "BASH_VERSION": "", "KEYMAP": "main", "ZSH_SUBSHELL": "0"}
_ONLY_IN_ZSH = frozenset(
    """BUFFER CURSOR EPOCHREALTIME ERRNO LBUFFER MBEGIN MEND PREBUFFER RBUFFER TTYIDLE VENDOR WIDGET ZLE_STATE
    ZSH_ARGZERO ZSH_EVAL_CONTEXT ZSH_PATCHLEVEL ZSH_SCRIPT aliases builtins cdpath commands epochtime errnos fpath
    funcfiletrace funcsourcetrace funcstack functions functions_source functrace galiases histchars history
    historywords jobdirs jobstates jobtexts keymaps mailpath manpath mapfile mbegin mend module_path modules nameddirs
    options parameters reswords saliases sysparams termcap userdirs usergroups widgets zsh_eval_context
    zsh_scheduled_events""".split()
)
_READ_ONLY = {"CPUTYPE": "HOSTTYPE", "MACHTYPE": "HOSTTYPE"}
# On Linux, zsh 5.9 has other names for two signals.
_SIGNALS = (
    'mapfile -t _ptrans_signals <<<"$(builtin kill -l {0..31})" && _ptrans_signals+=(ZERR DEBUG)',
    "if [[ $OSTYPE == linux* ]]; then _ptrans_signals[6]=IOT _ptrans_signals[29]=POLL; fi",
)


class Value(NamedTuple):
    """`text` expands to the value between double quotes. `name` is set while it is simply that of a variable."""

    text: str
    name: str = ""
    kind: str = ""  # array or table; or `unknown` for a variable that no known code sets

    @property
    def is_list(self) -> bool:
        return self.kind in ("array", "table")

    @property
    def each(self) -> str:
        """The name, in the form to which an operator is applied."""
        return f"{self.name}[@]" if self.is_list and self.name != "@" else self.name


def named(name: str, kind: str = "") -> Value:
    if name == "@":
        return Value("${*}", name, "array")
    return Value(f"${{{name}[*]}}" if kind else f"${{{name}}}", name, kind)


def expression(inside: str) -> Value:
    return Value(f"${{{inside}}}")


class Values(Writer, ABC):
    dialect = "bash"

    @abstractmethod
    def part(self, part: code.Part, quoted: bool) -> Value: ...

    def variable(self, name: str) -> str:
        return f"{name}_" if name in _TAKEN else self.renamed.get(name) or _RENAMED.get(name, name)

    def function_name(self, name: str) -> str:
        """bash-preexec calls functions of these names, and the user may have some."""
        return f"_ptrans_own_{name}" if name in ("precmd", "preexec", "chpwd") else name

    def kind(self, name: str) -> str:
        return self.survey.kind(name, self.scope).replace("integer", "")

    def set_argument(self, number: int, value: str) -> str:
        """bash has no assignment to a positional parameter."""
        earlier = [f'"${{{index}}}"' for index in range(1, number)]
        return " ".join(["set --", *earlier, value, f'"${{@:{number + 1}}}"'])

    def held(self, value: Value) -> Value:
        return value if value.name else named(self.hoist(f'"{value.text}"'))

    def mapped(self, value: Value, operation: str) -> Value:
        """Applies an operator of bash's to a string, or to each element."""
        value = self.held(value)
        if value.is_list:
            return named(self.hoist(f'("${{{value.each}{operation}}}")'), "array")
        return expression(value.name + operation)

    def through(self, helper: str, value: Value, *arguments: str) -> Value:
        """Applies a helper to a string, or to each element."""
        if not value.is_list:
            return named(self.hoist_call(helper, f'"{value.text}"', *arguments))
        result, item = self.hoist("()"), self.temporary()
        call = " ".join((helper, item, f'"${item}"', *arguments))
        self.before.append(f'for {item} in "${{{value.each}}}"; do {call}; {result}+=("${item}"); done')
        return named(result, "array")

    def listed(self, helper: str, value: Value, *arguments: str) -> Value:
        """Calls a helper that makes a list from the elements of `value`."""
        items = f'"${{{value.each}}}"' if value.is_list else f'"{value.text}"'
        return named(self.hoist_call(helper, *arguments, items), "array")

    def filtered(self, value: Value, pattern: str, keep: bool) -> Value:
        sign = "==" if keep else "!="
        if not value.is_list:
            result = self.hoist(f'"{value.text}"')
            self.before.append(f"[[ ${result} {sign} {pattern} ]] || {result}=")
            return named(result)
        result, item = self.hoist("()"), self.temporary()
        self.before.append(
            f'for {item} in "${{{value.each}}}"; do [[ ${item} {sign} {pattern} ]] && {result}+=("${item}"); done'
        )
        return named(result, "array")

    def pairs(self, table: Value) -> Value:
        """Each key, followed by its value."""
        result, key = self.hoist("()"), self.temporary()
        pair = f'"${key}" "${{{table.name}[${key}]}}"'
        self.before.append(f'for {key} in "${{!{table.each}}}"; do {result}+=({pair}); done')
        return named(result, "array")

    def lookup(self, name: str) -> Value:
        if name in ("?", "status"):
            return Value(f"${{{self.status}}}", self.status * (self.status != "?"))
        if name in ("@", "*", "argv"):
            return named("@")
        if name == "0" and self.scope:
            return named("FUNCNAME")
        if name in self.survey.written or name.isdigit():
            return named(self.variable(name), self.kind(name))
        if not name or name in _CONSTANTS:
            return Value(_CONSTANTS.get(name, ""))
        if name in _ONLY_IN_ZSH:
            raise Unsupported(f"${name}")
        if name in _READ_ONLY:
            return named(_READ_ONLY[name])
        if name == "signals":
            return self.signals()
        if name == "dirstack":
            return named(self.hoist('("${DIRSTACK[@]:1}")'), "array")
        if name == "USERNAME":
            return expression(self.hoist(quote(r"\u")) + "@P")
        if name == "LOGNAME":  # zsh sets it where the environment has none
            return expression(f"LOGNAME-{self.lookup('USERNAME').text}")
        if name == "pipestatus":
            self.features.add("pipestatus")
            return named("_ptrans_pipestatus", "array")
        if name == "EPOCHSECONDS":
            return named(self.hoist_call("builtin printf -v", "'%(%s)T'", '"${EPOCHSECONDS:--1}"'))
        if name == "TTY":
            return Value(f"/dev/{self.spelled(prompt_text((ir.Value(self.span, ir.Fact.TTY),), ir.Form.RESULT))[0]}")
        if name == "path":
            return self.listed("_ptrans_split", named("PATH"), "inner", ":")
        return self.stock_table(name) or named(self.variable(name), self.kind(name) or self.unset_kind(name))

    def signals(self) -> Value:
        self.preamble |= dict.fromkeys(_SIGNALS)
        return named("_ptrans_signals", "array")

    def unset_kind(self, name: str) -> str:
        return "unknown" if name.islower() and not (self.survey.config.whole or name.startswith("_ptrans")) else ""

    def stock_table(self, name: str) -> Value | None:
        semantics = self.survey.semantics
        table = (semantics.module_tables if self.survey.config.whole else semantics.usual_tables).get(name)
        if isinstance(table, dict):
            items = " ".join(f"[{key}]={quote(value)}" for key, value in table.items())
            self.preamble[f"declare -gA _ptrans_{name}=({items}) 2>/dev/null"] = None
            return named(f"_ptrans_{name}", "table")
        return named(self.hoist(quote(table))) if table else None
