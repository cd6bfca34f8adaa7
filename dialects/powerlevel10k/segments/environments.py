"""The segments about what commands would work with: nested shells, languages, clusters and cloud accounts."""

from __future__ import annotations

import re
from typing import NamedTuple

from dialects.code.writing.quoting import quote
from dialects.powerlevel10k.blocks import Element, do, require, when
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments.conditions import (
    ALWAYS,
    Condition,
    Filled,
    Succeeds,
    Test,
    all_of,
    any_of,
    known,
    negated,
)
from dialects.segments.escapes import FilledDatum
from dialects.segments.nodes import Datum, Fixed

_DARK = ""  # black, or white in the light scheme
_PYTHON = "_ptrans_version_of 'python --version' 'Python ([0-9.]+)'"


class _Mark(NamedTuple):
    """It shows while `variable` is set, and with `is_shown` that variable's value."""

    variable: str
    colours: tuple[str, str]
    icon: str
    is_shown: bool = False


class _Manager(NamedTuple):
    """A program that picks a language's version by a variable, by a file, or by its own default."""

    file: str
    colours: tuple[str, str]
    icon: str
    prefix: str = ""  # it may stand in front of each of several versions


class _Tool(NamedTuple):
    command: str
    version: str  # a regular expression
    files: str  # those of a project
    colours: tuple[str, str]
    icon: str
    is_for_projects: bool = True  # unless a setting says otherwise


_MARKS = {
    "chezmoi_shell": _Mark("CHEZMOI", ("blue", _DARK), "CHEZMOI"),
    "direnv": _Mark("DIRENV_DIR", (_DARK, "yellow"), "DIRENV"),
    "docker_machine": _Mark("DOCKER_MACHINE_NAME", ("magenta", _DARK), "SERVER", is_shown=True),
    "lf": _Mark("LF_LEVEL", ("6", _DARK), "LF", is_shown=True),
    "midnight_commander": _Mark("MC_TMPDIR", (_DARK, "yellow"), "MIDNIGHT_COMMANDER"),
    "nnn": _Mark("NNNLVL", ("6", _DARK), "NNN", is_shown=True),
    "ranger": _Mark("RANGER_LEVEL", (_DARK, "yellow"), "RANGER", is_shown=True),
    "vim_shell": _Mark("VIMRUNTIME", ("green", _DARK), "VIM"),
    "xplr": _Mark("XPLR_PID", ("6", _DARK), "XPLR"),
    "yazi": _Mark("YAZI_LEVEL", (_DARK, "yellow"), "YAZI", is_shown=True),
}
_MANAGERS = {
    "goenv": _Manager(".go-version", ("blue", _DARK), "GO", "go-"),
    "jenv": _Manager(".java-version", ("white", "red"), "JAVA"),
    "luaenv": _Manager(".lua-version", ("blue", _DARK), "LUA"),
    "nodenv": _Manager(".node-version", ("black", "green"), "NODE", "v"),
    "phpenv": _Manager(".php-version", ("magenta", _DARK), "PHP"),
    "plenv": _Manager(".perl-version", ("blue", _DARK), "PERL"),
    "pyenv": _Manager(".python-version", ("blue", _DARK), "PYTHON", "python-"),
    "rbenv": _Manager(".ruby-version", ("red", _DARK), "RUBY"),
    "scalaenv": _Manager(".scala-version", ("red", _DARK), "SCALA"),
}
_DOTNET_FILES = "project.json|global.json|packet.dependencies|*.(csproj|fsproj|xproj|sln)"
_JAVA_FILES = "pom.xml|build.(gradle.kts|sbt|boot)|deps.edn|project.clj|*.(java|class|jar|gradle|clj|cljc)"
_TOOLS = {
    "dotnet_version": _Tool("dotnet --version", "(.+)", _DOTNET_FILES, ("magenta", "white"), "DOTNET"),
    "go_version": _Tool("go version", "go([0-9.]+)", "go.mod", ("green", "255"), "GO"),
    "java_version": _Tool("java -fullversion", '"([^"]+)', _JAVA_FILES, ("red", "white"), "JAVA", False),
    "node_version": _Tool("node --version", "^v(.+)", "package.json", ("green", "white"), "NODE", False),
    "php_version": _Tool("php --version", "PHP ([0-9.]+)", "composer.json|*.php", ("13", "255"), "PHP", False),
    "rust_version": _Tool("rustc --version", "rustc ([^ ]+)", "Cargo.toml", ("208", _DARK), "RUST"),
    "terraform_version": _Tool(
        "terraform --version", "Terraform v([^[:space:]]+)", "", (_DARK, "blue"), "TERRAFORM", False
    ),
}


