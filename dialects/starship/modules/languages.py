"""Languages and tools. Most are rows of one table, for one function; a few show more than a version."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from dialects.code.writing.quoting import quote, quote_if_needed
from dialects.prompt import ir
from dialects.segments.conditions import (
    ALWAYS,
    NEVER,
    Condition,
    Filled,
    Succeeds,
    Test,
    all_of,
    any_of,
    command,
    is_set,
)
from dialects.segments.nodes import Look, Segment
from dialects.starship import grammar
from dialects.starship.formatting import Module, Shown, Value, data, either, markup, text
from dialects.starship.modules.common import in_environment, in_project, signs, variables_set, version, words

MAY_BE_PROJECT = Filled("$_ptrans_may_be_project")
_ROW = "A row has a name, a look, a symbol, the command for the version, what to find in it, and signs of a project."
# The options that name the program to ask, and the argument that it gets.
_PROGRAMS = {
    "commands": None, "python_binary": "--version", "compiler": "--version", "pixi_binary": "--version",
    "kotlin_binary": "-version", "lua_binary": "-v",
}  # fmt: skip
# The variables that are not translated.
_MISSING = {"rust": {"numver", "toolchain"}, "mojo": {"hash"}}


def _command(module: Module) -> str:
    """Words with blanks between them, and || between the commands to try in turn."""
    option = next((name for name in _PROGRAMS if name in module.options), None)
    if option is None:
        return str(module.options.get("asks", ""))
    given = [module[option]] if isinstance(module[option], str) else module[option]
    lines = [[*([each] if isinstance(each, str) else each), *filter(None, [_PROGRAMS[option]])] for each in given]
    usable = [line for line in lines if line and not any(" " in word for word in line)]
    if usable != lines:
        module.lose(option, "a command with a blank in one of its words is not tried")
    return " || ".join(map(" ".join, usable)) or "false"


def _pattern(module: Module) -> str:
    return " ([^ [:space:]]+)[^ ]*$" if module.options.get("show_commit") else module.options.get("reads", "")


def _finding(module: Module) -> str:
    return f"_ptrans_version_of {words(_command(module), *filter(None, [_pattern(module)]))}"


def language(module: Module) -> ir.Nodes:
    """A function of its own."""
    if module.options.get("recursive"):
        module.lose("recursive", "the wrapper is looked for in the working directory alone")
    if missing := _MISSING.get(module.name, set()) & grammar.variables_in(module.parsed(module["format"], "format")):
        module.lose("format", f"{module.name} is shown without ${', $'.join(sorted(missing))}")
    variables = {"version": version(module, _finding(module))} | _EXTRAS.get(module.name, lambda _: {})(module)
    return module.segment(_is_wanted(module), nodes=module.formatted(**variables))


def _is_wanted(module: Module) -> Condition:
    """fish is slow to go through signs, so it asks first whether there is any. It learns them as it is asked."""
    by_files, outside = in_project(module), by_environment(module)
    if module.shells.new == "fish" and NEVER not in (by_files, outside) and outside != ALWAYS:
        return any_of(all_of(MAY_BE_PROJECT, by_files), Succeeds(command(outside)))
    return any_of(by_files, outside)


def by_environment(module: Module) -> Condition:
    """What shows the module outside its projects too."""
    if module.options.get("detect_env_vars"):
        return in_environment(module)
    return (
        is_set("PIXI_ENVIRONMENT_NAME")
        if module.name == "pixi"
        else variables_set(module.options.get("detect_variables", ()))
    )


def rows(modules: Sequence[Module]) -> dict[str, ir.Nodes]:
    """By name, the calls for those modules that can share a function with another."""
    found = {module.name: row for module in modules if (row := _row(module))}
    bodies = Counter(row.children for row in found.values())
    return {name: (row,) for name, row in found.items() if bodies[row.children] > 1}


def _row(module: Module) -> Segment | None:
    look = module.look(module["style"])
    try:
        elements, symbol = module.parsed(module["format"], "format"), module.parsed(module["symbol"], "symbol")
    except grammar.BrokenFormat:
        return None
    is_plain = all(map(_is_icon, symbol))
    has_extras = module.name in ("nodejs", "golang", "python") or module.options.get("recursive")
    if (
        not (look and is_plain and signs(module) and _has_whole_styles(elements))
        or look.looks_back
        or has_extras
        or signs(module, negative=True)
        or by_environment(module) != NEVER
        or not grammar.variables_in(elements) <= {"symbol", "version"}
    ):
        return None
    shared = replace(module, key=("language",), needs=[], styles={"style": (Look(("$2",)), ())})
    asking = '_ptrans_version_of "$4" "$5"'
    nodes = shared.formatted(symbol=lambda scope: Shown(data("$3")(scope).nodes), version=version(shared, asking))
    asked = (_command(module), _pattern(module)) if shared.needs else ("", "")
    arguments = (
        module.name,
        quote(look.codes or "0"),
        *map(quote, ("".join(map(str, symbol)), *asked)),
        *signs(module),
    )
    for segment in shared.segment(Succeeds('_ptrans_has "${@:6}"'), nodes=nodes):
        assert isinstance(segment, Segment)
        return replace(segment, comment=_ROW, arguments=arguments)
    return None


def _is_icon(part: object) -> bool:
    return isinstance(part, str) and all(char >= " " for char in part)


def _has_whole_styles(elements: grammar.Elements) -> bool:
    """Whether `$style` is never mixed with other words."""
    alone = (grammar.Variable("style"),)
    return all(
        (not isinstance(each, grammar.Group) or each.style == alone or alone[0] not in each.style)
        and _has_whole_styles(each.elements)
        for each in elements
        if isinstance(each, (grammar.Group, grammar.Conditional))
    )


def _found(local: str, *lines: str) -> Value:
    return data(f"${local}", *lines[:-1], f"{lines[-1]}\nlocal {local}=$_ptrans_found")


def _in_answer(module: Module, local: str, pattern: str, names: str = "") -> Value:
    """Something more that the command for the version has told. `names` are pairs for `_ptrans_alias`."""
    finding = f'_ptrans_find "$_ptrans_answer" {quote(pattern)}'
    if names:
        return data("$_ptrans_name", _finding(module), finding, f'_ptrans_alias "$_ptrans_found" {names}')
    return _found(local, _finding(module), finding)


def _with_range(module: Module, variable: str, file: str, pattern: str) -> dict[str, Value]:
    """The style changes where the project wants another version."""
    needs = (
        _finding(module),
        f'_ptrans_file {file}\n_ptrans_find "$_ptrans_text" {quote(pattern)}\nlocal wanted=$_ptrans_found',
    )
    is_outside = Succeeds('_ptrans_is_outside "$_ptrans_version" "$wanted"')
    if "$style" in module["format"].replace("{", "") and module["style"] != module["not_capable_style"]:
        module.needs += needs
        module.styles = {"style": (module["style"], [(is_outside, module["not_capable_style"])])}
    return {variable: either((is_outside, data("$wanted", is_sure=True)), needs=needs)}


def _nodejs(module: Module) -> dict[str, Value]:
    module.options["detect_folders"] = [*module["detect_folders"], "!esy.lock"]
    return _with_range(module, "engines_version", "package.json", r'"engines" *: *\{[^}]*"node" *: *"([^"]*)"')


def _python(module: Module) -> dict[str, Value]:
    reading = ["_ptrans_read_virtualenv"]
    if names := module["generic_venv_names"]:
        tests = " || ".join(f"$_ptrans_virtualenv == {quote_if_needed(name)}" for name in names)
        reading.append(
            f"[[ {tests} ]] && _ptrans_find \"$VIRTUAL_ENV\" '([^/]+)/[^/]+/?$' && _ptrans_virtualenv=$_ptrans_found"
        )
    variables = {"virtualenv": data("$_ptrans_virtualenv", *reading)}
    if module["pyenv_version_name"]:
        asking = "_ptrans_version_of 'pyenv version-name' '([^[:space:]]+)'"
        variables |= {
            "version": data("${PYENV_VERSION:-$_ptrans_version}", asking),
            "pyenv_prefix": text(module["pyenv_prefix"]),
        }
    return variables


def _compiler(module: Module) -> dict[str, Value]:
    if module.name == "fortran":
        return {"name": _in_answer(module, "name", "(GNU|flang)", "GNU gfortran")}
    names = "'Free Software' gcc" if module.name == "c" else "'Free Software' g++ clang clang++"
    return {"name": _in_answer(module, "name", "(clang|Free Software)", names)}


def _haskell(module: Module) -> dict[str, Value]:
    """Each variable that is shown asks for itself, since `_ptrans_version` holds only the last answer."""
    stack, compiler = module["asks"].split(" || ")
    return {
        name: _found(name, f"_ptrans_version_of {words(line, module['reads'])}")
        for name, line in (("version", module["asks"]), ("snapshot", stack), ("ghc_version", compiler))
    }


def _ocaml(module: Module) -> dict[str, Value]:
    asking = "_ptrans_ask \"$PWD $PATH\" 'opam switch show --safe'\nlocal switch=$_ptrans_answer"
    is_local = Test("$switch == /*")
    cases = ((is_local, markup("local_switch_indicator")), (Filled("$switch"), markup("global_switch_indicator")))
    return {"switch_name": data("${switch##*/}", asking), "switch_indicator": either(*cases, needs=[asking])}


def _dotnet(module: Module) -> dict[str, Value]:
    reading = """_ptrans_find "$_ptrans_listing" '([^/]+[.](cs|fs|x)proj)/'\n_ptrans_file "$_ptrans_found"\n"""
    return {"tfm": _found("tfm", reading + "_ptrans_find \"$_ptrans_text\" '<TargetFrameworks?>([^<]*)'")}


def _ruby(module: Module) -> dict[str, Value]:
    asking = "_ptrans_ask \"$PWD $PATH\" 'rvm current'\n_ptrans_find \"$_ptrans_answer\" '@([^[:space:]]+)'"
    return {"gemset": _found("gemset", asking)}


def _pixi(module: Module) -> dict[str, Value]:
    is_shown = ALWAYS if module["show_default_environment"] else Test("$PIXI_ENVIRONMENT_NAME != default")
    return {
        "environment": either((is_shown, data("$PIXI_ENVIRONMENT_NAME"))),
        "project_name": data("$PIXI_PROJECT_NAME"),
    }


def _terraform(module: Module) -> dict[str, Value]:
    reading = '_ptrans_file "${TF_DATA_DIR:-.terraform}/environment"'
    return {"workspace": data("${TF_WORKSPACE:-${_ptrans_text:-default}}", reading, is_sure=True)}


_EXTRAS: dict[str, Callable[[Module], dict[str, Value]]] = {
    "c": _compiler, "cpp": _compiler, "dotnet": _dotnet, "fortran": _compiler, "haskell": _haskell, "nodejs": _nodejs,
    "ocaml": _ocaml, "pixi": _pixi, "python": _python, "ruby": _ruby, "terraform": _terraform,
    "elixir": lambda module: {"otp_version": _in_answer(module, "otp", "Erlang/OTP ([^ ]+)")},
    "golang": lambda module: _with_range(module, "mod_version", "go.mod", r"go ([0-9]+(\.[0-9]+)+)"),
    "raku": lambda module: {"vm_version": _in_answer(module, "machine", "(MoarVM|JVM)", "MoarVM moar JVM jvm")},
}  # fmt: skip
