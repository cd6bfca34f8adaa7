"""What ptrans knows of prompt frameworks and programs: how to recognise them, and what they provide."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import dialects
from dialects.code import nodes as code
from dialects.code.reading.scripts import read_script
from dialects.code.writing.quoting import quote
from dialects.reporting.diagnostics import NOWHERE, Level, Span
from dialects.standing_in import git_script
from translator.input.files import read_source

if TYPE_CHECKING:
    from translator.migration.loading.startup import StartupCommands

COLORS = {name: dialects.semantics("zsh").usual_tables[name] for name in dialects.checks("zsh").colours}
_SPECTRUM = {name: dialects.semantics("zsh").usual_tables[name] for name in ("FG", "BG", "FX")}
PLUGIN_MANAGERS = ("antidote", "antigen", "zcomet", "zgen", "zgenom", "zi", "zinit", "zplug", "znap")
THEME_VARIABLES = {"BASH_IT_THEME", "OSH_THEME", "ZSH_THEME"}
_ENTRY_FILES = {"oh-my-bash.sh": "oh-my-bash", "bash_it.sh": "bash-it", "init.zsh": "a framework"}
_SYSTEM_FOLDERS = ("/usr/", "/opt/", "/nix/store/", "/etc/bash_completion", "/home/linuxbrew/", "/dev/", "/proc/")
_PROGRAMS = {
    r"starship(?:\S* init|_precmd|\S* prompt)": (
        "starship",
        'it works in both shells: put eval "$(starship init bash)" in ~/.bashrc, or the same with zsh in ~/.zshrc',
    ),
    r"oh-my-posh\S*\s+(?:--)?init|_omp_(?:precmd|hook)": (
        "oh-my-posh",
        "it works in both shells: copy its `oh-my-posh init` line to the other rc file, with that shell's name in it",
    ),
    r"powerlevel10k|_p9k_precmd": (
        "powerlevel10k",
        "it runs only in zsh and cannot be translated: starship has presets that look much like it in both shells",
    ),
}
# What oh-my-zsh sets before it loads a theme, and the helpers that do nothing without their plugin.
_BEFORE_THEME = """
setopt prompt_subst
zmodload zsh/datetime
ZSH_THEME_GIT_PROMPT_PREFIX='git:(' ZSH_THEME_GIT_PROMPT_SUFFIX=')'
ZSH_THEME_GIT_PROMPT_DIRTY='*' ZSH_THEME_GIT_PROMPT_CLEAN=''
ZSH_THEME_RUBY_PROMPT_PREFIX='(' ZSH_THEME_RUBY_PROMPT_SUFFIX=')'
""" + "".join(
    f"{tool}_prompt_info() {{ false; }}\n" for tool in ("azure", "bzr", "jenv", "pyenv", "svn", "tf", "vi_mode")
)
# oh-my-zsh's own hook looks up jobs in tables that bash does not have.
TITLE_WHILE_RUNNING = """
[[ $DISABLE_AUTO_TITLE == true ]] && return
local line=${1//\\%/%%}
title "${line%% *}" "%100>...>$line%<<"
"""


def prompt_program(text: str) -> str | None:
    """What to tell the user, if `text` hands the prompt to a program of its own."""
    found = (entry for sign, entry in _PROGRAMS.items() if re.search(sign, text))
    return next((f"this prompt is drawn by {program}, and {advice}" for program, advice in found), None)


def is_entry(file: str) -> bool:
    return os.path.basename(file) in (*_ENTRY_FILES, "oh-my-zsh.sh")


def library_folders(files: Iterable[str]) -> tuple[str, ...]:
    """The folders of the system, and of the frameworks that these files belong to."""
    entries = [path for file in files if is_entry(file) for path in (file, os.path.realpath(file))]
    return (*_SYSTEM_FOLDERS, *(os.path.dirname(entry) + "/" for entry in entries))


def is_theme(file: str) -> bool:
    """Whether a file, if it lies in a framework's folder, is a theme or the user's addition."""
    return bool(re.search(r"\.zsh-theme$|/(themes|custom)/", file))


def variable_statement(
    name: str, value: str | list[str] | dict[str, str], options: str = "", span: Span = NOWHERE
) -> code.Statement:
    if isinstance(value, str):
        assign = code.Assign(name, (code.Literal(value),), span=span)
    elif isinstance(value, list):
        assign = code.Assign(name, items=tuple(code.Item((code.Literal(item),)) for item in value), span=span)
    else:
        items = tuple(code.Item((code.Literal(item),), (code.Literal(key),)) for key, item in value.items())
        assign, options = code.Assign(name, items=items, span=span), "A"
    return code.Statement(
        code.Declare("typeset", f"g{options}", (assign,)) if options else code.Simple(assigns=(assign,)), span
    )


def table_statements(variables: Mapping[str, str | dict[str, str]]) -> code.Block:
    return tuple(variable_statement(name, value) for name, value in variables.items())


def theme_surroundings() -> code.Block:
    return table_statements(COLORS | _SPECTRUM) + read_script(_BEFORE_THEME, "zsh", NOWHERE)


def theme_prelude() -> str:
    """The same, for the real zsh to load before a theme."""
    tables_code = "".join(
        f"typeset -gA {name}=({' '.join(quote(text) for entry in table.items() for text in entry)})\n"
        for name, table in _SPECTRUM.items()
        if isinstance(table, dict)
    )
    return f"autoload -Uz colors add-zsh-hook; colors\n{tables_code}{_BEFORE_THEME}"


def entered(path: str, commands: StartupCommands, span: Span) -> list[code.Statement] | None:
    """What stands for a framework, if `path` is its entry file. It is not empty then."""
    name, nothing = os.path.basename(path), [code.Statement(code.call("true"))]
    if name in _ENTRY_FILES:
        commands.report.add("needs-run", Level.DROPPED, f"{_ENTRY_FILES[name]} sets up its theme by running", span)
        return nothing
    if name != "oh-my-zsh.sh":
        return None
    theme = commands.memory.values.get("ZSH_THEME", "")
    commands.note_program(str(theme), span)
    residue = commands.loader.block(theme_surroundings())
    custom = commands.path(code.reference("ZSH_CUSTOM")) or os.path.join(os.path.dirname(path), "custom")
    folders = (Path(custom), Path(custom, "themes"), Path(path).with_name("themes"))
    file = next((file for folder in folders if (file := folder / f"{theme}.zsh-theme").is_file()), None)
    if file:
        residue += commands.file(read_source(file, commands.report), span)
    elif theme or "ZSH_THEME" in commands.memory.assigned - commands.memory.values.keys():
        commands.report.add("needs-run", Level.DROPPED, "the oh-my-zsh theme was not found", span)
    if commands.memory.values.get("DISABLE_AUTO_TITLE") != "true":
        commands.report.add("needs-run", Level.DROPPED, "oh-my-zsh's window title is left out", span)
    commands.needs_run("oh-my-zsh's plugins are not loaded", span)
    return residue or nothing


def git_prompt_script(text: str) -> code.Block:
    """What stands for git's own script, if `text` is a version that ptrans has a stand-in for."""
    traits = git_script.traits_of(text)
    return () if traits is None else (variable_statement(git_script.TRAITS, " ".join(traits)),)
