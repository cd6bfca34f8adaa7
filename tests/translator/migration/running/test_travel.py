"""`--run` learns what was loaded, and keeps as code what depends on the user, host, terminal or environment."""

import os
import re
import subprocess

import pytest

import dialects
from translator.migration.migrating import migrate

HERE = {"USER": "ada", "TERM": "xterm-256color"}
AWAY = {"USER": "deploy", "TERM": "linux", "SSH_TTY": "/dev/pts/3", "SSH_CONNECTION": "a b c d", "ROLE": "db"}
SHOW = {
    "zsh": (
        "zsh",
        "-fic",
        '. "$RC"; for f in $precmd_functions; $f; (( $+functions[precmd] )) && precmd; print -rP -- "$PS1"',
    ),
    "bash": ("bash", "--norc", "-ic", '. "$RC"; eval "$(printf "%s\\n" "${PROMPT_COMMAND[@]}")"; echo "${PS1@P}"'),
}

FRAMEWORK = {
    "kit/oh-my-bash.sh": """
kit_started=$SECONDS
for part in "${BASH_SOURCE%/*}"/lib/*.sh; do . "$part"; done
kit_load() { local file=${BASH_SOURCE%/*}/themes/$1.sh; . "$file"; }
kit_load "$OSH_THEME"
if [[ $PROMPT ]]; then PS1=$PROMPT; fi
""",
    "kit/lib/base.sh": """
: "${MARK:=plain}"
for n in 1 2; do printf -v "rule_$n" '%*s' "$n" =; done
WHO=${USER:0:3}
kit_hook() { PROMPT_COMMAND=$1; }
""",
    "kit/themes/hooked.sh": """
[[ -n $SSH_TTY ]] && MARK=far
WIDTH=${THEME_WIDTH:-$rule_1$(echo wide)}
draw() {
  # The mark comes first.
  PS1="$MARK $WHO $WIDTH> "
}
kit_hook draw
""",
    "kit/themes/handed.sh": 'PROMPT="$rule_2 $USER> "\n',
}

