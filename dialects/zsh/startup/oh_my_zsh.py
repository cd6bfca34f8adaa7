"""What loading oh-my-zsh comes to, without running it."""

from __future__ import annotations

import os
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.evaluating.budget import Unknown, Variable
from dialects.code.variables import table_statements
from dialects.code.writing.quoting import quote
from dialects.plan.loading import Loading, Residue
from dialects.plan.startup import Framework
from dialects.reporting.diagnostics import NOWHERE, Level, Span
from dialects.zsh.code import tables
from dialects.zsh.code.reader import read_script

FRAMEWORK = Framework("oh-my-zsh", "oh-my-zsh.sh", "ZSH_THEME")
THEME_SUFFIX = ".zsh-theme"
STOOD_IN_FILES = ("/lib/git.zsh", "/lib/termsupport.zsh")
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


def before_theme() -> code.Block:
    return table_statements(tables.COLORS | tables.SPECTRUM) + read_script(_BEFORE_THEME, NOWHERE)


def theme_prelude() -> str:
    tables_code = "".join(
        f"typeset -gA {name}=({' '.join(quote(text) for entry in table.items() for text in entry)})\n"
        for name, table in tables.SPECTRUM.items()
        if isinstance(table, dict)
    )
    return f"autoload -Uz colors add-zsh-hook; colors\n{tables_code}{_BEFORE_THEME}"


def entered(loading: Loading, path: str, span: Span) -> Residue:
    theme = _setting(loading, FRAMEWORK.theme_variable)
    loading.note_program(str(theme), span)
    residue = loading.follow(before_theme())
    custom = loading.path(code.reference("ZSH_CUSTOM")) or os.path.join(os.path.dirname(path), "custom")
    folders = (Path(custom), Path(custom, "themes"), Path(path).with_name("themes"))
    if file := next(filter(Path.is_file, (folder / f"{theme}{THEME_SUFFIX}" for folder in folders)), None):
        residue += loading.follow_file(file, span)
    elif theme != "":
        loading.report.add("needs-run", Level.DROPPED, "the oh-my-zsh theme was not found", span)
    if _setting(loading, "DISABLE_AUTO_TITLE") != "true":
        loading.report.add("needs-run", Level.DROPPED, "oh-my-zsh's window title is left out", span)
    loading.needs_run("oh-my-zsh's plugins are not loaded", span)
    return residue


def _setting(loading: Loading, name: str) -> Variable:
    """None if it is not known."""
    try:
        return loading.value(name) or ""
    except Unknown:
        return None
