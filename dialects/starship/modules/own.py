"""The modules that users make themselves: the value of a variable, and the output of a command."""

from __future__ import annotations

import re
from pathlib import PurePath

from dialects.code.writing.quoting import quote
from dialects.prompt import ir
from dialects.reporting.diagnostics import Level
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Succeeds, Test, any_of, known
from dialects.starship.formatting import Module, data
from dialects.starship.modules.common import IN_REPOSITORY, in_project, is_variable, words

_COLOURS = re.compile(r"\\(?:e|033|x1[bB])\[|\x1b|\btput\b|--colou?r\b(?!=never)|\bset_color\b")
_KERNELS = {"linux": "Linux", "macos": "Darwin", "freebsd": "FreeBSD", "openbsd": "OpenBSD", "netbsd": "NetBSD"}


def env_var(module: Module) -> ir.Nodes:
    name = module["variable"] or "".join(module.key[1:])
    reading = f"_ptrans_exported {name}" if is_variable(name) else "false"
    if name == "STARSHIP_SHELL":  # starship sets it for itself
        reading = f"_ptrans_value={module.shells.new}"
        message = f"STARSHIP_SHELL shows {module.shells.new}"
        if module.shells.old not in ("", module.shells.new):
            module.settings.report.add("shell-identity", Level.APPROXIMATED, message, module.span)
    nodes = module.formatted(env_value=data("$_ptrans_value"))
    if module["default"] is None:
        return module.segment(Succeeds(reading) if is_variable(name) else NEVER, nodes=nodes)
    return module.segment(known(bool(name)), f"{reading} || _ptrans_value={quote(module['default'])}", nodes=nodes)


def custom(module: Module) -> ir.Nodes:
    when = Succeeds(_running(module, module["when"])) if isinstance(module["when"], str) else known(module["when"])
    trimming = """_ptrans_find "$_ptrans_answer" '^[[:space:]]*(.*[^[:space:]])'"""
    output = data("$_ptrans_found", f"{_running(module, module['command'])} || _ptrans_answer=", trimming)
    if _COLOURS.search(module["command"]):
        module.lose("command", "the command's output is shown as text, so colour codes in it have no effect")
    if re.search(r"(?<![\w.-])starship +[a-z]", module["command"]):
        module.lose("command", "this command runs starship, so it shows nothing where that is missing", Level.WARNING)
    if module["unsafe_no_escape"]:
        module.lose("unsafe_no_escape", "the command's output is shown as text, and not read for prompt escapes")
    nodes = module.formatted(output=output) if module["command"].strip() else module.formatted()
    in_repository = IN_REPOSITORY if module["require_repo"] else ALWAYS
    return module.segment(_on_system(module["os"]), in_repository, any_of(in_project(module), when), nodes=nodes)


def _on_system(name: str | None) -> Condition:
    if name in _KERNELS:
        return Test(f"$_ptrans_kernel == {_KERNELS[name]}")
    return known(name in (None, "unix"))


def _running(module: Module, command: str) -> str:
    """starship hands a command to the shell that it runs in, unless the module names another."""
    shell = [module["shell"]] if isinstance(module["shell"], str) else list(module["shell"])
    shell = shell or [module.shells.old or module.shells.new]
    program = PurePath(shell[0]).stem
    if len(shell) == 1:
        shell += {"nu": ["-c"], "pwsh": ["-NoProfile", "-Command", "-"]}.get(program, [])
    takes_input = program not in ("nu", "cmd") if module["use_stdin"] is None else module["use_stdin"]
    if takes_input:
        return f"_ptrans_run {quote(command)} {words(*shell)}"
    return f"_ptrans_run '' {words(*shell, command)}"
