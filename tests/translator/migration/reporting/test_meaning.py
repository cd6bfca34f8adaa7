"""Code that would mean something else without the rest of its file is announced."""

import pytest

from translator.migration.migrating import migrate

FILES = "f() { local found=(*.lock); echo ${#found[@]}; }"
CASES = [
    ("bash", f"shopt -s nullglob\n{FILES}", "nullglob"),
    ("bash", f"shopt -s nocaseglob\n{FILES}", "nocaseglob"),
    ("bash", "shopt -s nullglob nocaseglob\nf() { echo '*'; }", ""),
    ("bash", f"shopt -s dotglob\nshopt -u dotglob\n{FILES}", ""),
    ("bash", "shopt -s nocasematch\nf() { case $PWD in /SRV*) echo s; esac; }", "nocasematch"),
    ("bash", "set -o pipefail\nf() { ls | wc -l || echo none; }", "pipefail"),
    ("bash", "set -o pipefail\nf() { ls | wc -l; }", ""),
    ("bash", "shopt -s xpg_echo\nf() { echo 'a\\tb'; }", "xpgecho"),
    ("zsh", f"setopt glob_dots\n{FILES}", "globdots"),
    ("zsh", "unsetopt case_match\nf() { [[ $PWD =~ SRV ]] && echo s; }", "nocasematch"),
    ("bash", "f() { echo old; }\nfirst=$(f)\nf() { echo new $first; }", "defined anew"),
    ("bash", "f() { echo old; }\nf() { echo new; }", ""),
    ("zsh", 'cd() { builtin cd "$@"; place=$PWD; }\nf() { echo $place; }', "function cd"),
    ("bash", "trap 'echo failed: $?' ERR\nf() { :; }", "this trap prints"),
    ("bash", "PROMPT_COMMAND='printf \"%70s\\r\" $USER'\nf() { :; }", "zsh erases"),
    ("zsh", "emulate sh -c '. ~/.profile'\nf() { short_host; }", "the prompt needs short_host"),
    ("bash", 'made() { echo "PS1=$(uname)"; }\nf() { :; }\nsource <(made)', "may set the prompt"),
    ("zsh", 'code="RPROMPT=$(uname)"\nf() { :; }\neval "$code"', "may set the prompt"),
    ("bash", 'made() { echo "A=$(uname)"; }\nf() { :; }\neval "$(made)"', ""),
    ("bash", "shell=$0\nf() { echo $shell; }", "$0 becomes"),
    ("zsh", "f() { echo $0; }", ""),
    ("zsh", "export TERM=vt220\nf() { echo %F{208}; }", "fewer colours"),
    ("zsh", "export TERM=screen-256color\nf() { echo %F{208}; }", ""),
    ("bash", "type __git_ps1 &>/dev/null && has=1\nf() { [[ $has ]] && __git_ps1; }", "asks whether"),
    ("zsh", "typeset -Z 3 count=7\nf() { echo $count; }", "of this type"),
]


def losses(tmp_path, dialect, text, **options):
    (file := tmp_path / "rc").write_text("setopt prompt_subst\n" * (dialect == "zsh") + f"{text}\nPS1='$(f)> '\n")
    return [found.message for found in migrate(file, dialect, **options).diagnostics if found.is_loss]


@pytest.mark.quick
@pytest.mark.parametrize(("dialect", "text", "said"), CASES)
def test_what_is_announced(tmp_path, dialect, text, said):
    assert [said in message for message in losses(tmp_path, dialect, text)] == [True] * bool(said)


@pytest.mark.parametrize(("dialect", "text", "said"), [CASES[1], CASES[9]])
def test_a_run_sees_the_options_too(home, tmp_path, dialect, text, said):
    assert [said in message for message in losses(tmp_path, dialect, text, run=True)] == [True]
