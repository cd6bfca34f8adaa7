"""What loading oh-my-zsh comes to, without running it."""

from __future__ import annotations

import os
from pathlib import Path

from dialects.code import nodes as code
from dialects.code.analysis.editing import SUCCESS
from dialects.code.evaluating.budget import Unknown, Variable
from dialects.code.variables import table_statements
from dialects.code.writing.quoting import quote
from dialects.plan.editing import Editing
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
# What the plugin vi-mode does for a prompt. Its widgets ask the two functions that `settle_vi_mode` replaces.
_SHOULD_REDRAW, _SET_CURSOR = "_vi-mode-should-reset-prompt", "_vi-mode-set-cursor-shape-for-keymap"
_VI_MODE = f"""
bindkey -v
vi_mode_prompt_info() {{
  if [[ $VI_KEYMAP == vicmd ]]; then echo "$MODE_INDICATOR"; else echo "$INSERT_MODE_INDICATOR"; fi
}}
{_SHOULD_REDRAW}() {{ true; }}
{_SET_CURSOR}() {{ true; }}
_ptrans_note_keymap() {{ VI_KEYMAP=$KEYMAP; zle reset-prompt; {_SET_CURSOR} "$KEYMAP"; }}
_ptrans_usual_cursor() {{ {_SET_CURSOR} default; }}
zle -N zle-line-init _ptrans_note_keymap
zle -N zle-keymap-select _ptrans_note_keymap
zle -N zle-line-finish _ptrans_usual_cursor
"""
_MODE_INFO = "$(vi_mode_prompt_info)"
_VI_DEFAULTS = {
    "MODE_INDICATOR": "%B%F{red}<%b<<%f",
    "INSERT_MODE_INDICATOR": "",
    "VI_MODE_CURSOR_INSERT": "6",
    "VI_MODE_CURSOR_NORMAL": "2",
    "RPS1": _MODE_INFO,
}
_CURSOR = """case $1 in
  main | viins) printf '\\e[%d q' "$VI_MODE_CURSOR_INSERT" ;;
  vicmd) printf '\\e[%d q' "$VI_MODE_CURSOR_NORMAL" ;;
  *) printf '\\e[0 q' ;;
esac"""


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
    if isinstance(plugins := _setting(loading, "plugins"), list) and "vi-mode" in plugins:
        unset = (f"{name}={quote(text)}\n" for name, text in _VI_DEFAULTS.items() if _setting(loading, name) == "")
        residue += loading.follow(read_script("".join(unset) + _VI_MODE, span))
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


def settle_vi_mode(work: Editing) -> None:
    """The plugin looks at its settings and at the text of the prompts at each key, with the same result."""
    if not {_SHOULD_REDRAW, _SET_CURSOR} <= work.program.functions.keys():
        return
    values = work.program.values
    work.define(_SHOULD_REDRAW, (SUCCESS,))
    work.define(
        _SET_CURSOR, read_script(_CURSOR, NOWHERE) if values.get("VI_MODE_SET_CURSOR") == "true" else (SUCCESS,)
    )
    setting = values.get("VI_MODE_RESET_PROMPT_ON_MODE_CHANGE")
    if setting != "true" and (setting or _MODE_INFO not in f"{values.get('PS1')} {values.get('RPS1')}"):
        message = "the mark for vi's mode changes at once here, and oh-my-zsh may wait for the next prompt"
        work.differs(message, NOWHERE, "vi_mode_prompt_info")


def _setting(loading: Loading, name: str) -> Variable:
    """None if it is not known."""
    try:
        return loading.value(name) or ""
    except Unknown:
        return None
