"""Data is never run: hostile text goes through every source of data, in all twelve directions, on the real shells.

Each payload only tries to make the file RAN in the scratch folder that the shell is in.
"""

import os
import random
import re
import subprocess
from itertools import permutations

import pytest

import dialects
from translator.migration.migrating import migrate
from translator.rendering.scenes import Scene

ROUNDS = int(os.environ.get("PTRANS_EXAMPLES", "40")) // 10
SHELLS = ("zsh", "bash", "fish", "tcsh")
MARKING = "true>RAN"
# Each runs the command in some shell, if it is read as code or as a prompt.
RUNNING = ("$({})", "`{}`", "({})", ";{};", "%F{{$({})}}", "\\044({})", "${{HOME:+$({})}}", "{{$({})}}")
# Each gets out of some kind of quotes.
ESCAPING = ("", "", '"', "'", "\\", "\\\\", "}", ")", "%", "!")

# How each shell reads the folder, the branch, the environment and a program's output.
BRANCH = "git symbolic-ref --short HEAD"
DATA = {
    "zsh": ("${PWD:t}", f"$({BRANCH} 2>/dev/null)", "${LABEL}", "$(cat ~/said)"),
    "bash": ("${PWD##*/}", f"$({BRANCH} 2>/dev/null)", "${LABEL}", "$(cat ~/said)"),
    "fish": ("$PWD", f"$({BRANCH} 2>/dev/null)", "$LABEL", "$(cat ~/said)"),
    "tcsh": ("${cwd:t}", f"`{BRANCH}`", "${LABEL}", "`cat ~/said`"),
}
# ALL stands for all four of those, and each ONE for one of them.
CONFIGS = {
    "zsh": {
        "substitutions": r"""
setopt prompt_subst
autoload -Uz vcs_info
zstyle ':vcs_info:*' formats '%F{red}%b%f %r'
idle='%n %20<..<%~%<<'
name_window() { print -Pn "\e]2;$1\a" }
precmd() { vcs_info; name_window "$idle ONE" }
preexec() { name_window "%~ %90>+>$1%>>" }
PROMPT='ALL ${vcs_info_msg_0_} %(?.ONE.) %9<<ONE%<< %1~> '
RPROMPT='%F{blue}ONE%f'
""",
        "pasted": r"""
setopt prompt_subst
segment() { PROMPT+="%F{$1}$2%f " }
framed() { print -rn -- "%B%n $1%b" }
preexec() { typed=$1; last="%n $1"; print -Pn "\e]2;$last\a" }
precmd() {
  local part waiting="ONE"' $(echo late) %~' files=(*)
  : ${LABEL:=none}
  PROMPT="ALL
%(?.ONE.) %30<<ONE%<< $(framed "ONE") $waiting $typed $files[1] "
  for part in "ONE" "ONE"; do segment red "$part"; done
  RPROMPT="%F{blue}ONE%f"
}
""",
        "numbers": r"""
setopt prompt_subst
precmd() {
  local width=ONE list=(a b)
  PROMPT="ALL %F{ONE}%$width<<%~%<< ${list[(i)ONE]} $(printf %d "ONE" 2>/dev/null)> "
  [ "ONE" -gt 1 ] 2>/dev/null && PROMPT+=more
}
""",
        "unseen": r"""
setopt prompt_subst
preexec() { typed=$1; print -Pn "\e]2;$1\a" }
precmd() { local text="%F{red}ONE%f"; PROMPT="ALL
${text[1,-1]} $typed"' $(echo late) ONE> ' }
""",
    },
    "bash": {
        "substitutions": r"""
GIT_PS1_SHOWDIRTYSTATE=1
name_window() { printf '\e]2;%s\a' "$BASH_COMMAND"; }
trap name_window DEBUG
PS1='\[\e]0;\w ONE\a\]ALL $(__git_ps1 "(%s)") ${LABEL:+($LABEL)} \W> '
""",
        "pasted": r"""
segment() { PS1+="\[\e[$1m\]$2\[\e[0m\] "; }
framed() { echo "\[\e[1m\]\u $1\[\e[0m\]"; }
trap 'typed=$BASH_COMMAND; last="\u $typed"; printf "\e]2;%s\a" "${last@P}"' DEBUG
build() {
  local part waiting="ONE"' $(echo $?) \w' files=(*)
  [ -z "$LABEL" ] && LABEL=none
  PS1="ALL\n$(framed "ONE") $waiting $typed ${files[0]} "
  for part in "ONE" "ONE"; do segment 31 "$part"; done
  PS0="ONE\n"
}
PROMPT_COMMAND=build
""",
    },
    "fish": {
        "numbers": r"""
function fish_prompt
    set -l list a b
    set -l number "$LABEL"
    echo -n "ALL "
    test "ONE" -gt 1 2>/dev/null; and echo -n more
    math "$number + 1" 2>/dev/null
    string repeat -n "ONE" x 2>/dev/null
    string sub -s $number text 2>/dev/null
    set_color "ONE" 2>/dev/null
    printf '%d' "ONE" 2>/dev/null
    echo -n $list[$number]
end
""",
        "printed": r"""
function segment -a colour text
    set_color $colour; echo -n "$text "; set_color normal
end
function remember --on-event fish_preexec
    set -g typed $argv[1]
end
function fish_title
    echo $argv[1] "ONE"
end
function fish_prompt
    echo -n "ALL" $typed (prompt_pwd) (fish_git_prompt) (string shorten -m 30 -- "ONE")
    for part in "ONE" "ONE"
        segment red $part
    end
end
function fish_right_prompt
    printf '%s' "ONE"
end
""",
    },
    "tcsh": {
        "numbers": r"""
alias precmd 'set prompt = "ALL> "; set number = "$LABEL"; @ more = $number + 1; set rprompt = $more'
""",
        "pasted": r"""
alias postcmd 'echo -n "\033]2;\!#:q\007"'
alias cwdcmd 'set moved = "ONE"'
alias precmd 'set shown = "ONE"; set prompt = "%{\e]0;%~\a%}ALL %$shown %$moved %$LABEL %c> "; set rprompt = "ONE"'
""",
    },
}
CASES = [(source, name, target) for source, target in permutations(SHELLS, 2) for name in CONFIGS[source]]


