"""Who and where: the user, the host and the system."""

from __future__ import annotations

import re

from dialects.code.writing.quoting import quote
from dialects.prompt import ir
from dialects.segments.conditions import (
    ALWAYS,
    IS_ROOT,
    Filled,
    Succeeds,
    Test,
    any_of,
    known,
    negated,
)
from dialects.starship import grammar
from dialects.starship.formatting import Module, Value, data, either, markup
from dialects.starship.modules.common import aliased, in_environment, variables_set, words
from dialects.starship.settings import table

_OVER_SSH = Filled("$SSH_CONNECTION")


def username(module: Module) -> ir.Nodes:
    is_other = Test('${LOGNAME:-$_ptrans_user} != "$_ptrans_user"')
    over_ssh = Filled("$SSH_CONNECTION$SSH_CLIENT$SSH_TTY")
    named = module["detect_env_vars"]
    reasons = any_of(known(module["show_always"]), IS_ROOT, is_other, over_ssh, variables_set(named))
    module.styles = {"style": (module["style_user"], [(IS_ROOT, module["style_root"])])}
    user = data("$_ptrans_user", is_sure=True, native=ir.Value(module.span, ir.Fact.USER))
    if module["aliases"]:
        user = aliased("$_ptrans_user", module["aliases"], "user")
    return module.segment(reasons, negated(variables_set(named, negative=True)), nodes=module.formatted(user=user))


def hostname(module: Module) -> ir.Nodes:
    cut = module["trim_at"]
    word, trimming = "${_ptrans_host%%.*}" if cut else "$_ptrans_host", ""
    if cut not in ("", "."):
        word, trimming = "$host", f"local host=${{_ptrans_host%%{quote(cut)}*}}"
    host = data(word, trimming, native=ir.Host(module.span, 1 if cut == "." else 0))
    if module["aliases"]:
        host = aliased(word, module["aliases"], "alias", trimming)
    symbol = either((ALWAYS if module["ssh_only"] else _OVER_SSH, markup("ssh_symbol")))
    nodes = module.formatted(hostname=host, ssh_symbol=symbol)
    return module.segment(_OVER_SSH if module["ssh_only"] else ALWAYS, in_environment(module), nodes=nodes)


def container(module: Module) -> ir.Nodes:
    name = data("$_ptrans_container", is_sure=True)
    return module.segment("_ptrans_read_container", Filled("$_ptrans_container"), nodes=module.formatted(name=name))


def os(module: Module) -> ir.Nodes:
    systems, chosen = table("defaults")["systems"], module["symbols"] or {}
    symbols = {system: chosen.get(name, usual) for system, (name, usual) in systems.items()}
    kind = _by_system({system: name for system, (name, _) in systems.items()}, "kind")
    is_plain = {system: not re.search(r"[][()\\$\x00-\x1f]", symbol) for system, symbol in symbols.items()}
    styled = [
        (Test(f"$_ptrans_system == {system}"), markup("symbols", symbol))
        for system, symbol in symbols.items()
        if not is_plain[system] and system != "Linux"
    ]
    plain = _by_system({system: symbol for system, symbol in symbols.items() if is_plain[system]}, "symbol")
    if not is_plain["Linux"]:
        named = Succeeds(
            f'_ptrans_find "$_ptrans_system" {quote("^(" + "|".join(filter(is_plain.get, symbols)) + ")$")}'
        )
        plain = either((named, plain), otherwise=markup("symbols", symbols["Linux"]))
    if {"name", "version", "edition"} & grammar.variables_in(module.parsed(module["format"], "format")):
        module.lose("format", "the system's name and version are spelled as in /etc/os-release, and it has no edition")
    nodes = module.formatted(
        symbol=either(*styled, otherwise=plain),
        type=kind,
        name=kind,
        version=data("$version", "_ptrans_release VERSION_ID\nlocal version=$_ptrans_found"),
        codename=data("$codename", "_ptrans_release VERSION_CODENAME\nlocal codename=$_ptrans_found"),
    )
    return module.segment("_ptrans_read_system", nodes=nodes)


def _by_system(texts: dict[str, str], local: str) -> Value:
    """A system that starship does not know counts as Linux."""
    other = texts.get("Linux", "")
    pairs = words(*(each for pair in texts.items() if pair[1] != other for each in pair))
    lookup = f'_ptrans_alias "$_ptrans_system" {pairs} || _ptrans_name={quote(other)}\nlocal {local}=$_ptrans_name'
    return data(f"${local}", lookup)
