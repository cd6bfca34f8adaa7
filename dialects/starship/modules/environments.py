"""What commands would work on or with: environments, clusters, cloud accounts, and the machine's resources."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from dialects.code.writing.quoting import indented, quote, quote_if_needed
from dialects.prompt import ir
from dialects.segments.conditions import ALWAYS, Condition, Filled, Succeeds, Test, all_of, any_of, known
from dialects.starship import regexes
from dialects.starship.formatting import Module, Value, data, either, markup, series, text
from dialects.starship.modules.common import (
    NO_LIMIT,
    aliased,
    in_environment,
    in_project,
    option_for,
    signs,
    version,
    words,
)

_PACKAGE_FILES = """Cargo.toml package.json deno.json deno.jsonc jsr.json jsr.jsonc pyproject.toml setup.cfg
composer.json gradle.properties build.gradle Project.toml mix.exs Chart.yaml pom.xml meson.build shard.yml v.mod
vpkg.json build.sbt daml.yaml pubspec.yaml DESCRIPTION galaxy.yml""".split()


def _last_parts(module: Module, variable: str) -> Value:
    length = module["truncation_length"]
    if length == 1:
        return data(f"${{{variable}##*/}}", is_sure=True)
    if 0 < length < NO_LIMIT:
        return data("$_ptrans_short", f'_ptrans_last_parts "${variable}" {length}', is_sure=True)
    return data(f"${variable}", is_sure=True)


def conda(module: Module) -> ir.Nodes:
    is_own = Test("$CONDA_DEFAULT_ENV != base") if module["ignore_base"] else ALWAYS
    nodes = module.formatted(environment=_last_parts(module, "CONDA_DEFAULT_ENV"))
    return module.segment(all_of(Filled("$CONDA_DEFAULT_ENV"), is_own, in_environment(module)), nodes=nodes)


def nix_shell(module: Module) -> ir.Nodes:
    is_pure, is_impure = Test("$IN_NIX_SHELL == pure"), Test("$IN_NIX_SHELL == impure")
    is_guessed = all_of(known(module["heuristic"]), Test(":$PATH == *:/nix/store/*"))
    state = option_for(module, "$IN_NIX_SHELL", {"pure": "pure_msg", "impure": "impure_msg"}, "unknown_msg")
    nodes = module.formatted(state=state, name=data("$name"), level=data("$NIX_SHELL_LEVEL"))
    return module.segment(any_of(is_pure, is_impure, is_guessed), nodes=nodes)


def docker_context(module: Module) -> ir.Nodes:
    nodes = module.formatted(context=data("$_ptrans_found", is_sure=True))
    is_wanted = in_project(module) if module["only_with_files"] else ALWAYS
    return module.segment(is_wanted, Succeeds("_ptrans_read_docker"), nodes=nodes)


def kubernetes(module: Module) -> ir.Nodes:
    has_signs = signs(module) or signs(module, negative=True)
    rules = list(enumerate(module["contexts"], start=1))
    own = {
        kind: [(Test(f"$rule == {n}"), rule[kind]) for n, rule in rules if kind in rule] for kind in ("style", "symbol")
    }
    module.styles = {"style": (module["style"], own["style"])}
    symbol = either(*((test, markup("contexts", each)) for test, each in own["symbol"]), otherwise=markup("symbol"))
    nodes = module.formatted(
        symbol=symbol,
        context=data("$_ptrans_context", is_sure=True),
        namespace=data("$_ptrans_namespace"),
        cluster=data("$_ptrans_cluster"),
        user=data("$_ptrans_account"),
    )
    renaming = ["local rule= context="] if rules else []
    for number, rule in rules:
        renaming += _tolerating_regexes(module, "contexts", _context_rule(number, rule))
    for option, variable in (("context_aliases", "_ptrans_context"), ("user_aliases", "_ptrans_account")):
        renaming += _tolerating_regexes(module, option, _alias_rules(variable, module[option]))
    is_wanted = in_project(module) if has_signs else in_environment(module)
    return module.segment(is_wanted, Succeeds("_ptrans_read_kubernetes"), "\n".join(renaming), nodes=nodes)


def _tolerating_regexes(module: Module, option: str, lines: Iterator[str]) -> list[str]:
    try:
        return list(lines)
    except regexes.Unsupported as error:
        module.lose(option, f"a rule of {option} is left out, since not all shells have {error}")
        return []


def _matching(variable: str, pattern: str, alias: str | None) -> tuple[str, str]:
    """The command that matches a whole value, and the word for its new name."""
    regex = regexes.portable(pattern)
    name = f"${variable}" if alias is None else regex.replacement(alias)
    return f'_ptrans_find "${variable}" {quote(f"^{regex.pattern}$")}', name


def _context_rule(number: int, rule: Mapping[str, Any]) -> Iterator[str]:
    test, context = _matching("_ptrans_context", rule.get("context_pattern", ""), rule.get("context_alias"))
    test = f"[[ -z $rule ]] && {test}"
    user = quote_if_needed(rule["user_alias"]) if "user_alias" in rule else None
    if "user_pattern" in rule:
        user_test, user = _matching("_ptrans_account", rule["user_pattern"], rule.get("user_alias"))
        test, context = f"{test} && context={context} && {user_test}", "$context"
    yield f"if {test}; then"
    yield f"  rule={number} _ptrans_context={context}" + (f" _ptrans_account={user}" if user else "")
    yield "fi"


def _alias_rules(variable: str, aliases: Mapping[str, str]) -> Iterator[str]:
    for index, (pattern, alias) in enumerate(aliases.items()):
        test, name = _matching(variable, pattern, alias)
        yield from (f"{'elif' if index else 'if'} {test}; then", *indented([f"{variable}={name}"]))
    yield from ["fi"] if aliases else []


def aws(module: Module) -> ir.Nodes:
    spelling = f"_ptrans_read_aws_expiry {quote(module['expiration_symbol'])}"
    nodes = module.formatted(
        profile=aliased("$_ptrans_profile", module["profile_aliases"], "profile"),
        region=aliased("$_ptrans_region", module["region_aliases"], "region"),
        duration=data("$_ptrans_spelled", spelling),
    )
    has_account = ALWAYS if module["force_display"] else Succeeds('_ptrans_aws_can_sign_in "$_ptrans_profile"')
    return module.segment(all_of(Succeeds("_ptrans_read_aws"), has_account), nodes=nodes)


def gcloud(module: Module) -> ir.Nodes:
    def setting(section: str, key: str) -> Value:
        variable = f"CLOUDSDK_{section}_{key}".upper()
        reading = f"_ptrans_setting {section} {key}\nlocal {key}=${{{variable}:-$_ptrans_found}}"
        return aliased(f"${key}", module[f"{key}_aliases"], f"{key}_name", reading)

    nodes = module.formatted(
        account=data("$_ptrans_account"),
        domain=data("$_ptrans_domain"),
        active=data("$_ptrans_active"),
        region=setting("compute", "region"),
        project=setting("core", "project"),
    )
    return module.segment(in_environment(module), Succeeds("_ptrans_read_gcloud"), nodes=nodes)


def package(module: Module) -> ir.Nodes:
    reading = f"_ptrans_read_package {words(*_PACKAGE_FILES)}"
    number = version(module, "_ptrans_version=${_ptrans_found#v}", is_sure=True)
    if module["version_format"] == "v${raw}":  # what semantic-release leaves in place of a version
        renaming = "[[ $version == v0.0.0-development || $version == v0.0.0-semantic* ]] && version=semantic"
        number = data("$version", "local version=v${_ptrans_found#v}", renaming, is_sure=True)
    return module.segment(Succeeds(reading), nodes=module.formatted(version=number))


def battery(module: Module) -> ir.Nodes:
    displays = sorted(
        ({"threshold": 10, "style": "red bold"} | each for each in module["display"]),
        key=lambda each: each["threshold"],
    )
    if not displays:
        return ()

    def is_within(display: Mapping[str, Any]) -> Condition:
        return Test(f"$_ptrans_charge -le {display['threshold']}")

    def symbol(option: str) -> Value:
        return either(*((is_within(each), markup(option, each.get(option))) for each in displays))

    module.styles = {"style": (displays[-1]["style"], [(is_within(each), each["style"]) for each in displays[-2::-1]])}
    states = {state: f"{state}_symbol" for state in ("discharging", "charging", "full")}
    sign = option_for(module, "$_ptrans_power", states, "unknown_symbol")
    if any(option in each for each in displays for option in states.values()):
        cases = [(Test(f"$_ptrans_power == {state}"), symbol(option)) for state, option in states.items()]
        sign = either(*cases, otherwise=markup("unknown_symbol"))
    nodes = module.formatted(
        symbol=sign,
        percentage=series(data("$_ptrans_charge", is_sure=True), text("%")),
    )
    return module.segment(Succeeds("_ptrans_read_battery"), is_within(displays[-1]), nodes=nodes)


def memory_usage(module: Module) -> ir.Nodes:
    module.settings.report.warn("depends-on-system", "memory_usage is shown only on Linux", module.span)
    nodes = module.formatted(
        ram=data("$_ptrans_usage", is_sure=True),
        ram_pct=data("$_ptrans_share%", is_sure=True),
        swap=data("$_ptrans_swap"),
        swap_pct=either((Filled("$_ptrans_swap"), data("$_ptrans_swap_share%", is_sure=True))),
    )
    return module.segment(
        Succeeds("_ptrans_read_memory"), Test(f"$_ptrans_share -ge {module['threshold']}"), nodes=nodes
    )
