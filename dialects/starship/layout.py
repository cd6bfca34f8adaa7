"""Reads starship's settings into a layout: the format of each side, with the segment of each module in its place."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from dialects.prompt import ir
from dialects.reporting.diagnostics import Diagnostic, Level, Report
from dialects.reporting.limits import InputError
from dialects.segments import engine
from dialects.segments.conditions import ALWAYS, NEVER, Drawn
from dialects.segments.engine import Shells
from dialects.segments.nodes import PLAIN, AnyLook, Filler, Fixed, Layout, Segment, When, on_one_line
from dialects.starship import grammar
from dialects.starship.formatting import Module, Scope, Shown, Value, series, shown
from dialects.starship.modules import commands, environments, folder, languages, own, places, repositories
from dialects.starship.settings import Key, Settings, defaults, module_names, suggestion, table

# What `$all` stands for.
ORDER = """username hostname localip shlvl singularity kubernetes nats directory vcsh fossil_branch fossil_metrics
git_branch git_commit git_state git_metrics git_status hg_branch hg_state pijul_channel docker_context package bun c
cmake cobol cpp daml dart deno dotnet elixir elm erlang fennel fortran gleam golang gradle haskell haxe helm java julia
kotlin lua maven mojo nim nodejs ocaml odin opa perl php pulumi purescript python quarto raku rlang red ruby rust scala
solidity swift terraform typst vlang vagrant xmake zig buf guix_shell nix_shell conda pixi meson spack memory_usage aws
gcloud openstack azure direnv env_var mise crystal custom sudo cmd_duration line_break jobs battery time status
container netns os shell character""".split()
_FAMILIES = ("custom", "env_var")
MEANINGS = table("defaults")["meanings"]
_LONG_TABLE = 4  # so many languages in a row are worth one test that spares them all


def read(given: engine.Settings, shells: Shells, report: Report) -> Layout:
    return _Reader(Settings(given.file, report), shells).layout()


def _builder(kind: str) -> Callable[[Module], ir.Nodes]:
    """Each module is the function of its name in one of these files, or a language."""
    files = (commands, environments, folder, own, places, repositories)
    return next((getattr(file, kind) for file in files if hasattr(file, kind)), languages.language)


def _without_last_newlines(nodes: ir.Nodes) -> ir.Nodes:
    """The shell takes starship's output by a command substitution, which drops them."""
    match nodes:
        case (*front, Fixed() as last) if last.text.endswith("\n") and last.look == PLAIN:
            text = last.text.rstrip("\n")
            return (*front, replace(last, text=text)) if text else _without_last_newlines(tuple(front))
        case (*front, Segment() as last):
            return (*front, replace(last, children=_without_last_newlines(last.children)))
    return nodes