def _block(element: Element, colours: tuple[str, str], icon: str, *content: ir.Node) -> ir.Nodes:
    return element.block(
        (colours[0] or element.options.dark, colours[1] or element.options.dark), f"{icon}_ICON", content
    )


def _value(word: str) -> ir.Node:
    return FilledDatum(NOWHERE, word)


def _is_installed(program: str) -> Condition:
    return Succeeds(f"command -v {program} >/dev/null")


def mark(element: Element) -> ir.Nodes:
    row = _MARKS[element.name]
    word = f"${row.variable}"
    is_on = all_of(Filled(word), Test(f"{word} != 0") if element.name in ("lf", "nnn") else ALWAYS)
    return (*require(is_on), *_block(element, row.colours, row.icon, *((_value(word),) if row.is_shown else ())))


def nix_shell(element: Element) -> ir.Nodes:
    if element.options.is_on("NIX_SHELL_INFER_FROM_PATH"):
        element.theme.features.add("nix_by_path")
    block = _block(element, ("4", _DARK), "NIX_SHELL", Datum(NOWHERE, "$_ptrans_found"))
    return (*require(Succeeds("_ptrans_read_nix")), *block)


def _is_chosen(element: Element, name: str) -> list[Condition]:
    """Whether the segment of this version manager shows, with the version in `_ptrans_version`."""
    options, row, prefix = element.options, _MANAGERS[name], name.upper()
    sources = options.items(f"{prefix}_SOURCES", "shell", "local", "global")
    unwanted = (source for source in ("shell", "local", "global") if source not in sources)
    command = "_ptrans_read_choice" if options.is_on(f"{prefix}_PROMPT_ALWAYS_SHOW") else "_ptrans_picks"
    wanted = all_of(
        *(Test(f"$_ptrans_source != {source}") for source in unwanted),
        ALWAYS if options.is_on(f"{prefix}_SHOW_SYSTEM", True) else Test("$_ptrans_version != system"),
    )
    return [Succeeds(f"{command} {name} {prefix} {row.file} {row.prefix}".rstrip()), wanted]


def manager(element: Element) -> ir.Nodes:
    row = _MANAGERS[element.name]
    block = _block(element, row.colours, row.icon, _value("$_ptrans_version"))
    resolving = do("_ptrans_resolve_pyenv") if "P9K_PYENV_PYTHON_VERSION" in element.reads else ()
    return (*require(*_is_chosen(element, element.name)), *resolving, *block)


def nvm(element: Element) -> ir.Nodes:
    options = element.options
    conditions = (
        Succeeds("_ptrans_read_nvm"),
        ALWAYS if options.is_on("NVM_SHOW_SYSTEM", True) else Test("$_ptrans_version != system"),
        ALWAYS if options.is_on("NVM_PROMPT_ALWAYS_SHOW") else negated(Succeeds("_ptrans_is_nvm_default")),
    )
    return (*require(*conditions), *_block(element, ("magenta", "black"), "NODE", _value("$_ptrans_version")))


