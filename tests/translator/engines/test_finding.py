"""powerlevel10k and pure are found however they are loaded, with no copy of them on the machine."""

import pytest

from dialects.reporting.diagnostics import Source
from translator.engines.finding import engine_in
from translator.engines.themes import as_code
from translator.migration.setups import Setup

P10K = "powerlevel10k"
INSTANT = """\
if [[ -r "${XDG_CACHE_HOME:-$HOME/.cache}/p10k-instant-prompt-${(%):-%n}.zsh" ]]; then
  source "${XDG_CACHE_HOME:-$HOME/.cache}/p10k-instant-prompt-${(%):-%n}.zsh"
fi
"""
LOAD_SETTINGS = "\n[[ ! -f ~/.p10k.zsh ]] || source ~/.p10k.zsh\n"
SETTINGS = """\
() {
  emulate -L zsh -o extended_glob
  unset -m '(POWERLEVEL9K_*|DEFAULT_USER)~POWERLEVEL9K_KEPT'
  [[ $ZSH_VERSION == (5.<1->*|<6->.*) ]] || return
  local grey=242 marks=(.git go.mod)
  typeset -g POWERLEVEL9K_LEFT_PROMPT_ELEMENTS=(dir)
  typeset -g POWERLEVEL9K_DIR_{ANCHOR,SHORTENED}_FOREGROUND=$grey
  typeset -g POWERLEVEL9K_SHORTEN_FOLDER_MARKER="(${(j:|:)marks})"
  typeset -g POWERLEVEL9K_VCS_CONTENT_EXPANSION='${$((formatter(1)))+$text}'
  typeset -g POWERLEVEL9K_{A,B}_C=1 POWERLEVEL9K_{A,B}_D=
  POWERLEVEL9K_VCS_CONTENT_EXPANSION+=' '
  function formatter() { text=$mark; }
  function unused() { :; }
  (( ! $+functions[p10k] )) || p10k reload
}
mark=+
typeset -g POWERLEVEL9K_CONFIG_FILE=${${(%):-%x}:a}
"""
VALUES = {
    "POWERLEVEL9K_LEFT_PROMPT_ELEMENTS": ["dir"],
    "POWERLEVEL9K_DIR_ANCHOR_FOREGROUND": "242",
    "POWERLEVEL9K_DIR_SHORTENED_FOREGROUND": "242",
    "POWERLEVEL9K_SHORTEN_FOLDER_MARKER": "(.git|go.mod)",
    "POWERLEVEL9K_VCS_CONTENT_EXPANSION": "${$((formatter(1)))+$text} ",
    **{f"POWERLEVEL9K_{name}": value for name, value in {"A_C": "1", "B_C": "1", "A_D": "", "B_D": ""}.items()},
    "mark": "+",
}


@pytest.fixture
def find(home, monkeypatch):
    monkeypatch.delenv("ZDOTDIR", raising=False)

    def find(text, files=None, dialect="zsh"):
        for name, contents in (files or {}).items():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            (home / name).write_text(contents)
        return engine_in(Setup(Source(str(home / ".zshrc"), text), dialect))

    return find


def losses(found):
    return [each.message for each in found.diagnostics if each.is_loss]