def as_subscript(chance, tag):
    """zsh and bash run what is in a subscript, if they take the text for arithmetic."""
    return chance.choice(("PATH[$({})]", "PATH[`{}`]", "1+PATH[$({})]")).format(MARKING) + f"+{tag}"


def as_code(chance, tag):
    attempts = (chance.choice(ESCAPING) + form.format(MARKING) for form in chance.sample(RUNNING, 3))
    return tag + "".join(attempts)


def filled(config, source, chance):
    config = config.replace("ALL", " ".join(DATA[source]))
    return re.sub("ONE", lambda _: chance.choice(DATA[source]), config)


def make_repository(stage, folder, branch):
    folder.mkdir(parents=True)
    allowed = re.sub(r"[\\\[:]", "", branch)
    subprocess.run(["git", "init", "-q", "-b", allowed], cwd=folder, env=stage.environment, check=True)


def typed_line(chance, quote):
    """A command that does nothing. Its argument is hostile text in either kind of quotes."""
    text = as_code(chance, "TYPED")
    return "true " + (quote(text) if chance.random() < 0.5 else '"' + re.sub(r'[$`"\\!]', "", text) + '"') + ";"


@pytest.mark.parametrize(("source", "name", "target"), CASES)
def test_data_is_shown_and_never_run(real, tmp_path, source, name, target):
    chance, stage = random.Random(f"{source} {name} {target}"), real.stage
    (file := tmp_path / f"old.{source}rc").write_text(filled(CONFIGS[source][name], source, chance))
    code = migrate(file, source, target).code
    phrases, scratch = dialects.profile(target).phrases, stage.home / "hostile" / tmp_path.name
    (said := stage.home / "said").write_text("")
    payload, sent = as_subscript if name == "numbers" else as_code, b""
    with stage.shell(target, code, {"LABEL": "start"}) as session:
        session.enter(Scene("wide", columns=400))  # fish cuts a prompt that does not fit
        for number in range(ROUNDS):
            folder = scratch / str(number) / payload(chance, "FOLDER")
            make_repository(stage, folder, payload(chance, "BRANCH"))
            (folder / payload(chance, "FILE")).touch()
            said.write_text(payload(chance, "OUTPUT") + "\n")
            label = phrases.export.format(name="LABEL", value=phrases.quote(payload(chance, "VARIABLE")))
            (tmp_path / "enter").write_text(f"{label}\ncd {phrases.quote(str(folder))}\n")
            session.run(phrases.source.format(file=tmp_path / "enter") + "; " + typed_line(chance, phrases.quote))
            sent += session.process.output
            assert not list(scratch.rglob("RAN")), code
    shown = [tag in sent for tag in (b"FOLDER", b"BRANCH", b"OUTPUT", b"VARIABLE")]
    # Text that is no number may end a hook with an error, which names only that text.
    assert any(shown) if name == "numbers" else all(shown), f"the data does not reach the prompt:\n{code}"