def _named(element: Element, word: str, brackets: str, version: str, asking: str) -> ir.Nodes:
    """An environment's name between its delimiters, perhaps behind the version that `asking` finds."""
    options, prefix = element.options, element.prefix
    left, right = (
        options.drawn(f"{prefix}_LEFT_DELIMITER", brackets[0]),
        options.drawn(f"{prefix}_RIGHT_DELIMITER", brackets[1]),
    )
    first = (*do(asking), *when(Filled("$_ptrans_version"), (_value("$_ptrans_version"), Fixed(NOWHERE, " "))))
    return (*(first if options.is_on(f"{prefix}_SHOW_{version}_VERSION", True) else ()), *left, _value(word), *right)


def virtualenv(element: Element) -> ir.Nodes:
    options, name = element.options, "VIRTUALENV_GENERIC_NAMES"
    generic = options.items(name, "virtualenv", "venv", ".venv", "env")
    if not all(re.fullmatch(r"[\w.-]+", each) for each in generic):
        options.lose(name, "has patterns, which count as plain names")
    naming = do(f"_ptrans_name_environment {quote(' '.join(generic))}")
    pyenv: ir.Nodes = ()
    if (kind := options.text("VIRTUALENV_SHOW_WITH_PYENV")) in (
        "false",
        "if-different",
    ) and "pyenv" in element.theme.elements:
        is_chosen, is_wanted = _is_chosen(element, "pyenv")
        is_same: Condition = (
            Succeeds("_ptrans_resolve_pyenv") if kind == "false" else Test('$_ptrans_version == "$_ptrans_environment"')
        )
        if is_wanted == ALWAYS and isinstance(is_same, Succeeds):  # a test would be written in front of the commands
            is_chosen, is_same = all_of(is_chosen, is_same), ALWAYS
        pyenv = when(is_chosen, when(all_of(is_wanted, is_same), do("return")))
    block = _block(
        element, ("blue", _DARK), "PYTHON", *_named(element, "$_ptrans_environment", "()", "PYTHON", _PYTHON)
    )
    return (
        *require(Filled("$VIRTUAL_ENV")),
        *naming,
        *pyenv,
        *block,
    )


def anaconda(element: Element) -> ir.Nodes:
    content = (
        *do("_ptrans_name=${CONDA_PREFIX:-$CONDA_ENV_PATH}"),
        *_named(element, "${_ptrans_name##*/}", "()", "PYTHON", _PYTHON),
    )
    block = _block(element, ("blue", _DARK), "PYTHON", *content)
    name = "P9K_ANACONDA_PYTHON_VERSION"
    version = do(_PYTHON, f"{name}=$_ptrans_version") if name in element.reads else ()
    return (*require(Filled("$CONDA_PREFIX$CONDA_ENV_PATH")), *version, *block)


def nodeenv(element: Element) -> ir.Nodes:
    content = _named(element, "${NODE_VIRTUAL_ENV##*/}", "[]", "NODE", "_ptrans_version_of 'node --version' '(.+)'")
    return (*require(Filled("$NODE_VIRTUAL_ENV")), *_block(element, ("black", "green"), "NODE", *content))


def rvm(element: Element) -> ir.Nodes:
    prefix = "" if element.options.is_on("RVM_SHOW_PREFIX") else "[^/-]*-"
    version = "([^/]+)" if element.options.is_on("RVM_SHOW_GEMSET") else "([^/@]+)[^/]*"
    is_on = Succeeds(f'_ptrans_find "$GEM_HOME" {quote(f"rvm.*/{prefix}{version}$")}')
    return (
        *require(_is_installed("rvm-prompt"), is_on),
        *_block(element, ("240", _DARK), "RUBY", _value("$_ptrans_found")),
    )