@pytest.mark.parametrize(
    ("engine", "text", "files"),
    [
        (P10K, 'ZSH_THEME="powerlevel10k/powerlevel10k"\nsource ~/.oh-my-zsh/oh-my-zsh.sh', {}),
        (P10K, "[[ $TERM = linux ]] && ZSH_THEME=ys || ZSH_THEME=powerlevel10k/powerlevel10k", {}),
        (P10K, "source $(brew --prefix)/share/powerlevel10k/powerlevel10k.zsh-theme", {}),
        (P10K, "f=/usr/share/p/powerlevel10k.zsh-theme\nif [ -f $f ]; then . $f; else PROMPT='> '; fi", {}),
        (P10K, "zinit ice depth=1; zinit light romkatv/powerlevel10k\nPROMPT='> '", {}),
        (P10K, "antigen bundles <<EOF\n  git\n  romkatv/powerlevel10k\nEOF", {}),
        (P10K, "zplug 'romkatv/powerlevel10k', as:theme, depth:1", {}),
        (P10K, "antidote load", {".zsh_plugins.txt": "# sindresorhus/pure\nromkatv/powerlevel10k kind:fpath"}),
        (P10K, "source ${ZIM_HOME}/init.zsh", {".zimrc": "zmodule romkatv/powerlevel10k --use degit"}),
        (P10K, "setup() { source ~/x.zsh; }\nsetup", {"x.zsh": "typeset -g __p9k_root_dir=x\nPROMPT=$(code)"}),
        ("pure", "autoload -U promptinit; promptinit\nprompt pure", {}),
        ("pure", "zinit light-mode for pick'async.zsh' src'pure.zsh' sindresorhus/pure", {}),
        ("pure", "source ~/.zprezto/init.zsh", {".zpreztorc": "zstyle ':prezto:module:prompt' theme 'pure'"}),
        ("pure", "source ~/pure/pure.zsh", {}),
        ("pure", "source ~/pure/pure.zsh", {"pure/pure.zsh": "prompt_pure_setup() {\n PROMPT=x\n}\nprompt_pure_setup"}),
        ("pure", "zstyle :prompt:pure:path color red", {}),
        (None, "source ~/pure.zsh", {"pure.zsh": "PROMPT='> '"}),
        (None, "prompt pure\nPROMPT='> '", {}),
        (None, "git clone https://github.com/sindresorhus/pure.git ~/pure\n# prompt pure", {}),
        (None, "ZSH_THEME=powerlevel10k/powerlevel10k\nZSH_THEME=ys\nPOWERLEVEL9K_MODE=ascii", {}),
        (None, "theme=own\ncase $theme in pure) prompt pure;; own) PS1=x;; esac", {}),
    ],
)
def test_a_theme_is_found_however_it_is_loaded(find, engine, text, files):
    found = find(text, files)
    assert (found and found.engine.name) == engine
    assert not (found and losses(found))


def test_the_settings_are_those_that_zsh_would_have(find):
    text = f"{INSTANT}POWERLEVEL9K_WIPED=1 POWERLEVEL9K_KEPT=1\nzinit light romkatv/powerlevel10k{LOAD_SETTINGS}"
    found = find(text, {".p10k.zsh": SETTINGS})
    assert found.settings.values == VALUES | {"POWERLEVEL9K_KEPT": "1"}
    assert list(found.settings.functions) == ["formatter"] and not losses(found)


def test_the_stored_original_gives_the_same_settings(find):
    first = find(SETTINGS)
    again = find(as_code(first.engine, first.settings), dialect=P10K)
    assert again.settings.values == VALUES and list(again.settings.functions) == ["formatter"]


def test_settings_beside_a_conditional_start_are_certain(find):
    found = find("if [[ $TERM_PROGRAM != Warp ]]; then\n  PURE_PROMPT_SYMBOL=x\n  prompt pure\nfi")
    assert found.settings.values == {"PURE_PROMPT_SYMBOL": "x"} and not losses(found)


@pytest.mark.parametrize(
    ("text", "values", "loss"),
    [
        ("[[ -n $AWAY ]] && PURE_A=1 || PURE_A=2\nprompt pure", {"PURE_A": "2"}, "depend on this condition"),
        ("case $HOME in /*) PURE_A=1;; *) PURE_A=2;; esac\nprompt pure", {"PURE_A": "1"}, "depend on this condition"),
        ("read PURE_A <~/a\nprompt pure", {}, "PURE_A cannot be worked out"),
        ("prompt pure\nif true; then\n  PURE_A=1", {}, "cannot be read"),
        ("PURE_A=$(hostname)\nprompt pure", {}, "PURE_A cannot be worked out"),
        ("zstyle :prompt:pure:path color $(pick)\nprompt pure", {}, "this style cannot be worked out"),
        ("prompt pure\nprecmd() { RPROMPT=$?; }", {}, "adds to pure's prompt"),
        ("zinit light romkatv/powerlevel10k\nsource ~/.p10k.zsh", {}, "was not found"),
        (f"zinit light romkatv/powerlevel10k{LOAD_SETTINGS}", {}, "was not found"),
        ("PURE_A=${HOME:+set}\nprompt pure", {"PURE_A": "set"}, "the value that it has on this machine"),
    ],
)
def test_what_cannot_be_told_is_reported(find, text, values, loss):
    found = find(text)
    assert found.settings.values == values and loss in losses(found)[0]
