"""Options that many modules have: what shows that they apply, other names for values, and a version's format."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from dialects.code.writing.quoting import quote, quote_if_needed
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Filled, Succeeds, Test, all_of, is_set, negated
from dialects.starship import grammar
from dialects.starship.formatting import Module, Scope, Shown, Value, data, either, markup, series, text

NO_LIMIT = 1000  # a length beyond this cuts nothing that a prompt could show
IN_REPOSITORY = Filled("$_ptrans_repository")


def signs(module: Module, *, negative: bool = False) -> tuple[str, ...]:
    """The files, folders/ and *.extensions that show the module, or with `negative` those that hide it."""
    forms = {"detect_files": "{}", "detect_folders": "{}/", "detect_extensions": "*.{}"}
    return tuple(
        quote_if_needed(form.format(name.removeprefix("!")))
        for option, form in forms.items()
        for name in module[option]
        if name.startswith("!") == negative
        and re.fullmatch(r"[^/*?\[\s]+", name.rstrip("/") if "folder" in option else name)
    )


def has(found: Sequence[str]) -> Condition:
    return Succeeds("_ptrans_has", tuple(found)) if found else NEVER


def in_project(module: Module) -> Condition:
    return all_of(has(signs(module)), negated(has(signs(module, negative=True))))


def variables_set(names: Sequence[str], *, negative: bool = False) -> Condition:
    """Whether any is set of those without a ! in front, or with `negative` of those that have one."""
    chosen = (name.removeprefix("!") for name in names if name.startswith("!") == negative)
    return is_set(*filter(is_variable, chosen))


def is_variable(name: str) -> bool:
    return name.isascii() and name.isidentifier()


def in_environment(module: Module) -> Condition:
    """What `detect_env_vars` asks."""
    names = module["detect_env_vars"]
    wanted = variables_set(names) if any(not name.startswith("!") for name in names) else ALWAYS
    return all_of(negated(variables_set(names, negative=True)), wanted)


def words(*texts: str) -> str:
    return " ".join(map(quote_if_needed, texts))


def aliased(word: str, aliases: Mapping[str, str], local: str, *needs: str, is_sure: bool = False) -> Value:
    """`local` names the variable for the result."""
    if not aliases:
        return data(word, *needs, is_sure=is_sure)
    pairs = words(*(each for pair in aliases.items() for each in pair))
    return data(f"${local}", *needs, f'_ptrans_alias "{word}" {pairs}\nlocal {local}=$_ptrans_name')


def option_for(module: Module, word: str, options: Mapping[str, str], other: str = "") -> Value:
    """The option that the value of `word` picks, or else `other`. Plain texts make a table, and others a choice."""
    texts = {value: module[option] for value, option in options.items()}
    if any(re.search(r"[][()\\$\x00-\x1f]", each) for each in (*texts.values(), module[other] if other else "")):
        cases = ((Test(f"{word} == {value}"), markup(option)) for value, option in options.items())
        return either(*cases, otherwise=markup(other) if other else None)
    lookup = f'_ptrans_alias "{word}" {words(*(each for pair in texts.items() for each in pair))}'
    picked = data("$_ptrans_name", f"{lookup} || _ptrans_name={quote(module[other])}" if other else lookup)
    return lambda scope: Shown(picked(scope).nodes)


def shortened(module: Module, word: str, local: str) -> tuple[str, str]:
    """The word for a value within `truncation_length`, and the code that it needs."""
    if not 0 < module["truncation_length"] < NO_LIMIT:
        return word, ""
    mark = quote_if_needed(module["truncation_symbol"][:1])
    return f"${local}", f'_ptrans_shorten "{word}" {module["truncation_length"]} {mark}\nlocal {local}=$_ptrans_short'


def version(module: Module, *needs: str, is_sure: bool = False) -> Value:
    """`_ptrans_version`, which `needs` set, in the module's `version_format`."""
    try:
        elements = module.parsed("$raw" if module.options.get("is_raw") else module["version_format"], "version_format")
    except grammar.BrokenFormat:
        elements = ("v", grammar.Variable("raw"))
    parts = {
        name: data(f"$_ptrans_{name}", '_ptrans_split_version "$_ptrans_version"')
        for name in ("major", "minor", "patch")
    }
    parts["raw"] = data("$_ptrans_version")

    def plain(elements: grammar.Elements) -> Value:
        return series(*(piece(element) for element in elements))

    def piece(element: str | grammar.Variable | grammar.Group | grammar.Conditional) -> Value:
        if isinstance(element, str):
            return text(element)
        if isinstance(element, grammar.Variable):
            return parts.get(element.name, series())
        is_empty = isinstance(element, grammar.Conditional) and not grammar.variables_in(element.elements) & {*parts}
        return plain(() if is_empty else element.elements)

    def value(scope: Scope) -> Shown:
        scope.module.needs += needs
        whole = Shown(plain(elements)(scope).nodes, ALWAYS)
        return whole if is_sure else either((Filled("$_ptrans_version"), lambda _: whole))(scope)

    return value