def tool(element: Element) -> ir.Nodes:
    row, options = _TOOLS[element.name], element.options
    is_near = (
        element.is_near(row.files)
        if row.files and options.is_on(f"{element.prefix}_PROJECT_ONLY", row.is_for_projects)
        else ALWAYS
    )
    if element.name == "go_version":
        is_near = any_of(Test('$PWD/ == "${GOPATH:-$HOME/go}"/*'), is_near)
    is_short = element.name == "java_version" and not options.is_on("JAVA_VERSION_FULL", True)
    block = _block(element, row.colours, row.icon, _value("${_ptrans_version%%-*}" if is_short else "$_ptrans_version"))
    asking = do(f"_ptrans_version_of {quote(row.command)} {quote(row.version)}")
    return (
        *require(_is_installed(row.command.split()[0]), is_near),
        *asking,
        *require(Filled("$_ptrans_version")),
        *block,
    )


def package(element: Element) -> ir.Nodes:
    return (
        *require(Succeeds("_ptrans_read_npm_package")),
        *_block(element, ("cyan", _DARK), "PACKAGE", _value("$P9K_PACKAGE_VERSION")),
    )


def kubecontext(element: Element) -> ir.Nodes:
    options = element.options
    name, namespace = "$P9K_KUBECONTEXT_NAME", "$P9K_KUBECONTEXT_NAMESPACE"
    is_telling = all_of(Test(f"{namespace} != default"), Test(f'{namespace} != "{name}"'))
    is_telling = any_of(is_telling, known(options.is_on("KUBECONTEXT_SHOW_DEFAULT_NAMESPACE", True)))
    clouds = (cloud for cloud in ("gke", "eks") if cloud in options.items("KUBECONTEXT_SHORTEN"))
    is_short = any_of(*(Test(f"$P9K_KUBECONTEXT_CLOUD_NAME == {cloud}") for cloud in clouds))
    return (
        *require(_is_installed("kubectl"), Succeeds("_ptrans_read_cluster")),
        *do(f"local text={name}"),
        *when(is_telling, do(f"text+=/{namespace}")),
        *when(is_short, do("text=$P9K_KUBECONTEXT_CLOUD_CLUSTER")),
        *element.by_class("$text", ("magenta", "white"), "KUBERNETES_ICON", (_value("$text"),)),
    )


def aws(element: Element) -> ir.Nodes:
    profile = "$P9K_AWS_PROFILE"
    return (
        *require(Succeeds("_ptrans_read_aws_profile")),
        *element.by_class(profile, ("red", "white"), "AWS_ICON", (_value(profile),)),
    )


def gcloud(element: Element) -> ir.Nodes:
    options = element.options
    content = (_value("$P9K_GCLOUD_ACCOUNT"), Fixed(NOWHERE, ":"), _value("$P9K_GCLOUD_PROJECT_ID"))
    if any(name.startswith("GCLOUD_COMPLETE_") for name in options.given):
        options.lose("GCLOUD_COMPLETE_CONTENT_EXPANSION", "needs the network, so the project's ID stands for its name")
    block = element.block(("blue", "white"), "GCLOUD_ICON", content, "PARTIAL")
    return (*require(_is_installed("gcloud"), Succeeds("_ptrans_read_gcloud_project")), *block)


def terraform(element: Element) -> ir.Nodes:
    is_telling = ALWAYS if element.options.is_on("TERRAFORM_SHOW_DEFAULT") else Test("$_ptrans_workspace != default")
    blocks = element.by_class(
        "$_ptrans_workspace", (element.options.dark, "blue"), "TERRAFORM_ICON", (_value("$_ptrans_workspace"),)
    )
    return (*require(Succeeds("_ptrans_read_workspace"), is_telling), *blocks)


SEGMENTS = {
    **dict.fromkeys(_MARKS, mark),
    **dict.fromkeys(_MANAGERS, manager),
    **dict.fromkeys(_TOOLS, tool),
    **{each.__name__: each for each in (nix_shell, nvm, virtualenv, anaconda, nodeenv, rvm)},
    **{each.__name__: each for each in (package, kubecontext, aws, gcloud, terraform)},
}