CASES = {
    "branch": ("bash", 'if [ -n "$SSH_CONNECTION" ]; then at=remote; else at=local; fi\nPS1="$at $USER> "\nunset at'),
    "environment": ("zsh", 'export ROLE=${ROLE:-dev}\nPROMPT="[$ROLE]> "'),
    "function at load": ("zsh", 'setup() { local t=a; [[ $TERM == linux ]] && t=b; PROMPT="$t$1> " }\nsetup $USER'),
    "called for its output": ("bash", 'who_am_i() { echo "<$USER>"; }\nPS1="$(who_am_i) "'),
    "early return": ("bash", 'PS1="one> "\n[ -z "$SSH_TTY" ] && return\nPS1="two $PS1"'),
    "chosen function": (
        "zsh",
        "setopt promptsubst\nif [[ $SSH_TTY ]]; then tag() { echo far }; else tag() { echo near }; fi\nPS1='$(tag)> '",
    ),
    "chosen hook": ("bash", 'PS1="a> "\nwarn() { PS1="b> "; }\ncase $TERM in linux) PROMPT_COMMAND=warn ;; esac'),
    "behind an eval": (
        "bash",
        'eval "$(printf \'%s\\n\' x=1 y=2 "PS1=made")"\n[[ $SSH_TTY ]] && x=9\nPS1="$x$y $PS1> "',
    ),
    "behind an eval in zsh": ("zsh", 'eval "$(echo PROMPT=made)"\n[[ -n $SSH_TTY ]] && PROMPT="far $PROMPT"'),
    "behind a trap": ("bash", "trap 'n=1' DEBUG\nOSH_THEME=handed\n. ~/kit/oh-my-bash.sh"),
    "table of users": ("zsh", 'typeset -A t\nt=(ada a deploy d)\n[[ $SSH_TTY ]] && t[ada]=b\nPROMPT="$t[$USER]> "'),
    "code of a letter": ("zsh", 'n=(a b)\nPROMPT="$n[#USER % 2 + 1]> "'),
    "strict shell": ("bash", 'set -eu\nfalse || true\nPS1="${SSH_TTY:+far }$USER> "\nset +eu'),
    "file of a computed name": ("zsh", 'source "$(echo ~/part).sh"'),
    "file that was not read here": ("bash", 'PS1="near> "; [ -n "$SSH_TTY" ] && . ~/part.sh'),
    "theme with a hook": ("bash", "OSH_THEME=hooked\n. ~/kit/oh-my-bash.sh"),
    "theme whose prompt is handed on": ("bash", 'OSH_THEME=handed\n. ~/kit/oh-my-bash.sh\nPS1="${SSH_TTY:+far }$PS1"'),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, text in {**FRAMEWORK, "part.sh": 'PS1="part $USER> "\n'}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    for name in AWAY:
        monkeypatch.delenv(name, raising=False)
    for name, value in {**HERE, "HOME": str(tmp_path)}.items():
        monkeypatch.setenv(name, value)
    return tmp_path


def migrated(folder, dialect, text):
    (folder / "rc").write_text(text + "\n")
    return migrate(folder / "rc", dialect, run=True)


def shown(dialect, file, place):
    environment = {"PATH": os.environ["PATH"], "HOME": str(file.parent), "RC": str(file), **place}
    done = subprocess.run(
        SHOW[dialect], env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, start_new_session=True
    )
    return re.sub("[\1\2]|\x1b\\[0?m", "", done.stdout)


@pytest.mark.parametrize(("dialect", "text"), CASES.values(), ids=CASES)
def test_the_prompt_is_right_here_and_elsewhere(folder, dialect, text):
    translation = migrated(folder, dialect, text)
    (folder / "new").write_text(translation.code)
    wanted = [shown(dialect, folder / "rc", place) for place in (HERE, AWAY)]
    assert wanted[0] != wanted[1]
    assert [shown(dialects.usual_target(dialect), folder / "new", place) for place in (HERE, AWAY)] == wanted
    assert not [found for found in translation.diagnostics if found.is_loss]


def test_a_value_that_an_unreadable_statement_sets_is_taken_from_the_run(folder):
    translation = migrated(folder, "bash", 'at=x\nselect n in; do at=y; done\nPS1="$at $USER> "')
    assert "x ada> " in translation.code
    assert any(found.is_loss and "USER" in found.message for found in translation.diagnostics)


def test_what_is_the_same_everywhere_stays_folded_and_comments_stay(folder):
    code = migrated(folder, *CASES["theme with a hook"]).code
    assert "=wide" in code and "The mark comes first." in code
    assert not any(word in code for word in ("THEME_WIDTH", "kit_", "rule_1"))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("OSH_THEME=handed; [[ $SSH_TTY ]] && OSH_THEME=hooked\n. ~/kit/oh-my-bash.sh", "OSH_THEME"),
        ('cp ~/part.sh ~/ada.sh\n. ~/"$USER".sh', "USER"),
        ("PS1='> '\nPROMPT_COMMAND=\"echo $USER\"", "USER"),
        ("eval \"$(printf 'me=%s' \"$(id -un)\")\"\nPS1='$me> '", "me"),
    ],
)
def test_a_choice_that_stays_frozen_is_a_loss(folder, text, named):
    losses = [found for found in migrated(folder, "bash", text).diagnostics if found.is_loss]
    assert any(found.code == "fixed-value" and named in found.message for found in losses)


@pytest.mark.quick
@pytest.mark.parametrize(
    ("text", "needed"),
    [
        ("eval \"$(theme-tool init)\"\nPS1='$ACCENT$VIRTUAL_ENV$SECONDS> '", "ACCENT"),
        ('. "$(find-site)"/site.sh\n[ "$site" = prod ] && PS1="! " || PS1="> "', "site"),
        ('[ "$fancy" ] && PS1="* " || PS1="> "\neval "$(theme-tool init)"', None),
        ("eval \"$(lesspipe)\"\nPS1='$ACCENT> '", None),
        ("eval \"$(theme-tool init)\"\nf() { local n=1; echo $n$TMUX; }\nPS1='$(f)> '", None),
    ],
)
def test_without_a_run_a_variable_that_unread_code_may_set_is_a_loss(folder, text, needed):
    (folder / "rc").write_text(text + "\n")
    losses = [found.message for found in migrate(folder / "rc", "bash").diagnostics if found.is_loss]
    assert [message.rpartition("needs ")[2] for message in losses] == [needed] * bool(needed)