class _Reader:
    def __init__(self, settings: Settings, shells: Shells) -> None:
        self.settings, self.shells = settings, shells
        self.root = Module(settings, (), settings.root, shells)
        self.named: set[str] = set()  # by the formats themselves, so `$all` leaves them out
        self.left_out: dict[str, None] = {}
        self.used: dict[str, Module] = {}
        self.rows: dict[AnyLook, dict[str, ir.Nodes]] = {}

    def layout(self) -> Layout:
        settings = self.settings
        for name in sorted(defaults().keys() & settings.given.keys()):  # also those that are not shown are checked
            for key in self.members(name, frozenset()):
                settings.options(key)
        if settings.root["palette"] not in (None, *settings.root["palettes"]):
            settings.warn(("palette",), f"there is no palette {settings.root['palette']}")
        formats = {option: self.parsed(option) for option in ("format", "right_format", "continuation_prompt")}
        self.named = grammar.variables_in(formats["format"] + formats["right_format"])
        left, right, continuation = (self.side(option, elements) for option, elements in formats.items())
        if settings.root["add_newline"]:
            left = (Fixed(self.root.span, "\n"), *left)
        if self.shells.new != "fish":  # which drops such a newline itself
            left = _without_last_newlines(left)
        self.report_limits()
        if self.left_out:
            message = f"these modules are on, and are not translated: {', '.join(self.left_out)}"
            settings.report.add("module-left-out", Level.DROPPED, message, self.root.span)
        if right and self.shells.old == "bash":
            message = "starship shows no right side in bash, and the new prompt shows it"
            settings.report.add("right-prompt", Level.APPROXIMATED, message, settings.span(("right_format",)))
        if self.shells.new == "fish":  # starship has none there either
            continuation = continuation if "continuation_prompt" in settings.given else ()
        git = repositories.status_options(self.used.get("git_status"), "git_metrics" in self.used)
        fill = re.sub(r"[\x00-\x1f]", "", settings.options(("fill",))["symbol"]) or " "
        features = {
            "forgetting": self.shells.old in ("", "zsh"),  # of starship's hooks, only zsh's forgets the status
            "private": settings.options(("package",))["display_private"],
            # starship escapes text for the old shell before it measures a line that is filled.
            "wide_percent": self.shells.old == "zsh",
            "wide_dollar": self.shells.old == "bash",
        }
        chosen = frozenset(name for name, is_on in features.items() if is_on)
        used = settings.as_toml(module.key for module in self.used.values())
        return Layout(left, on_one_line(right), continuation, fill, tuple(git), chosen, used)

    def report_limits(self) -> None:
        settings, limits = self.settings, table("defaults")["limits"]
        if cases := dict.fromkeys(limits[name] for name in self.used if name in limits):
            message = f"these can differ from starship's: {', '.join(cases)}"
            advice = "`ptrans verify` compares the two prompts."
            settings.report.extend((Diagnostic("near-twin", Level.NOTE, message, self.root.span, own_advice=advice),))
        if "command_timeout" in settings.given:
            is_hurried = settings.root["command_timeout"] < table("defaults")["root"]["command_timeout"]
            level, message = Level.APPROXIMATED if is_hurried else Level.NOTE, "the new prompt waits for a slow command"
            settings.report.add("no-counterpart", level, message, settings.span(("command_timeout",)))

    def parsed(self, option: str) -> grammar.Elements:
        try:
            return grammar.parse_format(self.settings.root[option])
        except grammar.BrokenFormat as error:
            span = self.settings.span((option,))
            raise InputError(f"{span.source.name}:{span.line}: {option} is no format string: {error}") from None

    def side(self, option: str, elements: grammar.Elements) -> ir.Nodes:
        variables = {name: self.variable(name, option) for name in sorted(grammar.variables_in(elements))}
        return self.with_tables(shown(elements, Scope(self.root, variables, PLAIN, PLAIN)).nodes)

    def variable(self, name: str, option: str) -> Value:
        family, dot, member = name.partition(".")
        if name == "all":
            return series(*(self.variable(each, option) for each in ORDER if each not in self.named))
        if dot and family in _FAMILIES:
            is_there = family == "env_var" or self.settings.given_at((family, member))
            return self.module((family, member)) if is_there else series()
        if name not in module_names():
            self.settings.warn((option,), f"there is no module {name}{suggestion(name, module_names())}")
            return series()
        if self.settings.given_at((name, "disabled")) is True:
            return series()
        return series(*map(self.module, self.members(name, self.named)))

    def members(self, name: str, but_for: frozenset[str] | set[str]) -> Iterator[Key]:
        given = self.settings.given_at((name,))
        if name != "custom":
            yield (name,)
        if name in _FAMILIES and isinstance(given, dict):
            tables = (member for member, value in given.items() if isinstance(value, dict))
            yield from ((name, member) for member in tables if f"{name}.{member}" not in but_for)

    def module(self, key: Key) -> Value:
        def value(scope: Scope) -> Shown:
            if key[0] not in defaults():
                if key[0] in table("defaults")["others"]["on"] or self.settings.given_at((*key, "disabled")) is False:
                    self.left_out[key[0]] = None
                return Shown()
            module = Module(self.settings, key, self.settings.options(key), self.shells, scope.look)
            if module["disabled"]:
                return Shown()
            self.used[module.name] = module
            try:
                return self.drawn(module, scope)
            except grammar.BrokenFormat:
                return Shown()

        return value

    def drawn(self, module: Module, scope: Scope) -> Shown:
        if module.name == "line_break":
            return Shown((Fixed(module.span, "\n"),), ALWAYS)
        if module.name == "fill":
            filler = Filler(module.span, module.look(module["style"]) or scope.look)
            return Shown((filler,), ALWAYS) if module["symbol"] else Shown()
        if module.name == "vcs":
            return self.vcs(module, scope)
        nodes = self.rows_in(scope.look).get(module.name) if module.name in table("languages") else None
        nodes = nodes or _builder(module.key[0])(module)
        return Shown(nodes, Drawn() if nodes else NEVER)

    def vcs(self, module: Module, scope: Scope) -> Shown:
        """The modules of each kind of repository show nothing in the others."""
        kinds = [kind for kind in module["order"] if f"{kind}_modules" in module.options]
        elements = tuple(each for kind in kinds for each in module.parsed(module[f"{kind}_modules"], f"{kind}_modules"))
        names = grammar.variables_in(elements) - {"vcs", "all"}
        if any(not isinstance(each, grammar.Variable) for each in elements):
            module.lose("order", "the text between the modules of vcs is shown outside repositories too")
        return shown(elements, scope._replace(variables={name: self.variable(name, "vcs") for name in names}))

    def rows_in(self, look: AnyLook) -> dict[str, ir.Nodes]:
        if look not in self.rows:
            names = [name for name in table("languages") if name != "all" and {name, "all"} & self.named]
            modules = [
                Module(self.settings, (name,), self.settings.options((name,)), self.shells, look) for name in names
            ]
            self.rows[look] = languages.rows([module for module in modules if not module["disabled"]])
        return self.rows[look]

    def with_tables(self, nodes: ir.Nodes) -> ir.Nodes:
        def needs_files(node: ir.Node) -> bool:
            if not isinstance(node, Segment):
                return False
            if not (module := self.used.get(node.label)):
                return False
            if module.name in table("languages"):
                return languages.by_environment(module) == NEVER
            return module.name == "package" or bool(module.options.get("only_with_files"))

        result: list[ir.Node] = []
        for is_table, group in groupby(nodes, needs_files):
            run = tuple(group)
            is_long = is_table and len(run) >= _LONG_TABLE
            result += [When(run[0].span, languages.MAY_BE_PROJECT, run)] if is_long else run
        return tuple(result)
